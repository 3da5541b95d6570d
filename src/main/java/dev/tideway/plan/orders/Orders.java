package dev.tideway.plan.orders;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.FirstVisits;
import dev.tideway.plan.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A few waypoints that stand in for a policy. No leg between them crosses land or a closed zone.
 *
 * @param start where the first leg begins; it is not one of the waypoints
 * @param waypoints each with the time at which the vehicle is expected to reach it
 * @param radiusM how near to a waypoint the vehicle turns for the next
 * @param reachesGoal false if they stop short of the last goal: it takes more waypoints, or a zone
 *     must open first
 * @param danger where and when a vehicle that follows them first risks land or a closed zone, as
 *     the flow and its noise take it off the legs; null if no such place was found
 */
public record Orders(
    Waypoint start,
    List<Waypoint> waypoints,
    double radiusM,
    boolean reachesGoal,
    @Nullable Waypoint danger) {
  private static final double LEAST_RADIUS_M = 10;
  private static final int RADII_TRIED = 3;

  public Orders {
    if (waypoints.isEmpty()) {
      throw new IllegalArgumentException("orders need at least one waypoint");
    }
    waypoints = List.copyOf(waypoints);
  }

  /** Orders with no known danger. */
  public Orders(Waypoint start, List<Waypoint> waypoints, double radiusM, boolean reachesGoal) {
    this(start, waypoints, radiusM, reachesGoal, null);
  }

  /**
   * Chooses as the mission's orders ask or, if it has none, as an {@link OrdersRequest} defaults.
   */
  public static Orders choose(Plan plan, FlowField flow, int maxWaypoints) {
    OrdersRequest asked = askedOf(plan);
    return choose(plan, flow, maxWaypoints, asked.steering(), asked.refreshS());
  }

  /**
   * Chooses the waypoints that keep a vehicle at its top speed nearest to the plan, and afloat. The
   * same arguments always give the same orders.
   *
   * @param plan one whose status is {@code OK}
   * @param flow what it was planned in, or a {@link Chart}'s stand-in for that
   * @param refreshS how soon the vehicle is likely to take new orders
   */
  public static Orders choose(
      Plan plan, FlowField flow, int maxWaypoints, Steering steering, double refreshS) {
    if (maxWaypoints < 1) {
      throw new IllegalArgumentException("orders need room for at least one waypoint");
    }
    // A request has limits that these arguments have not.
    OrdersRequest request = askedOf(plan).with(1, steering, Math.max(1, Math.min(1e8, refreshS)));
    return choose(plan, flow, maxWaypoints, request, null);
  }

  /**
   * Chooses for the vehicle that a request describes.
   *
   * @param lastDiveCurrent the mean current that a glider has just measured, and will allow for if
   *     its steering is corrected; if null, the forecast's stands in for it
   */
  @Internal
  public static Orders choose(
      Plan plan, FlowField flow, OrdersRequest request, @Nullable Velocity lastDiveCurrent) {
    return choose(plan, flow, request.maxWaypoints(), request, lastDiveCurrent);
  }

  private static Orders choose(
      Plan plan,
      FlowField flow,
      int maxWaypoints,
      OrdersRequest request,
      @Nullable Velocity lastDiveCurrent) {
    if (plan.status() != Status.OK || plan.route().size() < 2) {
      throw new IllegalArgumentException("orders need a plan with a route to its goal");
    }
    if (KeepingOrders.suit(plan)) {
      return new KeepingOrders(plan, flow, maxWaypoints, request, lastDiveCurrent).choose();
    }
    Plan trip = FirstVisits.upToFirstStay(plan).orElse(null);
    if (trip != null) {
      Orders part = choose(trip, flow, maxWaypoints, request, lastDiveCurrent);
      boolean whole = trip.mission().goals().size() == plan.mission().goals().size();
      return new Orders(
          part.start, part.waypoints, part.radiusM, whole && part.reachesGoal, part.danger);
    }
    if (plan.reachablePart().mission().objective().stages() < plan.mission().objective().stages()) {
      Orders part = choose(plan.reachablePart(), flow, maxWaypoints, request, lastDiveCurrent);
      return new Orders(part.start, part.waypoints, part.radiusM, false, part.danger);
    }
    Mission mission = plan.mission();
    TimedRoute track = new TimedRoute(plan.route());
    LegCheck legs = new LegCheck(flow.terrainMap(), mission);
    WaypointFollower follower =
        new WaypointFollower(flow, mission, request, lastDiveCurrent, track);
    InitialWaypoints initial = new InitialWaypoints(plan, track, legs, maxWaypoints);
    List<Candidate> goals = initial.goals();
    Candidate lastGoal = goals.get(goals.size() - 1);
    FirstDive dive = follower.firstDive();
    FirstDive.Risk ofRoute =
        dive == null ? FirstDive.Risk.NONE : dive.along(track, lastGoal.position());
    OrdersCost cost = new OrdersCost(track, request, mission.vehicle().topSpeedMps(), ofRoute);
    // A Slocum turns where it believes itself to be, so half of a goal is left for its error.
    double share = request.navigation() == Navigation.DEAD_RECKONING ? 0.5 : 1;
    double radiusM = Math.min(request.widestRadiusM(), share * widestRadiusM(goals));
    List<Candidate> points =
        initial.choose(follower, maxWaypoints, radiusM, mission.vehicle().topSpeedMps());
    double moveM = Math.max(radiusM, track.lengthM() / points.size() / 2);
    if (request.navigation() != Navigation.CONTINUOUS) {
      // Near its goal, a glider may have to aim off by much of a dive for a tide that has turned.
      double diveS = Math.min(request.refreshS(), track.durationS());
      moveM = Math.max(moveM, mission.vehicle().topSpeedMps() * diveS / 2);
    }

    // A wide radius makes a waypoint easy to catch, but lets the vehicle cut corners.
    WaypointSearch best =
        new WaypointSearch(points, lastGoal, follower, cost, legs, radiusM, mission.uncertainty())
            .run(moveM);
    for (int k = 1; k < RADII_TRIED && best.isInDanger() && radiusM > 3 * LEAST_RADIUS_M; k++) {
      radiusM /= 3;
      WaypointSearch tighter =
          new WaypointSearch(points, lastGoal, follower, cost, legs, radiusM, mission.uncertainty())
              .run(moveM);
      best = tighter.costS() < best.costS() ? tighter : best;
    }
    return best.orders(plan.start());
  }

  private static OrdersRequest askedOf(Plan plan) {
    return plan.mission().orders().orElse(new OrdersRequest("", 1));
  }

  /** A vehicle that comes this near to a goal's point is within that goal. */
  private static double widestRadiusM(List<Candidate> goals) {
    double radiusM = Double.POSITIVE_INFINITY;
    for (Candidate point : goals) {
      Goal goal = point.goal();
      if (goal != null) {
        double roomM = goal.radiusM() - goal.position().distanceM(point.position());
        radiusM = Math.min(radiusM, Math.max(roomM, goal.radiusM() / 20));
      }
    }
    return radiusM;
  }
}
