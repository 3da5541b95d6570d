package dev.tideway.format.chart;

import dev.tideway.chart.Chart;
import dev.tideway.chart.DepthLayer;
import dev.tideway.chart.Land;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * A file's grid of heights or depths, in the order and the coordinates in which it is stored.
 *
 * @param x0 the x of the centre of column 0; {@code dx} and {@code dy} may be negative
 */
record Raster(Crs crs, double x0, double y0, double dx, double dy, int nx, int ny, Values values) {
  private static final int SAMPLES_A_SIDE = 24;

  /** No sea floor or summit is this far from sea level, so it marks a missing value. */
  private static final double MAX_HEIGHT_M = 11_500;

  /** Reads a rectangle, row by row, with NaN where there is no value. Any thread may ask. */
  interface Values {
    float[] read(int column, int row, int columns, int rows);
  }

  Raster {
    if (nx < 1 || ny < 1 || !Double.isFinite(x0 + y0 + dx + dy) || dx == 0 || dy == 0) {
      throw new BadInputException(
          "a grid cannot have %d by %d cells of %s by %s".formatted(nx, ny, dx, dy));
    }
  }

  /**
   * The chart, if its values make sense.
   *
   * @param depthsPerUnit the metres of depth that one unit may stand for, the likelier first
   */
  ChartFile toChart(ChartInput input, String format, double... depthsPerUnit) {
    for (double perUnit : depthsPerUnit) {
      List<DepthLayer> layers = layers(perUnit);
      if (isPlausible(layers)) {
        List<String> notes = new ArrayList<>();
        notes.add(
            String.format(
                Locale.ROOT,
                "%,d by %,d cells of %s",
                nx,
                ny,
                perUnit < 0 ? "height, negative under water" : "depth, positive under water"));
        notes.add(
            layers.get(0).decidesTheShore()
                ? "it replaces coarser charts wherever it has a value"
                : "it is coarser than the built-in shoreline, so it adds land and shoals and takes no land away");
        return new ChartFile(
            input.identity(),
            format + ", " + crs,
            List.copyOf(layers),
            List.of(),
            notes,
            List.of());
      }
    }
    throw new BadInputException(
        "it is dry nearly everywhere, even where there is water. Its values were read as "
            + (depthsPerUnit[0] < 0 ? "heights above" : "depths below")
            + " the surface; turn their sign with gdal_translate -ot Float32 -scale 0 1 0 -1, or"
            + " for a lake take its level off them");
  }

  /** Depths that were taken for heights, or a lake above sea level, put the water on land. */
  private static boolean isPlausible(List<DepthLayer> layers) {
    Land shoreline = Chart.builtIn().land(0);
    int[] known = new int[2];
    int[] wet = new int[2];
    for (DepthLayer layer : layers) {
      Grid grid = layer.grid();
      for (int k = 0; k < SAMPLES_A_SIDE * SAMPLES_A_SIDE; k++) {
        int i = (int) ((k % SAMPLES_A_SIDE + 0.5) * grid.nx() / SAMPLES_A_SIDE);
        int row = k / SAMPLES_A_SIDE;
        int j = (int) ((row + 0.5) * grid.ny() / SAMPLES_A_SIDE);
        Position place = new Position(Math.max(-90, Math.min(90, grid.lat(j))), grid.lon(i));
        double depthM = layer.depthM(place);
        int onLand = shoreline.contains(place) ? 1 : 0;
        known[onLand] += Double.isNaN(depthM) ? 0 : 1;
        wet[onLand] += depthM > 0 ? 1 : 0;
      }
    }
    return known[0] > 0 ? 10 * wet[0] >= known[0] : wet[1] > 0 || known[1] == 0;
  }

  /** A grid of the whole world has more cells than one layer can number, and is cut into bands. */
  private List<DepthLayer> layers(double depthPerUnit) {
    double west = Math.min(x0, x0 + (nx - 1) * dx);
    double south = Math.min(y0, y0 + (ny - 1) * dy);
    Envelope centres = crs.toDegrees(new Envelope(x0, x0 + (nx - 1) * dx, y0, y0 + (ny - 1) * dy));
    if (!crs.isDegrees()) {
      return List.of(reprojected(centres, depthPerUnit));
    }
    List<DepthLayer> layers = new ArrayList<>();
    int rowsABand = Integer.MAX_VALUE / nx;
    for (long first = 0; first < ny; first += rowsABand) {
      int from = (int) first;
      Grid grid =
          new Grid(
              west,
              south + from * Math.abs(dy),
              Math.abs(dx),
              Math.abs(dy),
              nx,
              Math.min(rowsABand, ny - from));
      layers.add(
          new DepthLayer(
              grid,
              (i, j, columns, rows) -> fromSouthWest(i, from + j, columns, rows, depthPerUnit)));
    }
    return layers;
  }

  private float[] fromSouthWest(int i, int j, int columns, int rows, double depthPerUnit) {
    float[] stored =
        values.read(dx > 0 ? i : nx - i - columns, dy > 0 ? j : ny - j - rows, columns, rows);
    float[] depths = new float[stored.length];
    for (int k = 0; k < depths.length; k++) {
      int column = dx > 0 ? k % columns : columns - 1 - k % columns;
      int row = dy > 0 ? k / columns : rows - 1 - k / columns;
      depths[k] = depth(stored[row * columns + column], depthPerUnit);
    }
    return depths;
  }

  private static float depth(float value, double depthPerUnit) {
    double depthM = value * depthPerUnit;
    return Math.abs(depthM) < MAX_HEIGHT_M ? (float) depthM : Float.NaN;
  }

  /** On a lon/lat grid that is a little finer, so that every cell holds a corner of one. */
  private DepthLayer reprojected(Envelope centres, double depthPerUnit) {
    Coordinate corner = crs.toDegrees(x0, y0);
    Coordinate far = crs.toDegrees(x0 + (nx - 1) * dx, y0 + (ny - 1) * dy);
    double stepLon = Double.POSITIVE_INFINITY;
    double stepLat = Double.POSITIVE_INFINITY;
    for (Coordinate place : List.of(corner, far)) {
      Coordinate at = crs.fromDegrees(place.x, place.y);
      stepLon =
          Math.min(
              stepLon,
              0.9 * Math.abs(crs.toDegrees(at.x - Math.copySign(dx, at.x), at.y).x - place.x));
      stepLat = Math.min(stepLat, 0.9 * Math.abs(crs.toDegrees(at.x, at.y + dy).y - place.y));
    }
    double columns = Math.ceil(centres.getWidth() / stepLon) + 1;
    double rows = Math.ceil(centres.getHeight() / stepLat) + 1;
    if (!(columns * rows <= Integer.MAX_VALUE)) {
      throw Crs.unknown(crs + " over too large an area");
    }
    Grid grid =
        new Grid(centres.getMinX(), centres.getMinY(), stepLon, stepLat, (int) columns, (int) rows);
    return new DepthLayer(grid, (i, j, ni, nj) -> resample(grid, i, j, ni, nj, depthPerUnit));
  }

  /** Each cell is as deep as the shallowest of its corners. */
  private float[] resample(Grid grid, int i0, int j0, int ni, int nj, double depthPerUnit) {
    int[] columns = new int[(ni + 1) * (nj + 1)];
    int[] rows = new int[columns.length];
    Envelope needed = new Envelope();
    for (int k = 0; k < columns.length; k++) {
      int j = k / (ni + 1);
      Coordinate at = crs.fromDegrees(grid.lon(i0 + k % (ni + 1) - 0.5), grid.lat(j0 + j - 0.5));
      columns[k] = (int) Math.round((at.x - x0) / dx);
      rows[k] = (int) Math.round((at.y - y0) / dy);
      needed.expandToInclude(columns[k], rows[k]);
    }
    float[] depths = new float[ni * nj];
    Arrays.fill(depths, Float.NaN);
    Envelope held = needed.intersection(new Envelope(0, nx - 1, 0, ny - 1));
    if (held.isNull()) {
      return depths;
    }
    int left = (int) held.getMinX();
    int top = (int) held.getMinY();
    int width = (int) held.getWidth() + 1;
    float[] stored = values.read(left, top, width, (int) held.getHeight() + 1);
    for (int k = 0; k < depths.length; k++) {
      for (int corner = 0; corner < 4; corner++) {
        int at = (k / ni + corner / 2) * (ni + 1) + k % ni + corner % 2;
        if (held.contains(columns[at], rows[at])) {
          float depth = depth(stored[(rows[at] - top) * width + columns[at] - left], depthPerUnit);
          depths[k] = Float.isNaN(depths[k]) || depth < depths[k] ? depth : depths[k];
        }
      }
    }
    return depths;
  }
}
