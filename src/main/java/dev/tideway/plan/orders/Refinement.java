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
import org.jspecify.annotations.Nullable;

/**
 * Moves waypoints to where they fly best, by a pattern search with ever smaller moves. Each trial
 * is flown with the flow wrong in four directions, so that the result keeps a margin from land and
 * does not depend on just catching a waypoint.
 */
final class Refinement {
  private static final int SCALES = 5;
  private static final int SWEEPS_PER_SCALE = 3;
  private static final long MAX_STEPS = 2_000_000;

  /** A waypoint stays only if it saves this share of the cost. */
  private static final double LEAST_GAIN = 0.0005;

  /** Marks, the start among them, and how each flight stands as it reaches each. */
  private record Trial(List<Mark> marks, List<List<Flight>> flights, double costS) {}

  private final Follower follower;
  private final Legs legs;
  private final double radiusM;
  private final double tripS;
  private final List<Velocity> errors;
  private final long lastStep;
  private Trial best;

  Refinement(List<Mark> marks, Follower follower, Legs legs, double radiusM, Uncertainty noise) {
    this.follower = follower;
    this.legs = legs;
    this.radiusM = radiusM;
    tripS = Math.max(1, marks.get(marks.size() - 1).routeS() - marks.get(0).routeS());
    errors = errors(noise, tripS / (marks.size() - 1));
    lastStep = follower.steps() + MAX_STEPS;
    best =
        fly(marks, List.of(Collections.nCopies(errors.size(), follower.atStart(marks.get(0)))), 1);
  }

  /** Steady errors as large as what the noise averages to over a leg. */
  private static List<Velocity> errors(Uncertainty noise, double durationS) {
    double lastingMps = noise.sigmaMps() * Math.sqrt(Math.min(1, noise.correlationS() / durationS));
    double sizeMps = Math.hypot(lastingMps, noise.persistentSigmaMps());
    return IntStream.range(0, 4).mapToObj(k -> Velocity.onHeading(90.0 * k, sizeMps)).toList();
  }

  /** Searches, starting with moves of a given length. */
  Refinement run(double firstMoveM) {
    for (int scale = 0; scale < SCALES; scale++) {
      boolean moved = true;
      for (int sweep = 0; sweep < SWEEPS_PER_SCALE && moved; sweep++) {
        moved = false;
        for (int k = 1; k < best.marks().size() - 1 && follower.steps() < lastStep; k++) {
          moved |= best.marks().get(k).goal() == null && nudge(k, firstMoveM / (1 << scale));
        }
      }
    }
    for (int k = best.marks().size() - 2; k > 0; k--) {
      if (best.marks().get(k).goal() == null) {
        List<Mark> fewer = new ArrayList<>(best.marks());
        fewer.remove(k);
        adopt(fewer, k, k, LEAST_GAIN * best.costS());
      }
    }
    return this;
  }

  /** Tries a waypoint to each side of its leg, and further along and back. */
  private boolean nudge(int k, double moveM) {
    boolean moved = false;
    double legDeg = best.marks().get(k - 1).position().bearingDeg(best.marks().get(k).position());
    for (double turnDeg : new double[] {90, 0}) {
      moved |= move(k, legDeg + turnDeg, moveM) || move(k, legDeg + turnDeg + 180, moveM);
    }
    return moved;
  }

  private boolean move(int k, double headingDeg, double moveM) {
    List<Mark> marks = new ArrayList<>(best.marks());
    Velocity by = Velocity.onHeading(headingDeg, moveM);
    marks.set(k, marks.get(k).movedTo(marks.get(k).position().moved(by.eastMps(), by.northMps())));
    return adopt(marks, k, k + 1, 0);
  }

  /** Takes marks whose legs differ from first to last, if they are clear and fly well enough. */
  private boolean adopt(List<Mark> marks, int first, int last, double allowanceS) {
    Trial trial = fly(marks, best.flights(), first);
    if (trial.costS() >= best.costS() + allowanceS) {
      return false;
    }
    for (int k = first; k <= last; k++) {
      if (!legs.keepsOffLand(marks.get(k - 1).position(), marks.get(k).position())) {
        return false;
      }
    }
    if (clearOfZonesUntil(trial)
        < Math.min(marks.size(), Math.max(last + 1, clearOfZonesUntil(best)))) {
      return false;
    }
    best = trial;
    return true;
  }

  /** The first mark whose leg touches a zone that is closed while any flight is on that leg. */
  private int clearOfZonesUntil(Trial trial) {
    List<Mark> marks = trial.marks();
    for (int k = 1; k < marks.size(); k++) {
      double fromS = Double.POSITIVE_INFINITY;
      double toS = Double.NEGATIVE_INFINITY;
      for (int flight = 0; flight < errors.size(); flight++) {
        fromS = Math.min(fromS, trial.flights().get(k - 1).get(flight).timeS);
        toS = Math.max(toS, trial.flights().get(k).get(flight).timeS);
      }
      if (legs.touchesZone(marks.get(k - 1).position(), marks.get(k).position(), fromS, toS)) {
        return k;
      }
    }
    return marks.size();
  }

  /** Flies on from the first mark that changed; up to there the known flights hold. */
  private Trial fly(List<Mark> marks, List<List<Flight>> known, int first) {
    List<List<Flight>> flights = new ArrayList<>(known.subList(0, first));
    for (int k = first; k < marks.size(); k++) {
      Leg leg = leg(marks, k);
      List<Flight> ends = new ArrayList<>();
      for (Flight from : flights.get(k - 1)) {
        ends.add(follower.fly(from, leg, errors.get(ends.size())));
      }
      flights.add(ends);
    }
    return new Trial(marks, flights, follower.costS(flights.get(marks.size() - 1), lengthM(marks)));
  }

  private Leg leg(List<Mark> marks, int to) {
    int next = to;
    while (next < marks.size() - 1 && marks.get(next).goal() == null) {
      next++;
    }
    Goal goal = marks.get(next).goal();
    return new Leg(
        marks.get(to).position(),
        radiusM,
        marks.get(to).routeS() - marks.get(to - 1).routeS(),
        goal,
        goal != null && next == marks.size() - 1,
        goal != null && next == to);
  }

  private static double lengthM(List<Mark> marks) {
    double lengthM = 0;
    for (int k = 1; k < marks.size(); k++) {
      lengthM += marks.get(k - 1).position().distanceM(marks.get(k).position());
    }
    return lengthM;
  }

  double costS() {
    return best.costS();
  }

  /** Whether any flight comes dangerously near to land or a closed zone. */
  boolean isInDanger() {
    return firstDanger(best.marks().size() - 1, false) != null;
  }

  /**
   * The orders. A waypoint cannot say "wait", so they stop before a zone that the vehicle would
   * find closed; at the very start, they hold it where it is.
   */
  Orders orders(Waypoint start, Mark lastGoal) {
    int end = clearOfZonesUntil(best);
    List<Waypoint> waypoints = new ArrayList<>();
    for (int k = 1; k < end; k++) {
      double timeS =
          best.flights().get(k).stream().mapToDouble(flight -> flight.timeS).sum() / errors.size();
      Position place = best.marks().get(k).position();
      waypoints.add(new Waypoint(place, Times.instant(timeS)));
    }
    boolean reachesGoal = best.marks().get(end - 1).equals(lastGoal);
    return new Orders(
        start,
        waypoints.isEmpty() ? List.of(start) : waypoints,
        radiusM,
        reachesGoal,
        firstDanger(end - 1, !reachesGoal));
  }

  private @Nullable Waypoint firstDanger(int last, boolean waitsThere) {
    List<Flight> ends = best.flights().get(last);
    Position place = best.marks().get(last).position();
    return IntStream.range(0, ends.size())
        .mapToObj(
            k ->
                waitsThere
                    ? follower.dangerWaiting(ends.get(k), place, errors.get(k))
                    : ends.get(k).danger)
        .filter(Objects::nonNull)
        .min(Comparator.comparing(Waypoint::time))
        .orElse(null);
  }
}
