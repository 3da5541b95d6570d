package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.TimeWindow;
import dev.tideway.model.Uncertainty;
import dev.tideway.plan.orders.Orders;
import dev.tideway.solver.Routes;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeWindowTest {
  private static final FlowField STILL = SEA.field(Scene.STILL);

  private static Goal meeting(double x, double fromS, double toS) {
    return new Goal(
        SEA.at(x, 0),
        500,
        new TimeWindow(Scene.T0.plusSeconds((long) fromS), Scene.T0.plusSeconds((long) toS)));
  }

  private static Mission.Builder to(Goal... goals) {
    return SEA.to(0, 0, 1, 0.5).goals(List.of(goals));
  }

  @Test
  void waitsAtTheGoalWhenEarly() {
    Plan plan = Scene.plan(to(meeting(10_000, 60_000, 63_600)), STILL, SEA.start(0, 0));

    assertThat(plan.windowProbability()).isGreaterThan(0.99);
    assertThat(plan.eta().p10S()).isCloseTo(60_000, within(1.0));
    Position halfway = Routes.positionAt(plan.route(), Times.seconds(Scene.T0) + 30_000);
    assertThat(halfway.distanceM(SEA.at(10_000, 0))).isLessThan(500);
    Orders orders = Orders.choose(plan, STILL, 7);
    Position last = orders.waypoints().get(orders.waypoints().size() - 1).position();
    assertThat(last.distanceM(SEA.at(10_000, 0))).isLessThan(500);
  }

  /** One that waited on the spot would be 6 km downstream when the boat came. */
  @Test
  void waitsUpstreamOfATideThatItCannotStem() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(t > 40_000 && t < 70_000 ? 0.8 : 0, 0));

    Plan plan = Scene.plan(to(meeting(0, 60_000, 61_800)), flow, SEA.start(0, 0));

    assertThat(plan.status()).isEqualTo(Status.OK);
    assertThat(plan.windowProbability()).isGreaterThan(0.9);
  }

  /** An error b along the way makes the trip d / (v + b), so it is in time with a normal chance. */
  @Test
  void givesTheChanceOfBeingInTime() {
    double closesS = 20_000 / (0.5 - 0.03);
    Mission.Builder mission =
        to(meeting(20_500, 1, closesS)).uncertainty(new Uncertainty(0.001, 0, 300, 0.03));

    assertThat(Scene.plan(mission, STILL, SEA.start(0, 0)).windowProbability())
        .isCloseTo(0.841, within(0.06));
  }

  @Test
  void stillLeadsThereWhenTooLateAndSaysSo() {
    Plan plan = Scene.plan(to(meeting(20_000, 1, 3600)), STILL, SEA.start(0, 0));

    assertThat(plan.status()).isEqualTo(Status.OK);
    assertThat(plan.windowProbability()).isZero();
    assertThat(plan.caveats()).contains(Caveat.LATE_FOR_WINDOW);
  }

  @Test
  void beginsTheNextLegOnlyWhenTheWindowOpens() {
    Mission.Builder mission = to(meeting(3000, 30_000, 40_000), new Goal(SEA.at(8500, 0), 500));

    assertThat(Scene.plan(mission, STILL, SEA.start(0, 0)).eta().meanS())
        .isCloseTo(40_000, within(600.0));
  }
}
