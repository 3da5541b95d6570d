package dev.tideway.solver.corridor.grid;

/**
 * A rectangle of cells: columns from {@code x0} up to {@code x1}, rows from {@code y0} up to {@code
 * y1}.
 */
public record CellBox(int x0, int y0, int x1, int y1) {
  public static final CellBox EMPTY = new CellBox(0, 0, 0, 0);

  /** The four cells around a point. */
  public static CellBox around(double x, double y) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    return new CellBox(i, j, i + 2, j + 2);
  }

  public int width() {
    return x1 - x0;
  }

  public int height() {
    return y1 - y0;
  }

  public int cells() {
    return width() * height();
  }

  public boolean isEmpty() {
    return x1 <= x0 || y1 <= y0;
  }

  public boolean contains(int i, int j) {
    return i >= x0 && i < x1 && j >= y0 && j < y1;
  }

  public boolean contains(CellBox other) {
    return other.isEmpty()
        || (other.x0 >= x0 && other.x1 <= x1 && other.y0 >= y0 && other.y1 <= y1);
  }

  /** Where cell (i, j) is in an array that holds the box row by row. */
  public int offset(int i, int j) {
    return (j - y0) * width() + i - x0;
  }

  public CellBox widened(int cells) {
    return widened(cells, cells);
  }

  public CellBox widened(int columns, int rows) {
    return isEmpty() ? EMPTY : new CellBox(x0 - columns, y0 - rows, x1 + columns, y1 + rows);
  }

  public CellBox scaled(int factor) {
    return new CellBox(x0 * factor, y0 * factor, x1 * factor, y1 * factor);
  }

  public CellBox union(CellBox other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new CellBox(
        Math.min(x0, other.x0),
        Math.min(y0, other.y0),
        Math.max(x1, other.x1),
        Math.max(y1, other.y1));
  }

  public CellBox clippedTo(CellBox other) {
    CellBox common =
        new CellBox(
            Math.max(x0, other.x0),
            Math.max(y0, other.y0),
            Math.min(x1, other.x1),
            Math.min(y1, other.y1));
    return common.isEmpty() ? EMPTY : common;
  }
}
