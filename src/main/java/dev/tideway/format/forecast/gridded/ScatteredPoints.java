package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Earth;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mesh through points that a file merely lists. Points on a lattice of meridians and parallels
 * get that grid. Others are triangulated.
 */
public final class ScatteredPoints {
  public static final int MAX_POINTS = 500_000;

  /** Positions nearer than this, in degrees, differ only by rounding. */
  private static final double SAME_DEGREES = 4e-5;

  /** The share of a step by which a point may be off its lattice. */
  private static final double OFF_LATTICE = 0.02;

  /** A lattice is no use if it has this many nodes for each point. */
  private static final int MAX_SPARSENESS = 50;

  private record EvenAxis(double first, double step, int count) {
    int index(double degrees) {
      return (int) Math.round((degrees - first) / step);
    }

    double[] nodes() {
      return IntStream.range(0, count).mapToDouble(k -> first + k * step).toArray();
    }
  }

  private final Mesh mesh;
  private final Function<Window, int[]> pointsIn;

  /** Takes the points' positions, and says in the builder what was made of them. */
  public ScatteredPoints(double[] lons, double[] lats, FlowBuilder builder) {
    requireCount(lons.length);
    for (int k = 0; k < lons.length; k++) {
      if (!(Math.abs(lons[k]) <= 360 && Math.abs(lats[k]) <= 90)) {
        throw new BadInputException(
            "a point is at latitude %s and longitude %s, which is no place"
                .formatted(lats[k], lons[k]));
      }
    }
    double[] xs = Arrays.stream(lons).map(lon -> lons[0] + Earth.wrapLon(lon - lons[0])).toArray();
    EvenAxis columns = evenAxis(xs);
    EvenAxis rows = evenAxis(lats);
    if (columns != null
        && rows != null
        && (long) columns.count * rows.count <= (long) MAX_SPARSENESS * xs.length) {
      mesh = SharedMeshes.of(() -> Mesh.rectilinear(columns.nodes(), rows.nodes()));
      pointsIn = onLattice(columns, rows, xs, lats);
      builder.fact("Positions", "%,d points on a lattice".formatted(xs.length));
    } else {
      TriangleMesh triangles = SharedMeshes.of(Triangulation.of(xs, lats), false);
      mesh = triangles;
      pointsIn = triangles::pointsIn;
      builder.fact(
          "Positions", "%,d points, joined by triangles except across gaps".formatted(xs.length));
    }
  }

  public static void requireCount(long points) {
    if (points < 3 || points > MAX_POINTS) {
      throw new BadInputException(
          "it has values at %,d points; it needs 3, and the limit is %,d"
              .formatted(points, MAX_POINTS));
    }
  }

  private static @Nullable EvenAxis evenAxis(double[] degrees) {
    double[] sorted = Arrays.stream(degrees).sorted().toArray();
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(k -> sorted[k] - sorted[k - 1])
            .filter(gap -> gap > SAME_DEGREES)
            .toArray();
    if (gaps.length == 0) {
      return null;
    }
    double typical = Arrays.stream(gaps).sorted().toArray()[gaps.length / 4];
    long steps = Arrays.stream(gaps).mapToLong(gap -> Math.round(gap / typical)).sum();
    if (steps >= Mesh.MAX_SIDE) {
      return null;
    }
    EvenAxis axis =
        new EvenAxis(sorted[0], (sorted[sorted.length - 1] - sorted[0]) / steps, (int) steps + 1);
    return Arrays.stream(sorted)
            .allMatch(x -> Math.abs((x - axis.first) / axis.step - axis.index(x)) <= OFF_LATTICE)
        ? axis
        : null;
  }

  private static Function<Window, int[]> onLattice(
      EvenAxis columns, EvenAxis rows, double[] xs, double[] ys) {
    int[] pointAt = new int[columns.count * rows.count];
    Arrays.fill(pointAt, TriangleMesh.NO_POINT);
    for (int point = 0; point < xs.length; point++) {
      pointAt[rows.index(ys[point]) * columns.count + columns.index(xs[point])] = point;
    }
    return window ->
        IntStream.range(0, window.size())
            .map(
                k ->
                    pointAt[
                        (window.y0() + k / window.nx()) * columns.count
                            + window.x0()
                            + k % window.nx()])
            .toArray();
  }

  public Mesh mesh() {
    return mesh;
  }

  /** Copies the points' values to the nodes of a window; NaN to a node that is no point. */
  public void gather(Window window, IntToDoubleFunction ofPoint, float[] into) {
    gather(pointsIn.apply(window), ofPoint, into);
  }

  public static void gather(int[] points, IntToDoubleFunction ofPoint, float[] into) {
    for (int k = 0; k < points.length; k++) {
      into[k] =
          points[k] == TriangleMesh.NO_POINT ? Float.NaN : (float) ofPoint.applyAsDouble(points[k]);
    }
  }
}
