package dev.tideway.bench.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.sim.Report;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Trip;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LearningBenchTest {
  private final LearningBench bench =
      new LearningBench(
          FleetSettings.DEFAULT, 0.1, Duration.ofHours(12), Duration.ofHours(6), Report.FLOW);

  private static List<Forecast> stillWater(Duration length) {
    Grid grid = new Grid(0, 0, 0.04, 0.04, 26, 26);
    AnalyticField still = new AnalyticField(grid.bounds(), 4000, (lat, lon, t) -> Velocity.ZERO);
    List<Instant> times = List.of(Instant.EPOCH, Instant.EPOCH.plus(length));
    return List.of(Forecast.sampled("still", Medium.WATER, grid, times, still));
  }

  @Test
  void inStillWaterOnlyTheBiasMisleadsAndLearningMendsItsEtas() {
    LearningReport report = bench.run(stillWater(Duration.ofDays(10)), 3, 1, done -> {});

    JsonValue json = Json.read(report.json());
    JsonValue biased = json.get("biased");
    assertThat(biased.get("learning").get("etaErrorS").number())
        .isLessThan(0.8 * biased.get("replanned").get("etaErrorS").number());
    assertThat(json.get("lagged").get("replanned").get("travelS").number())
        .isCloseTo(biased.get("perfect").get("travelS").number(), within(300.0));
    assertThat(report.table()).contains("seeds 1 to 3", "gap closed, biased");
  }

  @Test
  void aFileTooShortForAGliderIsRefused() {
    assertThatThrownBy(() -> bench.run(stillWater(Duration.ofHours(6)), 1, 1, done -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("a week of currents");
  }

  @Test
  void theGapIsTakenOverTheMissionsThatAllThreeFinish() {
    List<MissionTrips> outcomes =
        List.of(
            outcome(State.ARRIVED, 120, 105),
            outcome(State.ARRIVED, 110, 105),
            outcome(State.AGROUND, 5, 150));

    assertThat(LearningFigure.gapClosed(outcomes)).isCloseTo(2 / 3.0, within(1e-9));
  }

  private static MissionTrips outcome(State replannedEnd, double replannedS, double learningS) {
    Map<PlanningMode, Trip> trips =
        Map.of(
            PlanningMode.REPLANNED, new Trip("a", replannedEnd, replannedS, 0, List.of(), null),
            PlanningMode.LEARNING, new Trip("a", State.ARRIVED, learningS, 0, List.of(), null),
            PlanningMode.PERFECT, new Trip("a", State.ARRIVED, 100, 0, List.of(), null));
    return new MissionTrips(1, Map.of(ForecastFault.BIASED, trips));
  }
}
