package dev.tideway.chart;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.overlayng.RingClipper;
import org.locationtech.jts.operation.polygonize.Polygonizer;

/** Polygons in a tile's own coordinates, as JTS needs them to lay one chart over another. */
final class TileGeometry {
  static final GeometryFactory FACTORY = new GeometryFactory();
  static final Geometry NOTHING = FACTORY.createMultiPolygon();

  private static final Envelope SQUARE = new Envelope(0, 1, 0, 1);

  private TileGeometry() {}

  /** The part of a polygon in lon/lat that is in a tile. The polygon need not be valid. */
  static Geometry clip(Polygon polygon, double west, double south) {
    // Cutting roughly first spares the mending of a whole continent for one tile of it.
    RingClipper near =
        new RingClipper(new Envelope(west - 0.01, west + 1.01, south - 0.01, south + 1.01));
    LinearRing[] holes = new LinearRing[polygon.getNumInteriorRing()];
    for (int k = 0; k < holes.length; k++) {
      holes[k] = clip(polygon.getInteriorRingN(k), near);
    }
    LinearRing shell = clip(polygon.getExteriorRing(), near);
    if (shell.isEmpty()) {
      return NOTHING;
    }
    Geometry part =
        AffineTransformation.translationInstance(-west, -south)
            .transform(FACTORY.createPolygon(shell, holes));
    return inTile(part.isValid() ? part : GeometryFixer.fix(part));
  }

  private static LinearRing clip(LinearRing ring, RingClipper clipper) {
    Coordinate[] points = clipper.clip(ring.getCoordinates());
    return points.length < 4 ? FACTORY.createLinearRing() : FACTORY.createLinearRing(points);
  }

  static Geometry inTile(Geometry area) {
    return SQUARE.covers(area.getEnvelopeInternal())
        ? area
        : intersection(area, FACTORY.toGeometry(SQUARE));
  }

  static Geometry union(Collection<Geometry> areas) {
    return areas.isEmpty() ? NOTHING : polygonal(OverlayNGRobust.union(areas, FACTORY));
  }

  static Geometry union(Geometry a, Geometry b) {
    if (b.isEmpty() || surrounds(a, b)) {
      return a;
    }
    return a.isEmpty() ? b : polygonal(OverlayNGRobust.overlay(a, b, OverlayNG.UNION));
  }

  static Geometry difference(Geometry a, Geometry b) {
    if (a.isEmpty() || surrounds(b, a)) {
      return NOTHING;
    }
    return b.isEmpty() ? a : polygonal(OverlayNGRobust.overlay(a, b, OverlayNG.DIFFERENCE));
  }

  /** A chart's coverage is mostly a rectangle round all its land, which spares an overlay. */
  private static boolean surrounds(Geometry box, Geometry area) {
    return box.getNumGeometries() == 1
        && box.getGeometryN(0).isRectangle()
        && box.getEnvelopeInternal().covers(area.getEnvelopeInternal());
  }

  static Geometry intersection(Geometry a, Geometry b) {
    return polygonal(OverlayNGRobust.overlay(a, b, OverlayNG.INTERSECTION));
  }

  /** Without the lines and points that are left where two areas only touch. */
  private static Geometry polygonal(Geometry geometry) {
    return FACTORY.createMultiPolygon(polygons(geometry).toArray(Polygon[]::new));
  }

  private static List<Polygon> polygons(Geometry geometry) {
    List<Polygon> polygons = new ArrayList<>();
    PolygonExtracter.getPolygons(geometry, polygons);
    polygons.removeIf(Polygon::isEmpty);
    return polygons;
  }

  /** Of the faces between lines that meet only at their ends, those whose inside passes a test. */
  static List<Geometry> faces(Geometry lines, Predicate<Coordinate> test) {
    Polygonizer polygonizer = new Polygonizer();
    polygonizer.setCheckRingsValid(false);
    polygonizer.add(lines);
    List<Geometry> faces = new ArrayList<>(polygons(polygonizer.getGeometry()));
    faces.removeIf(face -> !test.test(face.getInteriorPoint().getCoordinate()));
    return faces;
  }

  static Geometry of(TileArea area) {
    List<LineString> rings = new ArrayList<>();
    for (float[] ring : area.rings()) {
      Coordinate[] points = new Coordinate[ring.length / 2];
      for (int k = 0; k < points.length; k++) {
        points[k] = new Coordinate(ring[2 * k], ring[2 * k + 1]);
      }
      rings.add(FACTORY.createLineString(points));
    }
    if (rings.isEmpty()) {
      return NOTHING;
    }
    Geometry noded = OverlayNGRobust.union(FACTORY.buildGeometry(rings));
    List<Geometry> faces = faces(noded, inside -> area.contains(inside.x, inside.y));
    Geometry all = polygonal(FACTORY.buildGeometry(faces));
    return all.isValid() ? all : union(faces);
  }

  static TileArea toArea(Geometry geometry) {
    List<float[]> rings = new ArrayList<>();
    for (Polygon polygon : polygons(geometry)) {
      rings.add(flat(polygon.getExteriorRing()));
      for (int k = 0; k < polygon.getNumInteriorRing(); k++) {
        rings.add(flat(polygon.getInteriorRingN(k)));
      }
    }
    return TileArea.of(rings);
  }

  private static float[] flat(LinearRing ring) {
    float[] points = new float[2 * ring.getNumPoints()];
    for (int k = 0; k < ring.getNumPoints(); k++) {
      points[2 * k] = ontoBorder(ring.getCoordinateN(k).x);
      points[2 * k + 1] = ontoBorder(ring.getCoordinateN(k).y);
    }
    return points;
  }

  /** A cut along the border may miss it by a rounding error, and would then pass for a shore. */
  private static float ontoBorder(double coordinate) {
    return coordinate < 1e-7 ? 0 : coordinate > 1 - 1e-7 ? 1 : (float) coordinate;
  }
}
