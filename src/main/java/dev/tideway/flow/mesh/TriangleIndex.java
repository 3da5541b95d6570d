package dev.tideway.flow.mesh;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.shape.fractal.HilbertCode;

/**
 * Finds the triangle at a place: a packed Hilbert R-tree (Kamel and Faloutsos, 1993) in flat
 * arrays. Unlike a raster of buckets, its size and speed do not depend on how unevenly the mesh is
 * refined.
 */
final class TriangleIndex {
  static final int NONE = -1;

  /** The share of a triangle by which a rounded position may miss it and still be inside. */
  private static final double TOLERANCE = 2e-3;

  private static final int FAN = 4;
  private static final int SPACING_SAMPLES = 2048;
  private static final int MAX_HINT_BITS = 19;
  private static final int HILBERT_SIDE = 1 << HilbertCode.MAX_LEVEL;

  private final double[] xs;
  private final double[] ys;
  private final int[] corners;

  /** The triangles along the Hilbert curve. */
  private final int[] order;

  /** West, south, east and north of each box, by level: first those around the triangles. */
  private final float[][] boxes;

  /**
   * The triangle last found in a small square, by the square's hash: a plan asks for the same
   * places at every time. Threads may race here, since a hint is checked before it is used.
   */
  private final int[] hints;

  private final double squaresPerDegree;
  private final double typicalWidthM;

  /** Takes the nodes' longitudes and latitudes, and three nodes for each triangle. */
  TriangleIndex(double[] xs, double[] ys, int[] corners, GeoBox bounds) {
    this.xs = xs;
    this.ys = ys;
    this.corners = corners;
    order = hilbertOrder(bounds);
    List<float[]> levels = new ArrayList<>(List.of(leafBoxes()));
    while (levels.get(levels.size() - 1).length > 4) {
      levels.add(parentBoxes(levels.get(levels.size() - 1)));
    }
    boxes = levels.toArray(float[][]::new);
    double[] widths =
        IntStream.iterate(0, k -> k < order.length, k -> k + 1 + order.length / SPACING_SAMPLES)
            .mapToDouble(this::widthM)
            .sorted()
            .toArray();
    typicalWidthM = widths[widths.length / 2];
    squaresPerDegree = 4 * Earth.METRES_PER_DEGREE / typicalWidthM;
    hints = new int[Math.min(1 << MAX_HINT_BITS, 64 * Integer.highestOneBit(order.length))];
  }

  double typicalWidthM() {
    return typicalWidthM;
  }

  private int[] hilbertOrder(GeoBox bounds) {
    long[] keys = new long[corners.length / 3];
    double scale = (HILBERT_SIDE - 1) / Math.max(bounds.widthDeg(), bounds.heightDeg());
    for (int triangle = 0; triangle < keys.length; triangle++) {
      int node = corners[3 * triangle];
      int i = (int) (Earth.wrapTurn(xs[node] - bounds.west()) * scale);
      int j = (int) ((ys[node] - bounds.south()) * scale);
      int code = HilbertCode.encode(HilbertCode.MAX_LEVEL, Math.min(i, HILBERT_SIDE - 1), j);
      keys[triangle] = (long) code << Integer.SIZE | triangle;
    }
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  private float[] leafBoxes() {
    float[] leaves = emptyBoxes(order.length);
    for (int k = 0; k < order.length; k++) {
      int at = 3 * order[k];
      double x = xs[corners[at]];
      double y = ys[corners[at]];
      double marginX = 4 * TOLERANCE * (Math.abs(dx(at, 1)) + Math.abs(dx(at, 2)));
      double marginY = 4 * TOLERANCE * (Math.abs(dy(at, 1)) + Math.abs(dy(at, 2)));
      for (int corner = 0; corner < 3; corner++) {
        extend(leaves, k / FAN, x + dx(at, corner) - marginX, y + dy(at, corner) - marginY);
        extend(leaves, k / FAN, x + dx(at, corner) + marginX, y + dy(at, corner) + marginY);
      }
    }
    return leaves;
  }

  private static float[] parentBoxes(float[] children) {
    float[] parents = emptyBoxes(children.length / 4);
    for (int k = 0; k < children.length; k += 2) {
      extend(parents, k / 4 / FAN, children[k], children[k + 1]);
    }
    return parents;
  }

  private static float[] emptyBoxes(int children) {
    float[] empty = new float[4 * ((children + FAN - 1) / FAN)];
    for (int k = 0; k < empty.length; k++) {
      empty[k] = k % 4 < 2 ? Float.POSITIVE_INFINITY : Float.NEGATIVE_INFINITY;
    }
    return empty;
  }

  private static void extend(float[] level, int box, double x, double y) {
    level[4 * box] = Math.min(level[4 * box], Math.nextDown((float) x));
    level[4 * box + 1] = Math.min(level[4 * box + 1], Math.nextDown((float) y));
    level[4 * box + 2] = Math.max(level[4 * box + 2], Math.nextUp((float) x));
    level[4 * box + 3] = Math.max(level[4 * box + 3], Math.nextUp((float) y));
  }

  /** The triangle at a place, or {@link #NONE}. */
  int find(double lat, double lon) {
    long row = (long) (lat * squaresPerDegree);
    long column = (long) (lon * squaresPerDegree);
    int slot = (int) (row * 0x9e3779b1L + column) & (hints.length - 1);
    int hint = hints[slot];
    // Only a place well inside has one answer, which then cannot depend on what was asked before.
    if (contains(hint, lat, lon, -1e-6)) {
      return hint;
    }
    int found = find(lat, lon, 0);
    if (found == NONE) {
      return find(lat, lon, TOLERANCE);
    }
    hints[slot] = found;
    return found;
  }

  private int find(double lat, double lon, double tolerance) {
    float[] root = boxes[boxes.length - 1];
    // A mesh that circles the globe overlaps itself at its seam, so a place may be there twice.
    for (double x = root[0] + Earth.wrapTurn(lon - root[0]); x <= root[2]; x += 360) {
      int found = search(boxes.length - 1, 0, x, lat, tolerance);
      if (found != NONE) {
        return found;
      }
    }
    return NONE;
  }

  private int search(int level, int box, double x, double y, double tolerance) {
    int first = box * FAN;
    if (level == 0) {
      for (int k = first; k < Math.min(first + FAN, order.length); k++) {
        if (contains(order[k], y, x, tolerance)) {
          return order[k];
        }
      }
      return NONE;
    }
    float[] below = boxes[level - 1];
    for (int at = 4 * first; at < Math.min(4 * (first + FAN), below.length); at += 4) {
      if (x >= below[at] && x <= below[at + 2] && y >= below[at + 1] && y <= below[at + 3]) {
        int found = search(level - 1, at / 4, x, y, tolerance);
        if (found != NONE) {
          return found;
        }
      }
    }
    return NONE;
  }

  private boolean contains(int triangle, double lat, double lon, double tolerance) {
    double second = weight(triangle, 1, lat, lon);
    if (!(second >= -tolerance && second <= 1 + 2 * tolerance)) {
      return false;
    }
    double third = weight(triangle, 2, lat, lon);
    return third >= -tolerance && second + third <= 1 + tolerance;
  }

  /** The barycentric weight at a place of a triangle's corner 1 or 2. */
  double weight(int triangle, int corner, double lat, double lon) {
    int at = 3 * triangle;
    double x = Earth.wrapLon(lon - xs[corners[at]]);
    double y = lat - ys[corners[at]];
    double otherX = dx(at, 3 - corner);
    double otherY = dy(at, 3 - corner);
    return (x * otherY - y * otherX) / (dx(at, corner) * otherY - dy(at, corner) * otherX);
  }

  /** A triangle's least height, but not less than a sixteenth of its longest side. */
  double widthM(int triangle) {
    int at = 3 * triangle;
    double perLon = Earth.metresPerLonDegree(ys[corners[at]] + (dy(at, 1) + dy(at, 2)) / 3);
    double ax = dx(at, 1) * perLon;
    double bx = dx(at, 2) * perLon;
    double ay = dy(at, 1) * Earth.METRES_PER_DEGREE;
    double by = dy(at, 2) * Earth.METRES_PER_DEGREE;
    double across = (ax - bx) * (ax - bx) + (ay - by) * (ay - by);
    double longest = Math.sqrt(Math.max(across, Math.max(ax * ax + ay * ay, bx * bx + by * by)));
    return Math.max(Math.abs(ax * by - ay * bx) / longest, longest / 16);
  }

  private double dx(int at, int corner) {
    return Earth.wrapLon(xs[corners[at + corner]] - xs[corners[at]]);
  }

  private double dy(int at, int corner) {
    return ys[corners[at + corner]] - ys[corners[at]];
  }
}
