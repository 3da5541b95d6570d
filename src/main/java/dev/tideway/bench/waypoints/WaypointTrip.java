package dev.tideway.bench.waypoints;

import dev.tideway.flow.FlowField;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.plan.orders.Orders;
import dev.tideway.sim.Helm;
import dev.tideway.sim.SimulatedVehicle;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** One simulated vehicle on one mission, steered in one way and replanned for as it goes. */
final class WaypointTrip {
  /**
   * How it ended.
   *
   * @param blockedLegs how many of the legs that it was given crossed land or a closed zone
   */
  record Outcome(boolean arrived, double timeS, int legs, int blockedLegs) {}

  private final WaypointBench.Settings settings;
  private final FlowField flow;
  private final Way way;
  private int legs;
  private int blockedLegs;

  WaypointTrip(WaypointBench.Settings settings, FlowField flow, Way way) {
    this.settings = settings;
    this.flow = flow;
    this.way = way;
  }

  /** No service judges it: it surfaces on a timer, and a goal counts once it was really in it. */
  Outcome sail(Plan first, long seed, double limitS) {
    Mission mission = first.mission();
    SimulatedVehicle vehicle = new SimulatedVehicle(mission, flow, first.start(), seed);
    Navigator navigator =
        new Navigator(request(first), mission.vehicle().topSpeedMps(), flow, first.start());
    Planner planner = new Planner(mission, settings.planner());
    Helm helm = helm(first, navigator);
    int goalsReached = 0;
    while (true) {
      vehicle.sailOnTimer(
          helm, Times.instant(Times.seconds(vehicle.here().time()) + settings.refreshS()));
      SimulatedVehicle.Arrival arrival = vehicle.arrival();
      if (arrival != null) {
        return new Outcome(true, arrival.elapsedS(), legs, blockedLegs);
      }
      if (!vehicle.isAfloat() || vehicle.elapsedS() > limitS) {
        return new Outcome(false, vehicle.elapsedS(), legs, blockedLegs);
      }
      navigator.fix(vehicle.here());
      if (way != Way.UNREFRESHED) {
        if (vehicle.goalsReached() > goalsReached) {
          goalsReached = vehicle.goalsReached();
          planner = new Planner(mission.after(goalsReached), settings.planner());
        }
        Plan plan = planner.plan(flow, vehicle.here());
        helm = plan.status() == Status.OK ? helm(plan, navigator) : helm;
      }
    }
  }

  private Helm helm(Plan plan, Navigator navigator) {
    return switch (way) {
      case POLICY -> Helm.following(Objects.requireNonNull(plan.policy()));
      case CHOSEN, UNREFRESHED ->
          follow(
              plan,
              Orders.choose(plan, flow, request(plan), navigator.lastDiveCurrent()),
              navigator);
      case EXPORTED -> follow(plan, exported(plan), navigator);
      case THINNED -> follow(plan, thinned(plan), navigator);
    };
  }

  /** The mission's own orders say what kind of vehicle it is. */
  private OrdersRequest request(Plan plan) {
    return ExportFormat.CSV
        .requestFor(plan.mission())
        .with(settings.waypoints(), settings.steering(), settings.refreshS());
  }

  private Orders exported(Plan plan) {
    PolicyMessage read =
        PolicyJson.read(PolicyJson.write(PolicyMessage.of(null, 1, null, plan, flow)));
    FlowField charted = Objects.requireNonNull(read.chart()).field(read.plan().route());
    return Orders.choose(read.plan(), charted, request(plan), null);
  }

  private Orders thinned(Plan plan) {
    List<Waypoint> route = plan.route();
    double startS = Times.seconds(plan.start().time());
    double endS = Times.seconds(route.get(route.size() - 1).time());
    List<Waypoint> points = new ArrayList<>();
    for (int k = 1; k < settings.waypoints(); k++) {
      double timeS = startS + (endS - startS) * k / settings.waypoints();
      points.add(new Waypoint(Routes.positionAt(route, timeS), Times.instant(timeS)));
    }
    Goal goal = plan.mission().goals().get(plan.mission().goals().size() - 1);
    points.add(new Waypoint(goal.position(), Times.instant(endS)));
    return new Orders(plan.start(), points, goal.radiusM(), true);
  }

  private Helm follow(Plan plan, Orders orders, Navigator navigator) {
    Obstacles obstacles = new Obstacles(flow, plan.mission().avoid());
    Waypoint from = orders.start();
    for (Waypoint to : orders.waypoints()) {
      legs++;
      blockedLegs += obstacles.isClear(from, to) ? 0 : 1;
      from = to;
    }
    navigator.follow(orders);
    return navigator::steer;
  }
}
