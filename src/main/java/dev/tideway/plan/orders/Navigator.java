package dev.tideway.plan.orders;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Waypoint;
import java.time.Instant;
import java.util.List;

/**
 * Follows orders as the kind of vehicle does that asked for them. A glider knows its position only
 * when it is given a {@link #fix}. It serves one vehicle, through all of that vehicle's orders. It
 * shares no code with the search that chooses them, and so can check it.
 */
@Internal
public final class Navigator {
  /** The sine of the widest angle at which it turns into the flow. */
  private static final double MOST_CRAB = 0.95;

  private final OrdersRequest kind;
  private final double speedMps;
  private final FlowField truth;

  private List<Position> waypoints = List.of();
  private double radiusM;
  private int next;
  private Position legStart;

  private Waypoint lastFix;
  private Instant reckonedUntil;
  private double eastThroughWaterM;
  private double northThroughWaterM;
  private Velocity lastDiveCurrent = Velocity.ZERO;
  private Action action = Action.IDLE;

  /** Only a vehicle that holds a course senses the {@code truth}, through its track. */
  public Navigator(OrdersRequest kind, double speedMps, FlowField truth, Waypoint start) {
    this.kind = kind;
    this.speedMps = speedMps;
    this.truth = truth;
    lastFix = start;
    legStart = start.position();
    reckonedUntil = start.time();
  }

  /** Starts on a new list, from its first waypoint. */
  public void follow(Orders orders) {
    waypoints = orders.waypoints().stream().map(Waypoint::position).toList();
    radiusM = Math.min(orders.radiusM(), kind.widestRadiusM());
    next = 0;
    legStart = lastFix.position();
  }

  /** Surfaces. How far the fix lies from its reckoning tells it the dive's mean current. */
  public void fix(Waypoint fix) {
    reckonUntil(fix.time());
    double diveS = secondsBetween(lastFix.time(), fix.time());
    if (diveS > 0) {
      Position reckoned = lastFix.position().moved(eastThroughWaterM, northThroughWaterM);
      lastDiveCurrent =
          Velocity.onHeading(
              reckoned.bearingDeg(fix.position()), reckoned.distanceM(fix.position()) / diveS);
    }
    lastFix = fix;
    eastThroughWaterM = 0;
    northThroughWaterM = 0;
  }

  /** Zero before its first dive. */
  public Velocity lastDiveCurrent() {
    return lastDiveCurrent;
  }

  /** Takes the current that the vehicle reported for its last dive, in place of its own figure. */
  public void allowFor(Velocity lastDiveCurrent) {
    this.lastDiveCurrent = lastDiveCurrent;
  }

  /** How many waypoints of its list it has turned at. It never leaves the last. */
  public int waypointsPassed() {
    return next;
  }

  /** To be asked once a step, in order of time. With no orders yet, it drifts. */
  public Action steer(Position here, Instant now) {
    reckonUntil(now);
    Velocity allowed =
        switch (kind.steering()) {
          case HEADING -> Velocity.ZERO;
          case COURSE -> truth.velocity(here, now).orElse(Velocity.ZERO);
          case CORRECTED -> lastDiveCurrent;
        };
    Position believed =
        switch (kind.navigation()) {
          case CONTINUOUS -> here;
          case DEAD_RECKONING -> reckoned(allowed, now);
          case SURFACE_ONLY -> lastFix.position();
        };
    if (!waypoints.isEmpty()) {
      while (next < waypoints.size() - 1 && hasReached(believed, waypoints.get(next))) {
        legStart = waypoints.get(next++);
      }
      action = making(believed.bearingDeg(waypoints.get(next)), allowed);
    }
    return action;
  }

  private Position reckoned(Velocity allowed, Instant now) {
    double divedS = secondsBetween(lastFix.time(), now);
    return lastFix
        .position()
        .moved(
            eastThroughWaterM + allowed.eastMps() * divedS,
            northThroughWaterM + allowed.northMps() * divedS);
  }

  /** An autopilot's radius is shorter than a step, so it also turns once it has drawn level. */
  private boolean hasReached(Position believed, Position waypoint) {
    double turnDeg = waypoint.bearingDeg(believed) - waypoint.bearingDeg(legStart);
    return believed.distanceM(waypoint) <= radiusM
        || (kind.isForAutopilot() && Math.cos(Math.toRadians(turnDeg)) < 0);
  }

  /** The command that makes good a course in a flow, as nearly as it can. */
  private Action making(double courseDeg, Velocity flow) {
    double acrossMps = flow.speedMps() * Math.sin(Math.toRadians(flow.headingDeg() - courseDeg));
    double crab = Math.max(-MOST_CRAB, Math.min(MOST_CRAB, acrossMps / speedMps));
    return new Action(courseDeg - Math.toDegrees(Math.asin(crab)), speedMps);
  }

  private void reckonUntil(Instant time) {
    double seconds = secondsBetween(reckonedUntil, time);
    eastThroughWaterM += action.velocity().eastMps() * seconds;
    northThroughWaterM += action.velocity().northMps() * seconds;
    reckonedUntil = time;
  }

  private static double secondsBetween(Instant from, Instant to) {
    return Times.seconds(to) - Times.seconds(from);
  }
}
