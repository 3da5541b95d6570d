package dev.tideway.solver.corridor.refine;

import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Routes;
import dev.tideway.solver.corridor.backup.GridLevel;
import java.util.Arrays;
import java.util.List;

/**
 * Copies of a track, shifted sideways, among which a vehicle may change at each stage. The quickest
 * way through them shows a narrow jet that a coarse grid would smear away. Every lane meets the
 * flow at the track's own times, so this says only whether to look again, and not where to go.
 */
public final class ShiftedRoutes {
  private static final int STAGES = 16;
  private static final int EACH_SIDE = 16;
  private static final int LANES = 2 * EACH_SIDE + 1;
  private static final int MAX_CHANGE = 5;

  /** A stage that the flow forbids counts as this many: the vehicle may wait for it to ease. */
  private static final double FORBIDDEN_STAGES = 4;

  /** As far apart as a coarse pass's cells. */
  private static final int CELLS_APART = 3;

  private final double speedMps;
  private final double stageS;

  /** From one lane to the next. */
  private final double apartEastM;

  private final double apartNorthM;
  private final Position[] middle = new Position[STAGES + 1];

  /** The flow where each stage begins, by lane; NaN on land and in a zone. */
  private final float[][] east = new float[STAGES + 1][LANES];

  private final float[][] north = new float[STAGES + 1][LANES];

  /**
   * The share of the time that a way outside a tube round the track seems to save. The flow's
   * changes in time make some of that up, so what counts is how it grows.
   */
  public static double promise(Problem problem, List<Waypoint> track, GridLevel fine) {
    ShiftedRoutes lanes = new ShiftedRoutes(problem, track, CELLS_APART * fine.lattice.cellM());
    double saved =
        1 - lanes.quickestS(EACH_SIDE) / lanes.quickestS(Corridor.TUBE_CELLS / CELLS_APART);
    return Double.isNaN(saved) ? 0 : saved;
  }

  private ShiftedRoutes(Problem problem, List<Waypoint> track, double apartM) {
    speedMps = problem.mission().vehicle().topSpeedMps();
    stageS = (Times.seconds(track.get(track.size() - 1).time()) - problem.startS()) / STAGES;
    Position start = problem.start().position();
    Position goal = problem.end().position();
    double course = Math.atan2(eastM(start, goal), northM(start, goal));
    apartEastM = apartM * Math.cos(course);
    apartNorthM = -apartM * Math.sin(course);
    for (int stage = 0; stage <= STAGES; stage++) {
      double timeS = problem.startS() + stage * stageS;
      middle[stage] = Routes.positionAt(track, timeS);
      sampleStage(problem, stage, timeS);
    }
  }

  private void sampleStage(Problem problem, int stage, double timeS) {
    Obstacles obstacles = new Obstacles(problem.flow(), problem.mission().avoid());
    FlowSlice slice = problem.flow().at(timeS);
    double dLat = apartNorthM / Earth.METRES_PER_DEGREE;
    double dLon = apartEastM / Earth.metresPerLonDegree(middle[stage].lat());
    float[] flow = new float[2];
    for (int lane = 0; lane < LANES; lane++) {
      double lat = middle[stage].lat() + (lane - EACH_SIDE) * dLat;
      double lon = middle[stage].lon() + (lane - EACH_SIDE) * dLon;
      if (Math.abs(lat) > 90 || obstacles.blocks(lat, lon, timeS)) {
        Arrays.fill(flow, Float.NaN);
      } else {
        slice.sample(lat, lon, flow);
      }
      east[stage][lane] = flow[0];
      north[stage][lane] = flow[1];
    }
  }

  private double quickestS(int eachSide) {
    double[] reachedS = new double[LANES];
    Arrays.fill(reachedS, Double.POSITIVE_INFINITY);
    reachedS[EACH_SIDE] = 0;
    for (int stage = 0; stage < STAGES; stage++) {
      reachedS = after(stage, reachedS, EACH_SIDE - eachSide, EACH_SIDE + eachSide);
    }
    return reachedS[EACH_SIDE];
  }

  /** When each lane from a first to a last can be reached, one stage on. */
  private double[] after(int stage, double[] reachedS, int first, int last) {
    double aheadEastM = eastM(middle[stage], middle[stage + 1]);
    double aheadNorthM = northM(middle[stage], middle[stage + 1]);
    double[] nextS = new double[LANES];
    Arrays.fill(nextS, Double.POSITIVE_INFINITY);
    for (int from = first; from <= last; from++) {
      for (int to = Math.max(first, from - MAX_CHANGE);
          to <= Math.min(last, from + MAX_CHANGE);
          to++) {
        double arrivalS =
            reachedS[from]
                + legS(
                    aheadEastM + (to - from) * apartEastM,
                    aheadNorthM + (to - from) * apartNorthM,
                    (east[stage][from] + east[stage + 1][to]) / 2,
                    (north[stage][from] + north[stage + 1][to]) / 2);
        nextS[to] = arrivalS < nextS[to] ? arrivalS : nextS[to];
      }
    }
    return nextS;
  }

  /** The least t with |leg - flow t| = speed t; NaN if the flow is. */
  private double legS(double eastM, double northM, double flowEast, double flowNorth) {
    double squared = eastM * eastM + northM * northM;
    double along = eastM * flowEast + northM * flowNorth;
    double spare = speedMps * speedMps - flowEast * flowEast - flowNorth * flowNorth;
    double seconds = squared / (along + Math.sqrt(along * along + spare * squared));
    boolean possible = seconds >= 0 && seconds < FORBIDDEN_STAGES * stageS;
    return possible || Double.isNaN(along) ? seconds : FORBIDDEN_STAGES * stageS;
  }

  private static double eastM(Position from, Position to) {
    return Earth.wrapLon(to.lon() - from.lon()) * Earth.metresPerLonDegree(from.lat());
  }

  private static double northM(Position from, Position to) {
    return (to.lat() - from.lat()) * Earth.METRES_PER_DEGREE;
  }
}
