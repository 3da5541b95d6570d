package dev.tideway.flow.mesh;

import dev.tideway.flow.Mesh;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A mesh given by the position of every node: any projection, rotation or bend. */
public final class CurvilinearMesh extends Mesh {
  private static final int SPACING_SAMPLES = 48;

  private final float[] lons;
  private final float[] lats;
  private final double spacingM;
  private final GeoBox bounds;
  private final IndexRaster raster;

  public CurvilinearMesh(int nx, int ny, float[] lons, float[] lats) {
    super(nx, ny);
    if (lons.length != (long) nx * ny || lats.length != lons.length) {
      throw new IllegalArgumentException("a mesh needs one position for each node");
    }
    for (float lat : lats) {
      if (Math.abs(lat) > 90.001) {
        throw new IllegalArgumentException("a latitude is " + lat + "; it must be from -90 to 90");
      }
    }
    this.lons = lons;
    this.lats = lats;
    double[] spacings = sortedSpacings();
    spacingM = spacings[spacings.length / 2];
    CellFinder finder = new CellFinder(this);
    bounds = finder.bounds();
    raster = new IndexRaster(this, finder, spacings[spacings.length / 10]);
  }

  private double[] sortedSpacings() {
    DoubleStream.Builder found = DoubleStream.builder();
    for (int j = 0; j < ny(); j += 1 + ny() / SPACING_SAMPLES) {
      for (int i = 0; i < nx(); i += 1 + nx() / SPACING_SAMPLES) {
        found.add(spacingM(i, j));
      }
    }
    double[] spacings = found.build().filter(metres -> metres > 0).sorted().toArray();
    if (spacings.length == 0) {
      throw new IllegalArgumentException("the grid's longitudes and latitudes are empty or equal");
    }
    return spacings;
  }

  @Override
  public long locate(double lat, double lon) {
    return raster.locate(lat, lon);
  }

  @Override
  public boolean holds(GeoBox box) {
    return false;
  }

  @Override
  public double lon(int i, int j) {
    return lons[j * nx() + i];
  }

  @Override
  public double lat(int i, int j) {
    return lats[j * nx() + i];
  }

  @Override
  public GeoBox bounds() {
    return bounds;
  }

  @Override
  public double spacingM() {
    return spacingM;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CurvilinearMesh mesh
        && nx() == mesh.nx()
        && Arrays.equals(lons, mesh.lons)
        && Arrays.equals(lats, mesh.lats);
  }

  @Override
  public int hashCode() {
    return Objects.hash(nx(), ny(), bounds);
  }
}
