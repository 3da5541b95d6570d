package dev.tideway.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Mesh;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RerunsTest {
  private static final Position START = new Position(0.005, 1.5);

  /** The nodes of a run of still water, for a trip eastward. */
  private static Mesh rerun(double[] lats, double tripDeg) {
    double[] lons = IntStream.range(0, 400).mapToDouble(i -> 0.01 * i).toArray();
    Object still = List.of(Collections.nCopies(lats.length, Collections.nCopies(lons.length, 0)));
    String json =
        "{lons: %s, lats: %s, times: ['1970-01-01'], eastMps: %s, northMps: %s}"
            .formatted(Arrays.toString(lons), Arrays.toString(lats), still, still);
    Forecast file = new ForecastReader().read(json.getBytes(StandardCharsets.UTF_8));
    FlowField flow =
        ForecastSet.empty(Interpolation.LINEAR)
            .with("a", file)
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    Goal goal = new Goal(new Position(START.lat(), START.lon() + tripDeg), 100);
    Mission mission = Mission.to(goal, Vehicle.withSpeed(1)).build();
    Reruns reruns = new Reruns(List.of(file), flow, flow, mission, START, Duration.ofDays(1));
    return new ForecastReader().read(reruns.issuedAt(Instant.EPOCH)).flows().get(0).mesh();
  }

  private static double[] nodes(double first, double step, int count) {
    return IntStream.range(0, count).mapToDouble(k -> first + step * k).toArray();
  }

  @Test
  void aLongMissionKeepsTheForecastsNodesAndLosesMargin() {
    Mesh mesh = rerun(nodes(0, 0.01, 3), 1);

    assertThat(IntStream.range(0, mesh.nx()).mapToDouble(i -> mesh.lon(i, 0)).toArray())
        .containsExactly(nodes(1.21, 0.01, 159), offset(1e-6));
  }

  @Test
  void unevenNodesAreResampledAtHalfTheirSpacing() {
    Mesh mesh = rerun(new double[] {0, 0.01, 0.02, 0.09}, 0.1);

    assertThat(mesh.lat(0, 1) - mesh.lat(0, 0)).isCloseTo(0.005, offset(1e-5));
  }
}
