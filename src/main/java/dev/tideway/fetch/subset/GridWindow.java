package dev.tideway.fetch.subset;

import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.cf.FlowAxes;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns and rows of a grid that hold an area, with two nodes to spare on each side.
 *
 * @param indexes those to take along each horizontal dimension
 * @param coordinates the names of the variables that give the positions
 */
public record GridWindow(Map<String, int[]> indexes, Set<String> coordinates, int nx, int ny) {
  private static final int SPARE_NODES = 2;
  private static final int BAND_NODES = 1_000_000;

  /**
   * Finds the window. Of a grid that is not along meridians, that reads every position.
   *
   * @throws OutsideCoverageException if the grid has nothing of the area
   */
  public static GridWindow of(FlowAxes.Horizontal grid, GeoBox area) {
    BitSet columns = new BitSet();
    BitSet rows = new BitSet();
    GeoBox covered =
        grid.isRectilinear()
            ? alongAxes(grid, area, columns, rows)
            : amongNodes(grid, area, columns, rows);
    if (columns.isEmpty() || rows.isEmpty()) {
      throw new OutsideCoverageException(area, covered);
    }
    int[] x = inOrder(columns);
    int[] y = inOrder(rows);
    Map<String, int[]> indexes = new HashMap<>();
    grid.columns().forEach((name, length) -> indexes.put(name, faces(x, grid.nx(), length)));
    grid.rows().forEach((name, length) -> indexes.put(name, faces(y, grid.ny(), length)));
    Set<String> names = grid.coordinates().stream().map(Variable::name).collect(Collectors.toSet());
    return new GridWindow(indexes, names, x.length, y.length);
  }

  /** Marks the columns and rows to take, and gives the grid's own bounds. */
  private static GeoBox alongAxes(
      FlowAxes.Horizontal grid, GeoBox area, BitSet columns, BitSet rows) {
    float[] lons = grid.lons().apply(new Window(0, 0, grid.nx(), 1));
    float[] lats = grid.lats().apply(new Window(0, 0, 1, grid.ny()));
    Bounds bounds = new Bounds();
    IntStream.range(0, lons.length).forEach(i -> bounds.add(lats[0], lons[i]));
    IntStream.range(0, lats.length).forEach(j -> bounds.add(lats[j], lons[0]));
    mark(lons, lon -> degreesOutside(area, lon), columns);
    mark(lats, lat -> degreesAboveOrBelow(area, lat), rows);
    // A global grid may end with its first column again.
    if (columns.get(0) && Earth.wrapLon(lons[lons.length - 1] - lons[0]) == 0) {
      columns.clear(lons.length - 1);
    }
    return bounds.box();
  }

  /** By distance and not by index, so that the nodes to spare may lie across a seam. */
  private static void mark(float[] axis, DoubleUnaryOperator degreesOutside, BitSet marked) {
    double[] steps = new double[axis.length];
    Arrays.setAll(steps, k -> degreesOutside.applyAsDouble(axis[k]) / spacing(axis, k));
    if (Arrays.stream(steps).anyMatch(outside -> outside <= 0.5)) {
      IntStream.range(0, axis.length).filter(k -> steps[k] <= SPARE_NODES).forEach(marked::set);
    }
  }

  /** The larger of the steps to a node's neighbours along an axis, and a little for rounding. */
  private static double spacing(float[] axis, int k) {
    double before = Earth.wrapLon(axis[k] - axis[Math.max(0, k - 1)]);
    double after = Earth.wrapLon(axis[Math.min(axis.length - 1, k + 1)] - axis[k]);
    double larger = Math.max(Math.abs(before), Math.abs(after));
    double smaller = Math.min(Math.abs(before), Math.abs(after));
    // A regional grid that is stored from 0 to 360 has one step that spans the rest of the world.
    return 1.01 * (smaller > 0 && larger > 10 * smaller ? smaller : larger);
  }

  private static GeoBox amongNodes(
      FlowAxes.Horizontal grid, GeoBox area, BitSet columns, BitSet rows) {
    int nx = grid.nx();
    int bandRows = Math.max(1, BAND_NODES / nx);
    Bounds bounds = new Bounds();
    for (int y0 = 0; y0 < grid.ny() - 1; y0 += bandRows) {
      Window band = new Window(0, y0, nx, Math.min(bandRows + 1, grid.ny() - y0));
      float[] lons = grid.lons().apply(band);
      float[] lats = grid.lats().apply(band);
      for (int k = 0; k < band.size(); k++) {
        bounds.add(lats[k], lons[k]);
        if (k + nx + 1 < band.size() && (k + 1) % nx != 0 && touches(area, lons, lats, k, nx)) {
          markCell(k % nx, nx, columns);
          markCell(y0 + k / nx, grid.ny(), rows);
        }
      }
    }
    for (BitSet marked : List.of(columns, rows)) {
      marked.set(Math.max(0, marked.nextSetBit(0)), marked.length());
    }
    return bounds.box();
  }

  private static void markCell(int first, int length, BitSet marked) {
    marked.set(Math.max(0, first + 1 - SPARE_NODES), Math.min(length, first + 1 + SPARE_NODES));
  }

  /** Whether the box of a cell's four corners meets the area; false if one has no position. */
  private static boolean touches(GeoBox area, float[] lons, float[] lats, int corner, int nx) {
    double south = lats[corner];
    double north = south;
    double west = 0;
    double east = 0;
    for (int k = 1; k < 4; k++) {
      int node = corner + k % 2 + k / 2 * nx;
      double along = Earth.wrapLon(lons[node] - lons[corner]);
      south = Math.min(south, lats[node]);
      north = Math.max(north, lats[node]);
      west = Math.min(west, along);
      east = Math.max(east, along);
    }
    return degreesAboveOrBelow(area, (south + north) / 2) <= (north - south) / 2
        && degreesOutside(area, lons[corner] + (west + east) / 2) <= (east - west) / 2;
  }

  private static double degreesOutside(GeoBox area, double lon) {
    return Math.abs(Earth.wrapLon(lon - (area.west() + area.east()) / 2)) - area.widthDeg() / 2;
  }

  private static double degreesAboveOrBelow(GeoBox area, double lat) {
    return Math.max(area.south() - lat, lat - area.north());
  }

  /** The marked indexes. Where they lie across a seam, those before it come first. */
  private static int[] inOrder(BitSet marked) {
    int afterGap = marked.nextSetBit(marked.nextClearBit(marked.nextSetBit(0)));
    return IntStream.concat(
            marked.stream().filter(k -> k >= afterGap), marked.stream().filter(k -> k < afterGap))
        .toArray();
  }

  /** The indexes along a dimension of faces, which keep their place among the centres. */
  private static int[] faces(int[] centres, int centreCount, int length) {
    boolean isOneRun = centres[centres.length - 1] - centres[0] == centres.length - 1;
    if (length == centreCount || !isOneRun) {
      return Arrays.stream(centres).filter(k -> k < length).toArray();
    }
    return IntStream.range(centres[0], centres[0] + centres.length + length - centreCount)
        .toArray();
  }

  /** The box of some positions, for a message. */
  private static final class Bounds {
    private final DoubleSummaryStatistics lats = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics signed = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics eastward = new DoubleSummaryStatistics();

    void add(double lat, double lon) {
      if (Double.isFinite(lat + lon)) {
        lats.accept(lat);
        signed.accept(Earth.wrapLon(lon));
        eastward.accept(Earth.wrapTurn(lon));
      }
    }

    GeoBox box() {
      if (lats.getCount() == 0) {
        throw new BadInputException("its longitudes and latitudes are all missing");
      }
      DoubleSummaryStatistics lons =
          signed.getMax() - signed.getMin() <= eastward.getMax() - eastward.getMin() + 1e-3
              ? signed
              : eastward;
      return new GeoBox(lats.getMin(), lons.getMin(), lats.getMax(), lons.getMax());
    }
  }
}
