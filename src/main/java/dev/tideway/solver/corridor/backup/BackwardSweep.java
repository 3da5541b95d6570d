package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The spatial channel: backups through the layers of a level, from the last to the first. */
public final class BackwardSweep {
  /** A fine sweep keeps the values of one layer in this many, to resume from. */
  private static final int CHECKPOINT_LAYERS = 8;

  /** At the horizon, what is left is taken to cost this many times its time in still water. */
  private static final double BEYOND_HORIZON = 2;

  private final Problem problem;
  private final boolean parallel;
  private long backups;

  public BackwardSweep(Problem problem, boolean parallel) {
    this.problem = problem;
    this.parallel = parallel;
  }

  public boolean isParallel() {
    return parallel;
  }

  /** How many nodes it has backed up. */
  public long backups() {
    return backups;
  }

  /** Backs up all of space and time. */
  public ValueLayers coarsePass(GridLevel level) {
    Lattice lattice = level.lattice;
    float[] value = new float[lattice.size];
    double perMetre = BEYOND_HORIZON / level.travelCells() / lattice.cellM();
    for (int node = 0; node < value.length; node++) {
      // On a straight way back, a squared offset averages a third of what it starts at.
      double left = perMetre * level.stillWater.costM(node) * (1 + level.offsetCost(node) / 3);
      // Afloat and cut off is still better than aground.
      value[node] = (float) Math.min(level.failure / 2, left);
    }
    int horizon = level.clock.layers();
    level.obstacles(horizon).extendAshore(value, lattice.all);
    ValueLayers end = new ValueLayers(level);
    end.allocate(horizon, lattice.all, true);
    end.store(horizon, value);
    return redoCoarsePass(end, horizon);
  }

  /** Backs up all of space again in the layers before one, and keeps the rest. */
  public ValueLayers redoCoarsePass(ValueLayers old, int keptFrom) {
    CellBox[] boxes = new CellBox[old.boxes.length];
    Arrays.fill(boxes, old.level.lattice.all);
    return sweep(old, keptFrom, boxes, 1, null);
  }

  /** Backs up a corridor in the layers before one, or a few more, and keeps the rest. */
  public ValueLayers refine(
      ValueLayers old, int keptFrom, CellBox[] corridor, ValueLayers coarsePass) {
    int resume = keptFrom;
    while (!old.canResumeFrom(resume)) {
      resume++;
    }
    CellBox[] boxes = corridor.clone();
    for (int layer = keptFrom; layer < resume; layer++) {
      boxes[layer] = old.boxes[layer];
    }
    return sweep(
        old,
        resume,
        boxes,
        CHECKPOINT_LAYERS,
        new BoundaryValues(coarsePass, old.level, BoundaryValues.MARKUP));
  }

  /** Backs up a corridor anew, for the best way that stays within it. */
  public ValueLayers confine(GridLevel level, CellBox[] corridor, ValueLayers coarsePass) {
    BoundaryValues around = new BoundaryValues(coarsePass, level, BoundaryValues.CONFINING_MARKUP);
    return sweep(new ValueLayers(level), level.clock.layers(), corridor, CHECKPOINT_LAYERS, around);
  }

  private ValueLayers sweep(
      ValueLayers old,
      int resume,
      CellBox[] boxes,
      int keepEvery,
      @Nullable BoundaryValues around) {
    GridLevel level = old.level;
    int first = level.clock.layerBefore(problem.startS());
    ValueLayers layers = old.from(Math.max(first, resume));
    int last = resume - 1;
    while (last >= first && boxes[last].isEmpty()) {
      last--;
    }
    if (last < first) {
      return layers;
    }
    for (int layer = first; layer <= last; layer++) {
      layers.allocate(layer, boxes[layer], layer % keepEvery == 0);
    }
    Backup backup = new Backup(level, KernelChoice.OF_PROCESS);
    DriftPrefetcher drifts =
        new DriftPrefetcher(level, problem.flow(), boxes, first, last, parallel);
    layers.restore(last + 1, backup.value);
    for (int layer = last; layer >= first; layer--) {
      problem.checkCancelled();
      Drift drift = drifts.take(layer);
      if (boxes[layer].isEmpty()) {
        continue;
      }
      if (around != null) {
        CellBox read = drift.reach();
        around.fill(layer + 1, backup.value, read, layers.boxes[layer + 1]);
        level.obstacles(layer + 1).extendAshore(backup.value, read);
      }
      ObstacleGrid obstacles = level.obstacles(layer);
      backup.run(obstacles, drift, boxes[layer], layers.actions[layer], level.goalCounts(layer));
      if (around == null) {
        obstacles.extendAshore(backup.value, boxes[layer]);
      }
      layers.store(layer, backup.value);
      backups += boxes[layer].cells();
    }
    return layers;
  }
}
