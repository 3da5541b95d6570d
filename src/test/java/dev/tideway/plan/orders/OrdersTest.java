package dev.tideway.plan.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Effort;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.sim.Helm;
import dev.tideway.sim.SimulatedVehicle;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

class OrdersTest {
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  private static final GeoBox AREA = new GeoBox(-0.5, 179.3, 0.5, 180.7);
  private static final Waypoint START = at(0, 179.8, 0);
  private static final Goal GOAL = new Goal(new Position(0, -179.8), 1000);
  private static final double TRIP_M = START.position().distanceM(GOAL.position());
  private static final Mission MISSION =
      Mission.to(GOAL, Vehicle.withSpeed(1)).uncertainty(new Uncertainty(0, 0, 900, 0)).build();
  private static final FlowField STILL =
      new AnalyticField(AREA, 2000, (lat, lon, t) -> Velocity.ZERO);

  private static Waypoint at(double lat, double lon, double seconds) {
    return new Waypoint(new Position(lat, lon), T0.plusSeconds(Math.round(seconds)));
  }

  /** A plan with a route drawn by hand, so that these tests do not depend on a solver. */
  private static Plan along(Mission mission, Waypoint... points) {
    List<Waypoint> route = Stream.concat(Stream.of(START), Stream.of(points)).toList();
    return new Plan(
        mission, START, Status.OK, null, null, route, null, 1, null, false, Effort.NONE);
  }

  private static Zone box(double south, double west, double north, double east, Instant to) {
    return new Zone(
        new GeometryFactory().toGeometry(new Envelope(west, east, south, north)), null, to);
  }

  private static List<Position> places(Orders orders) {
    return orders.waypoints().stream().map(Waypoint::position).toList();
  }

  /** In a uniform flow the best route is straight, at a speed that follows from the triangle. */
  private static Plan straight(Waypoint from, Velocity flow) {
    double angle = Math.toRadians(flow.headingDeg() - from.position().bearingDeg(GOAL.position()));
    double across = flow.speedMps() * Math.sin(angle);
    double groundMps = flow.speedMps() * Math.cos(angle) + Math.sqrt(1 - across * across);
    double awayM = from.position().distanceM(GOAL.position());
    Waypoint end =
        new Waypoint(
            from.position().towards(GOAL.position(), 1 - GOAL.radiusM() / awayM),
            Times.instant(Times.seconds(from.time()) + (awayM - GOAL.radiusM()) / groundMps));
    return new Plan(
        MISSION,
        from,
        Status.OK,
        null,
        null,
        List.of(from, end),
        null,
        1,
        null,
        false,
        Effort.NONE);
  }

  /** Every few metres of every leg. */
  private static List<Position> trace(Orders orders) {
    List<Position> trace = new ArrayList<>();
    Position from = orders.start().position();
    for (Position to : places(orders)) {
      for (double m = 0; m < from.distanceM(to); m += 5) {
        trace.add(from.towards(to, m / from.distanceM(to)));
      }
      from = to;
    }
    return trace;
  }

  /** Where a glider surfaces that allows for one current and meets another. */
  private static Position afterOneDive(Orders orders, Velocity allowed, Velocity met) {
    double courseDeg = START.position().bearingDeg(places(orders).get(0));
    double across = allowed.speedMps() * Math.sin(Math.toRadians(allowed.headingDeg() - courseDeg));
    Velocity ground =
        Velocity.onHeading(courseDeg - Math.toDegrees(Math.asin(across)), 1).plus(met);
    return START.position().moved(10_800 * ground.eastMps(), 10_800 * ground.northMps());
  }

  @ParameterizedTest
  @CsvSource({"slocum, 0.5", "slocum, 0", "slocum, -0.3", "seaglider, 0.5", "seaglider, -0.3"})
  void aGliderSurfacesOnTheRouteWhateverItsLastDiveMet(String format, double lastNorthMps) {
    Velocity set = new Velocity(0, 0.5);
    Velocity lastDive = new Velocity(0, lastNorthMps);
    FlowField flow = new AnalyticField(AREA, 2000, (lat, lon, t) -> set);

    Orders orders =
        Orders.choose(straight(START, set), flow, new OrdersRequest(format, 2), lastDive);

    Position onRoute = START.position().moved(10_800 * Math.sqrt(0.75), 0);
    assertThat(afterOneDive(orders, lastDive, set).distanceM(onRoute)).isLessThan(500);
  }

  @ParameterizedTest
  @ValueSource(strings = {"slocum", "seaglider"})
  void onItsLastDiveAGliderIsAimedOffForATideThatHasTurned(String format) {
    Velocity set = new Velocity(0, 0.3);
    Velocity lastDive = new Velocity(0, -0.3);
    FlowField flow = new AnalyticField(AREA, 2000, (lat, lon, t) -> set);
    Waypoint near = new Waypoint(GOAL.position().moved(-6000, 0), T0);
    OrdersRequest request = new OrdersRequest(format, 7);
    Navigator navigator = new Navigator(request, 1, flow, near);
    navigator.allowFor(lastDive);
    SimulatedVehicle glider = new SimulatedVehicle(MISSION, flow, near, 1);

    navigator.follow(Orders.choose(straight(near, set), flow, request, lastDive));
    glider.sail(navigator::steer, T0.plusSeconds(10_800));

    assertThat(glider.state()).isEqualTo(SimulatedVehicle.State.ARRIVED);
    assertThat(glider.elapsedS()).isLessThan(1.15 * 5000 / Math.sqrt(1 - 0.09));
  }

  @Test
  void aVehicleThatGainsOnItsRouteIsNotTurnedBack() {
    Mission boat =
        MISSION.toBuilder()
            .uncertainty(new Uncertainty(0.05, 0.1, 900, 0))
            .orders(new OrdersRequest("mavlink", 7, Steering.COURSE, 3000, 0))
            .build();

    Orders orders = Orders.choose(along(boat, at(0, -179.8, 1.1 * TRIP_M)), STILL, 7);

    double lengthM = 0;
    Position from = START.position();
    for (Position to : places(orders)) {
      lengthM += from.distanceM(to);
      from = to;
    }
    assertThat(lengthM).isLessThan(TRIP_M + 10);
  }

  @Test
  void theForecastStandsInForALastDiveThatIsNotKnown() {
    Velocity set = new Velocity(0, 0.5);
    FlowField flow = new AnalyticField(AREA, 2000, (lat, lon, t) -> set);
    OrdersRequest slocum = new OrdersRequest("slocum", 7);

    Orders orders = Orders.choose(straight(START, set), flow, slocum, null);

    assertThat(places(orders)).containsExactly(GOAL.position());
    assertThat(orders).isEqualTo(Orders.choose(straight(START, set), flow, slocum, set));
  }

  @ParameterizedTest
  @CsvSource({", 10", "ARDUROVER, 10", "ARDUPLANE, 255", "PX4, 1000"})
  void anAutopilotIsPlannedForWithTheRadiusThatItUses(Autopilot autopilot, double radiusM) {
    Velocity set = new Velocity(0, 0.5);
    FlowField flow = new AnalyticField(AREA, 2000, (lat, lon, t) -> set);
    OrdersRequest request = new OrdersRequest("mavlink", 7, Steering.COURSE, 600, 0, autopilot);

    Orders orders = Orders.choose(straight(START, set), flow, request, null);

    assertThat(orders.radiusM()).isCloseTo(radiusM, within(1e-6));
    assertThat(places(orders)).containsExactly(GOAL.position());
  }

  @Test
  void inStillWaterTheGoalIsEnough() {
    Orders orders = Orders.choose(along(MISSION, at(0, 180.191, TRIP_M - 1000)), STILL, 7);

    assertThat(places(orders)).containsExactly(GOAL.position());
    assertThat(orders.reachesGoal()).isTrue();
    assertThat(Times.seconds(orders.waypoints().get(0).time()) - T0.getEpochSecond())
        .isCloseTo(TRIP_M - 1000, withinPercentage(0.1));
  }

  /**
   * Across a current c the best time is d / sqrt(1 - c²); pointing at the goal takes d / (1 - c²).
   */
  @Test
  void waypointsLeadIntoACrossCurrent() {
    FlowField flow = new AnalyticField(AREA, 2000, (lat, lon, t) -> new Velocity(0, 0.7));
    Plan plan = straight(START, new Velocity(0, 0.7));
    Orders orders = Orders.choose(plan, flow, 7);

    SimulatedVehicle vehicle = new SimulatedVehicle(MISSION, flow, START, 1);
    for (int k = 1; k < 20 && vehicle.state() == SimulatedVehicle.State.UNDER_WAY; k++) {
      Orders fresh = Orders.choose(straight(vehicle.here(), new Velocity(0, 0.7)), flow, 7);
      vehicle.sail(Helm.through(places(fresh), fresh.radiusM(), 1), T0.plusSeconds(10_800L * k));
    }

    assertThat(places(orders).get(0).lat()).as("upstream of the route").isNegative();
    assertThat(vehicle.state()).isEqualTo(SimulatedVehicle.State.ARRIVED);
    assertThat(vehicle.elapsedS()).isLessThan(1.05 * TRIP_M / Math.sqrt(1 - 0.49));
    assertThat(places(Orders.choose(plan, flow, 7, Steering.COURSE, 10_800)))
        .as("a vehicle that holds its course needs no lead")
        .allMatch(place -> Math.abs(place.lat()) < 0.01);
    assertThat(Orders.choose(plan, flow, 7)).isEqualTo(orders);
  }

  @Test
  void tooFewWaypointsStopShortRatherThanCrossAZone() {
    Zone zone = box(-0.3, 179.9, 0.1, 180.1, null);
    Plan plan =
        along(
            MISSION.toBuilder().avoid(List.of(zone)).build(),
            at(0.11, 179.89, 16_000),
            at(0.11, 180.11, 40_000),
            at(0.007, 180.195, 55_000));

    Orders one = Orders.choose(plan, STILL, 1);
    Orders three = Orders.choose(plan, STILL, 3);

    assertThat(one.reachesGoal()).isFalse();
    assertThat(three.reachesGoal()).isTrue();
    assertThat(trace(one)).noneMatch(place -> zone.covers(place.lat(), place.lon()));
    assertThat(trace(three)).noneMatch(place -> zone.covers(place.lat(), place.lon()));
  }

  @Test
  void ordersStopBeforeAZoneThatThePlanWaitsFor() {
    Zone gate = box(-0.5, 179.99, 0.5, 180.01, T0.plusSeconds(100_000));
    Plan plan =
        along(
            MISSION.toBuilder().avoid(List.of(gate)).build(),
            at(0, 179.97, 19_000),
            at(0, 179.97, 100_000),
            at(0, 180.191, 125_000));

    Orders orders = Orders.choose(plan, STILL, 7);

    assertThat(orders.reachesGoal()).isFalse();
    assertThat(trace(orders)).noneMatch(place -> gate.covers(place.lat(), place.lon()));
  }

  @Test
  void everyGoalIsAWaypoint() {
    Goal first = new Goal(new Position(0.2, 179.8), 1000);
    Plan plan =
        along(
            MISSION.toBuilder().goals(List.of(first, GOAL)).build(),
            at(0.191, 179.8, 21_000),
            at(0.004, 180.192, 70_000));

    assertThat(places(Orders.choose(plan, STILL, 7)))
        .containsExactly(first.position(), GOAL.position());
    assertThat(Orders.choose(plan, STILL, 1).reachesGoal()).isFalse();
  }

  @Test
  void aGoalWhoseCentreIsAshoreIsNotSteeredFor() {
    FlowField coast =
        new AnalyticField(
            AREA, 2000, (lat, lon, t) -> Velocity.ZERO, (lat, lon) -> (lon + 360) % 360 > 180.198);

    Orders orders = Orders.choose(along(MISSION, at(0, 180.191, TRIP_M - 1000)), coast, 7);
    Position last = places(orders).get(places(orders).size() - 1);

    assertThat(coast.terrain(last.lat(), last.lon())).isEqualTo(Terrain.OPEN);
    assertThat(last.distanceM(GOAL.position()) + orders.radiusM()).isLessThanOrEqualTo(1000.001);
  }

  /** Single cells of land on a turned grid are the hardest thing for a chart to notice. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noLegCrossesAnIsletWithOrWithoutTheForecast(int seed) {
    FlowField sea =
        new AnalyticField(
            AREA,
            2220,
            (lat, lon, t) -> new Velocity(0.2, 0.4 * Math.sin(t / 7000 + 9 * lat)),
            (lat, lon) -> isIslet(lat, (lon + 360) % 360 - 180, seed));
    Mission mission = Mission.to(GOAL, Vehicle.withSpeed(1)).build();
    Plan plan = new Planner(mission, PlannerSettings.DEFAULT).plan(sea, START);

    for (FlowField known : List.of(sea, Chart.of(plan, sea).field(plan.route()))) {
      Orders orders = Orders.choose(plan, known, 7);
      assertThat(orders.waypoints()).hasSizeBetween(1, 7);
      assertThat(trace(orders)).allMatch(p -> sea.terrain(p.lat(), p.lon()) == Terrain.OPEN);
      assertThat(orders.reachesGoal()).isTrue();
    }
  }

  private static boolean isIslet(double lat, double lon, int seed) {
    long i = Math.round((0.8 * lon + 0.6 * lat) / 0.02);
    long j = Math.round((0.8 * lat - 0.6 * lon) / 0.02);
    return Math.abs(0.8 * i - 0.6 * j) < 7
        && new Random((i * 1009 + j) * 0x9E3779B97F4A7C15L + seed).nextInt(12) == 0;
  }

  @Test
  void aChartNeverCallsLandOpenAndKnowsTheFlowNearTheRoute() {
    FlowField sea =
        new AnalyticField(
            AREA,
            2220,
            (lat, lon, t) -> Velocity.ZERO,
            (lat, lon) -> isIslet(lat, (lon + 360) % 360 - 180, 1));
    Plan plan = along(MISSION, at(0, 180.191, TRIP_M));
    List<Waypoint> route = plan.route();
    FlowField chart = Chart.of(plan, sea).field(route);

    Random random = new Random(1);
    for (int k = 0; k < 50_000; k++) {
      double lat = random.nextDouble(-0.2, 0.2);
      double lon = random.nextDouble(179.6, 180.4);
      if (sea.terrain(lat, lon) != Terrain.OPEN) {
        assertThat(chart.terrain(lat, lon)).isEqualTo(Terrain.LAND);
      }
    }
    float[] known = new float[2];
    float[] truth = new float[2];
    FlowField open =
        new AnalyticField(
            AREA, 2220, (lat, lon, t) -> new Velocity(2 * lat, 0.5 * Math.sin(t / 7000)));
    double halfWayS = T0.getEpochSecond() + TRIP_M / 2;
    Chart.of(plan, open).field(route).at(halfWayS).sample(-0.04, 180, known);
    open.at(halfWayS).sample(-0.04, 180, truth);
    assertThat(known).containsExactly(truth, within(0.015f));
  }
}
