package dev.tideway.solver.corridor.grid;

import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import java.util.Arrays;
import java.util.function.BiPredicate;

/**
 * The last few cells before the goal, where the answer is known in closed form: the quickest way
 * into a circle through a uniform flow. It is what makes a goal smaller than a cell, or than a
 * step, reachable at all.
 */
public final class GoalApproach {
  /** How far beyond the goal's circle it applies. No step is longer. */
  static final double REACH_CELLS = 3.5;

  /** Over more steps than this, the flow cannot be taken as uniform. */
  private static final double MAX_STEPS = 2.5;

  /** The nodes in the goal or with a clear line to it, and the way from each to its centre. */
  public final int[] nodes;

  public final CellBox box;

  private final float[] eastM;
  private final float[] northM;
  private final double radiusM;

  public GoalApproach(ObstacleGrid obstacles, Goal goal, BiPredicate<Position, Position> isClear) {
    Lattice lattice = obstacles.lattice;
    radiusM = goal.radiusM();
    double goalX = lattice.grid.x(goal.position().lon());
    double goalY = lattice.grid.y(goal.position().lat());
    double cellM = lattice.cellM();
    double reachM = radiusM + REACH_CELLS * cellM;
    int rows = (int) Math.ceil(reachM / cellM);
    int columns = (int) Math.min(1e9, Math.ceil(reachM / lattice.grid.cellWidthM(goalY)) + 1);
    box = CellBox.around(goalX, goalY).widened(columns, rows).clippedTo(lattice.all);

    int[] found = new int[box.cells()];
    float[] east = new float[box.cells()];
    float[] north = new float[box.cells()];
    int count = 0;
    for (int j = box.y0(); j < box.y1(); j++) {
      double widthM = lattice.grid.cellWidthM((j + goalY) / 2);
      for (int i = box.x0(); i < box.x1(); i++) {
        int node = lattice.node(i, j);
        east[count] = (float) ((goalX - i) * widthM);
        north[count] = (float) ((goalY - j) * cellM);
        double awayM = Math.sqrt(east[count] * east[count] + north[count] * north[count]);
        if (awayM <= reachM) {
          Position here = lattice.position(node);
          double gapM = Math.max(0, awayM - radiusM);
          if (obstacles.room(node) > 2 + gapM / Math.min(widthM, cellM)
              || isClear.test(
                  here, here.towards(goal.position(), gapM / Math.max(awayM, radiusM)))) {
            found[count++] = node;
          }
        }
      }
    }
    nodes = Arrays.copyOf(found, count);
    eastM = Arrays.copyOf(east, count);
    northM = Arrays.copyOf(north, count);
  }

  /** Whether the kth node's line, which is clear on the lasting grid, is clear on another too. */
  public boolean isOpen(int k, ObstacleGrid now, ObstacleGrid lasting) {
    float room = now.room(nodes[k]);
    return room == lasting.room(nodes[k]) || room > 1 + gapM(k) / now.lattice.cellM();
  }

  /** How far the kth node is from the goal's circle; zero inside it. */
  double gapM(int k) {
    return Math.max(0, Math.sqrt(eastM[k] * eastM[k] + northM[k] * northM[k]) - radiusM);
  }

  /**
   * The least number of steps from the kth node into the goal, when each step drifts and travels so
   * many metres; infinite if the flow forbids it or it takes too long.
   */
  public double steps(int k, double driftEastM, double driftNorthM, double travelM) {
    // The least t >= 0 with |goal - drift t| <= radius + travel t.
    double outside = eastM[k] * eastM[k] + northM[k] * northM[k] - radiusM * radiusM;
    if (outside <= 0) {
      return 0;
    }
    double closing = eastM[k] * driftEastM + northM[k] * driftNorthM + radiusM * travelM;
    double excess = driftEastM * driftEastM + driftNorthM * driftNorthM - travelM * travelM;
    double steps = outside / (closing + Math.sqrt(closing * closing - excess * outside));
    return steps > 0 && steps <= MAX_STEPS ? steps : Double.POSITIVE_INFINITY;
  }

  /** The action that arrives from the kth node, given the whole drift on the way. */
  public int action(int k, double driftEastM, double driftNorthM, ActionSet actionSet, int gear) {
    return actionSet.towards(eastM[k] - driftEastM, northM[k] - driftNorthM, gear);
  }
}
