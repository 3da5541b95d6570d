package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.format.forecast.bytes.Decoded;
import dev.tideway.geo.Earth;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Turns components that lie along a grid's axes into east and north. */
public final class RotatedSource extends ForwardingSource {
  private final FlowSource alongAxes;
  private final Function<Window, float[]> radians;
  private final Decoded directions = new Decoded();

  /** The function gives, for each node, the angle from east to the x axis, anticlockwise. */
  public RotatedSource(FlowSource alongAxes, Function<Window, float[]> radians) {
    super(alongAxes);
    this.alongAxes = alongAxes;
    this.radians = radians;
  }

  /**
   * Takes the x axis from the positions of the nodes.
   *
   * @param againstColumns whether x falls as the column number rises
   */
  public static FlowSource byPositions(
      FlowSource alongAxes, Mesh mesh, boolean againstColumns, FlowBuilder builder) {
    return turned(
        alongAxes,
        mesh,
        (i, j) -> againstColumns ? rowAngle(mesh, i, j) + Math.PI : rowAngle(mesh, i, j),
        "the nodes' positions",
        builder);
  }

  /** Takes the x axis from the plane that the nodes lie on. */
  public static FlowSource byPlane(
      FlowSource alongAxes, Mesh mesh, MapPlane plane, FlowBuilder builder) {
    return turned(
        alongAxes,
        mesh,
        (i, j) -> plane.xAxisAngle(mesh.lat(i, j), mesh.lon(i, j)),
        plane instanceof RotatedPole ? "the rotated pole" : "the projection",
        builder);
  }

  @FunctionalInterface
  private interface NodeAngle {
    double radians(int i, int j);
  }

  private static FlowSource turned(
      FlowSource alongAxes, Mesh mesh, NodeAngle angle, String origin, FlowBuilder builder) {
    Function<Window, float[]> radians =
        window -> {
          float[] angles = new float[window.size()];
          for (int k = 0; k < angles.length; k++) {
            angles[k] =
                (float) angle.radians(window.x0() + k % window.nx(), window.y0() + k / window.nx());
          }
          return angles;
        };
    builder.fact("Rotation", "by " + range(mesh.nx(), mesh.ny(), radians) + ", from " + origin);
    return new RotatedSource(alongAxes, radians);
  }

  /** The direction in which a row runs at a node: the mean of the great circles on both sides. */
  public static double rowAngle(Mesh mesh, int i, int j) {
    double east = 0;
    double north = 0;
    double lat = Math.toRadians(mesh.lat(i, j));
    for (int side = -1; side <= 1; side += 2) {
      if (i + side >= 0 && i + side < mesh.nx() && !Double.isNaN(mesh.lat(i + side, j))) {
        double otherLat = Math.toRadians(mesh.lat(i + side, j));
        double dLon = Math.toRadians(mesh.lon(i + side, j) - mesh.lon(i, j));
        east += side * Math.cos(otherLat) * Math.sin(dLon);
        north +=
            side
                * (Math.sin(otherLat - lat)
                    + Math.sin(lat) * Math.cos(otherLat) * (1 - Math.cos(dLon)));
      }
    }
    return Math.atan2(north, east);
  }

  /** The least and the greatest angle at a few nodes, in words. */
  public static String range(int nx, int ny, Function<Window, float[]> radians) {
    DoubleSummaryStatistics degrees =
        IntStream.range(0, 25)
            .mapToObj(k -> new Window(k % 5 * (nx - 1) / 4, k / 5 * (ny - 1) / 4, 1, 1))
            .mapToDouble(node -> Earth.wrapLon(Math.toDegrees(radians.apply(node)[0])))
            .filter(Double::isFinite)
            .summaryStatistics();
    return String.format(
        Locale.ROOT, "%.1f° to %.1f° anticlockwise", degrees.getMin(), degrees.getMax());
  }

  @Override
  public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
    alongAxes.read(step, query, window, east, north);
    float[] cosSin = directions.floats(window, () -> cosinesAndSines(radians.apply(window)));
    for (int k = 0; k < window.size(); k++) {
      float x = east[k];
      float y = north[k];
      east[k] = x * cosSin[2 * k] - y * cosSin[2 * k + 1];
      north[k] = x * cosSin[2 * k + 1] + y * cosSin[2 * k];
    }
  }

  private static float[] cosinesAndSines(float[] angles) {
    float[] cosSin = new float[2 * angles.length];
    for (int k = 0; k < angles.length; k++) {
      cosSin[2 * k] = (float) Math.cos(angles[k]);
      cosSin[2 * k + 1] = (float) Math.sin(angles[k]);
    }
    return cosSin;
  }
}
