package dev.tideway.plan.orders;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.sim.SimulatedVehicle;
import java.time.Instant;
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

  private static FlowField sea(Velocity flow) {
    FlowField open = new AnalyticField(new GeoBox(36, 24, 37.5, 26), 4000, (lat, lon, s) -> flow);
    return ChartedField.of(open, Chart.builtIn(), FlowQuery.SURFACE, Medium.WATER);
  }

  private static Plan plan(FlowField sea, Waypoint start, Goal goal, OrdersRequest orders) {
    Mission mission =
        Mission.to(goal, Vehicle.withSpeed(0.25))
            .forecastError(ForecastError.USUAL)
            .orders(orders)
            .build();
    return new Planner(mission, PlannerSettings.DEFAULT.withThreads(1)).plan(sea, start);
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
