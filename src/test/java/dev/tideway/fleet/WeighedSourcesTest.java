package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.Measurement;
import dev.tideway.learn.SourceRecord;
import dev.tideway.model.Waypoint;
import java.util.List;
import org.junit.jupiter.api.Test;

class WeighedSourcesTest {
  private static final FleetSettings WEIGHING = FleetSettings.DEFAULT.withWeighedSources(true);
  private static final long DAY = 1440;

  private static final Sea FRESH =
      Sea.empty(WEIGHING)
          .with("right", eastward(0.3), List.of())
          .with("wrong", eastward(-0.1), List.of());

  /** The true flow is 0.3 m/s to the east. */
  private static final Sea MEASURED = measuredFor(20);

  private static Forecast eastward(double mps) {
    return Forecast.sampled(
        "" + mps,
        Medium.WATER,
        new Grid(-1, -1, 0.1, 0.1, 21, 21),
        List.of(minute(0), minute(30 * DAY)),
        new AnalyticField(GeoBox.WORLD, 1, (lat, lon, timeS) -> new Velocity(mps, 0)));
  }

  private static Sea measuredFor(int days) {
    Sea sea = FRESH;
    for (long from = 0; from < days * DAY; from += DAY / 2) {
      Waypoint start = new Waypoint(at(0, 0), minute(from));
      Waypoint end = new Waypoint(at(0, 0), minute(from + DAY / 2));
      sea = sea.with(new Measurement(FlowQuery.SURFACE, start, end, new Velocity(0.3, 0), 0.01));
    }
    return sea;
  }

  private static double eastMps(FlowField flow) {
    return flow.velocity(at(0, 0), minute(20 * DAY)).orElseThrow().eastMps();
  }

  private static double forecastMps(Sea sea) {
    return eastMps(sea.forecasts().field(FlowQuery.SURFACE).orElseThrow());
  }

  @Test
  void sourcesBeginAlikeAndTheOneThatProvesRightGainsWeight() {
    assertThat(forecastMps(FRESH)).isCloseTo(0.1, within(1e-6));
    assertThat(MEASURED.learning().sources())
        .extracting(SourceRecord::source)
        .containsExactlyInAnyOrder("right", "wrong");
    assertThat(forecastMps(MEASURED)).isBetween(0.26, 0.3);
  }

  @Test
  void anErrorThatNewWeightsMendIsNotCorrectedTwice() {
    assertThat(eastMps(MEASURED.field(FlowQuery.SURFACE).orElseThrow()))
        .isCloseTo(0.3, within(0.01));
  }

  @Test
  void aSavedSeaHasTheSameWeightsOrNoneIfTheyAreTurnedOff() {
    Snapshot saved = new Snapshot(MEASURED, List.of(), 0);

    assertThat(forecastMps(saved.under(WEIGHING).sea())).isEqualTo(forecastMps(MEASURED));
    assertThat(forecastMps(saved.under(FleetSettings.DEFAULT).sea())).isCloseTo(-0.1, within(1e-6));
  }
}
