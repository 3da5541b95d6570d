package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves waypoints to where they fly best, by a pattern search with ever smaller moves. Each trial
 * is flown with the flow wrong in four directions, so that the result keeps a margin from land and
 * does not depend on just catching a waypoint.
 */
final class WaypointSearch {
  private static final int SCALES = 5;
  private static final int SWEEPS_PER_SCALE = 3;
  private static final double INNER_SHARE = 0.6;
  private static final long MAX_STEPS = 2_000_000;

  /** A waypoint stays only if it saves this share of the cost. */
  private static final double LEAST_GAIN = 0.0005;

  /** A risk is worth a search for other ways once it is this share of the cost. */
  private static final double TELLING_RISK = 0.2;

  /** A glider may wait beyond its goal in so many directions, this many drifts from it. */
  private static final int BERTHS = 8;

  private static final double BERTH_DRIFTS = 2;

  /** Waypoints, the start among them, and how each flight stands as it reaches each. */
  private record FlownList(
      List<Candidate> points,
      List<List<FollowerState>> flights,
      FirstDive.Risk risk,
      double costS) {}

  private final Candidate lastGoal;
  private final WaypointFollower follower;
  private final OrdersCost cost;
  private final LegCheck legs;
  private final double radiusM;
  private final double tripS;
  private final List<Velocity> errors;
  private final long lastStep;
  private FlownList best;

  WaypointSearch(
      List<Candidate> points,
      Candidate lastGoal,
      WaypointFollower follower,
      OrdersCost cost,
      LegCheck legs,
      double radiusM,
      Uncertainty noise) {
    this.lastGoal = lastGoal;
    this.follower = follower;
    this.cost = cost;
    this.legs = legs;
    this.radiusM = radiusM;
    tripS = Math.max(1, points.get(points.size() - 1).routeS() - points.get(0).routeS());
    errors = errors(noise, tripS / (points.size() - 1));
    lastStep = follower.steps() + MAX_STEPS;
    best =
        fly(
            points,
            List.of(Collections.nCopies(errors.size(), follower.atStart(points.get(0)))),
            1);
  }

  /** Steady errors as large as what the noise averages to over a leg. */
  private static List<Velocity> errors(Uncertainty noise, double durationS) {
    double lastingMps = noise.sigmaMps() * Math.sqrt(Math.min(1, noise.correlationS() / durationS));
    double sizeMps = Math.hypot(lastingMps, noise.persistentSigmaMps());
    return IntStream.range(0, 4).mapToObj(k -> Velocity.onHeading(90.0 * k, sizeMps)).toList();
  }

  /** Searches, starting with moves of a given length. */
  WaypointSearch run(double firstMoveM) {
    List<Candidate> first = best.points();
    follower.aims(radiusM).forEach(aim -> standOut(first, aim));
    FirstDive dive = follower.firstDive();
    if (dive != null && dive.turnsUnderWater() && isRisky()) {
      standOffAfterGoal(BERTH_DRIFTS * dive.driftM());
    }
    improve(firstMoveM);
    // Only now, or an offing would beat a first list that a small move would have made safe.
    if (isInDanger() || isRisky()) {
      double improvedS = best.costS();
      follower.offings(radiusM).forEach(offing -> standOut(first, offing));
      if (best.costS() < improvedS) {
        improve(firstMoveM);
      }
    }
    for (int k = best.points().size() - 2; k > 0; k--) {
      if (best.points().get(k).goal() == null) {
        List<Candidate> fewer = new ArrayList<>(best.points());
        fewer.remove(k);
        adopt(fewer, k, k, LEAST_GAIN * best.costS());
      }
    }
    return this;
  }

  private void improve(double firstMoveM) {
    for (int scale = 0; scale < SCALES; scale++) {
      boolean moved = true;
      for (int sweep = 0; sweep < SWEEPS_PER_SCALE && moved; sweep++) {
        moved = false;
        int end = best.points().size() - (standsOff(best.points()) ? 0 : 1);
        for (int k = 1; k < end && follower.steps() < lastStep; k++) {
          moved |= best.points().get(k).goal() == null && nudge(k, firstMoveM / (1 << scale));
        }
      }
    }
  }

  private boolean isRisky() {
    return OrdersCost.ofRiskS(best.risk()) > TELLING_RISK * best.costS();
  }

  /**
   * A glider that keeps to its last waypoint drifts for the rest of its dive. Near a shore it had
   * better go on through the goal, and wait further out. That waypoint takes another's place.
   */
  private void standOffAfterGoal(double awayM) {
    List<Candidate> points = new ArrayList<>(best.points());
    Candidate end = points.get(points.size() - 1);
    int spare = points.size() - 2;
    if (!end.equals(lastGoal) || spare == 0 || points.get(spare).goal() != null) {
      return;
    }
    points.remove(spare);
    for (int k = 0; k < BERTHS; k++) {
      Velocity way = Velocity.onHeading(360.0 * k / BERTHS, awayM);
      List<Candidate> tried = new ArrayList<>(points);
      tried.add(
          new Candidate(end.position().moved(way.eastMps(), way.northMps()), end.routeS(), null));
      adopt(tried, spare, spare + 1, 0);
    }
  }

  /** Whether the list goes on past the last goal. */
  private boolean standsOff(List<Candidate> points) {
    return points.get(points.size() - 2).equals(lastGoal);
  }

  /** Tries an offing in place of the first waypoints, up to one that is in sight from there. */
  private void standOut(List<Candidate> points, Position offing) {
    for (int k = 1; k < points.size() - 1 && points.get(k).goal() == null; k++) {
      if (legs.keepsOffLand(offing, points.get(k + 1).position())) {
        List<Candidate> tried =
            new ArrayList<>(List.of(points.get(0), points.get(k).movedTo(offing)));
        tried.addAll(points.subList(k + 1, points.size()));
        adopt(tried, 1, 2, 0);
        return;
      }
    }
  }

  /** Tries a waypoint to each side of its leg, and further along and back. */
  private boolean nudge(int k, double moveM) {
    boolean moved = false;
    double legDeg = best.points().get(k - 1).position().bearingDeg(best.points().get(k).position());
    for (double turnDeg : new double[] {90, 0}) {
      moved |= move(k, legDeg + turnDeg, moveM) || move(k, legDeg + turnDeg + 180, moveM);
    }
    return moved;
  }

  private boolean move(int k, double headingDeg, double moveM) {
    List<Candidate> points = new ArrayList<>(best.points());
    Velocity by = Velocity.onHeading(headingDeg, moveM);
    points.set(
        k, points.get(k).movedTo(points.get(k).position().moved(by.eastMps(), by.northMps())));
    return adopt(points, k, Math.min(k + 1, points.size() - 1), 0);
  }

  /** Takes points whose legs differ from first to last, if they are clear and fly well enough. */
  private boolean adopt(List<Candidate> points, int first, int last, double allowanceS) {
    FlownList flown = fly(points, best.flights(), first);
    if (flown.costS() >= best.costS() + allowanceS) {
      return false;
    }
    for (int k = first; k <= last; k++) {
      if (!legs.keepsOffLand(points.get(k - 1).position(), points.get(k).position())) {
        return false;
      }
    }
    if (clearOfZonesUntil(flown)
        < Math.min(points.size(), Math.max(last + 1, clearOfZonesUntil(best)))) {
      return false;
    }
    best = flown;
    return true;
  }

  /** The first point whose leg touches a zone that is closed while any flight is on that leg. */
  private int clearOfZonesUntil(FlownList flown) {
    List<Candidate> points = flown.points();
    for (int k = 1; k < points.size(); k++) {
      double fromS = Double.POSITIVE_INFINITY;
      double toS = Double.NEGATIVE_INFINITY;
      for (int flight = 0; flight < errors.size(); flight++) {
        fromS = Math.min(fromS, flown.flights().get(k - 1).get(flight).timeS);
        toS = Math.max(toS, flown.flights().get(k).get(flight).timeS);
      }
      if (legs.touchesZone(points.get(k - 1).position(), points.get(k).position(), fromS, toS)) {
        return k;
      }
    }
    return points.size();
  }

  /** Flies on from the first point that changed; up to there the known flights hold. */
  private FlownList fly(List<Candidate> points, List<List<FollowerState>> known, int first) {
    List<List<FollowerState>> flights = new ArrayList<>(known.subList(0, first));
    for (int k = first; k < points.size(); k++) {
      WaypointLeg leg = leg(points, k);
      List<FollowerState> ends = new ArrayList<>();
      for (FollowerState from : flights.get(k - 1)) {
        ends.add(follower.fly(from, leg, errors.get(ends.size())));
      }
      flights.add(ends);
    }
    FirstDive dive = follower.firstDive();
    FirstDive.Risk risk =
        dive == null
            ? FirstDive.Risk.NONE
            : dive.of(points.stream().skip(1).map(Candidate::position).toList(), radiusM);
    List<FollowerState> ends = flights.get(points.size() - 1);
    return new FlownList(points, flights, risk, cost.ofFlightsS(ends, lengthM(points), risk));
  }

  private WaypointLeg leg(List<Candidate> points, int to) {
    int next = to;
    while (next < points.size() - 1 && points.get(next).goal() == null) {
      next++;
    }
    Goal goal = points.get(next).goal();
    boolean finishes = goal != null && next == points.size() - (standsOff(points) ? 2 : 1);
    if (goal != null && finishes && follower.reckons()) {
      goal = innerPart(goal, points.get(next).position());
    }
    return new WaypointLeg(
        points.get(to).position(),
        radiusM,
        points.get(to).routeS() - points.get(to - 1).routeS(),
        goal,
        finishes,
        goal != null && next == to,
        finishes && to == points.size() - 1);
  }

  /**
   * A glider cannot see that it is missing its goal, and a miss can cost it a tide, so it is aimed
   * well inside. The goal's waypoint stays within that part, even where land has pushed it aside.
   */
  private static Goal innerPart(Goal goal, Position waypoint) {
    double asideM = goal.position().distanceM(waypoint);
    double innerM = asideM + INNER_SHARE * (goal.radiusM() - asideM);
    return new Goal(goal.position(), Math.max(0.1, innerM));
  }

  private static double lengthM(List<Candidate> points) {
    double lengthM = 0;
    for (int k = 1; k < points.size(); k++) {
      lengthM += points.get(k - 1).position().distanceM(points.get(k).position());
    }
    return lengthM;
  }

  double costS() {
    return best.costS();
  }

  /** Whether any flight comes dangerously near to land or a closed zone. */
  boolean isInDanger() {
    return firstDanger(best.points().size() - 1, false) != null;
  }

  /**
   * The orders. A waypoint cannot say "wait", so they stop before a zone that the vehicle would
   * find closed; at the very start, they hold it where it is.
   */
  Orders orders(Waypoint start) {
    int end = clearOfZonesUntil(best);
    List<Waypoint> waypoints = new ArrayList<>();
    for (int k = 1; k < end; k++) {
      double timeS =
          best.flights().get(k).stream().mapToDouble(flight -> flight.timeS).sum() / errors.size();
      Position place = best.points().get(k).position();
      waypoints.add(new Waypoint(place, Times.instant(timeS)));
    }
    boolean reachesGoal = best.points().subList(0, end).contains(lastGoal);
    return new Orders(
        start,
        waypoints.isEmpty() ? List.of(start) : waypoints,
        radiusM,
        reachesGoal,
        firstDanger(end - 1, !reachesGoal));
  }

  private @Nullable Waypoint firstDanger(int last, boolean waitsThere) {
    List<FollowerState> ends = best.flights().get(last);
    Position place = best.points().get(last).position();
    Stream<@Nullable Waypoint> ofFlights =
        IntStream.range(0, ends.size())
            .mapToObj(
                k ->
                    waitsThere
                        ? follower.dangerWaiting(ends.get(k), place, errors.get(k))
                        : ends.get(k).danger);
    return Stream.concat(ofFlights, Stream.ofNullable(best.risk().danger()))
        .filter(Objects::nonNull)
        .min(Comparator.comparing(Waypoint::time))
        .orElse(null);
  }
}
