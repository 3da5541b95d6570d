package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.Lattice;
import java.util.Arrays;

/**
 * Some rows of a box that share their moves, copied end to end with the nodes that those moves
 * read. A corridor's row is only a few vectors long; a band is one long run. A buffer, filled many
 * times.
 */
final class Band {
  /** So many values and their gains stay in a core's nearest cache. */
  private static final int NODES = 3000;

  final float[] values;

  /** The best {@link PackedGain} so far of each node of the run. */
  final int[] gains;

  int stride;

  /** Where the run begins among the values, and its length. It includes the nodes between rows. */
  int first;

  int count;

  private final GridLevel level;

  Band(GridLevel level) {
    this.level = level;
    int widest = level.lattice.grid.nx() + 2 * level.reachColumns;
    gains = new int[Math.max(NODES, widest) + BackupKernel.MAX_LANES];
    values = new float[gains.length + 2 * (level.reachRows + 1) * widest];
  }

  /** Finds the best moves in a box from one row on, and returns the row after the last it took. */
  int steer(float[] lattice, CellBox box, int firstRow, BackupKernel kernel) {
    stride = box.width() + 2 * level.reachColumns;
    MoveStencil moves = level.movesOfRow[firstRow];
    int limit = Math.min(box.y1(), firstRow + NODES / stride);
    int end = firstRow + 1;
    while (end < limit && level.movesOfRow[end].equals(moves)) {
      end++;
    }
    copy(lattice, box.x0() - level.reachColumns, firstRow - level.reachRows, end + level.reachRows);
    first = level.reachRows * stride + level.reachColumns;
    count = (end - firstRow - 1) * stride + box.width();
    Arrays.fill(gains, 0, count, PackedGain.IDLE);
    for (MovePair pair : moves.pairs) {
      kernel.offer(pair, this);
    }
    return end;
  }

  private void copy(float[] from, int column, int firstRow, int endRow) {
    Lattice lattice = level.lattice;
    for (int j = firstRow; j < endRow; j++) {
      System.arraycopy(from, lattice.node(column, j), values, (j - firstRow) * stride, stride);
    }
  }

  /** Where the first node of the run finds the south-western of a pair's four nodes. */
  int corner(MovePair pair) {
    return first + pair.row() * stride + pair.column();
  }
}
