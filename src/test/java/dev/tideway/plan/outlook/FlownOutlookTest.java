package dev.tideway.plan.outlook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Eta;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Routes;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class FlownOutlookTest {
  private static final Waypoint START = new Waypoint(new Position(0, 0), Instant.EPOCH);
  private static final Mission MISSION =
      Mission.to(new Goal(START.position().moved(50_000, 0), 1500), Vehicle.withSpeed(0.4))
          .forecastError(ForecastError.USUAL)
          .build();
  private static final FlowField FLOW = eastward(0.1, (lat, lon) -> false);

  private final Planner planner = new Planner(MISSION, PlannerSettings.DEFAULT);

  private static FlowField eastward(double mps, AnalyticField.Coast land) {
    return new AnalyticField(GeoBox.WORLD, 2000, (lat, lon, t) -> new Velocity(mps, 0), land);
  }

  private static Waypoint along(Plan plan, double share) {
    double timeS =
        Math.rint(share * Times.seconds(plan.route().get(plan.route().size() - 1).time()));
    return new Waypoint(Routes.positionAt(plan.route(), timeS), Times.instant(timeS));
  }

  /** Only an outlook that was carried over keeps its proportions exactly. */
  private static boolean isCarried(Plan from, Plan to) {
    Eta was = from.eta();
    return Math.abs(to.eta().p90S() / to.eta().p10S() - was.p90S() / was.p10S()) < 1e-12;
  }

  @Test
  void overASmallStepItIsCarriedAndAgreesWithOneThatIsFlown() {
    Plan first = planner.plan(FLOW, START);
    Waypoint fix = along(first, 0.05);

    Plan carried = planner.plan(FLOW, fix);
    Plan flown = new Planner(MISSION, PlannerSettings.DEFAULT).plan(FLOW, fix);

    assertThat(isCarried(first, carried)).isTrue();
    assertThat(carried.eta().p10S()).isCloseTo(flown.eta().p10S(), withinPercentage(3));
    assertThat(carried.eta().p50S()).isCloseTo(flown.eta().p50S(), withinPercentage(3));
    assertThat(carried.eta().p90S()).isCloseTo(flown.eta().p90S(), withinPercentage(5));
    assertThat(carried.arrivalProbability()).isCloseTo(flown.arrivalProbability(), within(0.03));
  }

  @Test
  void smallStepsAddUp() {
    Plan first = planner.plan(FLOW, START);

    assertThat(isCarried(first, planner.plan(FLOW, along(first, 0.04)))).isTrue();
    assertThat(isCarried(first, planner.plan(FLOW, along(first, 0.08)))).isFalse();
  }

  @Test
  void aVehicleOffItsRouteOrInAnotherFlowIsFlownAgain() {
    Plan first = planner.plan(FLOW, START);
    Waypoint aside = new Waypoint(START.position().moved(0, 2000), START.time());

    assertThat(isCarried(first, planner.copy().plan(FLOW, aside))).isFalse();
    assertThat(isCarried(first, planner.plan(eastward(0.15, (lat, lon) -> false), START)))
        .isFalse();
  }

  @Test
  void soIsOneNearAShore() {
    FlowField coastal = eastward(0.1, (lat, lon) -> lat > 0.012);
    Plan first = planner.plan(coastal, START);

    assertThat(isCarried(first, planner.plan(coastal, along(first, 0.02)))).isFalse();
  }

  @Test
  void twoThreadsFlyTheSameOutlookAsOne() {
    Plan one = new Planner(MISSION, PlannerSettings.DEFAULT.withThreads(1)).plan(FLOW, START);
    Plan two = new Planner(MISSION, PlannerSettings.DEFAULT.withThreads(2)).plan(FLOW, START);

    assertThat(two.eta()).isEqualTo(one.eta());
    assertThat(two.gain()).isEqualTo(one.gain());
  }
}
