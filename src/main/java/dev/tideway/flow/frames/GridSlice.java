package dev.tideway.flow.frames;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.Places;
import dev.tideway.flow.mesh.MeshAxis;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.flow.mesh.RectilinearMesh;

/** A series on a grid at one instant: bilinear in space. The hot path. */
final class GridSlice extends SeriesSlice {
  private static final float[] NO_FRAME = {};

  GridSlice(Mesh mesh, Tiling tiling, Timeline timeline, double timeS) {
    super(mesh, tiling, timeline, timeS);
  }

  @Override
  public void sample(long spot, float[] east, int eastAt, float[] north, int northAt) {
    if (spot == MeshPoint.NOWHERE) {
      east[eastAt] = 0;
      north[northAt] = 0;
      return;
    }
    int i = MeshPoint.floor(MeshPoint.x(spot));
    int j = MeshPoint.floor(MeshPoint.y(spot));
    int tile = tiling.tile(i, j);
    float[] a = frames.get(tile, earlier);
    float[] b = frames.get(tile, later);
    int at = Tiling.offset(i, j);
    east[eastAt] = component(a, b, at, spot);
    north[northAt] = component(a, b, at + 1, spot);
  }

  /** Places that lie together share their frames, so those are looked up only when they change. */
  @Override
  public void sampleEach(Places places, int count) {
    int heldTile = -1;
    float[] a = NO_FRAME;
    float[] b = NO_FRAME;
    for (int k = 0; k < count; k++) {
      long spot = mesh.locate(places.lat[k], places.lon[k]);
      if (spot == MeshPoint.NOWHERE) {
        places.east[k] = 0;
        places.north[k] = 0;
        continue;
      }
      int i = MeshPoint.floor(MeshPoint.x(spot));
      int j = MeshPoint.floor(MeshPoint.y(spot));
      if (tiling.tile(i, j) != heldTile) {
        heldTile = tiling.tile(i, j);
        a = frames.get(heldTile, earlier);
        b = frames.get(heldTile, later);
      }
      places.east[k] = component(a, b, Tiling.offset(i, j), spot);
      places.north[k] = component(a, b, Tiling.offset(i, j) + 1, spot);
    }
  }

  private float component(float[] a, float[] b, int at, long spot) {
    float q = MeshPoint.fraction(MeshPoint.y(spot));
    return lerp(
        column(a, b, at, q), column(a, b, at + 2, q), MeshPoint.fraction(MeshPoint.x(spot)));
  }

  @Override
  public void sampleRow(
      double lat, double lon0, double dLon, int count, float[] east, float[] north, int offset) {
    if (mesh instanceof RectilinearMesh axes) {
      sampleParallel(axes, lat, lon0, dLon, count, east, north, offset);
      return;
    }
    for (int k = 0; k < count; k++) {
      sample(mesh.locate(lat, lon0 + k * dLon), east, offset + k, north, offset + k);
    }
  }

  /** A parallel stays in one row of cells, so each cell's sides are blended only once. */
  private void sampleParallel(
      RectilinearMesh axes,
      double lat,
      double lon0,
      double dLon,
      int count,
      float[] east,
      float[] north,
      int offset) {
    int y = axes.row(lat);
    int j = MeshPoint.floor(y);
    float q = MeshPoint.fraction(y);
    for (int k = 0; k < count; ) {
      int x = y == MeshAxis.OUTSIDE ? MeshAxis.OUTSIDE : axes.column(lon0 + k * dLon);
      if (x == MeshAxis.OUTSIDE) {
        east[offset + k] = 0;
        north[offset + k] = 0;
        k++;
        continue;
      }
      int i = MeshPoint.floor(x);
      int tile = tiling.tile(i, j);
      float[] a = frames.get(tile, earlier);
      float[] b = frames.get(tile, later);
      int first = Tiling.offset(i, j);
      // Cells of one width in one tile are crossed by adding a stride, with no further look-up.
      int cells = Math.min(axes.cellsAsWideFrom(i), Tiling.CELLS - i % Tiling.CELLS);
      float stride = axes.shareOfCell(i, dLon);
      float p = MeshPoint.fraction(x);
      float eastRight = column(a, b, first, q);
      float northRight = column(a, b, first + 1, q);
      for (int cell = 1; cell <= cells && k < count; cell++, p--) {
        float eastLeft = eastRight;
        float northLeft = northRight;
        eastRight = column(a, b, first + 2 * cell, q);
        northRight = column(a, b, first + 2 * cell + 1, q);
        for (; p < 1 && k < count; p += stride, k++) {
          east[offset + k] = lerp(eastLeft, eastRight, p);
          north[offset + k] = lerp(northLeft, northRight, p);
        }
        if (p >= 2) {
          break;
        }
      }
    }
  }

  /** One component on a cell's side, a share {@code q} of the way up it, at this slice's time. */
  private float column(float[] a, float[] b, int at, float q) {
    return lerp(lerp(a[at], a[at + Tiling.ROW], q), lerp(b[at], b[at + Tiling.ROW], q), share);
  }
}
