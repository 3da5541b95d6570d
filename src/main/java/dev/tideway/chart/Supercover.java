package dev.tideway.chart;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * Every cell of a raster that a segment touches, if only at a corner. Cell (i, j) spans i to i + 1
 * and j to j + 1, and has the number {@code j * nx + i}. What lies beyond the raster is left out.
 */
final class Supercover {
  /** Rounding may add a cell, but never drops one. */
  private static final double SLACK = 1e-9;

  private Supercover() {}

  static void visit(
      double x0, double y0, double x1, double y1, int nx, int ny, IntConsumer action) {
    anyMatch(
        x0,
        y0,
        x1,
        y1,
        nx,
        ny,
        cell -> {
          action.accept(cell);
          return false;
        });
  }

  static boolean anyMatch(
      double x0, double y0, double x1, double y1, int nx, int ny, IntPredicate test) {
    double south = Math.min(y0, y1);
    double north = Math.max(y0, y1);
    int firstRow = Math.max(0, (int) Math.floor(south - SLACK));
    int lastRow = Math.min(ny - 1, (int) Math.floor(north + SLACK));
    boolean level = north - south < SLACK;
    double slope = level ? 0 : (x1 - x0) / (y1 - y0);
    for (int row = firstRow; row <= lastRow; row++) {
      double enters = level ? x0 : x0 + (Math.max(south, row - SLACK) - y0) * slope;
      double leaves = level ? x1 : x0 + (Math.min(north, row + 1 + SLACK) - y0) * slope;
      int first = Math.max(0, (int) Math.floor(Math.min(enters, leaves) - SLACK));
      int last = Math.min(nx - 1, (int) Math.floor(Math.max(enters, leaves) + SLACK));
      for (int column = first; column <= last; column++) {
        if (test.test(row * nx + column)) {
          return true;
        }
      }
    }
    return false;
  }
}
