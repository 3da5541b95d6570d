package dev.tideway.solver.corridor.grid;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.Arrays;

/**
 * A grid laid out in one flat array, inside a border of extra nodes. The border is blocked and as
 * wide as the longest move, so the hot loops never test for the grid's edge.
 */
public final class Lattice {
  /** The longest move, in cell heights. Longer steps diffuse less, but cut corners. */
  public static final double MAX_MOVE_CELLS = 1.5;

  /** The array goes on this far past its last node, for a vector that is loaded there. */
  public static final int SPARE_NODES = 16;

  /** A drift plus this is positive, so that a cast rounds it down. */
  public static final int BIAS = 4096;

  /** Sides are multiples of this, so that a lattice can be coarsened by 2 or by 3. */
  private static final int SIDE_MULTIPLE = 6;

  private static final double LAST_LAT = 89.95;

  public final Grid grid;
  public final CellBox all;
  final int border;
  public final int stride;
  public final int size;

  private final double[] widthOfRowM;

  private Lattice(Grid grid) {
    this.grid = grid;
    all = new CellBox(0, 0, grid.nx(), grid.ny());
    widthOfRowM = new double[grid.ny()];
    Arrays.setAll(widthOfRowM, grid::cellWidthM);
    double narrowest = Math.min(aspect(0), aspect(grid.ny() - 1));
    border = 2 + (int) Math.ceil(MAX_MOVE_CELLS / Math.min(1, narrowest));
    stride = grid.nx() + 2 * border;
    size = stride * (grid.ny() + 2 * border) + SPARE_NODES;
  }

  /**
   * Square cells over a box, with the goal on a corner. Each cell has one heading, so a small goal
   * inside a cell can be missed, but the four cells round a corner all push towards it.
   */
  public static Lattice over(GeoBox box, double cellM, Position goal) {
    double dLat = cellM / Earth.METRES_PER_DEGREE;
    double dLon = Math.min(10, cellM / Earth.metresPerLonDegree(box.centre().lat()));
    double goalLon = box.centre().lon() + Earth.wrapLon(goal.lon() - box.centre().lon());
    int nx = side(box.widthDeg() / dLon, 360 / dLon);
    int ny = side(box.heightDeg() / dLat, 2 * LAST_LAT / dLat - 2);
    double west = goalLon + dLon * Math.rint((box.centre().lon() - goalLon) / dLon - nx / 2.0);
    double firstRow = Math.rint((box.centre().lat() - goal.lat()) / dLat - ny / 2.0);
    firstRow = Math.min(firstRow, Math.floor((LAST_LAT - goal.lat()) / dLat) - ny);
    firstRow = Math.max(firstRow, Math.ceil((-LAST_LAT - goal.lat()) / dLat));
    double south = goal.lat() + dLat * firstRow;
    return new Lattice(new Grid(west + dLon / 2, south + dLat / 2, dLon, dLat, nx, ny));
  }

  private static int side(double wanted, double most) {
    double multiples = Math.min(Math.ceil((wanted + 2) / SIDE_MULTIPLE), most / SIDE_MULTIPLE);
    return SIDE_MULTIPLE * Math.max(1, (int) multiples);
  }

  /** The same area with each block of {@code ratio} by {@code ratio} cells made one. */
  public Lattice coarsened(int ratio) {
    return new Lattice(resampled(grid.nx() / ratio, grid.ny() / ratio));
  }

  /** A grid of so many cells over the same area. */
  Grid resampled(int nx, int ny) {
    double dLon = grid.dLon() * grid.nx() / nx;
    double dLat = grid.dLat() * grid.ny() / ny;
    return new Grid(grid.lon(-0.5) + dLon / 2, grid.lat(-0.5) + dLat / 2, dLon, dLat, nx, ny);
  }

  /** Several times faster than the JDK's rounding. */
  public static int nearest(float cells) {
    return (int) (cells + (BIAS + 0.5f)) - BIAS;
  }

  public int node(int i, int j) {
    return (j + border) * stride + i + border;
  }

  /** The node nearest to a point; on the border if the point is off the grid. */
  public int nodeAt(double x, double y) {
    return node(
        (int) Math.max(-1, Math.min(grid.nx(), Math.rint(x))),
        (int) Math.max(-1, Math.min(grid.ny(), Math.rint(y))));
  }

  public int nodeAt(Position place) {
    return nodeAt(grid.x(place.lon()), grid.y(place.lat()));
  }

  public int column(int node) {
    return node % stride - border;
  }

  public int row(int node) {
    return node / stride - border;
  }

  public Position position(int node) {
    return new Position(Math.max(-90, Math.min(90, grid.lat(row(node)))), grid.lon(column(node)));
  }

  public double cellM() {
    return grid.cellHeightM();
  }

  public double widthM(int j) {
    return widthOfRowM[j];
  }

  /** A cell's width over its height, in a row. */
  public double aspect(int j) {
    return widthOfRowM[j] / grid.cellHeightM();
  }

  /** The offsets of a node's eight neighbours, clockwise from north. */
  public int[] neighbours() {
    return new int[] {stride, stride + 1, 1, 1 - stride, -stride, -1 - stride, -1, stride - 1};
  }
}
