package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.STILL;
import static dev.tideway.learn.MisforecastSea.T0;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.model.Action;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.PlannerSettings;
import org.junit.jupiter.api.Test;

class DeratedPlannerTest {
  private static final Waypoint START = new Waypoint(HOME, T0);

  @Test
  void aFouledVehicleGetsALaterEtaAndItsUsualCommands() {
    DeratedPlanner planner = new DeratedPlanner(MISSION, PlannerSettings.DEFAULT);

    Plan plan = planner.plan(STILL, START, 0.75, () -> false);

    assertThat(plan.eta().meanS()).isCloseTo(59_000 / 0.3, withinPercentage(3));
    assertThat(plan.mission()).isEqualTo(MISSION);
    assertThat(plan.policy().actions()).extracting(Action::speedMps).isSubsetOf(0.0, 0.4);
    assertThat(plan.action().orElseThrow().speedMps()).isEqualTo(0.4);
  }

  @Test
  void followingAPolicyCountsTheFoulingToo() {
    Plan plan =
        new DeratedPlanner(MISSION, PlannerSettings.DEFAULT).plan(STILL, START, 0.75, () -> false);
    Waypoint later = new Waypoint(MisforecastSea.east(10.8), MisforecastSea.hour(10));

    Plan followed = DeratedPlanner.follow(plan, STILL, later, 0.75).orElseThrow();

    assertThat(followed.eta().meanS()).isCloseTo(48_200 / 0.3, withinPercentage(3));
    assertThat(followed.policy()).isSameAs(plan.policy());
    assertThat(followed.mission()).isEqualTo(MISSION);
  }
}
