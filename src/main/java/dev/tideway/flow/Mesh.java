package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.flow.mesh.CurvilinearMesh;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.flow.mesh.RectilinearMesh;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;

/**
 * Where a forecast's nodes lie. Nodes are numbered row by row, and the mesh ends at its outermost
 * nodes. Meshes with the same nodes are equal. On an unstructured mesh, columns and rows only
 * number the nodes, and a few numbers are unused: their position is NaN.
 */
public abstract class Mesh {
  /** The most nodes along one side. */
  public static final int MAX_SIDE = 65_535;

  private final int nx;
  private final int ny;

  @Internal
  protected Mesh(int nx, int ny) {
    if (Math.min(nx, ny) < 2 || Math.max(nx, ny) > MAX_SIDE) {
      throw new IllegalArgumentException(
          "the grid has %d by %d nodes; each side must have from 2 to %d"
              .formatted(nx, ny, MAX_SIDE));
    }
    this.nx = nx;
    this.ny = ny;
  }

  /** Nodes on meridians and parallels. Both axes ascend, and longitudes may run on past 180. */
  public static Mesh rectilinear(double[] lons, double[] lats) {
    return new RectilinearMesh(lons, lats);
  }

  /** Nodes anywhere, row by row; NaN marks one that has no position. The arrays are not copied. */
  public static Mesh curvilinear(int nx, int ny, float[] lons, float[] lats) {
    return new CurvilinearMesh(nx, ny, lons, lats);
  }

  public final int nx() {
    return nx;
  }

  public final int ny() {
    return ny;
  }

  public final boolean isRectilinear() {
    return this instanceof RectilinearMesh;
  }

  /** The longitude of a node, in any range. */
  public abstract double lon(int i, int j);

  public abstract double lat(int i, int j);

  public abstract GeoBox bounds();

  /** The typical length of a cell's shorter side. */
  public abstract double spacingM();

  /** Where a place is among the nodes, or {@link MeshPoint#NOWHERE}. On a grid, a MeshPoint. */
  @Internal
  public abstract long locate(double lat, double lon);

  /** How many nodes give the flow at a place that was located. */
  @Internal
  public int corners(long located) {
    return 4;
  }

  /** One of those nodes, as a {@link MeshPoint}. It exists unless its weight is zero. */
  @Internal
  public long corner(long located, int corner) {
    return MeshPoint.ofNode(
        MeshPoint.column(located) + corner % 2, MeshPoint.row(located) + corner / 2);
  }

  @Internal
  public float weight(long located, int corner) {
    float p = MeshPoint.fraction(MeshPoint.x(located));
    float q = MeshPoint.fraction(MeshPoint.y(located));
    return (corner % 2 == 0 ? 1 - p : p) * (corner < 2 ? 1 - q : q);
  }

  /** The corner of most weight; {@link MeshPoint#NOWHERE} on land that has no nodes. */
  @Internal
  public long nearestNode(long located) {
    return MeshPoint.ofNode(
        MeshPoint.nearest(MeshPoint.x(located)), MeshPoint.nearest(MeshPoint.y(located)));
  }

  /** The size of the cell at a place that was located. */
  @Internal
  public double spacingM(long located) {
    return spacingM(MeshPoint.column(located), MeshPoint.row(located));
  }

  /** Whether all of a box is known to be inside. */
  @Internal
  public abstract boolean holds(GeoBox box);

  /** The shorter side of the cell at a node, but not the sliver that it becomes at a pole. */
  @Internal
  public final double spacingM(int column, int row) {
    int i = Math.min(column, nx - 2);
    int j = Math.min(row, ny - 2);
    double alongX = distanceM(i, j, i + 1, j);
    double alongY = distanceM(i, j, i, j + 1);
    return Math.max(Math.min(alongX, alongY), Math.max(alongX, alongY) / 16);
  }

  private double distanceM(int i, int j, int otherI, int otherJ) {
    double midLat = (lat(i, j) + lat(otherI, otherJ)) / 2;
    return Math.hypot(
        Earth.wrapLon(lon(otherI, otherJ) - lon(i, j)) * Earth.metresPerLonDegree(midLat),
        (lat(otherI, otherJ) - lat(i, j)) * Earth.METRES_PER_DEGREE);
  }
}
