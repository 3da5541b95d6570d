package dev.tideway.solver.corridor;

import java.util.Arrays;

/** The flow's half of a backup: each node takes the value from where the flow carries it. */
final class Carry {
  /** A drift plus this is positive, so that a cast rounds it down. */
  static final int BIAS = 4096;

  final float[] from;
  final float[] to;
  final int stride;

  /** For each node, {@link Chart#surelyClearSquared}. */
  final float[] clearSquared;

  Drift drift;
  private final Lattice lattice;
  private final float failure;
  private Chart chart;

  Carry(Level level, float[] from) {
    this.from = from;
    lattice = level.lattice;
    stride = lattice.stride;
    failure = level.failure;
    to = new float[lattice.size];
    Arrays.fill(to, failure);
    clearSquared = new float[lattice.size];
    drift = new Drift(level, 0);
    chart = level.atlas.lasting;
    chart.surelyClearSquared(clearSquared);
  }

  /** Fills {@link #to} in the drift's box. */
  void run(Chart now, Drift ofLayer, Kernel kernel) {
    if (!now.equals(chart)) {
      chart = now;
      chart.surelyClearSquared(clearSquared);
    }
    drift = ofLayer;
    Box box = drift.box;
    for (int j = box.y0(); j < box.y1(); j++) {
      kernel.carry(this, lattice.node(box.x0(), j), box.offset(box.x0(), j), box.width());
    }
  }

  /** Several times faster than the JDK's rounding. */
  static int nearest(float cells) {
    return (int) (cells + (BIAS + 0.5f)) - BIAS;
  }

  /** Carries one node, whose drift is at an offset. */
  void node(int node, int offset) {
    float dx = drift.dx[offset];
    float dy = drift.dy[offset];
    if (chart.isOpen(node) && chart.isClear(node, dx, dy)) {
      int column = (int) (dx + BIAS) - BIAS;
      int row = (int) (dy + BIAS) - BIAS;
      to[node] = Moves.bilinear(from, node + row * stride + column, stride, dx - column, dy - row);
    } else {
      to[node] = failure;
    }
  }
}
