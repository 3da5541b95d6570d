package dev.tideway.flow.mesh;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An unstructured mesh, with its faces cut into triangles. The flow is given at <i>points</i>:
 * either the nodes, and is then linear on each triangle, or the faces, and is then constant on
 * each. The columns and rows of this mesh are those of a {@link PointTable} of the points.
 *
 * <p>What {@link #locate} gives holds a triangle's number, and the weights of its corners 1 and 2.
 */
public final class TriangleMesh extends Mesh {
  public static final int MAX_TRIANGLES = 8_000_000;

  /** What {@link #pointsIn} gives where the table is not filled. */
  public static final int NO_POINT = PointTable.EMPTY;

  /** What {@link #locate} gives on the land that the mesh leaves out. */
  public static final long ASHORE = -2;

  private static final int WEIGHT_BITS = 16;
  private static final int WHOLE = 1 << (WEIGHT_BITS - 1);

  private final Faces faces;
  private final boolean atFaces;
  private final float[] lons;
  private final float[] lats;
  private final PointTable table;
  private final int[] corners;
  private final int[] faceOfTriangle;
  private final GeoBox bounds;
  private final TriangleIndex index;
  private final MeshOutline outline;
  private Faces.@Nullable OfNodes facesOfNodes;

  private TriangleMesh(Faces faces, boolean atFaces, float[] lons, float[] lats, PointTable table) {
    super(table.nx(), table.ny());
    this.faces = faces;
    this.atFaces = atFaces;
    this.lons = lons;
    this.lats = lats;
    this.table = table;
    IntStream.Builder triangles = IntStream.builder();
    IntStream.Builder owners = IntStream.builder();
    cut(faces, triangles, owners);
    corners = triangles.build().toArray();
    faceOfTriangle = atFaces ? owners.build().toArray() : new int[0];
    if (corners.length == 0) {
      throw new IllegalArgumentException("no face of its mesh has an area");
    }
    BitSet used = new BitSet();
    Arrays.stream(corners).forEach(used::set);
    bounds = bounds(faces, used);
    index = new TriangleIndex(unwrapped(faces.lons(), bounds), faces.lats(), corners, bounds);
    outline = new MeshOutline(faces.lons(), faces.lats(), used, bounds);
  }

  /**
   * A mesh whose flow is given at its faces, or else at its nodes.
   *
   * @throws IllegalArgumentException if it is empty or too large, or a corner has no position
   */
  public static TriangleMesh of(Faces faces, boolean atFaces) {
    if (faces.nodes().length - 2L * faces.count() > MAX_TRIANGLES) {
      throw new IllegalArgumentException(
          "its mesh has more triangles than the limit of %,d".formatted(MAX_TRIANGLES));
    }
    for (int node : faces.nodes()) {
      if (!(Math.abs(faces.lons()[node]) <= 1080 && Math.abs(faces.lats()[node]) <= 90)) {
        throw new IllegalArgumentException(
            "a node of its mesh is at latitude %s and longitude %s, which is no place"
                .formatted(faces.lats()[node], faces.lons()[node]));
      }
    }
    float[] lons = positions(faces, atFaces, faces.lons());
    float[] lats = positions(faces, atFaces, faces.lats());
    return new TriangleMesh(faces, atFaces, lons, lats, new PointTable(lons, lats));
  }

  /** One coordinate of each point. A face's is the mean of its corners'. */
  private static float[] positions(Faces faces, boolean atFaces, double[] ofNodes) {
    float[] degrees = new float[atFaces ? faces.count() : ofNodes.length];
    for (int point = 0; point < degrees.length; point++) {
      double position = atFaces ? centre(faces, point, ofNodes) : ofNodes[point];
      degrees[point] = (float) Earth.wrapLon(position);
    }
    return degrees;
  }

  private static double centre(Faces faces, int face, double[] ofNodes) {
    int from = faces.starts()[face];
    int to = faces.starts()[face + 1];
    if (from == to) {
      return Double.NaN;
    }
    double first = ofNodes[faces.nodes()[from]];
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += Earth.wrapLon(ofNodes[faces.nodes()[k]] - first);
    }
    return first + sum / (to - from);
  }

  /** Cuts each face into a fan of triangles, and leaves out those without an area. */
  private static void cut(Faces faces, IntStream.Builder triangles, IntStream.Builder owners) {
    double[] x = faces.lons();
    double[] y = faces.lats();
    for (int face = 0; face < faces.count(); face++) {
      for (int k = faces.starts()[face] + 2; k < faces.starts()[face + 1]; k++) {
        int a = faces.nodes()[faces.starts()[face]];
        int b = faces.nodes()[k - 1];
        int c = faces.nodes()[k];
        if (Earth.wrapLon(x[b] - x[a]) * (y[c] - y[a])
            != Earth.wrapLon(x[c] - x[a]) * (y[b] - y[a])) {
          triangles.add(a).add(b).add(c);
          owners.add(face);
        }
      }
    }
  }

  /** The narrower of the boxes that are cut at the antimeridian and at Greenwich. */
  private static GeoBox bounds(Faces faces, BitSet nodes) {
    DoubleSummaryStatistics lats =
        nodes.stream().mapToDouble(k -> faces.lats()[k]).summaryStatistics();
    DoubleSummaryStatistics signed =
        nodes.stream().mapToDouble(k -> Earth.wrapLon(faces.lons()[k])).summaryStatistics();
    DoubleSummaryStatistics positive =
        nodes.stream().mapToDouble(k -> Earth.wrapTurn(faces.lons()[k])).summaryStatistics();
    DoubleSummaryStatistics lons =
        positive.getMax() - positive.getMin() < signed.getMax() - signed.getMin() - 1e-6
            ? positive
            : signed;
    return lons.getMax() - lons.getMin() > 330
        ? new GeoBox(lats.getMin(), -180, lats.getMax(), 180)
        : new GeoBox(lats.getMin(), lons.getMin(), lats.getMax(), lons.getMax());
  }

  private static double[] unwrapped(double[] lons, GeoBox bounds) {
    double middle = bounds.west() + bounds.widthDeg() / 2;
    return Arrays.stream(lons).map(lon -> middle + Earth.wrapLon(lon - middle)).toArray();
  }

  public Faces faces() {
    return faces;
  }

  /** Made on first use, since few files need it. */
  public synchronized Faces.OfNodes facesOfNodes() {
    if (facesOfNodes == null) {
      facesOfNodes = faces.ofNodes();
    }
    return facesOfNodes;
  }

  /** Whether the flow is given at the faces, and not at the nodes. */
  public boolean isAtFaces() {
    return atFaces;
  }

  /** The numbers of the points in a window, row by row; {@link #NO_POINT} where there is none. */
  public int[] pointsIn(Window window) {
    int[] points = new int[window.size()];
    Arrays.setAll(
        points, k -> table.pointAt(window.x0() + k % window.nx(), window.y0() + k / window.nx()));
    return points;
  }

  @Override
  public long locate(double lat, double lon) {
    int triangle = index.find(lat, lon);
    if (triangle == TriangleIndex.NONE) {
      return outline.encloses(lat, lon) ? ASHORE : MeshPoint.NOWHERE;
    }
    int second = atFaces ? 0 : fixed(index.weight(triangle, 1, lat, lon), WHOLE);
    int third = atFaces ? 0 : fixed(index.weight(triangle, 2, lat, lon), WHOLE - second);
    return (long) triangle << Integer.SIZE | (long) third << WEIGHT_BITS | second;
  }

  private static int fixed(double weight, int most) {
    return Math.max(0, Math.min(most, (int) (weight * WHOLE + 0.5)));
  }

  @Override
  public int corners(long located) {
    return located < 0 ? 0 : atFaces ? 1 : 3;
  }

  @Override
  public long corner(long located, int corner) {
    int triangle = (int) (located >> Integer.SIZE);
    return table.cellOf(atFaces ? faceOfTriangle[triangle] : corners[3 * triangle + corner]);
  }

  @Override
  public float weight(long located, int corner) {
    int second = (char) located;
    int third = (char) (located >> WEIGHT_BITS);
    return (corner == 0 ? WHOLE - second - third : corner == 1 ? second : third) * (1f / WHOLE);
  }

  @Override
  public long nearestNode(long located) {
    if (located < 0) {
      return MeshPoint.NOWHERE;
    }
    int nearest = weight(located, 1) > weight(located, 0) ? 1 : 0;
    return corner(located, weight(located, 2) > weight(located, nearest) ? 2 : nearest);
  }

  @Override
  public double spacingM(long located) {
    return located < 0 ? spacingM() : index.widthM((int) (located >> Integer.SIZE));
  }

  @Override
  public double spacingM() {
    return index.typicalWidthM();
  }

  @Override
  public boolean holds(GeoBox box) {
    return false;
  }

  @Override
  public double lon(int i, int j) {
    int point = table.pointAt(i, j);
    return point == NO_POINT ? Double.NaN : lons[point];
  }

  @Override
  public double lat(int i, int j) {
    int point = table.pointAt(i, j);
    return point == NO_POINT ? Double.NaN : lats[point];
  }

  @Override
  public GeoBox bounds() {
    return bounds;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TriangleMesh mesh
        && atFaces == mesh.atFaces
        && faces.equals(mesh.faces);
  }

  @Override
  public int hashCode() {
    return Objects.hash(atFaces, faces);
  }
}
