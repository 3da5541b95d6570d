package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.CellBox;

/**
 * The coarse pass's values, read at fine nodes: what a fine backup finds beyond the corridor's
 * edge.
 */
final class BoundaryValues {
  /**
   * The coarse pass is a little wrong either way. Were it too hopeful, it would draw the fine
   * policy out of the corridor; so its values are marked up.
   */
  static final float MARKUP = 1.02f;

  /** Enough to keep it in even where they are of another flow. */
  static final float CONFINING_MARKUP = 1.3f;

  private final ValueLayers coarsePass;
  private final GridLevel fine;
  private final int ratio;
  private final float markup;

  /**
   * A coarse layer stands for fine ones up to a step away. That is enough to draw a vehicle that is
   * only waiting, so then so many steps are added.
   */
  private final float surcharge;

  private final int[] westColumn;
  private final float[] eastShare;

  BoundaryValues(ValueLayers coarsePass, GridLevel fine, float markup) {
    this.markup = markup;
    this.coarsePass = coarsePass;
    this.fine = fine;
    int nx = fine.lattice.grid.nx();
    ratio = nx / coarsePass.level.lattice.grid.nx();
    surcharge = fine.goalCounts(0) ? 0 : ratio;
    westColumn = new int[nx];
    eastShare = new float[nx];
    for (int i = 0; i < nx; i++) {
      westColumn[i] = (int) stored(i);
      eastShare[i] = stored(i) - westColumn[i];
    }
  }

  /**
   * Where a fine column or row lies among the coarse pass's stored ones, which begin with a ring.
   */
  private float stored(int fineIndex) {
    return (fineIndex + 0.5f) / ratio + 0.5f;
  }

  /** Writes the values of a fine layer for the nodes that are wanted and not already known. */
  void fill(int layer, float[] value, CellBox wanted, CellBox known) {
    float[] coarse = coarsePass.values((layer + ratio / 2) / ratio);
    for (int j = wanted.y0(); j < wanted.y1(); j++) {
      if (j >= known.y0() && j < known.y1()) {
        fillRow(coarse, value, j, wanted.x0(), Math.min(wanted.x1(), known.x0()));
        fillRow(coarse, value, j, Math.max(wanted.x0(), known.x1()), wanted.x1());
      } else {
        fillRow(coarse, value, j, wanted.x0(), wanted.x1());
      }
    }
  }

  private void fillRow(float[] coarse, float[] value, int j, int from, int to) {
    int stride = coarsePass.level.lattice.grid.nx() + 2;
    int southRow = (int) stored(j);
    float northShare = stored(j) - southRow;
    int first = fine.lattice.node(0, j);
    float scale = markup * ratio;
    for (int i = from; i < to; i++) {
      int corner = southRow * stride + westColumn[i];
      value[first + i] =
          surcharge
              + scale * MoveStencil.bilinear(coarse, corner, stride, eastShare[i], northShare);
    }
  }
}
