package dev.tideway.flow.mesh;

import java.util.Arrays;

/**
 * Arranges scattered points in columns and rows, so that they can be read and cached by tiles as a
 * grid's nodes are. They are cut into strips from west to east, each a tile wide, and each strip is
 * filled from south to north. So the points of a tile, or of a block of tiles, lie together.
 */
final class PointTable {
  static final int EMPTY = -1;

  private static final int STRIP = 32;

  private final int nx;
  private final int ny;
  private final int[] pointAt;

  /** For each point, its row in the high half and its column in the low. */
  private final int[] cellOf;

  PointTable(float[] xs, float[] ys) {
    int count = xs.length;
    nx = Math.max(2, (int) Math.ceil(Math.sqrt(count)));
    ny = Math.max(2, (count + nx - 1) / nx);
    pointAt = new int[nx * ny];
    Arrays.fill(pointAt, EMPTY);
    cellOf = new int[count];
    long[] keys = new long[count];
    Arrays.setAll(keys, point -> key(xs[point], point));
    Arrays.sort(keys);
    for (int column = 0, from = 0; from < count; column += STRIP) {
      int width = Math.min(STRIP, nx - column);
      int to = Math.min(count, from + width * ny);
      for (int k = from; k < to; k++) {
        keys[k] = key(ys[(int) keys[k]], (int) keys[k]);
      }
      Arrays.sort(keys, from, to);
      for (int k = from; k < to; k++) {
        int i = column + (k - from) % width;
        int j = (k - from) / width;
        pointAt[j * nx + i] = (int) keys[k];
        cellOf[(int) keys[k]] = j << Short.SIZE | i;
      }
      from = to;
    }
  }

  /** Sorts by degrees: the bits of positive floats are in the floats' order. */
  private static long key(float degrees, int point) {
    return (long) Float.floatToIntBits(degrees + 360) << Integer.SIZE | point;
  }

  int nx() {
    return nx;
  }

  int ny() {
    return ny;
  }

  /** The point in a column and a row, or {@link #EMPTY}. */
  int pointAt(int i, int j) {
    return pointAt[j * nx + i];
  }

  /** The column and row of a point, as a {@link MeshPoint}. */
  long cellOf(int point) {
    return MeshPoint.ofNode(cellOf[point] & 0xffff, cellOf[point] >>> Short.SIZE);
  }
}
