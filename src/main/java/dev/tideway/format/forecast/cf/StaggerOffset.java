package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.geo.Earth;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Where one grid's nodes lie among another's, in cells: its node (i, j) is at the other's (i + x, j
 * + y). On a staggered grid these are halves.
 */
record StaggerOffset(double x, double y) {
  static final StaggerOffset NONE = new StaggerOffset(0, 0);

  /** Subsetting tools can cut each of a staggered grid's parts from a different first index. */
  private static final double MAX_CELLS = 2.5;

  /**
   * As the positions show it, to the nearest half; empty if they do not, as when they are zeros.
   */
  static Optional<StaggerOffset> between(GridCoordinates moved, GridCoordinates base) {
    int nx = Math.min(moved.nx(), base.nx());
    int ny = Math.min(moved.ny(), base.ny());
    Map<StaggerOffset, Integer> votes = new LinkedHashMap<>();
    for (int k = 0; k < 9 && nx > 1 && ny > 1; k++) {
      Window cell = new Window((k % 3 + 1) * (nx - 1) / 4, (k / 3 + 1) * (ny - 1) / 4, 2, 2);
      at(cell, moved, base).ifPresent(offset -> votes.merge(offset, 1, Integer::sum));
    }
    return votes.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  private static Optional<StaggerOffset> at(
      Window cell, GridCoordinates moved, GridCoordinates base) {
    float[] lons = base.lons(cell);
    float[] lats = base.lats(cell);
    double eastI = Earth.wrapLon(lons[1] - lons[0]);
    double eastJ = Earth.wrapLon(lons[2] - lons[0]);
    double northI = lats[1] - lats[0];
    double northJ = lats[2] - lats[0];
    double east = Earth.wrapLon(moved.lons(cell)[0] - lons[0]);
    double north = moved.lats(cell)[0] - lats[0];
    double determinant = eastI * northJ - eastJ * northI;
    double x = Math.rint(2 * (east * northJ - north * eastJ) / determinant) / 2 + 0.0;
    double y = Math.rint(2 * (north * eastI - east * northI) / determinant) / 2 + 0.0;
    return Math.abs(x) <= MAX_CELLS && Math.abs(y) <= MAX_CELLS
        ? Optional.of(new StaggerOffset(x, y))
        : Optional.empty();
  }

  boolean isNone() {
    return x == 0 && y == 0;
  }

  StaggerOffset reversed() {
    return new StaggerOffset(-x, -y);
  }

  /** The nodes of the offset grid, {@code nx} by {@code ny}, that are around a window's. */
  Window around(Window window, int nx, int ny) {
    int x0 = clamp(Math.floor(window.x0() - x), nx);
    int y0 = clamp(Math.floor(window.y0() - y), ny);
    int x1 = clamp(Math.ceil(window.x0() + window.nx() - 1 - x), nx);
    int y1 = clamp(Math.ceil(window.y0() + window.ny() - 1 - y), ny);
    return new Window(x0, y0, x1 - x0 + 1, y1 - y0 + 1);
  }

  /**
   * For each node of a window, the two nodes of {@link #around} that it lies between, as indexes by
   * turns. Both are the same at an edge, or where there is no offset.
   */
  int[] neighbours(Window window, Window around) {
    int[] pairs = new int[2 * window.size()];
    for (int j = 0, k = 0; j < window.ny(); j++) {
      double row = window.y0() + j - y - around.y0();
      int below = clamp(Math.floor(row), around.ny()) * around.nx();
      int above = clamp(Math.ceil(row), around.ny()) * around.nx();
      for (int i = 0; i < window.nx(); i++) {
        double column = window.x0() + i - x - around.x0();
        pairs[k++] = below + clamp(Math.floor(column), around.nx());
        pairs[k++] = above + clamp(Math.ceil(column), around.nx());
      }
    }
    return pairs;
  }

  private static int clamp(double index, int length) {
    return (int) Math.max(0, Math.min(length - 1, index));
  }
}
