package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.util.Arrays;

/** The flow's half of a backup: each node takes the value from where the flow carries it. */
final class Advection {
  final float[] from;
  final float[] to;
  final int stride;

  /** For each node, {@link ObstacleGrid#surelyClearSquared}. */
  final float[] clearSquared;

  Drift drift;
  private final Lattice lattice;
  private final float failure;
  private ObstacleGrid obstacles;

  Advection(GridLevel level, float[] from) {
    this.from = from;
    lattice = level.lattice;
    stride = lattice.stride;
    failure = level.failure;
    to = new float[lattice.size];
    Arrays.fill(to, failure);
    clearSquared = new float[lattice.size];
    drift = new Drift(level, 0);
    obstacles = level.schedule.lasting;
    obstacles.surelyClearSquared(clearSquared);
  }

  /** Fills {@link #to} in the drift's box. */
  void run(ObstacleGrid now, Drift ofLayer, BackupKernel kernel) {
    if (!now.equals(obstacles)) {
      obstacles = now;
      obstacles.surelyClearSquared(clearSquared);
    }
    drift = ofLayer;
    CellBox box = drift.box;
    for (int j = box.y0(); j < box.y1(); j++) {
      kernel.advect(this, lattice.node(box.x0(), j), box.offset(box.x0(), j), box.width());
    }
  }

  /** Carries one node, whose drift is at an offset. */
  void node(int node, int offset) {
    float dx = drift.dx[offset];
    float dy = drift.dy[offset];
    if (obstacles.isOpen(node) && obstacles.isClear(node, dx, dy)) {
      int column = (int) (dx + Lattice.BIAS) - Lattice.BIAS;
      int row = (int) (dy + Lattice.BIAS) - Lattice.BIAS;
      to[node] =
          MoveStencil.bilinear(from, node + row * stride + column, stride, dx - column, dy - row);
    } else {
      to[node] = failure;
    }
  }
}
