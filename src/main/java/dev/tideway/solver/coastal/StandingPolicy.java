package dev.tideway.solver.coastal;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Routes;
import java.util.List;

/**
 * A policy with patches that is in force, and what it was solved for. It needs no new solve while
 * the vehicle stays near its route, and the flow ahead is much as it was taken to be.
 *
 * @param route the way that was expected
 * @param chance the share of its flights that arrived
 * @param limitS how long its flights are given
 * @param cutOff whether there was no way to the goal, so that it only keeps the vehicle afloat
 */
record StandingPolicy(
    Policy policy,
    FlowField flow,
    List<Waypoint> route,
    double chance,
    double limitS,
    boolean cutOff) {
  /** The squares are small for this many of the policy's cells to each side of the route. */
  private static final double NEAR_CELLS = 2;

  /** The flow may differ by this share of the vehicle's speed, as a root mean square. */
  private static final double FLOW_TOLERANCE = 0.03;

  /** It is sampled along the route, and this share of the trip to each side. */
  private static final double ASIDE_TRIPS = 0.15;

  /** A vehicle that is cut off keeps its policy for this many cells from where it got it. */
  private static final double CUT_OFF_CELLS = 8;

  private static final int PROBES = 12;
  private static final int PLACES = 128;

  /** Whether the vehicle is in the same water as when that had no way to the goal. */
  boolean isStillCutOff(Problem problem) {
    Position start = problem.start().position();
    Position before = route.get(0).position();
    return cutOff
        && problem.terrain().equals(flow.terrainMap())
        && before.distanceM(start) < CUT_OFF_CELLS * policy.grid().cellHeightM()
        && new Obstacles(flow, problem.mission().avoid())
            .isClear(new Waypoint(before, problem.start().time()), problem.start());
  }

  /** Whether a problem is so much like the one that was solved that a solve would gain nothing. */
  boolean suits(Problem problem) {
    Position start = problem.start().position();
    double firstS = Times.seconds(route.get(0).time());
    double endS = Times.seconds(route.get(route.size() - 1).time());
    double dueS = firstS;
    double leastM = Double.POSITIVE_INFINITY;
    for (int k = 0; k <= PLACES; k++) {
      double timeS = firstS + (endS - firstS) * k / PLACES;
      double awayM = Routes.positionAt(route, timeS).distanceM(start);
      if (awayM < leastM) {
        leastM = awayM;
        dueS = timeS;
      }
    }
    return leastM < NEAR_CELLS * policy.grid().cellHeightM()
        && flowChangeMps(problem, dueS, endS)
            < FLOW_TOLERANCE * problem.mission().vehicle().topSpeedMps();
  }

  /** Between the flow that was planned for and that which the vehicle will meet, late or early. */
  private double flowChangeMps(Problem problem, double dueS, double endS) {
    double lateS = problem.startS() - dueS;
    double asideM = ASIDE_TRIPS * problem.start().position().distanceM(problem.end().position());
    float[] planned = new float[2];
    float[] met = new float[2];
    double squares = 0;
    for (int k = 0; k < PROBES; k++) {
      double timeS = dueS + (endS - dueS) * (k + 0.5) / PROBES;
      Position on = Routes.positionAt(route, timeS);
      FlowSlice before = flow.at(timeS);
      FlowSlice now = problem.flow().at(timeS + lateS);
      for (Position place :
          List.of(
              on,
              on.moved(asideM, 0),
              on.moved(-asideM, 0),
              on.moved(0, asideM),
              on.moved(0, -asideM))) {
        before.sample(place.lat(), place.lon(), planned);
        now.sample(place.lat(), place.lon(), met);
        squares += Math.pow(Math.hypot(planned[0] - met[0], planned[1] - met[1]), 2) / 5;
      }
    }
    return Math.sqrt(squares / PROBES);
  }

  long bytes() {
    return policy.cellBytes()
        + 64L * (route.size() + policy.layers().size())
        + 200L * policy.patches().size();
  }
}
