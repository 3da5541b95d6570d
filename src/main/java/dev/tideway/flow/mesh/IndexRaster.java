package dev.tideway.flow.mesh;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.mesh.CellFinder.Index;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Locates places on a curvilinear mesh in constant time. A lon/lat raster, about as fine as the
 * mesh, holds the exact index at its corners, and a look-up interpolates between four of them.
 * Patches where that is too far off, as at a pole or a seam, are left to the exact search. Pages of
 * the raster are filled when first used.
 */
final class IndexRaster {
  private static final int PAGE_BITS = 3;
  private static final int PAGE = 1 << PAGE_BITS;
  private static final int CORNERS = PAGE + 1;
  private static final int MAX_PATCHES = 1 << 24;
  private static final double MAX_ERROR_CELLS = 0.01;

  /** Each corner holds its column, its row, and the kind of the patch to its north-east. */
  private static final int STRIDE = 3;

  private static final float SMOOTH = 0;
  private static final float ROUGH = 1;
  private static final float EMPTY = 2;

  private final CellFinder finder;
  private final double lastColumn;
  private final double lastRow;
  private final double west;
  private final double south;
  private final double patchesPerLon;
  private final double patchesPerLat;
  private final int columns;
  private final int rows;
  private final int pagesX;
  private final AtomicReferenceArray<float @Nullable []> pages;

  IndexRaster(Mesh mesh, CellFinder finder, double spacingM) {
    this.finder = finder;
    lastColumn = mesh.nx() - 1;
    lastRow = mesh.ny() - 1;
    GeoBox box = mesh.bounds().widened(spacingM / 4);
    double widthM = box.widthDeg() * Earth.metresPerLonDegree(box.centre().lat());
    double heightM = box.heightDeg() * Earth.METRES_PER_DEGREE;
    double mostPatches = Math.min(MAX_PATCHES, 4096 + 16.0 * mesh.nx() * mesh.ny());
    double patchM = Math.max(spacingM, Math.sqrt(widthM * heightM / mostPatches));
    columns = (int) Math.min(Mesh.MAX_SIDE, widthM / patchM + 1);
    rows = (int) Math.min(Mesh.MAX_SIDE, heightM / patchM + 1);
    west = box.west();
    south = box.south();
    patchesPerLon = columns / box.widthDeg();
    patchesPerLat = rows / box.heightDeg();
    pagesX = columns / PAGE + 1;
    pages = new AtomicReferenceArray<>(pagesX * (rows / PAGE + 1));
  }

  long locate(double lat, double lon) {
    double u = (lon >= west && lon < west + 360 ? lon - west : Earth.wrapTurn(lon - west));
    u *= patchesPerLon;
    double v = (lat - south) * patchesPerLat;
    if (!(u <= columns && v >= 0 && v <= rows)) {
      return MeshPoint.NOWHERE;
    }
    int i = (int) u;
    int j = (int) v;
    float[] page = pages.get((j >> PAGE_BITS) * pagesX + (i >> PAGE_BITS));
    if (page == null) {
      page = fill(i >> PAGE_BITS, j >> PAGE_BITS);
    }
    int at = STRIDE * ((j & (PAGE - 1)) * CORNERS + (i & (PAGE - 1)));
    if (page[at + 2] != SMOOTH) {
      return page[at + 2] == EMPTY ? MeshPoint.NOWHERE : exactly(page, at, lat, lon);
    }
    float p = (float) (u - i);
    float q = (float) (v - j);
    return spot(bilinear(page, at, p, q), bilinear(page, at + 1, p, q));
  }

  private long exactly(float[] page, int at, double lat, double lon) {
    Index found = near(page, at, lat, lon);
    return found == null ? MeshPoint.NOWHERE : spot(found.x(), found.y());
  }

  private @Nullable Index near(float[] page, int at, double lat, double lon) {
    return at < 0 || Float.isNaN(page[at])
        ? finder.find(lat, lon)
        : finder.findNear(new Index(page[at], page[at + 1]), lat, lon);
  }

  private long spot(double x, double y) {
    if (x >= 0 && x <= lastColumn && y >= 0 && y <= lastRow) {
      return MeshPoint.of(MeshPoint.fixed(x), MeshPoint.fixed(y));
    }
    if (!(finder.cellsBeyondEdge(new Index(x, y)) <= 2 * MAX_ERROR_CELLS)) {
      return MeshPoint.NOWHERE;
    }
    return spot(Math.max(0, Math.min(lastColumn, x)), Math.max(0, Math.min(lastRow, y)));
  }

  private static float bilinear(float[] page, int at, float p, float q) {
    int above = at + STRIDE * CORNERS;
    float low = page[at] + p * (page[at + STRIDE] - page[at]);
    float high = page[above] + p * (page[above + STRIDE] - page[above]);
    return low + q * (high - low);
  }

  /** Two threads may fill the same page; they get the same numbers. */
  private float[] fill(int pageX, int pageY) {
    float[] page = new float[STRIDE * CORNERS * CORNERS];
    for (int j = 0, at = 0; j < CORNERS; j++) {
      for (int i = 0; i < CORNERS; i++, at += STRIDE) {
        int neighbour = at - STRIDE * (i > 0 ? 1 : CORNERS);
        Index found = near(page, neighbour, lat(pageY * PAGE + j), lon(pageX * PAGE + i));
        page[at] = found == null ? Float.NaN : (float) found.x();
        page[at + 1] = found == null ? Float.NaN : (float) found.y();
      }
    }
    for (int j = 0; j < PAGE; j++) {
      for (int i = 0; i < PAGE; i++) {
        int at = STRIDE * (j * CORNERS + i);
        page[at + 2] = kind(page, at, lat(pageY * PAGE + j + 0.5), lon(pageX * PAGE + i + 0.5));
      }
    }
    pages.set(pageY * pagesX + pageX, page);
    return page;
  }

  private float kind(float[] page, int at, double midLat, double midLon) {
    Index middle = near(page, at, midLat, midLon);
    if (middle != null) {
      double error =
          Math.hypot(
              bilinear(page, at, 0.5f, 0.5f) - middle.x(),
              bilinear(page, at + 1, 0.5f, 0.5f) - middle.y());
      if (error <= MAX_ERROR_CELLS) {
        return SMOOTH;
      }
    }
    boolean touchesMesh = middle != null && finder.cellsBeyondEdge(middle) < 1;
    for (int corner = 0; corner < 4; corner++) {
      int k = at + STRIDE * (corner % 2 + corner / 2 * CORNERS);
      touchesMesh |= finder.cellsBeyondEdge(new Index(page[k], page[k + 1])) < 0.5;
    }
    return touchesMesh ? ROUGH : EMPTY;
  }

  private double lon(double column) {
    return west + column / patchesPerLon;
  }

  private double lat(double row) {
    return Math.min(90, south + row / patchesPerLat);
  }
}
