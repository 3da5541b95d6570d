package dev.tideway.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A part of one {@link Tile}: what lies inside an odd number of closed rings. Their edges are
 * sorted into square buckets, so that a question about a place looks at a few edges or at none.
 */
final class TileArea {
  static final TileArea NOTHING = new TileArea(List.of());
  static final TileArea ALL = new TileArea(List.of(new float[] {0, 0, 1, 0, 1, 1, 0, 1, 0, 0}));

  private static final int MAX_BUCKETS_A_SIDE = 512;

  /** Two tiles that differ along less of their border than this differ only by rounding. */
  private static final double LEAST_SEAM = 1e-6;

  // Where in each bucket its reference point lies: off every line that round numbers could draw.
  private static final double REFERENCE_X = 0.5 + Math.PI / 1000;
  private static final double REFERENCE_Y = 0.5 + Math.E / 1000;

  /** Hears of a straight edge. */
  interface EdgeVisitor {
    void visit(double x0, double y0, double x1, double y1);
  }

  /** Looks for the nearest edge, and so has no use for squares beyond the best so far. */
  interface NearestEdge extends EdgeVisitor {
    double x();

    double y();

    boolean mayImprove(double west, double south, double size);
  }

  /** The x and y of each ring's points in turn. An edge is named by the index of its first x. */
  private final float[] points;

  private final int[] ringStarts;

  /**
   * For each side of the tile (west, south, east, north): where along it the area starts or ends.
   */
  private final float[][] borders = new float[4][];

  private final int side;
  private final int[] bucketStarts;
  private final int[] bucketEdges;
  private final boolean[] referenceInside;

  /**
   * A quadtree of the squares that hold an edge. The root is 1, and n has children 4n to 4n + 3.
   */
  private final boolean[] occupied;

  /** Makes the area from rings of x and y in turn, each ending on its first point. */
  private TileArea(List<float[]> rings) {
    ringStarts = new int[rings.size() + 1];
    for (int r = 0; r < rings.size(); r++) {
      ringStarts[r + 1] = ringStarts[r] + rings.get(r).length;
    }
    points = new float[ringStarts[rings.size()]];
    for (int r = 0; r < rings.size(); r++) {
      System.arraycopy(rings.get(r), 0, points, ringStarts[r], rings.get(r).length);
    }
    side = Math.min(MAX_BUCKETS_A_SIDE, Integer.highestOneBit(1 + (int) Math.sqrt(points.length)));
    bucketStarts = new int[side * side + 1];
    referenceInside = new boolean[side * side];
    bucketEdges = fillBuckets();
    locateReferences();
    Arrays.setAll(borders, this::border);
    occupied = new boolean[2 * side * side];
    markOccupied(1, 0, 0, side);
  }

  static TileArea of(List<float[]> rings) {
    if (rings.isEmpty()) {
      return NOTHING;
    }
    return isAll(rings) ? ALL : new TileArea(rings);
  }

  static boolean isAll(List<float[]> rings) {
    return rings.size() == 1 && Arrays.equals(rings.get(0), ALL.points);
  }

  private int[] fillBuckets() {
    forEachEdge(edge -> forEachBucket(edge, bucket -> bucketStarts[bucket]++));
    for (int bucket = 1; bucket < bucketStarts.length; bucket++) {
      bucketStarts[bucket] += bucketStarts[bucket - 1];
    }
    int[] edges = new int[bucketStarts[side * side]];
    forEachEdge(edge -> forEachBucket(edge, bucket -> edges[--bucketStarts[bucket]] = edge));
    return edges;
  }

  private void forEachBucket(int edge, IntConsumer action) {
    if (!isOnBorder(edge)) {
      Supercover.visit(
          points[edge] * (double) side,
          points[edge + 1] * (double) side,
          points[edge + 2] * (double) side,
          points[edge + 3] * (double) side,
          side,
          side,
          action);
    }
  }

  /** Counts the edges that each row of reference points crosses, from the west. */
  private void locateReferences() {
    forEachEdge(
        edge -> {
          double x0 = points[edge] * (double) side - REFERENCE_X;
          double y0 = points[edge + 1] * (double) side - REFERENCE_Y;
          double x1 = points[edge + 2] * (double) side - REFERENCE_X;
          double y1 = points[edge + 3] * (double) side - REFERENCE_Y;
          for (int row = (int) Math.ceil(Math.min(y0, y1)); row < Math.max(y0, y1); row++) {
            int column = (int) Math.ceil(x0 + (row - y0) / (y1 - y0) * (x1 - x0));
            if (column < side) {
              referenceInside[row * side + column] ^= true;
            }
          }
        });
    for (int bucket = 0; bucket < side * side; bucket++) {
      if (bucket % side > 0) {
        referenceInside[bucket] ^= referenceInside[bucket - 1];
      }
    }
  }

  private float[] border(int tileSide) {
    int across = tileSide % 2;
    int at = tileSide / 2;
    List<Float> ends = new ArrayList<>();
    forEachEdge(
        edge -> {
          if (points[edge + across] == at && points[edge + 2 + across] == at) {
            ends.add(points[edge + 1 - across]);
            ends.add(points[edge + 3 - across]);
          }
        });
    float[] sorted = new float[ends.size()];
    for (int k = 0; k < sorted.length; k++) {
      sorted[k] = ends.get(k);
    }
    Arrays.sort(sorted);
    return sorted;
  }

  /** Visits the shore that runs exactly along the west side (0) or the south side (1). */
  void forEachSeam(int tileSide, TileArea neighbour, EdgeVisitor visitor) {
    float[] own = borders[tileSide];
    float[] other = neighbour.borders[tileSide + 2];
    // Each end, of either, turns the two from agreeing to differing or back.
    float from = 0;
    for (int i = 0, j = 0; i < own.length || j < other.length; ) {
      float to = j == other.length || (i < own.length && own[i] < other[j]) ? own[i++] : other[j++];
      if ((i + j) % 2 == 0 && to - from > LEAST_SEAM) {
        visitor.visit(tileSide * from, (1 - tileSide) * from, tileSide * to, (1 - tileSide) * to);
      }
      from = to;
    }
  }

  private boolean markOccupied(int node, int column, int row, int size) {
    if (size == 1) {
      occupied[node] = bucketStarts[row * side + column] < bucketStarts[row * side + column + 1];
    }
    int half = size / 2;
    for (int child = 0; half > 0 && child < 4; child++) {
      occupied[node] |=
          markOccupied(
              4 * node + child, column + half * (child & 1), row + half * (child >> 1), half);
    }
    return occupied[node];
  }

  private void forEachEdge(IntConsumer action) {
    for (int r = 0; r + 1 < ringStarts.length; r++) {
      for (int edge = ringStarts[r]; edge + 2 < ringStarts[r + 1]; edge += 2) {
        action.accept(edge);
      }
    }
  }

  /**
   * An edge along the tile's border only closes a ring, unless {@link #forEachSeam} says otherwise.
   */
  private boolean isOnBorder(int edge) {
    return isOnBorder(points[edge], points[edge + 2])
        || isOnBorder(points[edge + 1], points[edge + 3]);
  }

  private static boolean isOnBorder(float from, float to) {
    return from == to && (from == 0 || from == 1);
  }

  /** Whether it has no edge inside the tile, and so is all of the tile or nothing. */
  boolean isUniform() {
    return bucketEdges.length == 0;
  }

  boolean contains(double x, double y) {
    int column = bucketOf(x);
    int row = bucketOf(y);
    int bucket = row * side + column;
    boolean inside = referenceInside[bucket];
    int end = bucketStarts[bucket + 1];
    if (bucketStarts[bucket] == end) {
      return inside;
    }
    double fromX = (column + REFERENCE_X) / side;
    double fromY = (row + REFERENCE_Y) / side;
    double toX = offBorder(x);
    double toY = offBorder(y);
    for (int k = bucketStarts[bucket]; k < end; k++) {
      inside ^= crosses(bucketEdges[k], fromX, fromY, toX, toY);
    }
    return inside;
  }

  /** A place on the border is taken from just inside, where the rings' ends do not matter. */
  private static double offBorder(double coordinate) {
    return coordinate < 1e-12 ? 1e-12 : coordinate > 1 - 1e-12 ? 1 - 1e-12 : coordinate;
  }

  private int bucketOf(double coordinate) {
    return Math.max(0, Math.min(side - 1, (int) (coordinate * side)));
  }

  /** A point that two edges share counts as right of a line through it, so it is crossed once. */
  private boolean crosses(int edge, double x0, double y0, double x1, double y1) {
    double ax = points[edge];
    double ay = points[edge + 1];
    double bx = points[edge + 2];
    double by = points[edge + 3];
    return isLeft(x0, y0, x1, y1, ax, ay) != isLeft(x0, y0, x1, y1, bx, by)
        && isLeft(ax, ay, bx, by, x0, y0) != isLeft(ax, ay, bx, by, x1, y1);
  }

  private static boolean isLeft(double x0, double y0, double x1, double y1, double x, double y) {
    return (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0);
  }

  /** Whether any of a segment is in the area. Both its ends must be in the tile. */
  boolean touches(double x0, double y0, double x1, double y1) {
    if (contains(x0, y0) || contains(x1, y1)) {
      return true;
    }
    return !isUniform()
        && Supercover.anyMatch(
            x0 * side,
            y0 * side,
            x1 * side,
            y1 * side,
            side,
            side,
            bucket -> {
              for (int k = bucketStarts[bucket]; k < bucketStarts[bucket + 1]; k++) {
                if (crosses(
                    bucketEdges[k], offBorder(x0), offBorder(y0), offBorder(x1), offBorder(y1))) {
                  return true;
                }
              }
              return false;
            });
  }

  /** Visits the edges inside the tile that touch a box, and some near it, at least once each. */
  void forEachEdgeNear(double west, double south, double east, double north, EdgeVisitor visitor) {
    for (int row = bucketOf(south); row <= bucketOf(north); row++) {
      visitBuckets(row * side + bucketOf(west), row * side + bucketOf(east), visitor);
    }
  }

  /** Visits the edges that may be nearest, by branch and bound. */
  void search(NearestEdge search) {
    if (occupied[1]) {
      search(search, 1, 0, 0, side);
    }
  }

  private void search(NearestEdge search, int node, int column, int row, int size) {
    if (size == 1) {
      visitBuckets(row * side + column, row * side + column, search);
      return;
    }
    int half = size / 2;
    double unit = 1.0 / side;
    int nearest =
        (search.x() < (column + half) * unit ? 0 : 1) + (search.y() < (row + half) * unit ? 0 : 2);
    for (int k = 0; k < 4; k++) {
      int child = nearest ^ k;
      int i = column + half * (child & 1);
      int j = row + half * (child >> 1);
      if (occupied[4 * node + child] && search.mayImprove(i * unit, j * unit, half * unit)) {
        search(search, 4 * node + child, i, j, half);
      }
    }
  }

  private void visitBuckets(int first, int last, EdgeVisitor visitor) {
    for (int k = bucketStarts[first]; k < bucketStarts[last + 1]; k++) {
      int edge = bucketEdges[k];
      visitor.visit(points[edge], points[edge + 1], points[edge + 2], points[edge + 3]);
    }
  }

  List<float[]> rings() {
    List<float[]> rings = new ArrayList<>();
    for (int r = 0; r + 1 < ringStarts.length; r++) {
      rings.add(Arrays.copyOfRange(points, ringStarts[r], ringStarts[r + 1]));
    }
    return rings;
  }

  long bytes() {
    return 4L * (points.length + ringStarts.length + bucketEdges.length) + 7L * side * side;
  }
}
