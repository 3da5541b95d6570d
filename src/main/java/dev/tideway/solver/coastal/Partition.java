package dev.tideway.solver.coastal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The plane cut into squares of different sizes, and which of them touch. */
final class Partition {
  /** One square of the partition, or one that has been split into four such. */
  static final class Cell {
    final Square square;

    /** Its number among all the cells that the partition has had. */
    final int id;

    private final @Nullable Cell parent;
    private Cell @Nullable [] quarters;
    private boolean decided;

    private Cell(Square square, @Nullable Cell parent, int id) {
      this.square = square;
      this.parent = parent;
      this.id = id;
    }

    /** Empty if it is whole. */
    List<Cell> quarters() {
      return quarters == null ? List.of() : Arrays.asList(quarters);
    }
  }

  final Cell root;

  private final Predicate<Cell> splits;
  private final List<Cell> cells = new ArrayList<>();
  private final List<Cell> ring = new ArrayList<>();

  /** A partition that asks whether to split each cell when a look-up first comes to it. */
  Partition(Square all, Predicate<Cell> splits) {
    this.splits = splits;
    root = add(all, null);
  }

  private Cell add(Square square, @Nullable Cell parent) {
    Cell cell = new Cell(square, parent, cells.size());
    cells.add(cell);
    return cell;
  }

  /** One more than the highest id so far. */
  int count() {
    return cells.size();
  }

  Cell cell(int id) {
    return cells.get(id);
  }

  /** Splits a cell, unless it is split already. */
  List<Cell> split(Cell cell) {
    if (cell.quarters == null) {
      cell.quarters = new Cell[4];
      for (int k = 0; k < 4; k++) {
        cell.quarters[k] = add(cell.square.quarter(k), cell);
      }
    }
    return cell.quarters();
  }

  /** The whole cell at a point of the plane, found from a cell near it. Null off the plane. */
  @Nullable Cell at(Cell near, int x, int y) {
    Cell cell = near;
    while (!cell.square.contains(x, y)) {
      cell = cell.parent;
      if (cell == null) {
        return null;
      }
    }
    while (true) {
      if (!cell.decided) {
        cell.decided = true;
        if (cell.square.size > 1 && splits.test(cell)) {
          split(cell);
        }
      }
      if (cell.quarters == null) {
        return cell;
      }
      Square square = cell.square;
      int half = square.size / 2;
      cell = cell.quarters[(y - square.y < half ? 0 : 2) + (x - square.x < half ? 0 : 1)];
    }
  }

  /** The whole cell at a point that is on the plane. */
  Cell at(double x, double y) {
    return Objects.requireNonNull(at(root, (int) x, (int) y));
  }

  /** The cells that touch a cell, at a corner too, in order round it. */
  Cell[] neighbours(Cell cell) {
    Square square = cell.square;
    int west = square.x - 1;
    int south = square.y - 1;
    int east = square.x + square.size;
    int north = square.y + square.size;
    ring.clear();
    walk(cell, west, south, 1, 0);
    walk(cell, east, south, 0, 1);
    walk(cell, east, north, -1, 0);
    walk(cell, west, north, 0, -1);
    if (ring.size() > 1 && ring.get(0).equals(ring.get(ring.size() - 1))) {
      ring.remove(ring.size() - 1);
    }
    return ring.toArray(new Cell[0]);
  }

  /** Goes along one side, just outside it, from a corner up to the next. */
  private void walk(Cell cell, int fromX, int fromY, int dx, int dy) {
    for (int gone = 0; gone <= cell.square.size; ) {
      int x = fromX + gone * dx;
      int y = fromY + gone * dy;
      Cell last = ring.isEmpty() ? cell : ring.get(ring.size() - 1);
      Cell next = at(last, x, y);
      if (next == null) {
        gone += gone == 0 ? 1 : cell.square.size;
        continue;
      }
      if (!next.equals(last)) {
        ring.add(next);
      }
      int into = dx != 0 ? x - next.square.x : y - next.square.y;
      gone += dx + dy > 0 ? next.square.size - into : into + 1;
    }
  }
}
