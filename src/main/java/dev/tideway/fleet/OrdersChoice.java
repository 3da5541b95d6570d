package dev.tideway.fleet;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Orders;
import dev.tideway.solver.Obstacles;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders for a plan of any status. A vehicle keeps to its last orders until it gets others, so one
 * that cannot go on must be told to stay where it is.
 */
final class OrdersChoice {
  private OrdersChoice() {}

  /** Null if the mission asks for none, or the vehicle has arrived or is ashore. */
  static @Nullable Orders of(Plan plan, FlowField flow, @Nullable Velocity lastDiveCurrent) {
    OrdersRequest request = plan.mission().orders().orElse(null);
    List<Waypoint> route = plan.route();
    if (request == null
        || plan.status() == Status.ARRIVED
        || (plan.status() == Status.START_BLOCKED && route.isEmpty())) {
      return null;
    }
    Obstacles obstacles = new Obstacles(flow, plan.mission().avoid());
    int out = 0;
    while (out < route.size() - 1 && isBlocked(route.get(out), obstacles, plan.start())) {
      out++;
    }
    // A hold goes on even where no flight is expected to get within its radius.
    boolean goesOn = plan.eta() != null || plan.keeping() != null || plan.status() == Status.OK;
    boolean leadsOn = goesOn && out < route.size() - 1;
    if (out == 0) {
      return leadsOn
          ? Orders.choose(plan, flow, request, lastDiveCurrent)
          : new Orders(plan.start(), List.of(plan.start()), radiusM(plan), false);
    }
    List<Waypoint> waypoints =
        new ArrayList<>(route.subList(1, Math.min(out, request.maxWaypoints()) + 1));
    double radiusM =
        Math.min(radiusM(plan), clearRadiusM(route.get(out - 1), route.get(out), obstacles));
    if (!leadsOn || out >= request.maxWaypoints()) {
      return new Orders(plan.start(), waypoints, radiusM, false);
    }
    Plan rest = plan.along(route.subList(out, route.size())).withStatus(Status.OK, null);
    OrdersRequest fewer =
        request.with(request.maxWaypoints() - out, request.steering(), request.refreshS());
    Orders onward = Orders.choose(rest, flow, fewer, lastDiveCurrent);
    waypoints.addAll(onward.waypoints());
    return new Orders(
        plan.start(),
        waypoints,
        Math.min(radiusM, onward.radiusM()),
        onward.reachesGoal(),
        onward.danger());
  }

  private static boolean isBlocked(Waypoint point, Obstacles obstacles, Waypoint start) {
    return obstacles.blocks(
        point.position().lat(), point.position().lon(), Times.seconds(start.time()));
  }

  private static double radiusM(Plan plan) {
    return plan.mission().objective().end().radiusM();
  }

  /** How early the vehicle may turn on the last leg of its way out, and still be out. */
  private static double clearRadiusM(Waypoint from, Waypoint out, Obstacles obstacles) {
    double share = 1;
    while (share > 0.01
        && isBlocked(
            new Waypoint(out.position().towards(from.position(), share), out.time()),
            obstacles,
            from)) {
      share *= 0.8;
    }
    return Math.max(1, 0.8 * share * from.position().distanceM(out.position()));
  }
}
