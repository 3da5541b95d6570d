package dev.tideway.solver.corridor;

/** One node at a time. */
final class ScalarKernel implements Kernel {
  @Override
  public void steer(float[] value, int first, int count, int stride, Moves moves, int[] bids) {
    for (int i = 0; i < count; i++) {
      int node = first + i;
      int best = Bid.IDLE;
      for (int move = 1; move < moves.count; move++) {
        float gain = value[node] - moves.valueAfter(move, value, node, stride);
        best = Math.max(best, Bid.of(gain - moves.surcharge[move], move));
      }
      bids[i] = best;
    }
  }

  @Override
  public void carry(Carry carry, int first, int offset, int count) {
    for (int i = 0; i < count; i++) {
      carry.node(first + i, offset + i);
    }
  }
}
