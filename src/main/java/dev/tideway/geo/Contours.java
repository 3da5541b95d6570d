package dev.tideway.geo;

import dev.tideway.Internal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/**
 * Marching squares: the lines along which a raster passes through a level, in columns and rows. A
 * line stops at the raster's edge and beside a NaN; any other is a ring that ends where it began.
 */
@Internal
public final class Contours {
  private static final double TOLERANCE_CELLS = 0.25;
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  private final float[] values;
  private final int nx;
  private final double level;

  /** From crossing to crossing. Edge 2p runs east from point p, and edge 2p + 1 north. */
  private final Map<Integer, Integer> nextEdge = new LinkedHashMap<>();

  private Contours(float[] values, int nx, double level) {
    this.values = values;
    this.nx = nx;
    this.level = level;
  }

  public static List<Coordinate[]> of(float[] values, int nx, double level) {
    Contours contours = new Contours(values, nx, level);
    for (int row = 0; row + nx < values.length; row += nx) {
      for (int point = row; point < row + nx - 1; point++) {
        contours.crossSquare(point);
      }
    }
    return contours.lines();
  }

  /** Anticlockwise round the square, each way out of the high ground leads to the next way in. */
  private void crossSquare(int p) {
    int high = above(p) | above(p + 1) << 1 | above(p + nx + 1) << 2 | above(p + nx) << 3;
    if (high == 0
        || high == 15
        || Float.isNaN(values[p] + values[p + 1] + values[p + nx] + values[p + nx + 1])) {
      return;
    }
    int[] edges = {2 * p, 2 * (p + 1) + 1, 2 * (p + nx), 2 * p + 1};
    for (int side = 0; side < 4; side++) {
      if (isHigh(high, side) && !isHigh(high, side + 1)) {
        int in = side + 1;
        while (!isHigh(high, in + 1)) {
          in++;
        }
        nextEdge.put(edges[side], edges[in % 4]);
      }
    }
  }

  private int above(int point) {
    return values[point] >= level ? 1 : 0;
  }

  private static boolean isHigh(int corners, int corner) {
    return ((corners >> (corner % 4)) & 1) == 1;
  }

  private List<Coordinate[]> lines() {
    Set<Integer> ledTo = new HashSet<>(nextEdge.values());
    List<Integer> starts = new ArrayList<>(nextEdge.keySet());
    // Open lines go first, so that none is entered in its middle.
    starts.sort((a, b) -> Boolean.compare(ledTo.contains(a), ledTo.contains(b)));
    List<Coordinate[]> lines = new ArrayList<>();
    for (int start : starts) {
      if (nextEdge.containsKey(start)) {
        lines.add(follow(start));
      }
    }
    return lines;
  }

  private Coordinate[] follow(int start) {
    List<Coordinate> line = new ArrayList<>();
    for (Integer edge = start; edge != null; edge = nextEdge.remove(edge)) {
      line.add(crossing(edge));
    }
    return DouglasPeuckerSimplifier.simplify(
            GEOMETRY.createLineString(line.toArray(Coordinate[]::new)), TOLERANCE_CELLS)
        .getCoordinates();
  }

  private Coordinate crossing(int edge) {
    int point = edge / 2;
    boolean north = edge % 2 == 1;
    double share = (level - values[point]) / (values[point + (north ? nx : 1)] - values[point]);
    int i = point % nx;
    int j = point / nx;
    return north ? new Coordinate(i, j + share) : new Coordinate(i + share, j);
  }
}
