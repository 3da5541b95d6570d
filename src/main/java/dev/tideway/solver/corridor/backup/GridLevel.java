package dev.tideway.solver.corridor.backup;

import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Uncertainty;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.GoalApproach;
import dev.tideway.solver.corridor.grid.GridGeometry;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import dev.tideway.solver.corridor.grid.ObstacleSchedule;
import dev.tideway.solver.corridor.grid.StillWaterDistance;
import org.jspecify.annotations.Nullable;

/** The problem at one resolution in space and time. Its values are costs in its own steps. */
public final class GridLevel {
  /** Failure costs this many times the horizon. */
  public static final float FAILURE_HORIZONS = 4;

  /** The variance, in cells squared, that a backup's two interpolations add by themselves. */
  private static final double OWN_VARIANCE = 1 / 3.0;

  public final GridGeometry geometry;
  public final ObstacleSchedule schedule;
  public final StillWaterDistance stillWater;
  public final Lattice lattice;
  public final TimeSteps clock;
  public final ActionSet actionSet;
  public final GoalApproach approach;
  final MoveStencil[] movesOfRow;
  final float failure;
  final @Nullable OffsetCosts offsets;

  /** Before this time in epoch seconds, being at the goal ends nothing. */
  private final double opensS;

  /** The variance that the noise adds in one step beyond that, in cells squared. */
  final double noiseVariance;

  /** How many columns and rows away a move reads a value. */
  final int reachColumns;

  final int reachRows;

  /** A level that uses every {@code skip}th heading of the action set. */
  public GridLevel(
      Mission mission, GridGeometry geometry, TimeSteps clock, ActionSet actionSet, int skip) {
    this.geometry = geometry;
    this.schedule = geometry.schedule();
    this.stillWater = geometry.stillWater();
    this.lattice = schedule.lattice;
    this.clock = clock;
    this.actionSet = actionSet;
    this.approach = geometry.approach();
    movesOfRow = MoveStencil.ofRows(lattice, actionSet, clock.stepS(), skip);
    Objective objective = mission.objective();
    offsets = OffsetCosts.of(objective, lattice, actionSet);
    opensS = objective.isHold() ? Double.POSITIVE_INFINITY : objective.earliestEndS();
    float dearestStep = Math.max(1, actionSet.gearRate(actionSet.topGear()));
    // A way along a shore may be dear, but it must never cost as much as failing.
    dearestStep += (float) schedule.greatestDriftCost() / FAILURE_HORIZONS;
    failure =
        FAILURE_HORIZONS
            * clock.layers()
            * (offsets == null ? dearestStep : dearestStep + offsets.greatest / FAILURE_HORIZONS);
    Uncertainty noise = mission.uncertainty();
    double sigmaCells = noise.sigmaMps() * clock.stepS() / lattice.cellM();
    double drawsPerStep = Math.max(1, clock.stepS() / noise.correlationS());
    noiseVariance = Math.max(0, sigmaCells * sigmaCells / drawsPerStep - OWN_VARIANCE);
    double narrowest = Math.min(lattice.aspect(0), lattice.aspect(lattice.grid.ny() - 1));
    reachRows = 1 + (int) travelCells();
    reachColumns = 1 + (int) (travelCells() / narrowest);
  }

  /** How many cell heights a step at top speed covers in still water. */
  double travelCells() {
    return actionSet.speedMps(actionSet.topGear()) * clock.stepS() / lattice.cellM();
  }

  /** Whether reaching the goal in a layer ends the stage. */
  boolean goalCounts(int layer) {
    return clock.timeS(layer) >= opensS;
  }

  /** What a step from a node costs for its offset; zero if nothing is to be kept near. */
  float offsetCost(int node) {
    return offsets == null ? 0 : offsets.ofNode[node];
  }

  public double states() {
    return (double) lattice.grid.cells() * clock.layers();
  }

  /** The nodes that the moves from a box can read. */
  CellBox reachedFrom(CellBox box) {
    return box.widened(reachColumns, reachRows).clippedTo(lattice.all);
  }

  /** The grid of a layer. It closes zones a step early and opens them a step late. */
  public ObstacleGrid obstacles(int layer) {
    return schedule.during(clock.timeS(layer - 1), clock.timeS(layer + 2));
  }
}
