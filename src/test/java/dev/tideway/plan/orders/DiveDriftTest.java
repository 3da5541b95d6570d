package dev.tideway.plan.orders;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForwardingField;
import dev.tideway.flow.Medium;
import dev.tideway.format.message.MissionJson;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.outlook.AssessedFlow;
import dev.tideway.plan.outlook.DiveDrift;
import dev.tideway.plan.outlook.ErrorModel;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.sim.SimulatedVehicle;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** A glider under water cannot see that the forecast is wrong, so it needs room to be set in. */
class DiveDriftTest {
  private static final Land LAND = Chart.builtIn().land(0);
  private static final FlowField CALM = sea(Velocity.ZERO);
  private static final int DIVE_S = 6 * 3600;
  private static final OrdersRequest SEAGLIDER =
      new OrdersRequest("seaglider", 7, Steering.CORRECTED, DIVE_S, 0);

  /** The direct line between these crosses the western cape of Folegandros. */
  private static final Waypoint NORTH = new Waypoint(new Position(36.73, 24.89), Instant.EPOCH);

  private static final Goal SOUTH = new Goal(new Position(36.517, 24.82), 1500);

  /** Between these lies the strait between Paros and Naxos, 5 km wide. */
  private static final Waypoint SOUTH_OF_STRAIT =
      new Waypoint(new Position(36.9, 25.3), Instant.EPOCH);

  private static final Goal NORTH_OF_STRAIT = new Goal(new Position(37.22, 25.35), 1500);

  private static final PlannerSettings ONE_THREAD = PlannerSettings.DEFAULT.withThreads(1);

  private static FlowField sea(Velocity flow) {
    return sea((lat, lon, s) -> flow);
  }

  private static FlowField sea(AnalyticField.Formula flow) {
    FlowField open = new AnalyticField(new GeoBox(36, 24, 37.5, 26), 4000, flow);
    return ChartedField.of(open, Chart.builtIn(), FlowQuery.SURFACE, Medium.WATER);
  }

  private static Plan plan(FlowField sea, Waypoint start, Goal goal, OrdersRequest orders) {
    return new Planner(mission(goal, orders), ONE_THREAD).plan(sea, start);
  }

  private static Mission mission(Goal goal, OrdersRequest orders) {
    return Mission.to(goal, Vehicle.withSpeed(0.25))
        .forecastError(ForecastError.USUAL)
        .orders(orders)
        .build();
  }

  private static double leastRoomM(Plan plan) {
    return plan.route().stream()
        .map(Waypoint::position)
        .mapToDouble(place -> LAND.shoreDistanceM(place.lat(), place.lon(), 10_000))
        .min()
        .orElseThrow();
  }

  @Test
  void aGliderGivesACapeAWideBerthAndABoatDoesNot() {
    OrdersRequest boat = new OrdersRequest("mavlink", 7, Steering.COURSE, DIVE_S, 0);

    assertThat(leastRoomM(plan(CALM, NORTH, SOUTH, SEAGLIDER))).isGreaterThan(3500);
    assertThat(leastRoomM(plan(CALM, NORTH, SOUTH, boat))).isLessThan(1500);
  }

  @Test
  void aGliderThatSurfacesAmongRocksStandsOutToSea() {
    Waypoint offAmorgos = new Waypoint(new Position(36.8127, 25.7433), Instant.EPOCH);
    Velocity onshore = new Velocity(0.15, 0);
    FlowField sea = sea(onshore);
    Plan plan = plan(sea, offAmorgos, new Goal(new Position(37.1242, 25.9193), 1500), SEAGLIDER);
    Navigator navigator = new Navigator(SEAGLIDER, 0.25, sea, offAmorgos);
    navigator.follow(Orders.choose(plan, sea, SEAGLIDER, onshore));
    navigator.allowFor(onshore);
    SimulatedVehicle glider = new SimulatedVehicle(plan.mission(), sea, offAmorgos, 1);

    glider.sailOnTimer(navigator::steer, Instant.ofEpochSecond(DIVE_S));

    Position end = glider.here().position();
    assertThat(glider.isAfloat()).isTrue();
    assertThat(LAND.shoreDistanceM(end.lat(), end.lon(), 10_000)).isGreaterThan(2500);
  }

  @Test
  void aStraitThatADiveCouldDriftAcrossIsLeftToShorterDives() {
    OrdersRequest brief = new OrdersRequest("seaglider", 7, Steering.CORRECTED, DIVE_S / 3, 0);

    assertThat(takesTheStrait(plan(CALM, SOUTH_OF_STRAIT, NORTH_OF_STRAIT, SEAGLIDER))).isFalse();
    assertThat(takesTheStrait(plan(CALM, SOUTH_OF_STRAIT, NORTH_OF_STRAIT, brief))).isTrue();
  }

  @Test
  void aStraitThatWasTooNarrowAtTheLastFixIsNotTakenAtTheNext() {
    OrdersRequest brief = new OrdersRequest("seaglider", 7, Steering.CORRECTED, DIVE_S / 3, 0);
    Mission mission = mission(NORTH_OF_STRAIT, brief);
    FlowField tide = sea((lat, lon, s) -> new Velocity(0, 0.4 * Math.cos(s / 7116)));
    Planner planner = new Planner(mission, ONE_THREAD);
    planner.plan(tide, SOUTH_OF_STRAIT);
    Waypoint next = new Waypoint(SOUTH_OF_STRAIT.position(), Instant.ofEpochSecond(DIVE_S / 3));

    assertThat(takesTheStrait(planner.plan(CALM, next))).isFalse();
    assertThat(takesTheStrait(new Planner(mission, ONE_THREAD).plan(CALM, next))).isTrue();
  }

  @Test
  void aGliderGoesRoundAnIslandToItsLineAndNotThroughAGapBesideIt() {
    String json =
        """
        {"transect": {"line": [{"lat": 36.6015, "lon": 25.0874}, {"lat": 36.473, "lon": 25.1448}],
                      "widthM": 1000},
         "speedMps": 0.3, "orders": {"format": "slocum", "refreshS": 14400}}
        """;
    Waypoint northOfGap = new Waypoint(new Position(36.698, 25.017), Instant.EPOCH);

    Plan plan =
        new Planner(MissionJson.read(json.getBytes(UTF_8)), ONE_THREAD).plan(CALM, northOfGap);

    assertThat(plan.status()).isEqualTo(Status.OK);
    assertThat(leastRoomM(plan)).isGreaterThan(2000);
  }

  @Test
  void aSeagliderJustOutsideItsGoalIsNotSentOffToTryAgain() {
    Goal goal = new Goal(new Position(36.3, 24.5), 1500);
    int arrivals = 0;
    for (int k = 0; k < 8; k++) {
      // The current has turned since its last dive, so it misses the goal if it steers for it.
      Velocity allowed = Velocity.onHeading(45 * k, 0.15);
      Velocity stream = new Velocity(-0.1, -0.05);
      Plan plan =
          plan(
              sea(stream),
              new Waypoint(goal.position().moved(-2500, -300), Instant.EPOCH),
              goal,
              SEAGLIDER);
      Orders orders = Orders.choose(plan, sea(stream), SEAGLIDER, allowed);
      arrivals += dive(plan, orders, allowed, stream).arrival() == null ? 0 : 1;
    }
    assertThat(arrivals).isEqualTo(8);
  }

  private static boolean takesTheStrait(Plan plan) {
    assertThat(plan.status()).isEqualTo(Status.OK);
    return plan.route().stream().allMatch(at -> Math.abs(at.position().lon() - 25.31) < 0.12);
  }

  @Test
  void aGliderPassesThroughAGoalOffALeeShoreAndWaitsFurtherOut() {
    OrdersRequest slocum = new OrdersRequest("slocum", 7, Steering.CORRECTED, DIVE_S, 0);
    Waypoint start = new Waypoint(new Position(36.605, 25.07), Instant.EPOCH);
    Goal offSikinos = new Goal(new Position(36.6082, 25.0895), 1000);
    // The last dive was set offshore, and it allows for that although the flow has died.
    Velocity allowed = new Velocity(0, -0.1);
    Plan plan = plan(CALM, start, offSikinos, slocum);
    Orders orders = Orders.choose(plan, CALM, slocum, allowed);
    Orders plain =
        new Orders(start, List.of(new Waypoint(offSikinos.position(), start.time())), 500, true);

    SimulatedVehicle glider = dive(plan, orders, allowed, Velocity.ZERO);
    Velocity unforeseen = new Velocity(-0.03, 0.07);

    assertThat(orders.reachesGoal()).isTrue();
    assertThat(glider.arrival()).isNotNull();
    assertThat(dive(plan, orders, allowed, unforeseen).isAfloat()).isTrue();
    assertThat(dive(plan, plain, allowed, unforeseen).isAfloat()).isFalse();
  }

  private static SimulatedVehicle dive(Plan plan, Orders orders, Velocity allowed, Velocity flow) {
    FlowField sea = sea(flow);
    Navigator navigator =
        new Navigator(plan.mission().orders().orElseThrow(), 0.25, sea, plan.start());
    navigator.follow(orders);
    navigator.allowFor(allowed);
    SimulatedVehicle glider = new SimulatedVehicle(plan.mission(), sea, plan.start(), 1);
    glider.sailOnTimer(navigator::steer, Instant.ofEpochSecond(DIVE_S));
    return glider;
  }

  @Test
  void aGliderThatHasNotSaidWhatItAllowsForDriftsFurther() {
    Velocity stream = new Velocity(0.2, 0);
    FlowField sea = sea(stream);
    Mission mission = mission(SOUTH, SEAGLIDER);
    double knownMps = LastDive.driftAfter(mission, SEAGLIDER, sea, NORTH, stream).sigmaMps();

    assertThat(LastDive.driftAfter(mission, SEAGLIDER, sea, NORTH, null).sigmaMps())
        .isCloseTo(Math.hypot(knownMps, 0.1), within(1e-6));
  }

  @Test
  void measurementsRaiseTheDriftFurtherThanTheyLowerIt() {
    Mission mission = mission(SOUTH, SEAGLIDER);
    DoubleUnaryOperator driftMps =
        scale -> DiveDrift.of(mission, SEAGLIDER, new MeasuredCalm(scale), NORTH).sigmaMps();

    // In a calm, the usual error is the prior's two floors.
    assertThat(driftMps.applyAsDouble(2)).isCloseTo(2 * Math.hypot(0.048, 0.052), within(1e-3));
    assertThat(driftMps.applyAsDouble(0.1)).isCloseTo(Math.hypot(0.6 * 0.048, 0.052), within(1e-3));
  }

  /** A calm in which fixes have shown so many times the usual error. */
  private static final class MeasuredCalm extends ForwardingField implements AssessedFlow {
    private record Scaled(double slowScale, double fastScale, double spread, double shareSigma)
        implements ErrorModel.Measured {
      @Override
      public double unexplained(Position place, double timeS) {
        return 1;
      }
    }

    private final double scale;

    MeasuredCalm(double scale) {
      super(CALM);
      this.scale = scale;
    }

    @Override
    public ErrorModel errorModel() {
      ErrorPrior prior = ErrorPrior.of(Medium.WATER);
      return new ErrorModel(CALM, prior, prior.usualSkill(), new Scaled(scale, scale, 0, 0));
    }
  }

  @Test
  void aLongLegKeepsFurtherFromARockThanAShortOne() {
    Mission boat = Mission.to(SOUTH, Vehicle.withSpeed(1)).build();
    LegCheck legs = new LegCheck(CALM.terrainMap(), boat);
    // The line between these passes 500 m north of a rock off Paros.
    Position from = new Position(37.1393, 25.3912);
    Position to = new Position(37.2223, 25.0579);

    assertThat(legs.keepsOffLand(from, to)).isFalse();
    assertThat(legs.keepsOffLand(from.towards(to, 0.31), from.towards(to, 0.35))).isTrue();
  }

  @Test
  void aDiveThatRunsOnThroughItsGoalTowardsAShoreIsWarnedOf() {
    Waypoint start = new Waypoint(new Position(36.70, 24.86), Instant.EPOCH);
    Plan plan = plan(CALM, start, new Goal(new Position(36.68, 24.86), 1500), SEAGLIDER);
    OrdersRequest slocum = new OrdersRequest("slocum", 7, Steering.CORRECTED, DIVE_S, 0);

    assertThat(Orders.choose(plan, CALM, SEAGLIDER, null).danger()).isNotNull();
    assertThat(Orders.choose(plan, CALM, slocum, null).danger())
        .as("it turns under water")
        .isNull();
  }
}
