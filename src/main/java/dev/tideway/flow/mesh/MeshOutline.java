package dev.tideway.flow.mesh;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.BitSet;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Tells the land around an unstructured mesh from the sea beyond it. Files seldom say which parts
 * of the boundary are open, but those run straight or bulge outwards, while a coast bends inwards.
 * So what the mesh leaves out is land if it lies well within the mesh's convex hull.
 */
final class MeshOutline {
  /** An open boundary may sag inwards by this share of the mesh's shorter side. */
  private static final double SAG = 0.02;

  private final double west;
  private final double lonScale;

  /** For each side, a, b and c such that ax + by is at most c inside. */
  private final double[] sides;

  MeshOutline(double[] lons, double[] lats, BitSet nodes, GeoBox bounds) {
    west = bounds.west();
    lonScale = Math.cos(Math.toRadians(bounds.centre().lat()));
    double margin = SAG * Math.min(lonScale * bounds.widthDeg(), bounds.heightDeg());
    Coordinate[] points =
        nodes.stream()
            .mapToObj(k -> new Coordinate(x(lons[k]), lats[k]))
            .toArray(Coordinate[]::new);
    Coordinate[] ring =
        DouglasPeuckerSimplifier.simplify(
                new ConvexHull(points, new GeometryFactory()).getConvexHull(), margin / 4)
            .getCoordinates();
    double outwards = ring.length > 3 && Orientation.isCCW(ring) ? 1 : -1;
    sides = new double[3 * Math.max(0, ring.length - 1)];
    for (int k = 0; k < ring.length - 1; k++) {
      double scale = outwards / ring[k].distance(ring[k + 1]);
      sides[3 * k] = scale * (ring[k + 1].y - ring[k].y);
      sides[3 * k + 1] = scale * (ring[k].x - ring[k + 1].x);
      sides[3 * k + 2] = sides[3 * k] * ring[k].x + sides[3 * k + 1] * ring[k].y - margin;
    }
  }

  private double x(double lon) {
    // The westernmost node must not wrap round by a rounding error.
    return lonScale * Earth.wrapTurn(lon - west + 1e-9);
  }

  boolean encloses(double lat, double lon) {
    double x = x(lon);
    for (int k = 0; k < sides.length; k += 3) {
      if (!(sides[k] * x + sides[k + 1] * lat <= sides[k + 2])) {
        return false;
      }
    }
    return sides.length > 0;
  }
}
