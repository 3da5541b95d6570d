package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.ObstacleGrid;

/** Spreads values by the noise of one step, where that is more than interpolation spreads them. */
final class NoiseBlur {
  /** One pass of a three-point kernel can add this much variance and stay smooth. */
  private static final double VARIANCE_PER_PASS = 0.5;

  private static final int MAX_PASSES = 8;

  private NoiseBlur() {}

  /**
   * Adds a variance, in cells squared, along both axes of a box. Overwrites it in {@code spare}.
   */
  static void apply(
      ObstacleGrid obstacles, float[] value, float[] spare, CellBox box, double variance) {
    int passes = (int) Math.min(MAX_PASSES, Math.ceil(variance / VARIANCE_PER_PASS));
    float side = (float) Math.min(VARIANCE_PER_PASS, variance / passes) / 2;
    for (int pass = 0; pass < passes; pass++) {
      along(obstacles, value, spare, box, 1, 0, side);
      along(obstacles, spare, value, box, 0, 1, side);
    }
  }

  private static void along(
      ObstacleGrid obstacles, float[] from, float[] to, CellBox box, int di, int dj, float side) {
    int step = dj * obstacles.lattice.stride + di;
    for (int j = box.y0(); j < box.y1(); j++) {
      for (int i = box.x0(); i < box.x1(); i++) {
        int node = obstacles.lattice.node(i, j);
        float here = from[node];
        float before =
            box.contains(i - di, j - dj) && obstacles.isOpen(node - step)
                ? from[node - step]
                : here;
        float after =
            box.contains(i + di, j + dj) && obstacles.isOpen(node + step)
                ? from[node + step]
                : here;
        to[node] = obstacles.isOpen(node) ? here + side * (before + after - 2 * here) : here;
      }
    }
  }
}
