package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import dev.tideway.format.forecast.bytes.Bytes;
import java.nio.ByteOrder;

/** Where a variable's values are. */
@FunctionalInterface
@Internal
public interface Storage {
  /**
   * Fills an array with a block of the values as they are stored, the last index running fastest.
   */
  void read(int[] origin, int[] count, double[] into);

  /** A stretch of values that lie side by side both where they are stored and where they go. */
  @FunctionalInterface
  interface Run {
    void copy(long from, int to, int length);
  }

  /** Visits, run by run, what a wanted block has in common with a stored one. */
  static void forEachRun(
      int[] storedOrigin, int[] storedShape, int[] origin, int[] count, Run run) {
    int rank = origin.length;
    int[] low = new int[rank];
    int[] high = new int[rank];
    for (int d = 0; d < rank; d++) {
      low[d] = Math.max(origin[d], storedOrigin[d]);
      high[d] = (int) Math.min(origin[d] + count[d], (long) storedOrigin[d] + storedShape[d]);
      if (low[d] >= high[d]) {
        return;
      }
    }
    int[] index = low.clone();
    do {
      long from = 0;
      int to = 0;
      for (int d = 0; d < rank; d++) {
        from = from * storedShape[d] + index[d] - storedOrigin[d];
        to = to * count[d] + index[d] - origin[d];
      }
      run.copy(from, to, rank == 0 ? 1 : high[rank - 1] - low[rank - 1]);
    } while (advance(index, low, high, rank - 1));
  }

  /** Counts up the first {@code digits} places of an index; false once it has gone round. */
  static boolean advance(int[] index, int[] low, int[] high, int digits) {
    for (int d = digits - 1; d >= 0; d--) {
      if (++index[d] < high[d]) {
        return true;
      }
      index[d] = low[d];
    }
    return false;
  }

  /** Values that lie in one piece, in the usual order. */
  static Storage contiguous(Bytes bytes, long start, ByteOrder order, ValueType type, int[] shape) {
    return new StoredValue(type, order).contiguous(bytes, start, shape);
  }
}
