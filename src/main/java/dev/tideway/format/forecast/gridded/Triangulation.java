package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.mesh.Faces;
import dev.tideway.format.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;
import org.locationtech.jts.triangulate.quadedge.LocateFailureException;
import org.locationtech.jts.triangulate.quadedge.QuadEdge;
import org.locationtech.jts.triangulate.quadedge.QuadEdgeSubdivision;
import org.locationtech.jts.triangulate.quadedge.Vertex;

/**
 * Delaunay triangles between points, less those that span a gap: where a model or a radar gives no
 * points, there is land or nothing is known.
 */
final class Triangulation {
  /**
   * A side this many times its corners' spacing spans a gap. A lattice's diagonal is 1.41 times.
   */
  private static final double GAP = 1.9;

  /** How many of the sides at a point are looked at to find the spacing there. */
  private static final int SHORTEST = 4;

  private Triangulation() {}

  /** The longitudes must run on across the antimeridian. */
  static Faces of(double[] lons, double[] lats) {
    QuadEdgeSubdivision delaunay = delaunay(lons, lats);
    double[] spacings = spacings(delaunay, lons.length);
    IntStream.Builder nodes = IntStream.builder();
    for (Object triangle : delaunay.getTriangleVertices(false)) {
      Coordinate[] at =
          Arrays.stream((Vertex[]) triangle).map(Vertex::getCoordinate).toArray(Coordinate[]::new);
      double longest =
          Math.max(at[0].distance(at[1]), Math.max(at[1].distance(at[2]), at[2].distance(at[0])));
      double spacing =
          Arrays.stream(at).mapToDouble(c -> spacings[number(c)]).sorted().toArray()[1];
      if (longest <= GAP * spacing) {
        Arrays.stream(at).forEach(corner -> nodes.add(number(corner)));
      }
    }
    return Faces.triangles(lons, lats, nodes.build().toArray());
  }

  private static QuadEdgeSubdivision delaunay(double[] lons, double[] lats) {
    double lonScale = Math.cos(Math.toRadians(Arrays.stream(lats).average().orElseThrow()));
    DelaunayTriangulationBuilder builder = new DelaunayTriangulationBuilder();
    builder.setSites(
        IntStream.range(0, lons.length)
            .mapToObj(k -> new Coordinate((lons[k] - lons[0]) * lonScale, lats[k] - lats[0], k))
            .toList());
    try {
      return builder.getSubdivision();
    } catch (LocateFailureException e) {
      throw new BadInputException("its points cannot be joined by triangles", e);
    }
  }

  /** A site carries its point's number as its height. */
  private static int number(Coordinate site) {
    return (int) site.z;
  }

  /**
   * At each point, its fourth shortest side, which is the cells' longer side even where they are
   * narrow. At a shore that side may already cross a bay, so the shorter ones bound it.
   */
  private static double[] spacings(QuadEdgeSubdivision delaunay, int points) {
    double[] lengths = new double[SHORTEST * points];
    Arrays.fill(lengths, Double.POSITIVE_INFINITY);
    for (Object found : delaunay.getPrimaryEdges(false)) {
      QuadEdge side = (QuadEdge) found;
      for (Vertex end : List.of(side.orig(), side.dest())) {
        int first = SHORTEST * number(end.getCoordinate());
        int last = first + SHORTEST - 1;
        lengths[last] = Math.min(lengths[last], side.getLength());
        Arrays.sort(lengths, first, last + 1);
      }
    }
    return IntStream.range(0, points)
        .map(point -> SHORTEST * point)
        .mapToDouble(
            at -> Math.min(lengths[at + 3], Math.min(1.5 * lengths[at + 2], 5 * lengths[at])))
        .toArray();
  }
}
