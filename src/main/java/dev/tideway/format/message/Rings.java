package dev.tideway.format.message;

import dev.tideway.Internal;
import dev.tideway.format.text.Numbers;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/**
 * Makes a ring's longitudes continuous. An edge from 179 to -179 is drawn by people to cross the
 * date line, while one from -180 to 180 bounds a band around the globe.
 */
@Internal
public final class Rings {
  private static final int CIRCLE_SIDES = 48;

  /** An edge that spans at least this is taken the short way; one over half a turn is in doubt. */
  private static final double SURE_JUMP_DEG = 270;

  private Rings() {}

  /** The ring, closed if it was left open, and running on past 180 if it crosses the date line. */
  public static Coordinate[] closed(List<Coordinate> corners) {
    List<Coordinate> ring = new ArrayList<>(corners);
    if (!ring.isEmpty() && !ring.get(0).equals2D(ring.get(ring.size() - 1))) {
      ring.add(ring.get(0).copy());
    }
    if (ring.size() < 4) {
      throw new IllegalArgumentException("a ring needs at least three corners");
    }
    Coordinate[] joined = new Coordinate[ring.size()];
    joined[0] = ring.get(0).copy();
    long turns = 0;
    boolean spansGlobe = false;
    boolean hasWidth = false;
    for (int k = 1; k < joined.length; k++) {
      turns += turnsBetween(ring.get(k - 1).x, ring.get(k).x);
      spansGlobe |= Math.abs(ring.get(k).x - ring.get(k - 1).x) == 360;
      joined[k] = new Coordinate(ring.get(k).x - 360.0 * turns, ring.get(k).y);
      hasWidth |= joined[k].x != joined[0].x;
    }
    if (spansGlobe && (turns != 0 || !hasWidth || !joinsAtSeam(ring))) {
      return ring.toArray(Coordinate[]::new);
    }
    if (turns != 0) {
      throw new IllegalArgumentException(
          "the ring circles a pole; draw it from longitude -180 to 180 and back along the pole");
    }
    return joined;
  }

  /** A ring whose sides touch a circle from outside. */
  public static Coordinate[] circle(Coordinate middle, double radiusM) {
    if (!(radiusM >= 1 && radiusM <= 500_000)) {
      throw new IllegalArgumentException("a Point is a zone only with a radiusM from 1 to 500000");
    }
    List<Coordinate> corners = new ArrayList<>();
    for (int k = 0; k < CIRCLE_SIDES; k++) {
      Velocity reach =
          Velocity.onHeading(360.0 * k / CIRCLE_SIDES, radiusM / Math.cos(Math.PI / CIRCLE_SIDES));
      Position corner = new Position(middle.y, middle.x).moved(reach.eastMps(), reach.northMps());
      corners.add(new Coordinate(corner.lon(), corner.lat()));
    }
    return closed(corners);
  }

  /**
   * Whether the ring steps over the seam, as 179, 180, -180, -179 does. A box around the globe
   * instead turns along the seam at both ends of its long edge.
   */
  private static boolean joinsAtSeam(List<Coordinate> ring) {
    int corners = ring.size() - 1;
    for (int k = 0; k < corners; k++) {
      double from = ring.get(k).x;
      double to = ring.get(k + 1).x;
      if (Math.abs(to - from) == 360
          && ring.get((k + corners - 1) % corners).x == from
          && ring.get((k + 2) % corners).x == to) {
        return false;
      }
    }
    return true;
  }

  private static long turnsBetween(double from, double to) {
    double span = Math.abs(to - from);
    if (span > 180 && span < SURE_JUMP_DEG) {
      throw new IllegalArgumentException(
          "the edge from longitude %s to %s could go either way round; add a corner along it"
              .formatted(Numbers.plain(from), Numbers.plain(to)));
    }
    return span <= 180 ? 0 : Math.round((to - from) / 360);
  }

  /** Shifts a ring by whole turns, so that it starts less than one turn east of a longitude. */
  public static void moveEastOf(Coordinate[] ring, double west) {
    double shift = 360 * Math.floor((ring[0].x - west) / 360);
    for (Coordinate corner : ring) {
      corner.setX(corner.x - shift);
    }
  }
}
