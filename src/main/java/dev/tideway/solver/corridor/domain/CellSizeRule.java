package dev.tideway.solver.corridor.domain;

import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Routes;
import dev.tideway.solver.corridor.backup.GridLevel;
import java.util.List;

/**
 * The cell that a route calls for. In open water it hardly matters. Inshore it does, because the
 * margin that a policy gives each cape is counted in cells.
 *
 * @param inshore the share of the route's time that it is close to land or a zone
 */
public record CellSizeRule(double openWaterCellM, double inshore) {
  public static final float INSHORE_CELLS = 4;

  private static final double CELLS_PER_TRIP = 96;
  private static final double CELLS_PER_WIDTH = 3;
  private static final double MUCH_INSHORE = 0.2;
  private static final double MAX_REFINEMENT = 2.5;

  /** A grid is replaced once the cell that is called for falls to this share of its own. */
  private static final double REGRID_OFFSHORE = 0.25;

  private static final double REGRID_INSHORE = 0.88;

  public static double openWaterCellM(Problem problem, double tripM) {
    double cellM = tripM / CELLS_PER_TRIP;
    if (problem.mission().transect().isPresent()) {
      cellM = Math.min(cellM, problem.end().radiusM() / CELLS_PER_WIDTH);
    }
    return Math.max(cellM, Domain.smallestCellM(problem));
  }

  public static CellSizeRule of(Problem problem, GridLevel fine, List<Waypoint> route) {
    int first = fine.clock.layerBefore(problem.startS());
    int last = fine.clock.layerBefore(Times.seconds(route.get(route.size() - 1).time()));
    int inshore = 0;
    for (int layer = first + 1; layer <= last; layer++) {
      int node = fine.lattice.nodeAt(Routes.positionAt(route, fine.clock.timeS(layer)));
      inshore += fine.schedule.lasting.room(node) < INSHORE_CELLS ? 1 : 0;
    }
    double tripM = fine.stillWater.lengthM(fine.geometry.entry(problem));
    return new CellSizeRule(
        openWaterCellM(problem, tripM), (double) inshore / Math.max(1, last - first));
  }

  /** How many times finer than in open water the cell should be. */
  public double refinement() {
    return inshore > MUCH_INSHORE ? Math.min(MAX_REFINEMENT, 1 + 3 * inshore) : 1;
  }

  public double cellM() {
    return openWaterCellM / refinement();
  }

  public boolean outgrows(double cellM) {
    double concern = Math.min(1, 2 * inshore / MUCH_INSHORE);
    return cellM() < (REGRID_OFFSHORE + concern * (REGRID_INSHORE - REGRID_OFFSHORE)) * cellM;
  }
}
