package dev.tideway.flow.mesh;

import dev.tideway.flow.Mesh;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Finds the fractional column and row of a place on a curvilinear mesh, exactly: a tree of blocks
 * of cells gives a start, and Newton's method on each cell's bilinear map walks from there.
 */
final class CellFinder {
  /** How many cells beyond the edge an index is still extrapolated. */
  private static final double REACH = 2.5;

  private static final int BLOCK = 8;
  private static final int MAX_ITERATIONS = 16;

  /** Nearer to a pole than this, lon/lat is too bent to serve as a plane. */
  private static final double POLAR_LAT = 80;

  private record Block(int i0, int j0, int i1, int j1, boolean hasHoles) {}

  /** A fractional column and row, which may lie a little beyond the mesh. */
  record Index(double x, double y) {}

  private final Mesh mesh;
  private final STRtree blocks = new STRtree();
  private final List<GeoBox> boxes = new ArrayList<>();

  CellFinder(Mesh mesh) {
    this.mesh = mesh;
    for (int j = 0; j < mesh.ny() - 1; j += BLOCK) {
      for (int i = 0; i < mesh.nx() - 1; i += BLOCK) {
        addBlock(i, j, Math.min(i + BLOCK, mesh.nx() - 1), Math.min(j + BLOCK, mesh.ny() - 1));
      }
    }
    blocks.build();
  }

  private void addBlock(int i0, int j0, int i1, int j1) {
    Envelope box = new Envelope();
    boolean hasHoles = false;
    for (int j = j0; j <= j1; j++) {
      for (int i = i0; i <= i1; i++) {
        double lon = mesh.lon(i, j);
        if (Double.isFinite(lon + mesh.lat(i, j))) {
          double near = box.isNull() ? 0 : (box.getMinX() + box.getMaxX()) / 2;
          box.expandToInclude(near + Earth.wrapLon(lon - near), mesh.lat(i, j));
        } else {
          hasHoles = true;
        }
      }
    }
    if (box.isNull()) {
      return;
    }
    if (box.getWidth() > 170 && Math.max(box.getMaxY(), -box.getMinY()) > 60) {
      box.init(-180, 180, box.getMinY(), box.getMaxY());
      box.expandToInclude(0, Math.copySign(90, box.getMaxY()));
    }
    boxes.add(new GeoBox(box.getMinY(), box.getMinX(), box.getMaxY(), box.getMaxX()));
    double margin = REACH / Math.min(i1 - i0, j1 - j0);
    box.expandBy(margin * box.getWidth(), margin * box.getHeight());
    blocks.insert(box, new Block(i0, j0, i1, j1, hasHoles));
  }

  /** A box around all nodes. Call it once: it lets go of what it is made from. */
  GeoBox bounds() {
    GeoBox all = boxes.stream().reduce(GeoBox::union).orElseThrow();
    boxes.clear();
    return all;
  }

  /** The index of a place inside the mesh or near its edge; otherwise null. */
  @Nullable Index find(double lat, double lon) {
    Index nearEdge = null;
    for (int turn = -1; turn <= 1; turn++) {
      double x = Earth.wrapLon(lon) + 360 * turn;
      for (Object candidate : blocks.query(new Envelope(x, x, lat, lat))) {
        Index found = search((Block) candidate, lat, lon);
        if (found != null && cellsBeyondEdge(found) == 0) {
          return found;
        }
        if (found != null
            && (nearEdge == null || cellsBeyondEdge(found) < cellsBeyondEdge(nearEdge))) {
          nearEdge = found;
        }
      }
    }
    return nearEdge;
  }

  /** As {@link #find}, and quicker for a place near a known index. */
  @Nullable Index findNear(Index start, double lat, double lon) {
    Index found = walk(start.x(), start.y(), lat, lon);
    return found != null && cellsBeyondEdge(found) == 0 ? found : find(lat, lon);
  }

  double cellsBeyondEdge(Index index) {
    double beyondX = Math.max(-index.x(), index.x() - (mesh.nx() - 1));
    double beyondY = Math.max(-index.y(), index.y() - (mesh.ny() - 1));
    return Math.max(0, Math.max(beyondX, beyondY));
  }

  private @Nullable Index search(Block block, double lat, double lon) {
    Index found = walk((block.i0 + block.i1) / 2.0, (block.j0 + block.j1) / 2.0, lat, lon);
    for (int j = block.j0; block.hasHoles && found == null && j < block.j1; j++) {
      for (int i = block.i0; found == null && i < block.i1; i++) {
        found = walk(i + 0.5, j + 0.5, lat, lon);
      }
    }
    return found;
  }

  private @Nullable Index walk(double startX, double startY, double lat, double lon) {
    double x = startX;
    double y = startY;
    double[] a = new double[4];
    double[] b = new double[4];
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      int i = Math.max(0, Math.min(mesh.nx() - 2, (int) x));
      int j = Math.max(0, Math.min(mesh.ny() - 2, (int) y));
      cornersAround(i, j, lat, lon, a, b);
      double p = x - i;
      double q = y - j;
      double twistA = a[3] - a[2] - a[1] + a[0];
      double twistB = b[3] - b[2] - b[1] + b[0];
      double daDp = a[1] - a[0] + q * twistA;
      double dbDp = b[1] - b[0] + q * twistB;
      double daDq = a[2] - a[0] + p * twistA;
      double dbDq = b[2] - b[0] + p * twistB;
      double missA = a[0] + p * daDp + q * (a[2] - a[0]);
      double missB = b[0] + p * dbDp + q * (b[2] - b[0]);
      double determinant = daDp * dbDq - daDq * dbDp;
      double stepX = (missB * daDq - missA * dbDq) / determinant;
      double stepY = (missA * dbDp - missB * daDp) / determinant;
      if (!Double.isFinite(stepX + stepY)) {
        return null;
      }
      double size = Math.max(Math.abs(stepX), Math.abs(stepY));
      double damping = Math.min(1, BLOCK / size);
      x += damping * stepX;
      y += damping * stepY;
      Index reached = new Index(x, y);
      if (cellsBeyondEdge(reached) > REACH + (size < 1e-3 ? 0 : 2)) {
        return null;
      }
      if (size < 1e-3) {
        return reached;
      }
    }
    return null;
  }

  /** The corners of a cell on a plane whose origin is the place sought. */
  private void cornersAround(int i, int j, double lat, double lon, double[] a, double[] b) {
    for (int corner = 0; corner < 4; corner++) {
      double cornerLat = mesh.lat(i + corner % 2, j + corner / 2);
      double dLon = Earth.wrapLon(mesh.lon(i + corner % 2, j + corner / 2) - lon);
      if (Math.abs(lat) < POLAR_LAT) {
        a[corner] = dLon;
        b[corner] = cornerLat - lat;
      } else {
        double fromPole = 90 - Math.signum(lat) * cornerLat;
        a[corner] = fromPole * Math.sin(Math.toRadians(dLon));
        b[corner] = fromPole * Math.cos(Math.toRadians(dLon)) - (90 - Math.abs(lat));
      }
    }
  }
}
