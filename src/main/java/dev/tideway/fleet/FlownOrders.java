package dev.tideway.fleet;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.plan.orders.Orders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * The track on which a vehicle's standing orders took it from one fix, by the forecast, matched to
 * its next fix. The vehicle may be ahead of that track or behind it, and off to one side. A goal
 * counts if a point beyond it explains the fix much better than any point before it.
 */
final class FlownOrders {
  /** The track goes on past the second fix, for a vehicle that was this much faster. */
  private static final double FASTEST_PACE = 1.6;

  private static final int LEAST_STEPS = 32;
  private static final int MOST_STEPS = 1000;

  /** The steady error in velocity, as shares of the vehicle's speed and of the flow's. */
  private static final double SPEED_ERROR = 0.12;

  private static final double FLOW_ERROR = 0.3;

  /** Errors have Student's tails with these degrees of freedom: no misfit is taken as proof. */
  private static final double FREEDOM = 4;

  /** The odds that it takes for a goal to count. A doubtful one is sailed to again. */
  private static final double ODDS = 2;

  /** How many of a reckoner's possible paces are weighed. */
  private static final int PACES = 64;

  /** A fix more deviations than this from the track shows that the orders were not followed. */
  private static final double FURTHEST_SIGMAS = 5;

  /** Half way between its fixes, a reckoned track is given this share of a radius as its error. */
  private static final double TRACK_ERROR = 0.25;

  /** A point of the track: {@code pace} is its time as a share of that between the fixes. */
  private record Point(Position place, double pace, int waypointsPassed, double misfitM) {}

  private final List<Goal> goals;
  private final List<Position> waypoints;
  private final Position end;
  private final boolean reckons;
  private final List<Point> track = new ArrayList<>();
  private final double paceSigma;
  private final double placeSigmaM;

  /** How many more goals a vehicle under way has most likely visited by its next fix. */
  static int goalsPassed(VehicleState state, Fix to, Sea sea) {
    Mission left = Objects.requireNonNull(state.mission()).after(state.goalsReached());
    Fix from = Objects.requireNonNull(state.fix());
    OrdersRequest kind = left.orders().orElse(new OrdersRequest("", 1));
    double speedMps = left.vehicle().topSpeedMps() * state.logbook().speedFactor();
    double seconds = TravelLimits.secondsBetween(from, to);
    Goal next = left.objective().end();
    double detourM =
        from.position().distanceM(next.position()) + next.position().distanceM(to.position());
    FlowField flow = sea.field(left.flow()).orElse(null);
    if (flow == null
        || (kind.navigation() == Navigation.CONTINUOUS && left.objective().stages() == 1)
        || seconds * speedMps < next.radiusM() / 4
        || !new TravelLimits(left, sea).isLikely(detourM - 4 * next.radiusM(), seconds, from, to)) {
      return 0;
    }
    Orders orders = state.orders() != null ? state.orders() : throughGoals(left, from);
    Navigator navigator = new Navigator(kind, speedMps, flow, from.waypoint());
    navigator.follow(orders);
    Velocity measured = state.lastDiveCurrent();
    if (measured != null) {
      navigator.allowFor(measured);
    } else if (!state.history().earlier().isEmpty()) {
      navigator.allowFor(flow.velocity(from.position(), from.time()).orElse(Velocity.ZERO));
    }
    return new FlownOrders(left, orders, navigator, speedMps, flow, from, to).goalsPassed();
  }

  /** What stands in for orders that are not known: guidance leads through the goals, too. */
  private static Orders throughGoals(Mission mission, Fix from) {
    List<Waypoint> waypoints =
        mission.goals().stream().map(goal -> new Waypoint(goal.position(), from.time())).toList();
    double radiusM = mission.goals().stream().mapToDouble(Goal::radiusM).min().orElseThrow();
    return new Orders(from.waypoint(), waypoints, radiusM, true);
  }

  private FlownOrders(
      Mission mission,
      Orders orders,
      Navigator navigator,
      double speedMps,
      FlowField flow,
      Fix from,
      Fix to) {
    goals = mission.goals();
    waypoints = orders.waypoints().stream().map(Waypoint::position).toList();
    end = to.position();
    reckons =
        mission.orders().filter(kind -> kind.navigation() != Navigation.CONTINUOUS).isPresent();
    double seconds = TravelLimits.secondsBetween(from, to);
    double radiusM = mission.objective().end().radiusM();
    int steps = (int) Math.max(LEAST_STEPS, Math.min(MOST_STEPS, 6 * seconds * speedMps / radiusM));
    double flowMps = fly(navigator, flow, from, seconds / steps, steps);
    double fieldMps = flow.errorSigmaMps(end.lat(), end.lon(), Times.seconds(to.time()));
    double errorMps =
        Math.hypot(
            Math.hypot(SPEED_ERROR * speedMps, FLOW_ERROR * flowMps),
            Math.hypot(fieldMps, mission.uncertainty().persistentSigmaMps()));
    paceSigma = Math.hypot(SPEED_ERROR, errorMps / speedMps);
    // One that knows where it is steers most of an error out.
    placeSigmaM = radiusM / 4 + to.accuracyM() + errorMps * seconds / (reckons ? 1 : 3);
  }

  /** Fills the track, and gives the mean speed of the flow along it. */
  private double fly(Navigator navigator, FlowField flow, Fix from, double stepS, int steps) {
    Position here = from.position();
    double flowMps = 0;
    for (int step = 0; step <= FASTEST_PACE * steps; step++) {
      Instant now = Times.instant(Times.seconds(from.time()) + step * stepS);
      Velocity command = navigator.steer(here, now).velocity();
      Velocity carried = flow.velocity(here, now).orElse(Velocity.ZERO);
      track.add(
          new Point(here, (double) step / steps, navigator.waypointsPassed(), here.distanceM(end)));
      flowMps += carried.speedMps();
      Velocity ground = command.plus(carried);
      here = here.moved(ground.eastMps() * stepS, ground.northMps() * stepS);
    }
    return flowMps / track.size();
  }

  private int goalsPassed() {
    int passed = 0;
    int waypoint = 0;
    for (Goal goal : goals) {
      waypoint = waypointOf(goal, waypoint);
      int beyond = waypoint < 0 ? track.size() : firstBeyond(goal, waypoint);
      if (!(reckons ? likelyVisited(goal, beyond) : likelyTurned(beyond))) {
        break;
      }
      passed++;
    }
    return passed;
  }

  /** The waypoint that stands for a goal, from some waypoint on; -1 if the orders stop short. */
  private int waypointOf(Goal goal, int first) {
    int found = -1;
    for (int k = first; k < waypoints.size(); k++) {
      double awayM = waypoints.get(k).distanceM(goal.position());
      if (found >= 0 && awayM >= waypoints.get(found).distanceM(goal.position())) {
        break;
      }
      found = goal.endsRouteAt(waypoints.get(k)) ? k : found;
    }
    return found;
  }

  /**
   * The first point at which a goal lies behind. A vehicle that knows where it is stays at its last
   * waypoint, so only one that reckons can be beyond that.
   */
  private int firstBeyond(Goal goal, int waypoint) {
    boolean drifts = reckons && waypoint == waypoints.size() - 1;
    for (int k = 0; k < track.size(); k++) {
      Point point = track.get(k);
      if (point.waypointsPassed() > waypoint
          || (drifts && point.waypointsPassed() == waypoint && goal.contains(point.place()))) {
        return k;
      }
    }
    return track.size();
  }

  /**
   * A vehicle that knows where it is has been wherever it turned. Its pace alone puts it ahead or
   * behind, so only the points at which the track passes the fix speak for the turn.
   */
  private boolean likelyTurned(int beyond) {
    double before = track.stream().limit(beyond).mapToDouble(this::likelihood).max().orElse(0);
    for (int k = Math.max(1, beyond); k < track.size(); k++) {
      Point point = track.get(k);
      boolean passes =
          point.misfitM() <= track.get(k - 1).misfitM()
              && (k == track.size() - 1 || point.misfitM() <= track.get(k + 1).misfitM());
      if (passes && fits(point) && likelihood(point) >= ODDS * before) {
        return true;
      }
    }
    return false;
  }

  /** A reckoner turns where it believes the waypoint to be, which may be well off the goal. */
  private boolean likelyVisited(Goal goal, int beyond) {
    double visited = 0;
    double missed = 0;
    for (int k = 0; k < track.size(); k += 1 + track.size() / PACES) {
      Point point = track.get(k);
      if (k >= Math.max(1, beyond) && fits(point) && reconciledTrackVisits(goal, k)) {
        visited += likelihood(point);
      } else {
        missed += likelihood(point);
      }
    }
    return visited >= ODDS * missed;
  }

  private boolean fits(Point point) {
    return point.misfitM() <= FURTHEST_SIGMAS * placeSigmaM;
  }

  /** How well the fix is explained if the vehicle had got as far as a point, up to a factor. */
  private double likelihood(Point point) {
    double pace = (point.pace() - 1) / paceSigma;
    double misfit = point.misfitM() / placeSigmaM;
    return Math.pow(1 + pace * pace / FREEDOM, -(FREEDOM + 1) / 2)
        * Math.pow(1 + misfit * misfit / FREEDOM, -(FREEDOM + 2) / 2);
  }

  /**
   * Spreads a point's misfit over the track up to it, as a steady current would have built it up.
   */
  private boolean reconciledTrackVisits(Goal goal, int match) {
    Position reckoned = track.get(match).place();
    double eastM = Earth.wrapLon(end.lon() - reckoned.lon()) * Earth.metresPerLonDegree(end.lat());
    double northM = (end.lat() - reckoned.lat()) * Earth.METRES_PER_DEGREE;
    for (int k = 0; k <= match; k++) {
      double share = (double) k / match;
      double awayM =
          track.get(k).place().moved(share * eastM, share * northM).distanceM(goal.position());
      if (awayM <= goal.radiusM() * (1 + TRACK_ERROR * 4 * share * (1 - share))) {
        return true;
      }
    }
    return false;
  }
}
