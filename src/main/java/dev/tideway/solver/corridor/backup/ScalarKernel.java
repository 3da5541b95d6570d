package dev.tideway.solver.corridor.backup;

/** One node at a time. */
final class ScalarKernel implements BackupKernel {
  @Override
  public void steer(
      float[] value, int first, int count, int stride, MoveStencil moves, int[] gains) {
    for (int i = 0; i < count; i++) {
      int node = first + i;
      int best = PackedGain.IDLE;
      for (int move = 1; move < moves.count; move++) {
        float gain = value[node] - moves.valueAfter(move, value, node, stride);
        best = Math.max(best, PackedGain.of(gain - moves.surcharge[move], move));
      }
      gains[i] = best;
    }
  }

  @Override
  public void advect(Advection advection, int first, int offset, int count) {
    for (int i = 0; i < count; i++) {
      advection.node(first + i, offset + i);
    }
  }
}
