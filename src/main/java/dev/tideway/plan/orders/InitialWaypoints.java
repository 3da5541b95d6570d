package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The first choice of waypoints: the points of the route between which a follower is quickest,
 * found as a shortest path of limited length. It settles which side of each island they pass.
 */
final class InitialWaypoints {
  private static final int LEAST_CANDIDATES = 28;

  private final LegCheck legs;
  private final List<Candidate> candidates = new ArrayList<>();

  /** For each candidate, the last one on the same leg of the route, which is known to be clear. */
  private final List<Integer> sameLegUntil = new ArrayList<>();

  InitialWaypoints(Plan plan, TimedRoute track, LegCheck legs, int maxWaypoints) {
    this.legs = legs;
    double gapS = track.durationS() / Math.max(LEAST_CANDIDATES, 2 * maxWaypoints);
    List<Goal> goals = stageEnds(plan.mission());
    List<Waypoint> route = plan.route();
    candidates.add(new Candidate(plan.start().position(), track.startS(), null));
    int reached = 0;
    for (int k = 1; k < route.size(); k++) {
      Candidate end =
          new Candidate(route.get(k).position(), Times.seconds(route.get(k).time()), null);
      addLeg(end, gapS);
      while (reached < goals.size()
          && (k == route.size() - 1 || goals.get(reached).endsRouteAt(end.position()))) {
        addLeg(aim(goals.get(reached++), end), gapS);
        if (reached < goals.size()) {
          addLeg(end, gapS);
        }
      }
    }
  }

  private static List<Goal> stageEnds(Mission mission) {
    return IntStream.range(0, mission.objective().stages())
        .mapToObj(done -> mission.after(done).objective().end())
        .toList();
  }

  /** The goal's centre or, if that is out of bounds, a place on the way to it. */
  private Candidate aim(Goal goal, Candidate entry) {
    for (double share = 1; share > 0.1; share /= 2) {
      Position place =
          share == 1 ? goal.position() : entry.position().towards(goal.position(), share);
      Candidate aim = new Candidate(place, entry.routeS(), goal);
      if (isClear(entry, aim)) {
        return aim;
      }
    }
    return new Candidate(entry.position(), entry.routeS(), goal);
  }

  private void addLeg(Candidate end, double gapS) {
    Candidate from = last();
    double durationS = end.routeS() - from.routeS();
    int parts = (int) Math.max(1, Math.round(durationS / gapS));
    int endIndex = candidates.size() - 1 + parts;
    for (int part = 1; part < parts; part++) {
      double share = (double) part / parts;
      Position place = from.position().towards(end.position(), share);
      candidates.add(new Candidate(place, from.routeS() + share * durationS, null));
    }
    candidates.add(end);
    sameLegUntil.addAll(Collections.nCopies(parts, endIndex));
  }

  private Candidate last() {
    return candidates.get(candidates.size() - 1);
  }

  private boolean isClear(Candidate from, Candidate to) {
    return !legs.touchesZone(from.position(), to.position(), from.routeS(), to.routeS())
        && legs.keepsOffLand(from.position(), to.position());
  }

  /** The points for the goals, in order. */
  List<Candidate> goals() {
    return candidates.stream().filter(point -> point.goal() != null).toList();
  }

  /** The start, and then the waypoints: to the last goal, or as far as so few can lead. */
  List<Candidate> choose(
      WaypointFollower follower, int maxWaypoints, double radiusM, double speedMps) {
    int count = candidates.size();
    double[][] bestS = new double[count][maxWaypoints + 1];
    int[][] previous = new int[count][maxWaypoints + 1];
    for (int k = 1; k < count; k++) {
      Arrays.fill(bestS[k], Double.POSITIVE_INFINITY);
    }
    int farthest = 0;
    for (int from = 0; from <= farthest && from < count - 1; from++) {
      if (bestS[from][maxWaypoints - 1] == Double.POSITIVE_INFINITY) {
        continue;
      }
      for (int to : successors(from)) {
        // Each leg is flown from its point, though the last one ended a radius short of that.
        double durationS =
            follower.legCostS(candidates.get(from), candidates.get(to), radiusM)
                + radiusM / speedMps;
        for (int used = 1; used <= maxWaypoints; used++) {
          if (bestS[from][used - 1] + durationS < bestS[to][used]) {
            bestS[to][used] = bestS[from][used - 1] + durationS;
            previous[to][used] = from;
            farthest = Math.max(farthest, to);
          }
        }
      }
    }
    List<Candidate> points = new ArrayList<>();
    int used = maxWaypoints;
    int end = farthest == count - 1 ? farthest : placeToWait(follower, bestS, farthest);
    for (int at = end; at != 0; at = previous[at][used--]) {
      points.add(candidates.get(at));
    }
    points.add(candidates.get(0));
    Collections.reverse(points);
    return withSpares(points, maxWaypoints);
  }

  /** Orders that stop short end at the farthest place in reach where it is safe to wait, if any. */
  private int placeToWait(WaypointFollower follower, double[][] bestS, int farthest) {
    for (int k = farthest; k > 0; k--) {
      Candidate point = candidates.get(k);
      boolean inReach = Double.isFinite(bestS[k][bestS[k].length - 1]);
      if (point.goal() != null
          || (inReach
              && follower.dangerWaiting(follower.onRoute(point), point.position(), Velocity.ZERO)
                  == null)) {
        return k;
      }
    }
    return farthest;
  }

  /** Halves the last leg and the first, where a waypoint set off to one side helps the most. */
  private static List<Candidate> withSpares(List<Candidate> points, int maxWaypoints) {
    for (int leg : new int[] {points.size() - 1, 1}) {
      if (points.size() <= maxWaypoints) {
        Candidate from = points.get(leg - 1);
        Candidate to = points.get(leg);
        Position middle = from.position().towards(to.position(), 0.5);
        points.add(leg, new Candidate(middle, (from.routeS() + to.routeS()) / 2, null));
      }
    }
    return points;
  }

  /** Ever longer clear legs up to the next goal: enough to choose from, and far fewer than all. */
  private List<Integer> successors(int from) {
    List<Integer> successors = new ArrayList<>();
    int stride = 1;
    for (int to = from + 1; to < candidates.size(); to++) {
      boolean isGoal = candidates.get(to).goal() != null;
      boolean isStride = to - from == stride;
      if ((isStride || isGoal || to == sameLegUntil.get(from))
          && (to <= sameLegUntil.get(from) || isClear(candidates.get(from), candidates.get(to)))) {
        successors.add(to);
      }
      if (isGoal) {
        break;
      }
      stride += isStride ? 1 + stride / 4 : 0;
    }
    return successors;
  }
}
