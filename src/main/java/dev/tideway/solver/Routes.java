package dev.tideway.solver;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.List;

/** Routes: waypoints in order of time, joined by straight legs. */
public final class Routes {
  /** A track that dithers is cut one point at a time, so from this depth on it is halved. */
  private static final int MAX_UNEVEN_CUTS = 64;

  private Routes() {}

  /** Where a route is at a time in epoch seconds; at its first or last point outside its times. */
  public static Position positionAt(List<Waypoint> route, double timeS) {
    int before = 0;
    int after = route.size() - 1;
    while (after - before > 1) {
      int middle = (before + after) >>> 1;
      if (Times.seconds(route.get(middle).time()) <= timeS) {
        before = middle;
      } else {
        after = middle;
      }
    }
    double fromS = Times.seconds(route.get(before).time());
    double spanS = Times.seconds(route.get(after).time()) - fromS;
    double share = spanS > 0 ? Math.max(0, Math.min(1, (timeS - fromS) / spanS)) : 0;
    return route.get(before).position().towards(route.get(after).position(), share);
  }

  /**
   * Douglas-Peucker in space and time: a step is dropped only if the route passes within the
   * tolerance of it at the same moment, so a wait for the tide stays a wait. The route ends early,
   * at the last clear point, if the flight itself cut a corner of land or of a zone.
   */
  static List<Waypoint> thin(List<Waypoint> track, double toleranceM, Obstacles obstacles) {
    List<Waypoint> route = new ArrayList<>(List.of(track.get(0)));
    if (track.size() > 1) {
      extend(route, track, toleranceM, obstacles, 0);
    }
    return route;
  }

  private static boolean extend(
      List<Waypoint> route,
      List<Waypoint> part,
      double toleranceM,
      Obstacles obstacles,
      int depth) {
    Waypoint from = part.get(0);
    Waypoint to = part.get(part.size() - 1);
    double fromS = Times.seconds(from.time());
    double spanS = Math.max(1e-3, Times.seconds(to.time()) - fromS);
    int worst = part.size() / 2;
    double worstM = 0;
    for (int k = 1; k < part.size() - 1; k++) {
      double share = (Times.seconds(part.get(k).time()) - fromS) / spanS;
      double missM =
          from.position().towards(to.position(), share).distanceM(part.get(k).position());
      if (missM > worstM) {
        worst = k;
        worstM = missM;
      }
    }
    if (worstM <= toleranceM && obstacles.isClear(from, to)) {
      route.add(to);
      return true;
    }
    int cut = depth < MAX_UNEVEN_CUTS ? worst : part.size() / 2;
    return part.size() > 2
        && extend(route, part.subList(0, cut + 1), toleranceM, obstacles, depth + 1)
        && extend(route, part.subList(cut, part.size()), toleranceM, obstacles, depth + 1);
  }
}
