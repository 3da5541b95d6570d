package dev.tideway.solver;

import dev.tideway.geo.Grid;
import dev.tideway.model.Goal;

/** The goal as a flight sees it, from a place in a policy's cells. */
final class GoalCapture {
  private static final int MAX_PIECES_PER_CELL = 200;

  /** How many pieces a step has near the goal. */
  final int pieces;

  /** This near the goal, steps are cut into pieces, or they would miss one smaller than a cell. */
  private final double nearCells;

  private final double goalX;
  private final double goalY;
  private final double radiusM;
  private final double heightM;

  GoalCapture(Goal goal, Grid grid, int stepCells) {
    nearCells = 1.5 * stepCells;
    goalX = grid.x(goal.position().lon());
    goalY = grid.y(goal.position().lat());
    radiusM = goal.radiusM();
    heightM = grid.cellHeightM();
    pieces = stepCells * (int) Math.min(MAX_PIECES_PER_CELL, Math.ceil(heightM / radiusM));
  }

  boolean isNear(double x, double y) {
    return Math.abs(x - goalX) < nearCells && Math.abs(y - goalY) < nearCells;
  }

  /**
   * When a straight move from a place, among cells of a width, enters the goal's circle; later than
   * {@code spanS} if not within it.
   */
  double entryS(double x, double y, double widthM, double eastMps, double northMps, double spanS) {
    double eastM = (goalX - x) * widthM;
    double northM = (goalY - y) * heightM;
    double outside = eastM * eastM + northM * northM - radiusM * radiusM;
    double closing = eastM * eastMps + northM * northMps;
    if (outside <= 0) {
      return 0;
    } else if (outside > 2 * closing * spanS) {
      return Double.POSITIVE_INFINITY;
    }
    double discriminant = closing * closing - (eastMps * eastMps + northMps * northMps) * outside;
    return discriminant >= 0
        ? outside / (closing + Math.sqrt(discriminant))
        : Double.POSITIVE_INFINITY;
  }
}
