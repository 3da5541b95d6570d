package dev.tideway.solver.corridor.refine;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.Occupancy;

/**
 * The coarse values over all of space and time, and where they take a vehicle from one start.
 *
 * @param entry the node where that vehicle joins the coarse pass's lattice
 */
public record CoarsePass(ValueLayers layers, int entry, Occupancy occupancy) {
  public static CoarsePass from(Problem problem, ValueLayers layers) {
    GridLevel level = layers.level;
    Position start = problem.start().position();
    int entry = level.geometry.entry(problem);
    Position joins = entry == level.lattice.nodeAt(start) ? start : level.lattice.position(entry);
    Grid grid = level.lattice.grid;
    Occupancy occupancy =
        new Occupancy(
            layers, problem.flow(), grid.x(joins.lon()), grid.y(joins.lat()), problem.startS());
    return new CoarsePass(layers, entry, occupancy);
  }

  /** Whether the coarse grid has a way to the goal at all; if not, more time would not help. */
  public boolean connects() {
    return layers.level.stillWater.connects(entry);
  }

  /** Whether the horizon cuts off more than a sliver of the flights. */
  public boolean needsTime() {
    return connects() && occupancy.isCutShort();
  }

  /** Whether the edge of the domain hems the vehicle in. */
  public boolean needsRoom(Problem problem) {
    return connects() && occupancy.nearsEdge(problem);
  }
}
