package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.GoalApproach;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.util.Arrays;

/**
 * The Bellman backup of one layer, semi-Lagrangian and split in two: a step is the vehicle's own
 * move, then the flow's. Going backwards, the flow's half is one interpolation a node, and the
 * choice among the moves is then the same stencil at every node, which {@link BackupKernel} does in
 * vectors. Unsplit, each of the 49 moves would need a gather. Allocates nothing per node or row.
 */
final class Backup {
  /** The cost to go from each node. A call takes the next layer's, and leaves its own. */
  final float[] value;

  private final GridLevel level;
  private final Lattice lattice;
  private final KernelChoice kernels;

  /** The cost to go from where a move ends, before the flow acts. */
  private final float[] carried;

  private final Advection advection;
  private final Band band;

  /** For each node, the last move found clear on that grid. Neighbouring layers choose alike. */
  private final short[] clearMove;

  private ObstacleGrid clearOn;

  Backup(GridLevel level, KernelChoice kernels) {
    this.kernels = kernels;
    this.level = level;
    this.lattice = level.lattice;
    value = new float[lattice.size];
    Arrays.fill(value, level.failure);
    advection = new Advection(level, value);
    carried = advection.to;
    band = new Band(level);
    clearMove = new short[lattice.size];
    clearOn = level.schedule.lasting;
  }

  /** Backs up a box, and writes its actions row by row. */
  void run(ObstacleGrid obstacles, Drift drift, CellBox box, byte[] actions, boolean goalCounts) {
    if (!obstacles.equals(clearOn)) {
      clearOn = obstacles;
      Arrays.fill(clearMove, (short) 0);
    }
    BackupKernel kernel = kernels.next();
    long began = System.nanoTime();
    advection.run(obstacles, drift, kernel);
    if (level.noiseVariance > 0) {
      NoiseBlur.apply(obstacles, carried, value, drift.box, level.noiseVariance);
    }
    obstacles.extendAshore(carried, drift.box);
    for (int j = box.y0(), bandStart = j, bandEnd = j; j < box.y1(); j++) {
      if (j == bandEnd) {
        bandStart = j;
        bandEnd = band.steer(carried, box, j, kernel);
      }
      settleRow(obstacles, box, j, (j - bandStart) * band.stride, actions);
      if (level.offsets != null) {
        level.offsets.charge(
            value, obstacles, lattice.node(box.x0(), j), box.width(), level.failure);
      }
    }
    kernels.took(kernel, System.nanoTime() - began, box.cells());
    if (goalCounts) {
      approach(obstacles, drift, box, actions);
    }
  }

  /** Turns the gains of a row, which begin at a place in the band, into values and actions. */
  private void settleRow(ObstacleGrid obstacles, CellBox box, int j, int inBand, byte[] actions) {
    MoveStencil moves = level.movesOfRow[j];
    int first = lattice.node(box.x0(), j);
    int offset = box.offset(box.x0(), j);
    int count = box.width();
    int[] gains = band.gains;
    float failure = level.failure;
    float idleCost = moves.idleCost;
    for (int i = 0; i < count; i++) {
      int gain = gains[inBand + i];
      float outcome = carried[first + i] + (idleCost - PackedGain.gain(gain));
      // Where every move fails, the base policy's advice to make for open water is the best left.
      boolean doomed = outcome >= failure;
      value[first + i] = doomed ? failure : outcome;
      actions[offset + i] = doomed ? ValueLayers.NO_ADVICE : moves.action[PackedGain.move(gain)];
    }
    // Apart, so that the loop above has no call in it.
    float[] clearSquared = advection.clearSquared;
    for (int i = 0; i < count; i++) {
      if (clearSquared[first + i] <= moves.longestSquared || obstacles.callsForCaution(first + i)) {
        actions[offset + i] =
            settleInshore(obstacles, moves, first + i, gains[inBand + i], actions[offset + i]);
      }
    }
  }

  /** Mends the value of a node that is blocked, calls for caution or may have no clear move. */
  private byte settleInshore(
      ObstacleGrid obstacles, MoveStencil moves, int node, int gain, byte action) {
    int move = PackedGain.move(gain);
    float outcome = value[node];
    if (!obstacles.isOpen(node)) {
      outcome = level.failure;
    } else if (move != clearMove[node]) {
      if (obstacles.isClear(node, moves.dx[move], moves.dy[move])) {
        clearMove[node] = (short) move;
      } else {
        move = bestClearMove(obstacles, moves, node);
        outcome = moves.outcome(move, carried, node, lattice.stride);
        action = moves.action[move];
      }
    }
    boolean doomed = outcome >= level.failure;
    value[node] = doomed ? level.failure : outcome + obstacles.caution(node);
    return doomed ? ValueLayers.NO_ADVICE : action;
  }

  /** The kernel looks only at where a move ends. Near a coast, the leg itself must be clear too. */
  private int bestClearMove(ObstacleGrid obstacles, MoveStencil moves, int node) {
    int chosen = 0;
    float least = Float.MAX_VALUE;
    for (int move = 0; move < moves.count; move++) {
      float outcome = moves.outcome(move, carried, node, lattice.stride);
      if (outcome < least && obstacles.isClear(node, moves.dx[move], moves.dy[move])) {
        least = outcome;
        chosen = move;
      }
    }
    return chosen;
  }

  private void approach(ObstacleGrid obstacles, Drift drift, CellBox box, byte[] actions) {
    GoalApproach approach = level.approach;
    ActionSet actionSet = level.actionSet;
    for (int k = 0; k < approach.nodes.length; k++) {
      int node = approach.nodes[k];
      int i = lattice.column(node);
      int j = lattice.row(node);
      if (!box.contains(i, j)
          || !obstacles.isOpen(node)
          || !approach.isOpen(k, obstacles, level.schedule.lasting)) {
        continue;
      }
      double eastM = drift.dx[drift.box.offset(i, j)] * lattice.widthM(j);
      double northM = drift.dy[drift.box.offset(i, j)] * lattice.cellM();
      for (int gear = actionSet.topGear(); gear >= 0; gear--) {
        double steps =
            approach.steps(k, eastM, northM, actionSet.speedMps(gear) * level.clock.stepS());
        float cost = (float) steps * (actionSet.gearRate(gear) + level.offsetCost(node));
        if (cost < value[node]) {
          value[node] = cost;
          actions[box.offset(i, j)] =
              (byte) approach.action(k, steps * eastM, steps * northM, actionSet, gear);
        }
      }
    }
  }
}
