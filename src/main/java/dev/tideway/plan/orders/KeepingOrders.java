package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Objective;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Polyline;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Caveat;
import dev.tideway.plan.FirstVisits;
import dev.tideway.plan.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Orders for a vehicle whose way matters as much as its end: one that keeps a station, follows a
 * transect, or waits at a goal. A few first lists are tried, and in each a pattern search moves the
 * waypoints of the coming dive to fit {@link RouteTracking}. A transect's corners are never moved,
 * and none is passed over.
 */
final class KeepingOrders {
  /** The work that the search may do from each first list, in simulated steps. */
  private static final long STEPS_PER_LIST = 6000;

  private static final int SCALES = 6;

  /**
   * A further waypoint, or one that is not the station itself, must gain this share of a radius.
   */
  private static final double LEAST_GAIN = 0.01;

  private static final double LEAST_GAIN_OFF_STATION = 0.1;

  private record Choice(List<Candidate> points, RouteTracking.Score score) {}

  private final Plan plan;
  private final Objective objective;
  private final TimedRoute route;
  private final LegCheck legs;
  private final RouteTracking tracking;
  private final int maxWaypoints;
  private final double radiusM;
  private final double speedMps;
  private final boolean allowsForFlow;
  private final List<Candidate> corners = new ArrayList<>();

  /** Whether a plan's present stage is one for these orders. */
  static boolean suit(Plan plan) {
    Objective objective = plan.mission().objective();
    return objective.isKeeping() || FirstVisits.waitsAt(plan, 0);
  }

  KeepingOrders(
      Plan plan,
      FlowField flow,
      int maxWaypoints,
      OrdersRequest request,
      @Nullable Velocity lastDiveCurrent) {
    this.plan = plan;
    this.maxWaypoints = maxWaypoints;
    objective = plan.mission().objective();
    speedMps = plan.mission().vehicle().topSpeedMps();
    allowsForFlow =
        request.steering() == Steering.COURSE
            || (request.steering() == Steering.CORRECTED && plan.mission().transect().isPresent());
    route = new TimedRoute(plan.route());
    legs = new LegCheck(flow.terrainMap(), plan.mission());
    radiusM = Math.min(request.widestRadiusM(), objective.end().radiusM() / 2);
    tracking = new RouteTracking(plan, flow, request, lastDiveCurrent, legs, radiusM);
    if (plan.mission().transect().isPresent()) {
      findCorners();
    }
  }

  /** The corners ahead. Those beyond the route's end are timed as in still water. */
  private void findCorners() {
    List<Waypoint> visits = FirstVisits.of(plan);
    boolean stopsShort = plan.caveats().contains(Caveat.LATER_GOAL_BLOCKED);
    int count = Math.min(maxWaypoints, stopsShort ? visits.size() : objective.stages());
    Candidate last = atStart();
    for (int k = 0; k < count; k++) {
      Goal corner = plan.mission().goals().get(k);
      boolean planned = k < visits.size();
      // The route has only to come within the width of a corner, which itself may be ashore.
      Position place =
          planned && !isClear(at(visits.get(k)), at(visits.get(k)).movedTo(corner.position()))
              ? visits.get(k).position()
              : corner.position();
      double timeS =
          planned
              ? Times.seconds(visits.get(k).time())
              : last.routeS() + last.position().distanceM(place) / speedMps;
      last = new Candidate(place, timeS, corner);
      corners.add(last);
    }
  }

  Orders choose() {
    double diveS = tracking.diveS();
    Candidate half = onRoute(diveS / 2);
    Candidate whole = onRoute(diveS);
    Candidate next = onRoute(2 * diveS);
    Candidate aim = aimOff(whole);
    List<List<Candidate>> lists = new ArrayList<>();
    Choice best = null;
    if (corners.isEmpty()) {
      Goal station = objective.end();
      List<Candidate> direct =
          cleared(List.of(new Candidate(station.position(), whole.routeS(), station)));
      best = direct.isEmpty() ? null : scored(direct);
      lists.addAll(List.of(List.of(whole), List.of(aim), List.of(half, aimOff(next))));
    } else {
      lists.add(alongLine(List.of(aim)));
      lists.add(alongLine(List.of(half, next)));
      if (whole.routeS() < corners.get(0).routeS() && isSlow(whole)) {
        lists.add(List.of(whole)); // Only at its last waypoint does a vehicle wait.
      }
    }
    double gainM = objective.end().radiusM() * (best == null ? LEAST_GAIN : LEAST_GAIN_OFF_STATION);
    for (List<Candidate> list : lists) {
      if (best != null && best.score().costM() <= gainM) {
        break;
      }
      List<Candidate> points = cleared(list);
      if (!points.isEmpty()) {
        Choice found = searched(scored(points));
        if (best == null || found.score().costM() < best.score().costM() - gainM) {
          best = found;
          gainM = objective.end().radiusM() * LEAST_GAIN;
        }
      }
    }
    return orders(orStandingOut(best == null ? scored(routeItself()) : best, whole));
  }

  /** A choice that is in danger gives way to making for an offing first, if that scores better. */
  private Choice orStandingOut(Choice choice, Candidate afterDive) {
    if (choice.score().danger() == null) {
      return choice;
    }
    return Stream.concat(
            Stream.of(choice),
            tracking.offings().stream()
                .map(offing -> List.of(afterDive.movedTo(offing)))
                .filter(first -> isClear(atStart(), first.get(0)))
                .map(first -> corners.isEmpty() ? first : cleared(alongLine(first)))
                .filter(points -> !points.isEmpty())
                .map(this::scored))
        .min(Comparator.comparingDouble(tried -> tried.score().costM()))
        .orElseThrow();
  }

  private Candidate atStart() {
    return at(plan.start());
  }

  private static Candidate at(Waypoint point) {
    return new Candidate(point.position(), Times.seconds(point.time()), null);
  }

  private Candidate onRoute(double afterS) {
    double timeS = route.startS() + Math.min(afterS, route.durationS());
    return new Candidate(route.at(timeS), timeS, null);
  }

  private boolean isSlow(Candidate afterDive) {
    return afterDive.position().distanceM(plan.start().position())
        < speedMps * tracking.diveS() / 2;
  }

  /**
   * A point of the route, moved upstream by a dive's drift as far as the water allows, unless the
   * vehicle does that for itself.
   */
  private Candidate aimOff(Candidate point) {
    Velocity flow = allowsForFlow ? Velocity.ZERO : tracking.meanFlow();
    for (double share = 1; share > 0.1; share /= 2) {
      double backS = -share * tracking.diveS();
      Candidate moved =
          point.movedTo(point.position().moved(backS * flow.eastMps(), backS * flow.northMps()));
      if (isClear(atStart(), moved)) {
        return moved;
      }
    }
    return point;
  }

  /** The corners, with some first points and, where there is room, others along the first leg. */
  private List<Candidate> alongLine(List<Candidate> first) {
    List<Candidate> points = new ArrayList<>(corners);
    Candidate end = corners.get(corners.size() - 1);
    int room = maxWaypoints - 1;
    for (Candidate point : first) {
      if (room > 0) {
        // One that stands for a time after the end still leads there.
        double routeS = Math.min(point.routeS(), end.routeS() - 1);
        points.add(new Candidate(point.position(), routeS, null));
        room--;
      }
    }
    double fromS = first.get(first.size() - 1).routeS() - route.startS();
    double spanS = corners.get(0).routeS() - route.startS() - fromS;
    int between =
        (int) Math.min(room - Math.min(1, corners.size() - 1), spanS / tracking.diveS() - 1);
    // Where the flow drives the route back, a vehicle that ran to such a point would lose far more.
    Polyline leg = Objects.requireNonNull(objective.keptLine());
    double toGoM = toGoM(leg, plan.start().position());
    for (int k = 1; k <= between; k++) {
      Candidate point = onRoute(fromS + k * spanS / (between + 1));
      if (toGoM(leg, point.position()) < toGoM - 2 * radiusM) {
        points.add(point);
        toGoM = toGoM(leg, point.position());
      }
    }
    points.sort(Comparator.comparingDouble(Candidate::routeS));
    return points;
  }

  private static double toGoM(Polyline leg, Position place) {
    return leg.offsetM(place) + leg.lengthM() - leg.alongM(place);
  }

  /** The list with points of the route put in wherever a leg is not clear, and cut to length. */
  private List<Candidate> cleared(List<Candidate> wanted) {
    List<Candidate> points = new ArrayList<>();
    Candidate from = atStart();
    for (Candidate to : wanted) {
      while (points.size() < maxWaypoints && !isClear(from, to)) {
        Candidate step = furthestInSight(from, to);
        if (step == null) {
          return points;
        }
        points.add(step);
        from = step;
      }
      if (points.size() < maxWaypoints) {
        points.add(to);
        from = to;
      }
    }
    return points;
  }

  /** The last point of the route that can be made for directly, before the next corner. */
  private @Nullable Candidate furthestInSight(Candidate from, Candidate to) {
    boolean isStation = corners.isEmpty() && to.goal() != null;
    for (int k = plan.route().size() - 1; k > 0; k--) {
      Candidate point = at(plan.route().get(k));
      if (point.routeS() > from.routeS()
          && (isStation || point.routeS() <= to.routeS())
          && isClear(from, point)) {
        return point;
      }
    }
    return null;
  }

  /** The last resort: the route's own legs are clear. */
  private List<Candidate> routeItself() {
    return plan.route().stream().skip(1).limit(maxWaypoints).map(KeepingOrders::at).toList();
  }

  /** A zone counts if it is closed at any time from now until a dive after the leg should end. */
  private boolean isClear(Candidate from, Candidate to) {
    double untilS = Math.max(from.routeS(), to.routeS()) + tracking.diveS();
    double fromS = Math.max(route.startS(), from.routeS() - tracking.diveS());
    return legs.keepsOffLand(from.position(), to.position())
        && !legs.touchesZone(from.position(), to.position(), fromS, untilS);
  }

  private Choice scored(List<Candidate> points) {
    return new Choice(points, tracking.of(points.stream().map(Candidate::position).toList()));
  }

  private Choice searched(Choice first) {
    long limit = tracking.steps() + STEPS_PER_LIST;
    double untilS = route.startS() + 2 * tracking.diveS();
    Choice best = first;
    double moveM = Math.max(radiusM, speedMps * tracking.diveS() / 2);
    for (int scale = 0; scale < SCALES && tracking.steps() < limit; ) {
      Choice before = best;
      for (int k = 0; k < Math.min(2, best.points().size()); k++) {
        Candidate point = best.points().get(k);
        if (point.goal() == null && point.routeS() <= untilS) {
          best = nudged(best, k, moveM);
        }
      }
      if (best.score().costM() > before.score().costM() - LEAST_GAIN * radiusM / 4) {
        scale++;
        moveM /= 2;
      }
    }
    return best;
  }

  /**
   * Tries a waypoint further off and nearer, and then to either side, as seen from the one before.
   */
  private Choice nudged(Choice from, int k, double moveM) {
    Choice best = from;
    Candidate before = k == 0 ? atStart() : from.points().get(k - 1);
    for (int axis = 0; axis < 2; axis++) {
      Candidate point = best.points().get(k);
      double headingDeg = before.position().bearingDeg(point.position()) + 90 * axis;
      for (int side = 0; side < 2; side++) {
        Velocity move = Velocity.onHeading(headingDeg + 180 * side, moveM);
        List<Candidate> points = new ArrayList<>(best.points());
        points.set(k, point.movedTo(point.position().moved(move.eastMps(), move.northMps())));
        Choice tried = scored(points);
        if (tried.score().costM() < best.score().costM()
            && isClear(before, points.get(k))
            && (k == points.size() - 1 || isClear(points.get(k), points.get(k + 1)))) {
          best = tried;
          break;
        }
      }
    }
    return best;
  }

  private Orders orders(Choice choice) {
    List<Waypoint> waypoints = new ArrayList<>();
    List<Instant> reached = choice.score().reached();
    Instant last = plan.start().time();
    for (Candidate point : choice.points()) {
      int k = waypoints.size();
      Instant time = k < reached.size() ? reached.get(k) : Times.instant(point.routeS());
      last = time.isAfter(last) ? time : last;
      waypoints.add(new Waypoint(point.position(), last));
    }
    long goals = choice.points().stream().filter(point -> point.goal() != null).count();
    boolean reachesGoal = corners.isEmpty() ? objective.stages() == 1 : goals == objective.stages();
    return new Orders(plan.start(), waypoints, radiusM, reachesGoal, choice.score().danger());
  }
}
