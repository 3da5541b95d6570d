package dev.tideway.chart;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * Bathymetry on a lon/lat grid. A place is as deep as its cell, and dry if that depth is not
 * positive. A grid coarser than the built-in shoreline adds land and shoals but takes no land away,
 * since it cannot show an islet smaller than its cells.
 */
public final class DepthLayer extends ChartLayer {
  /** A grid with more cells in one tile is taken in blocks, each as deep as its shallowest cell. */
  private static final double MAX_CELLS_A_TILE = 4e6;

  private static final int CELLS_A_READ = 1 << 22;

  /** Where the depths are kept: a large file stays on disk. Any thread may ask. */
  public interface Source {
    /** Metres below the surface, row by row from the south-west; NaN where there is no value. */
    float[] depthsM(int x0, int y0, int nx, int ny);
  }

  private final Grid grid;
  private final Source source;
  private final int block;

  public DepthLayer(Grid grid, Source source) {
    this.grid = grid;
    this.source = source;
    double cells = Math.min(grid.nx(), 1 / grid.dLon()) * Math.min(grid.ny(), 1 / grid.dLat());
    this.block = (int) Math.ceil(Math.sqrt(cells / MAX_CELLS_A_TILE));
  }

  public Grid grid() {
    return grid;
  }

  /** The depth of the cell at a place; NaN if there is none. */
  public double depthM(Position place) {
    int cell = grid.cellAt(place);
    return cell == Grid.OUTSIDE
        ? Double.NaN
        : source.depthsM(cell % grid.nx(), cell / grid.nx(), 1, 1)[0];
  }

  @Override
  public GeoBox bounds() {
    return grid.bounds();
  }

  @Override
  public Accuracy accuracy() {
    double cellM = block * Math.max(grid.cellHeightM(), grid.cellWidthM((grid.ny() - 1) / 2.0));
    return new Accuracy(cellM, cellM);
  }

  @Override
  public boolean hasDepths() {
    return true;
  }

  /** Whether it may turn the land below it into water. */
  public boolean decidesTheShore() {
    return accuracy().resolutionM() <= Shoreline.ACCURACY.resolutionM();
  }

  @Override
  Verdict dryLand(Tile tile) {
    List<Window> windows = windows(tile);
    return new Verdict(
        decidesTheShore() ? outline(windows, Double::isFinite) : TileGeometry.NOTHING,
        outline(windows, depthM -> depthM <= 0));
  }

  @Override
  Verdict shoals(Tile tile, double minWaterDepthM) {
    List<Window> windows = windows(tile);
    return new Verdict(
        outline(windows, Double::isFinite), outline(windows, depthM -> depthM < minWaterDepthM));
  }

  private static Geometry outline(List<Window> windows, DoublePredicate test) {
    return TileGeometry.union(windows.stream().map(window -> window.outline(test)).toList());
  }

  /** Two, where a grid round the whole world meets itself. */
  private List<Window> windows(Tile tile) {
    List<Window> windows = new ArrayList<>();
    double dx = block * grid.dLon();
    double dy = block * grid.dLat();
    double bottom = grid.lat(-0.5) - tile.south();
    int y0 = Math.max(0, (int) Math.floor(-bottom / dy));
    int y1 = (int) Math.ceil(Math.min((double) grid.ny() / block, (1 - bottom) / dy));
    for (int turn = -360; turn <= 360; turn += 360) {
      double left = grid.lon(-0.5) + turn - tile.west();
      int x0 = Math.max(0, (int) Math.floor(-left / dx));
      int x1 = (int) Math.ceil(Math.min((double) grid.nx() / block, (1 - left) / dx));
      if (x0 < x1 && y0 < y1) {
        AffineTransformation toTile =
            new AffineTransformation(dx, 0, left + x0 * dx, 0, dy, bottom + y0 * dy);
        windows.add(new Window(x1 - x0, y1 - y0, shallowest(x0, y0, x1 - x0, y1 - y0), toTile));
      }
    }
    return windows;
  }

  /** The least depth in each of a rectangle of blocks. */
  private float[] shallowest(int x0, int y0, int nx, int ny) {
    float[] least = new float[nx * ny];
    Arrays.fill(least, Float.NaN);
    int columns = Math.min(nx * block, grid.nx() - x0 * block);
    int rows = Math.min(ny * block, grid.ny() - y0 * block);
    int rowsARead = Math.max(1, CELLS_A_READ / columns);
    for (int row = 0; row < rows; row += rowsARead) {
      float[] depths =
          source.depthsM(x0 * block, y0 * block + row, columns, Math.min(rowsARead, rows - row));
      for (int k = 0; k < depths.length; k++) {
        int at = (row + k / columns) / block * nx + k % columns / block;
        if (Float.isNaN(least[at]) || depths[k] < least[at]) {
          least[at] = depths[k];
        }
      }
    }
    return least;
  }

  /** The blocks that reach into one tile. */
  private static final class Window {
    private final int nx;
    private final int ny;
    private final float[] depthsM;
    private final AffineTransformation toTile;

    Window(int nx, int ny, float[] depthsM, AffineTransformation toTile) {
      this.nx = nx;
      this.ny = ny;
      this.depthsM = depthsM;
      this.toTile = toTile;
    }

    /** The area of the blocks whose depth passes a test. */
    Geometry outline(DoublePredicate test) {
      List<LineString> sides = new ArrayList<>();
      for (int j = 0; j <= ny; j++) {
        for (int i = 0; i <= nx; i++) {
          boolean here = passes(i, j, test);
          if (here != passes(i - 1, j, test)) {
            sides.add(side(i, j, i, j + 1));
          }
          if (here != passes(i, j - 1, test)) {
            sides.add(side(i, j, i + 1, j));
          }
        }
      }
      List<Geometry> faces =
          TileGeometry.faces(
              TileGeometry.FACTORY.buildGeometry(sides),
              inside -> passes((int) inside.x, (int) inside.y, test));
      if (faces.isEmpty()) {
        return TileGeometry.NOTHING;
      }
      return TileGeometry.inTile(toTile.transform(TileGeometry.FACTORY.buildGeometry(faces)));
    }

    private boolean passes(int i, int j, DoublePredicate test) {
      return i >= 0 && i < nx && j >= 0 && j < ny && test.test(depthsM[j * nx + i]);
    }

    private static LineString side(int x0, int y0, int x1, int y1) {
      return TileGeometry.FACTORY.createLineString(
          new Coordinate[] {new Coordinate(x0, y0), new Coordinate(x1, y1)});
    }
  }
}
