package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Mesh;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Earth;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A file's grid as a {@link Mesh}, and which of the file's columns and rows each of the mesh's is.
 * Axes are put in ascending order, a grid cut at a meridian is joined, and one that goes round the
 * globe is closed by repeating its first column.
 */
public final class GridLayout {
  public static final long MAX_NODES = 100_000_000;

  /** A gap between longitudes this many times the others' lies outside the grid. */
  private static final double OPEN_GAP = 1.5;

  private final Mesh mesh;
  private final int[] columns;
  private final int[] rows;

  private GridLayout(Supplier<Mesh> make, int[] columns, int[] rows) {
    this.mesh = SharedMeshes.of(make);
    this.columns = columns;
    this.rows = rows;
  }

  public static void requireSize(long nx, long ny, long maxNodes) {
    if (Math.min(nx, ny) < 2) {
      throw new BadInputException(
          "its grid has %d by %d nodes; it needs at least 2 on each side".formatted(nx, ny));
    }
    if (Math.max(nx, ny) >= Mesh.MAX_SIDE || nx * ny > maxNodes) {
      throw new BadInputException(
          "its grid has %,d by %,d nodes; the limit is %,d on a side and %,d in all"
              .formatted(nx, ny, Mesh.MAX_SIDE - 1, maxNodes));
    }
  }

  public static GridLayout rectilinear(double[] lons, double[] lats) {
    requireSize(lons.length, lats.length, MAX_NODES);
    if (!DoubleStream.concat(Arrays.stream(lons), Arrays.stream(lats))
        .allMatch(degrees -> Math.abs(degrees) <= 1080)) {
      throw new BadInputException("some of its longitudes or latitudes are missing or not degrees");
    }
    int[] rows = ascending(lats);
    int[] columns = eastwards(lons);
    double[] meshLons = new double[columns.length];
    meshLons[0] = lons[columns[0]];
    for (int i = 1; i < columns.length; i++) {
      double guess = meshLons[i - 1] + 360 - Earth.wrapTurn(meshLons[i - 1] - lons[columns[i]]);
      meshLons[i] = lons[columns[i]] + 360 * Math.rint((guess - lons[columns[i]]) / 360);
    }
    double[] meshLats = Arrays.stream(rows).mapToDouble(row -> lats[row]).toArray();
    return new GridLayout(() -> Mesh.rectilinear(meshLons, meshLats), columns, rows);
  }

  private static int[] ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> values[k]))
        .mapToInt(k -> k)
        .toArray();
  }

  /** The columns from west to east, starting after the widest gap that there is between them. */
  private static int[] eastwards(double[] lons) {
    if (IntStream.range(1, lons.length).anyMatch(i -> lons[i] == lons[i - 1])) {
      throw new BadInputException("the longitudes are not in order: one is given twice");
    }
    if (lons.length == 2 && lons[0] < lons[1]) {
      return new int[] {0, 1};
    }
    double west = Arrays.stream(lons).min().orElseThrow();
    double[] east = Arrays.stream(lons).map(lon -> Earth.wrapTurn(lon - west + 1e-4)).toArray();
    int[] sorted = ascending(east);
    // A global grid may repeat some columns a turn later.
    double same = Math.min(2e-4, 0.01 * Math.abs(Earth.wrapLon(lons[1] - lons[0])));
    int[] order =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || east[sorted[k]] - east[sorted[k - 1]] > same)
            .map(k -> sorted[k])
            .toArray();
    int n = order.length;
    if (n < 2) {
      throw new BadInputException("its longitudes are all the same meridian");
    }
    double[] gapsBefore = new double[n];
    Arrays.setAll(gapsBefore, k -> Earth.wrapTurn(east[order[k]] - east[order[(k + n - 1) % n]]));
    int[] byGap = ascending(gapsBefore);
    boolean closed =
        lons.length > 2 && gapsBefore[byGap[n - 1]] < OPEN_GAP * gapsBefore[byGap[n - 2]];
    int first = closed || gapsBefore[0] * OPEN_GAP >= gapsBefore[byGap[n - 1]] ? 0 : byGap[n - 1];
    return IntStream.range(0, closed ? n + 1 : n).map(k -> order[(first + k) % n]).toArray();
  }

  /** Nodes whose longitude and latitude a function gives by column and row. */
  public static GridLayout curvilinear(
      int nx, int ny, BiFunction<Integer, Integer, double[]> lonLat) {
    float[] lons = new float[nx * ny];
    float[] lats = new float[lons.length];
    for (int k = 0; k < lons.length; k++) {
      double[] place = lonLat.apply(k % nx, k / nx);
      lons[k] = (float) Earth.wrapLon(place[0]);
      lats[k] = (float) place[1];
    }
    return curvilinear(nx, ny, lons, lats);
  }

  /** Positions row by row. The arrays may be changed and kept. */
  public static GridLayout curvilinear(int nx, int ny, float[] lons, float[] lats) {
    blankPlaceholders(nx, lons, lats);
    int[] rows = IntStream.range(0, ny).toArray();
    if (!goesRound(nx, ny, lons, lats)) {
      int[] columns = IntStream.range(0, nx).toArray();
      return new GridLayout(() -> Mesh.curvilinear(nx, ny, lons, lats), columns, rows);
    }
    int[] columns = IntStream.rangeClosed(0, nx).map(i -> i % nx).toArray();
    return new GridLayout(
        () -> Mesh.curvilinear(nx + 1, ny, closed(lons, nx), closed(lats, nx)), columns, rows);
  }

  /** Models that skip their land areas leave one number, such as 0 or -1, for every node there. */
  private static void blankPlaceholders(int nx, float[] lons, float[] lats) {
    BitSet blank = new BitSet();
    for (int k = 0; k < lons.length; k++) {
      if (!(Math.abs(lons[k]) <= 1080 && Math.abs(lats[k]) < 99)) {
        blank.set(k);
      } else if ((k + 1) % nx != 0
          && lons[k] == lats[k]
          && lons[k + 1] == lons[k]
          && lats[k + 1] == lats[k]) {
        blank.set(k, k + 2);
      }
    }
    blank.stream().forEach(k -> lons[k] = lats[k] = Float.NaN);
  }

  /** Whether the first column comes one step after the last. */
  private static boolean goesRound(int nx, int ny, float[] lons, float[] lats) {
    for (int j : new int[] {ny / 4, ny / 2}) {
      int last = j * nx + nx - 1;
      double step = Earth.wrapLon(lons[last] - lons[last - 1]);
      double gap = Earth.wrapLon(lons[j * nx] - lons[last]);
      if (!(Math.abs(gap - step) < Math.abs(step) / 2
          && Math.abs(lats[j * nx] - lats[last]) < Math.abs(step))) {
        return false;
      }
    }
    return nx > 3;
  }

  private static float[] closed(float[] values, int nx) {
    int ny = values.length / nx;
    float[] wider = new float[(nx + 1) * ny];
    for (int j = 0; j < ny; j++) {
      System.arraycopy(values, j * nx, wider, j * (nx + 1), nx);
      wider[j * (nx + 1) + nx] = values[j * nx];
    }
    return wider;
  }

  public Mesh mesh() {
    return mesh;
  }

  /** A source in the file's order of nodes, as one in the mesh's. */
  public FlowSource arranged(FlowSource inFileOrder) {
    return isIdentity(columns) && isIdentity(rows)
        ? inFileOrder
        : new RearrangedSource(inFileOrder, columns, rows);
  }

  private static boolean isIdentity(int[] order) {
    return IntStream.range(0, order.length).allMatch(k -> order[k] == k);
  }
}
