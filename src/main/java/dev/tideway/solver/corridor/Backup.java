package dev.tideway.solver.corridor;

import java.util.Arrays;

/**
 * The Bellman backup of one layer, semi-Lagrangian and split in two: a step is the vehicle's own
 * move, then the flow's. Going backwards, the flow's half is one interpolation a node, and the
 * choice among the moves is then the same stencil at every node, which {@link Kernel} does in
 * vectors. Unsplit, each of the 49 moves would need a gather. Allocates nothing per node or row.
 */
final class Backup {
  /** The cost to go from each node. A call takes the next layer's, and leaves its own. */
  final float[] value;

  private final Level level;
  private final Lattice lattice;
  private final Kernel kernel;

  /** The cost to go from where a move ends, before the flow acts. */
  private final float[] carried;

  private final Carry carry;
  private final int[] bids;

  Backup(Level level, Kernel kernel) {
    this.level = level;
    this.lattice = level.lattice;
    this.kernel = kernel;
    value = new float[lattice.size];
    Arrays.fill(value, level.failure);
    carry = new Carry(level, value);
    carried = carry.to;
    bids = new int[lattice.grid.nx() + Kernel.MAX_LANES];
  }

  /** Backs up a box, and writes its actions row by row. */
  void run(Chart chart, Drift drift, Box box, byte[] actions) {
    carry.run(chart, drift, kernel);
    if (level.noiseVariance > 0) {
      Blur.apply(chart, carried, value, drift.box, level.noiseVariance);
    }
    chart.extendAshore(carried, drift.box);
    for (int j = box.y0(); j < box.y1(); j++) {
      steerRow(chart, box, j, actions);
    }
    approach(chart, drift, box, actions);
  }

  private void steerRow(Chart chart, Box box, int j, byte[] actions) {
    Moves moves = level.movesOfRow[j];
    int first = lattice.node(box.x0(), j);
    int offset = box.offset(box.x0(), j);
    int count = box.width();
    kernel.steer(carried, first, count, lattice.stride, moves, bids);
    float failure = level.failure;
    float idleCost = moves.idleCost;
    for (int i = 0; i < count; i++) {
      int node = first + i;
      int move = Bid.move(bids[i]);
      float outcome = carried[node] + (idleCost - Bid.gain(bids[i]));
      if (carry.clearSquared[node] <= moves.longestSquared) {
        if (!chart.isOpen(node)) {
          outcome = failure;
        } else if (!chart.isClear(node, moves.dx[move], moves.dy[move])) {
          move = bestClearMove(chart, moves, node);
          outcome = moves.outcome(move, carried, node, lattice.stride);
        }
      }
      // Where every move fails, the base policy's advice to make for open water is the best left.
      boolean doomed = outcome >= failure;
      value[node] = doomed ? failure : outcome + chart.caution(node);
      actions[offset + i] = doomed ? Layers.NO_ADVICE : moves.action[move];
    }
  }

  /** The kernel looks only at where a move ends. Near a coast, the leg itself must be clear too. */
  private int bestClearMove(Chart chart, Moves moves, int node) {
    int chosen = 0;
    float least = Float.MAX_VALUE;
    for (int move = 0; move < moves.count; move++) {
      float outcome = moves.outcome(move, carried, node, lattice.stride);
      if (outcome < least && chart.isClear(node, moves.dx[move], moves.dy[move])) {
        least = outcome;
        chosen = move;
      }
    }
    return chosen;
  }

  private void approach(Chart chart, Drift drift, Box box, byte[] actions) {
    Approach approach = level.approach;
    Helm helm = level.helm;
    for (int k = 0; k < approach.nodes.length; k++) {
      int node = approach.nodes[k];
      int i = lattice.column(node);
      int j = lattice.row(node);
      if (!box.contains(i, j)
          || !chart.isOpen(node)
          || !approach.isOpen(k, chart, level.atlas.lasting)) {
        continue;
      }
      double eastM = drift.dx[drift.box.offset(i, j)] * lattice.widthM(j);
      double northM = drift.dy[drift.box.offset(i, j)] * lattice.cellM();
      for (int gear = helm.topGear(); gear >= 0; gear--) {
        double steps = approach.steps(k, eastM, northM, helm.speedMps(gear) * level.clock.stepS());
        float cost = (float) steps * helm.gearRate(gear);
        if (cost < value[node]) {
          value[node] = cost;
          actions[box.offset(i, j)] =
              (byte) approach.action(k, steps * eastM, steps * northM, helm, gear);
        }
      }
    }
  }
}
