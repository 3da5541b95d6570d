package dev.tideway.fleet;

import static dev.tideway.fleet.ScriptedVehicle.circle;
import static dev.tideway.fleet.ScriptedVehicle.ordered;
import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.flow.Interpolation;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which goals count. The vehicle makes 6 km in 100 minutes, and the goals are 500 m wide. */
class GoalProgressTest {
  private static final Position CORNER = at(3, 0);
  private static final Position END = at(3, 10);

  private static Event counted(long minutes, double eastKm, double northKm, int goals) {
    return new Event.NewFix(
        "g", new Fix(minute(minutes), at(eastKm, northKm), null, null, 0, goals));
  }

  @ParameterizedTest
  @CsvSource({
    "slocum, 2.8, 3.1,  1",
    "gpx,    2.6, 3.4,  1",
    "gpx,    3.2, 2.4,  1",
    "slocum, 1.0, 0.2,  0",
    "gpx,    2.2, 0,    0",
    "gpx,    2.6, -1.5, 0",
    "slocum, -1,  3.1,  0",
  })
  void aCornerCountsIfTheNextFixLiesWhereTheOrdersLeadBeyondIt(
      String format, double eastKm, double northKm, int goals) {
    ScriptedVehicle glider = new ScriptedVehicle(ordered(format, CORNER, END).build());
    glider.fix(0, 0, 0);
    glider.restart();

    assertThat(glider.fix(100, eastKm, northKm).goalsReached()).isEqualTo(goals);
  }

  @Test
  void theWayRoundAZoneIsKnownFromTheOrders() {
    Mission mission =
        ordered("gpx", at(6, 0), at(-6, 0)).avoid(List.of(circle(at(3, 0), 2))).build();
    ScriptedVehicle boat = new ScriptedVehicle(mission);
    List<Waypoint> waypoints = boat.fix(0, 0, 0).orders().waypoints();
    Waypoint onTheWayBack =
        waypoints.stream().dropWhile(w -> !mission.goal().contains(w.position())).toList().get(1);

    Fix fix = new Fix(onTheWayBack.time(), onTheWayBack.position());
    assertThat(boat.send(new Event.NewFix("g", fix)).goalsReached()).isEqualTo(1);
  }

  /**
   * Dives past a corner of any angle, in a steady current that the forecast lacks, by a vehicle of
   * uncertain speed. The truth is the plain flight below.
   */
  @ParameterizedTest
  @CsvSource({"gpx, 0.9", "slocum, 0.85"})
  void nearlyAllThatPassedCountAndHardlyAnyThatFellShort(String format, double leastShare) {
    Random random = new Random(1);
    Sea sea =
        Sea.empty(Interpolation.LINEAR)
            .with("model", ((Event.NewForecast) Strait.forecast("still", 0)).forecast(), List.of());
    int passed = 0, counted = 0, missed = 0, wronglyCounted = 0;
    for (int dive = 0; dive < 1000; dive++) {
      double turn = random.nextDouble(-2.6, 2.6);
      double[][] goalsKm = {{random.nextDouble(1, 8), 0}, {0, 12 * Math.sin(turn)}};
      goalsKm[1][0] = goalsKm[0][0] + 12 * Math.cos(turn);
      Mission mission =
          ordered(format, at(goalsKm[0][0], 0), at(goalsKm[1][0], goalsKm[1][1])).build();
      boolean reckons = format.equals("slocum");
      double radiusKm = reckons ? 0.25 : 0.5;
      double[] endKm = new double[2];
      double nearestKm = fly(goalsKm, radiusKm, reckons, random, endKm);

      Fix from = new Fix(minute(0), at(0, 0));
      List<Waypoint> waypoints =
          mission.goals().stream().map(g -> new Waypoint(g.position(), minute(0))).toList();
      VehicleState state =
          VehicleState.unknown("g", 0)
              .withMission(mission)
              .withFix(from, 0)
              .told(new Orders(from.waypoint(), waypoints, 1000 * radiusKm, true));
      int count = GoalProgress.after(state, new Fix(minute(100), at(endKm[0], endKm[1])), sea);
      passed += nearestKm <= 0.5 ? 1 : 0;
      counted += nearestKm <= 0.5 ? count : 0;
      missed += nearestKm > 0.75 ? 1 : 0;
      wronglyCounted += nearestKm > 0.75 ? count : 0;
    }
    assertThat(Math.min(passed, missed)).isGreaterThan(150);
    assertThat((double) counted / passed).isGreaterThan(leastShare);
    assertThat((double) wronglyCounted / missed).isLessThan(0.03);
  }

  /** Flies for 100 minutes, and gives its nearest approach to the first goal. */
  private static double fly(
      double[][] goalsKm, double radiusKm, boolean reckons, Random random, double[] km) {
    double stepKm = 0.01 * (1 + 0.08 * random.nextGaussian());
    double[] setKm = {0.001 * random.nextGaussian(), 0.001 * random.nextGaussian()};
    double[] believed = reckons ? new double[2] : km;
    double nearestKm = Double.POSITIVE_INFINITY;
    int next = 0;
    for (int step = 0; step < 600; step++) {
      double east = goalsKm[next][0] - believed[0];
      double north = goalsKm[next][1] - believed[1];
      double[] unit = {east / Math.hypot(east, north), north / Math.hypot(east, north)};
      next = Math.hypot(east, north) <= radiusKm ? 1 : next;
      for (int axis = 0; axis < 2; axis++) {
        km[axis] += stepKm * unit[axis] + setKm[axis];
        // A glider knows its speed through the water from its pitch and its rate of descent.
        believed[axis] += reckons ? stepKm * unit[axis] : 0;
      }
      nearestKm = Math.min(nearestKm, Math.hypot(km[0] - goalsKm[0][0], km[1]));
    }
    return nearestKm;
  }

  @Test
  void theVehiclesOwnCountDecidesBothWays() {
    ScriptedVehicle glider = new ScriptedVehicle(ordered("slocum", CORNER, END).build());
    glider.fix(0, 0, 0);

    assertThat(glider.send(counted(100, 2.8, 3.1, 0)).goalsReached()).isZero();
    assertThat(glider.send(counted(110, 2.2, 3.1, 1)).goalsReached()).isEqualTo(1);
  }

  @Test
  void aCountFromTheMissionBeforeDoesNotEndANewOne() {
    ScriptedVehicle glider = new ScriptedVehicle(ordered("slocum", CORNER, END).build());
    glider.send(counted(0, 3, 3, 1), Strait.mission("g", at(-10, 0)));

    assertThat(glider.send(counted(10, 3, 3.6, 1)).status()).isEqualTo(Status.OK);
    assertThat(glider.reports()).singleElement().asString().contains("earlier mission");
    glider.send(counted(20, 2.4, 3.6, 0));
    assertThat(glider.send(counted(200, -8, 0, 1)).status()).isEqualTo(Status.ARRIVED);
  }

  @Test
  void anEditKeepsTheVisitedGoalsThatItLeavesAlone() {
    ScriptedVehicle boat = new ScriptedVehicle(ordered("gpx", CORNER, at(3, 3), END).build());
    boat.fix(0, 3, 0);
    boat.fix(80, 3, 5);
    Mission zoned =
        ordered("gpx", CORNER, at(3, 3), at(9, 5)).avoid(List.of(circle(END, 1))).build();

    Guidance edited = boat.send(new Event.NewMission("g", zoned));
    assertThat(edited.goalsReached()).isEqualTo(2);
    assertThat(edited.action().orElseThrow().headingDeg()).isCloseTo(90, within(12.0));
    assertThat(boat.send(Strait.mission("g", CORNER, at(4, 3), END)).goalsReached()).isEqualTo(1);
    boat.send(new Event.MissionCancelled("g"));
    assertThat(boat.send(Strait.mission("g", CORNER, END)).goalsReached()).isZero();
  }

  @Test
  void aVehicleThatDriftsOffAfterArrivingIsFlaggedAndLedBack() {
    ScriptedVehicle boat = new ScriptedVehicle(ordered("gpx", CORNER).build());
    assertThat(boat.fix(0, 3, 0).warnings()).isEmpty();

    Guidance adrift = boat.fix(300, 3, 5);
    assertThat(adrift.status()).isEqualTo(Status.ARRIVED);
    assertThat(adrift.warnings()).containsExactly(Warning.ADRIFT);
    assertThat(adrift.reason()).contains("5000 m");
    assertThat(adrift.action().orElseThrow().headingDeg()).isCloseTo(180, within(12.0));
    assertThat(adrift.orders().reachesGoal()).isTrue();
    assertThat(boat.fix(400, 3, 0.2).warnings()).isEmpty();
  }
}
