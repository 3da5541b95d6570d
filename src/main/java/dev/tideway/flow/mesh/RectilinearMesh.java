package dev.tideway.flow.mesh;

import dev.tideway.flow.Mesh;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A mesh of meridians and parallels. */
public final class RectilinearMesh extends Mesh {
  private final MeshAxis lons;
  private final MeshAxis lats;
  private final double west;
  private final GeoBox bounds;

  public RectilinearMesh(double[] lons, double[] lats) {
    super(lons.length, lats.length);
    double turns = 360 * Math.rint((Earth.wrapLon(lons[0]) - lons[0]) / 360);
    this.lons = new MeshAxis("longitudes", Arrays.stream(lons).map(lon -> lon + turns).toArray());
    this.lats = new MeshAxis("latitudes", lats);
    if (this.lats.first() < -90.001 || this.lats.last() > 90.001) {
      throw new IllegalArgumentException(
          "the latitudes run from %s to %s; they must be from -90 to 90"
              .formatted(this.lats.first(), this.lats.last()));
    }
    west = this.lons.lowest();
    bounds = new GeoBox(this.lats.first(), this.lons.first(), this.lats.last(), this.lons.last());
  }

  /** The fractional column of a longitude in any range, or {@link MeshAxis#OUTSIDE}. */
  public int column(double lon) {
    return lons.index(lon >= west && lon < west + 360 ? lon : west + Earth.wrapTurn(lon - west));
  }

  /** How much of a cell's width some degrees are; all of it at the last column, which has none. */
  public float shareOfCell(int column, double degrees) {
    return column == nx() - 1 ? 1 : (float) (degrees * lons.cellsPerUnit(column));
  }

  /** How many cells from a column on are known to have one width: at least its own. */
  public int cellsAsWideFrom(int column) {
    return lons.isEven() ? Math.max(1, nx() - 1 - column) : 1;
  }

  public int row(double lat) {
    return lats.index(lat);
  }

  @Override
  public long locate(double lat, double lon) {
    int x = column(lon);
    int y = row(lat);
    return (x | y) < 0 ? MeshPoint.NOWHERE : MeshPoint.of(x, y);
  }

  @Override
  public boolean holds(GeoBox box) {
    return row(box.south()) != MeshAxis.OUTSIDE
        && row(box.north()) != MeshAxis.OUTSIDE
        && (bounds.widthDeg() >= 360
            || lons.index(west + Earth.wrapTurn(box.west() - west) + box.widthDeg())
                != MeshAxis.OUTSIDE);
  }

  @Override
  public double lon(int i, int j) {
    return lons.node(i);
  }

  @Override
  public double lat(int i, int j) {
    return lats.node(j);
  }

  @Override
  public GeoBox bounds() {
    return bounds;
  }

  @Override
  public double spacingM() {
    return spacingM(nx() / 2, ny() / 2);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RectilinearMesh mesh
        && lons.hasSameNodes(mesh.lons)
        && lats.hasSameNodes(mesh.lats);
  }

  @Override
  public int hashCode() {
    return Objects.hash(nx(), ny(), bounds);
  }
}
