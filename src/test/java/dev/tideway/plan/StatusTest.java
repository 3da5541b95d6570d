package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static dev.tideway.plan.Scene.T0;
import static dev.tideway.plan.Scene.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Status;
import dev.tideway.solver.Resolution;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every answer that is not a plain plan, and its reason. */
class StatusTest {
  private static final FlowField COAST =
      SEA.field((x, y, t) -> new Velocity(0.1, 0), (x, y) -> y < -10_000);

  private static FlowField sixHourForecast(Interpolation interpolation) {
    List<Instant> times = List.of(T0, T0.plusSeconds(10_800), T0.plusSeconds(21_600));
    Forecast forecast =
        Forecast.sampled("short", Medium.WATER, Grid.covering(COAST.bounds(), 900), times, COAST);
    return ForecastSet.empty(interpolation)
        .with("model", forecast)
        .field(FlowQuery.SURFACE)
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 100,     0, 0,      ARRIVED,          within the goal's radius",
    "0, -11000,  0, 0,      START_BLOCKED,    the vehicle at .* is on land",
    "0, 0,       0, -11000, GOAL_BLOCKED,     the goal at .* is on land",
    "0, 0,       0, 20000,  GOAL_BLOCKED,     the goal at .* is inside a zone",
    "70000, 0,   0, 0,      OUTSIDE_FORECAST, the vehicle at .* is outside",
    "0, 0,       70000, 0,  OUTSIDE_FORECAST, the goal at .* is outside",
  })
  void needsNoSolve(double x, double y, double goalX, double goalY, Status status, String reason) {
    Zone zone = new Zone(SEA.rectangle(-1000, 19_000, 1000, 21_000), null, null);
    Plan plan = plan(SEA.to(goalX, goalY, 500, 0.5).avoid(List.of(zone)), COAST, SEA.start(x, y));
    assertThat(plan.status()).isEqualTo(status);
    assertThat(plan.reason()).containsPattern(reason);
    assertThat(plan.policy()).isNull();
  }

  @Test
  void aGoalAshoreWhoseCircleReachesTheWaterIsOpen() {
    Plan plan = plan(SEA.to(0, -10_200, 500, 0.5), COAST, SEA.start(0, 0));
    assertThat(plan.status()).isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @EnumSource(SolverKind.class)
  void aGoalUpAStrongerCurrentIsUnreachable(SolverKind solver) {
    // Layers of the whole grid are slow at the automatic size.
    Resolution size =
        solver == SolverKind.DTMDP ? new Resolution(1000, 0, 0, 8, 8) : Resolution.AUTOMATIC;
    PlannerSettings settings = PlannerSettings.DEFAULT.withSolver(solver).withResolution(size);
    Planner planner = new Planner(SEA.to(-10_000, 0, 500, 0.05).build(), settings);
    Plan plan = planner.plan(COAST, SEA.start(0, 0));
    assertThat(plan.status()).isEqualTo(Status.UNREACHABLE);
    assertThat(plan.reason()).contains("0.05 m/s");
    assertThat(plan.action()).isPresent();
  }

  @ParameterizedTest
  @EnumSource(Interpolation.class)
  void aTripThatOutlastsTheForecastIsFlaggedAndStillPlanned(Interpolation interpolation) {
    FlowField field = sixHourForecast(interpolation);
    Plan near = plan(SEA.to(5000, 0, 500, 0.5), field, SEA.start(0, 0));
    Plan far = plan(SEA.to(-40_000, 0, 500, 0.5), field, SEA.start(0, 0));
    assertThat(near.beyondForecast()).isFalse();
    assertThat(far.beyondForecast()).isTrue();
    assertThat(far.eta().meanS()).isCloseTo(39_500 / 0.4, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"-200000, long before", "3e7, long after"})
  void aFixFromAnotherSeasonIsOutsideTheForecast(double timeS, String reason) {
    Plan plan =
        plan(
            SEA.to(5000, 0, 500, 0.5),
            sixHourForecast(Interpolation.LINEAR),
            SEA.start(0, 0, timeS));
    assertThat(plan.status()).isEqualTo(Status.OUTSIDE_FORECAST);
    assertThat(plan.reason()).contains(reason);
  }
}
