package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Orders of a grid's cells. Each ends with one more state, numbered after the last cell. */
final class CellOrderings {
  private CellOrderings() {}

  /** Row by row from each corner in turn, so that some sweep runs against any motion. */
  static List<int[]> fromEachCorner(Grid grid) {
    return List.of(
        rows(grid, false, false),
        rows(grid, true, true),
        rows(grid, true, false),
        rows(grid, false, true));
  }

  private static int[] rows(Grid grid, boolean westwards, boolean southwards) {
    int[] order = new int[grid.cells() + 1];
    int count = 0;
    for (int j = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i++) {
        order[count++] =
            (southwards ? grid.ny() - 1 - j : j) * grid.nx() + (westwards ? grid.nx() - 1 - i : i);
      }
    }
    order[count] = count;
    return order;
  }

  /** Nested dissection (George, 1973): two halves, then the line that parts them. */
  static int[] nestedDissection(Grid grid) {
    IntStream.Builder order = IntStream.builder();
    dissect(grid.nx(), 0, 0, grid.nx(), grid.ny(), order);
    return order.add(grid.cells()).build().toArray();
  }

  private static void dissect(int stride, int x, int y, int width, int height, IntConsumer order) {
    if (Math.min(width, height) <= 1) {
      for (int k = 0; k < width * height; k++) {
        order.accept((y + k / width) * stride + x + k % width);
      }
    } else if (width >= height) {
      int half = width / 2;
      dissect(stride, x, y, half, height, order);
      dissect(stride, x + half + 1, y, width - half - 1, height, order);
      dissect(stride, x + half, y, 1, height, order);
    } else {
      int half = height / 2;
      dissect(stride, x, y, width, half, order);
      dissect(stride, x, y + half + 1, width, height - half - 1, order);
      dissect(stride, x, y + half, width, 1, order);
    }
  }
}
