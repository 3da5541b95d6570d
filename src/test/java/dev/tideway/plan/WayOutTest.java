package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static dev.tideway.plan.Scene.STILL;
import static dev.tideway.plan.Scene.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A vehicle of 0.5 m/s inside a zone whose edges are 2 km west, 4 km east and 9 km north and south.
 */
class WayOutTest {
  private static final Zone ZONE = zone(-2000, -9000, 4000, 9000);

  private static Zone zone(double west, double south, double east, double north) {
    return new Zone(SEA.rectangle(west, south, east, north), null, null);
  }

  private static Plan from(FlowField field, Zone... zones) {
    return plan(SEA.to(25_000, 0, 500, 0.5).avoid(List.of(zones)), field, SEA.start(0, 0));
  }

  /** Follows the policy alone. Gives the seconds in the zone, and checks that it then arrives. */
  private static double secondsInside(Plan plan, FlowField field) {
    Position here = plan.start().position();
    double insideS = 0;
    for (int step = 0; step < 40_000 && !plan.mission().goal().contains(here); step++) {
      Instant now = plan.start().time().plusSeconds(10L * step);
      Velocity command = plan.policy().actionAt(here, now).orElseThrow().velocity();
      Velocity ground = command.plus(field.velocity(here, now).orElseThrow());
      insideS += ZONE.covers(here.lat(), here.lon()) ? 10 : 0;
      here = here.moved(10 * ground.eastMps(), 10 * ground.northMps());
    }
    assertThat(plan.mission().goal().contains(here)).isTrue();
    return insideS;
  }

  @ParameterizedTest
  @CsvSource({"0, 270, 4000", "0.1, 270, 5000", "0.3, 90, 5000", "0.7, 90, 3333"})
  void theQuickestEdgeDependsOnTheFlow(double eastMps, double headingDeg, double seconds) {
    FlowField field = SEA.field((x, y, t) -> new Velocity(eastMps, 0));
    Plan plan = from(field, ZONE);

    assertThat(plan.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(plan.action().orElseThrow().headingDeg()).isCloseTo(headingDeg, within(12.0));
    assertThat(secondsInside(plan, field)).isCloseTo(seconds, withinPercentage(6));
  }

  @Test
  void sampledFlightsLeaveTheZoneAndGoOnToTheGoal() {
    FlowField still = SEA.field(STILL);
    Plan plan = from(still, ZONE);

    assertThat(plan.eta()).isNotNull();
    assertThat(Planner.sampleFlights(plan, still, 4))
        .hasSize(4)
        .allSatisfy(
            track -> {
              assertThat(track.get(0)).isEqualTo(plan.start());
              Position end = track.get(track.size() - 1).position();
              assertThat(end.distanceM(plan.mission().goal().position())).isLessThan(600);
            });
  }

  @Test
  void itIsNotLedOntoLandNorThroughAnotherZone() {
    FlowField coast = SEA.field(STILL, (x, y) -> x < -1500);
    assertThat(secondsInside(from(coast, ZONE), coast)).isCloseTo(8000, withinPercentage(6));

    Plan barred = from(SEA.field(STILL), ZONE, zone(-2500, -12_000, -1500, 12_000));
    assertThat(barred.action().orElseThrow().headingDeg()).isCloseTo(90, within(12.0));
  }

  @Test
  void theWayFollowsABentChannel() {
    FlowField fjord =
        SEA.field(
            STILL,
            (x, y) ->
                x < 4000
                    && !(Math.abs(x) < 500 && y > -500 && y < 3500)
                    && !(x > 0 && y > 2500 && y < 3500));
    Plan plan = from(fjord, ZONE);

    assertThat(plan.route())
        .map(Waypoint::position)
        .allMatch(place -> fjord.velocity(place, Scene.T0).isPresent());
    assertThat(secondsInside(plan, fjord)).isBetween(12_000.0, 15_500.0);
  }

  @ParameterizedTest
  @EnumSource(SolverKind.class)
  void everySolverLeadsOnFromThere(SolverKind solver) {
    Planner planner =
        new Planner(
            SEA.to(-9000, 0, 500, 0.5).avoid(List.of(ZONE)).build(),
            PlannerSettings.DEFAULT.withSolver(solver));
    Plan plan = planner.plan(SEA.field(STILL), SEA.start(0, 0));

    assertThat(plan.eta().meanS()).isCloseTo(17_000, withinPercentage(8));
    assertThat(plan.action().orElseThrow().headingDeg()).isCloseTo(270, within(12.0));
  }

  @Test
  void itIsLedOutEvenIfItsGoalIsInsideToo() {
    Plan plan =
        plan(SEA.to(3000, 0, 500, 0.5).avoid(List.of(ZONE)), SEA.field(STILL), SEA.start(0, 0));

    assertThat(plan.reason()).contains("led out", "the goal at");
    assertThat(plan.action().orElseThrow().headingDeg()).isCloseTo(270, within(12.0));
  }
}
