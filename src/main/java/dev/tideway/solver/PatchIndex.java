package dev.tideway.solver;

import dev.tideway.geo.Grid;
import dev.tideway.model.Policy;
import java.util.Arrays;

/** Finds the advice of a policy's patches quickly, for places given in the policy's own cells. */
final class PatchIndex {
  private static final int BLOCK_CELLS = 2;

  /** A patch, and how to turn the policy's columns and rows into its own. */
  record Entry(
      Policy patch,
      double x0,
      double y0,
      double scaleX,
      double scaleY,
      double cellM,
      boolean layered) {
    int advice(double x, double y, double timeS) {
      double i = (x - x0) * scaleX + 0.5;
      double j = (y - y0) * scaleY + 0.5;
      return i >= 0 && j >= 0 && i < patch.grid().nx() && j < patch.grid().ny()
          ? patch.advice((int) i, (int) j, layered ? patch.layerAt(timeS) : -1)
          : Policy.NO_ADVICE;
    }
  }

  private static final Entry[] NONE = {};

  private final int columns;
  private final int rows;
  private final Entry[][] blocks;

  PatchIndex(Policy policy) {
    Grid grid = policy.grid();
    boolean any = !policy.patches().isEmpty();
    columns = any ? grid.nx() / BLOCK_CELLS + 1 : 1;
    rows = any ? grid.ny() / BLOCK_CELLS + 1 : 1;
    blocks = new Entry[columns * rows][];
    Arrays.fill(blocks, NONE);
    policy.patches().forEach(patch -> add(grid, patch));
  }

  private void add(Grid grid, Policy patch) {
    Grid own = patch.grid();
    Entry entry =
        new Entry(
            patch,
            grid.x(own.lon0()),
            grid.y(own.lat0()),
            grid.dLon() / own.dLon(),
            grid.dLat() / own.dLat(),
            own.cellHeightM(),
            !patch.layers().isEmpty());
    int lastColumn = block(entry.x0 + (own.nx() - 0.5) / entry.scaleX, columns);
    int lastRow = block(entry.y0 + (own.ny() - 0.5) / entry.scaleY, rows);
    for (int j = block(entry.y0 - 0.5 / entry.scaleY, rows); j <= lastRow; j++) {
      for (int i = block(entry.x0 - 0.5 / entry.scaleX, columns); i <= lastColumn; i++) {
        Entry[] more = Arrays.copyOf(blocks[j * columns + i], blocks[j * columns + i].length + 1);
        more[more.length - 1] = entry;
        blocks[j * columns + i] = more;
      }
    }
  }

  /** What is off the grid belongs to the nearest block. */
  private static int block(double cells, int count) {
    return Math.max(0, Math.min(count - 1, (int) (cells + 0.5) / BLOCK_CELLS));
  }

  /** The patches that may have advice at a place, in the order in which they decide. */
  Entry[] near(double x, double y) {
    return blocks[block(y, rows) * columns + block(x, columns)];
  }
}
