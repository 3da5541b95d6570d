package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.Lattice;

/**
 * The two hot loops of a backup, each for a run of nodes. The scalar and the vector form do the
 * same arithmetic in the same order, so their results are equal to the bit.
 */
interface BackupKernel {
  /** {@link #offer} may read and write this many entries past the end of a run. */
  int MAX_LANES = Lattice.SPARE_NODES;

  /** Raises the gain of each node of a band to that of either move, where that is higher. */
  void offer(MovePair pair, Band band);

  /** Does {@link Advection#node} for {@code count} nodes; their drifts begin at {@code offset}. */
  void advect(Advection advection, int first, int offset, int count);
}
