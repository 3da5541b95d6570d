package dev.tideway.bench.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Eta;
import dev.tideway.model.ForecastError;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Trip;
import dev.tideway.sim.Trip.Promise;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EtaBenchTest {
  @Test
  void aRightForecastEarnsNarrowerRangesOnTheWay(@TempDir Path folder) throws IOException {
    Grid grid = new Grid(0, 0, 0.04, 0.04, 26, 26);
    Forecast file =
        Forecast.sampled(
            "steady",
            Medium.WATER,
            grid,
            List.of(Instant.EPOCH, Instant.EPOCH.plus(Duration.ofDays(10))),
            new AnalyticField(grid.bounds(), 4000, (lat, lon, t) -> new Velocity(0.05, 0)));
    EtaBench bench = new EtaBench(FleetSettings.DEFAULT, ForecastError.USUAL, Duration.ofHours(6));

    EtaReport report = bench.run(List.of(TrialSea.right(file)), 1, 1, done -> {});

    JsonValue trip = Json.read(report.json()).items().get(0);
    assertThat(trip.get("end").text()).isEqualTo("arrived");
    List<JsonValue> etas = trip.get("etas").items();
    assertThat(width(etas.get(3))).isLessThan(0.5 * width(etas.get(0)));
    report.diagram().save(folder.resolve("eta.svg"));
    assertThat(folder.resolve("eta.svg")).content().contains(">60<").doesNotContain("NaN");
  }

  private static double width(JsonValue eta) {
    List<JsonValue> times = eta.items();
    return (times.get(3).number() - times.get(1).number()) / times.get(2).number();
  }

  @Test
  void theScoreChargesWidthAndTenTimesAMissInTheFirstHalf() {
    List<Promise> promises =
        List.of(
            new Promise(0, new Eta(80, 70, 80, 90)),
            new Promise(50, new Eta(50, 45, 50, 55)),
            new Promise(90, new Eta(2, 1, 2, 3)));
    Trip trip = new Trip("a", State.ARRIVED, 100, 0, promises, null);
    Trip aground = new Trip("a", State.AGROUND, 10, 0, List.of(), null);

    TrialTrip one = new TrialTrip("sea", 1, trip, aground, 80, 0.9, null);

    assertThat(one.intervalScore()).isCloseTo((1.2 + 0.2) / 2, within(1e-9));
    assertThat(one.cost(trip)).isEqualTo(1.25);
    assertThat(one.cost(aground)).isEqualTo(3);
    assertThat(one.beatStraight()).isTrue();
  }
}
