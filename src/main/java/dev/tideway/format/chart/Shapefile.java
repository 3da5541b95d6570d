package dev.tideway.format.chart;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.tideway.chart.PolygonLayer.Area;
import dev.tideway.chart.PolygonLayer.Kind;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * An ESRI shapefile of polygons. Only each shape's bounds are kept; its points are read when a tile
 * needs them, so the whole world's land can be one file.
 */
final class Shapefile {
  private static final int HEADER_BYTES = 100;
  private static final int RECORD_HEADER_BYTES = 8;
  private static final int NULL_SHAPE = 0;
  private static final Set<Integer> POLYGON_TYPES = Set.of(5, 15, 25);

  // Within a polygon's record.
  private static final int BOX_AT = 4;
  private static final int COUNTS_AT = 36;
  private static final int PARTS_AT = 44;

  private static final int MAX_POINTS_KEPT = 1_000_000;

  /** A record of the file. Its bounds are rounded outwards. */
  private record Shape(
      long at, Kind kind, double depthM, float west, float south, float east, float north) {
    boolean reaches(Envelope box) {
      return west <= box.getMaxX()
          && east >= box.getMinX()
          && south <= box.getMaxY()
          && north >= box.getMinY();
    }
  }

  private final Bytes bytes;
  private final Crs crs;
  private final List<Shape> shapes = new ArrayList<>();
  private final LoadingCache<Long, List<Polygon>> decoded =
      Caffeine.newBuilder()
          .maximumWeight(MAX_POINTS_KEPT)
          .weigher(
              (Long at, List<Polygon> polygons) ->
                  Math.min(
                      MAX_POINTS_KEPT / 2, polygons.stream().mapToInt(Polygon::getNumPoints).sum()))
          .executor(Runnable::run)
          .build(this::polygons);

  private Shapefile(Bytes bytes, Crs crs) {
    this.bytes = bytes;
    this.crs = crs;
  }

  /** The index beside a shapefile begins alike, but its first record is an offset, 50. */
  static boolean recognises(Bytes bytes) {
    return bytes.hasAt(0, "\0\0\047\012") && !bytes.hasAt(HEADER_BYTES, "\0\0\0\062");
  }

  static ChartFile read(ChartInput input) {
    Shapefile file = new Shapefile(input.content(), input.statedCrs().orElse(Crs.DEGREES));
    VectorChart chart = new VectorChart(input);
    file.index(chart, input.companions().apply("dbf").map(DbfTable::new));
    return chart.finish("shapefile, " + file.crs, file::within, null);
  }

  private void index(VectorChart chart, Optional<DbfTable> table) {
    long end = 2 * Integer.toUnsignedLong(bytes.slice(0, HEADER_BYTES).getInt(24));
    int row = 0;
    for (long at = HEADER_BYTES; at < end; row++) {
      ByteBuffer record = record(at);
      int type = record.limit() < 4 ? -1 : record.getInt(0);
      if (type != NULL_SHAPE && !(table.isPresent() && table.get().isDeleted(row))) {
        Map<String, String> properties = table.isPresent() ? table.get().row(row) : Map.of();
        if (!POLYGON_TYPES.contains(type)) {
          throw new BadInputException(
              "it holds lines or points, which have no inside; use polygons of land or water");
        }
        add(chart, at, record, properties);
      }
      at += RECORD_HEADER_BYTES + record.limit();
    }
  }

  private ByteBuffer record(long at) {
    long length = 2 * Integer.toUnsignedLong(bytes.slice(at, RECORD_HEADER_BYTES).getInt(4));
    if (length > Bytes.MAX_SLICE) {
      throw damaged(at);
    }
    return bytes.slice(at + RECORD_HEADER_BYTES, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void add(VectorChart chart, long at, ByteBuffer record, Map<String, String> properties) {
    int[] starts = partStarts(at, record);
    FeatureClass meaning = chart.classOf(properties);
    if (meaning == FeatureClass.ZONE) {
      polygons(at).forEach(polygon -> chart.addZone(polygon, properties));
    } else if (meaning != FeatureClass.OTHER && starts.length > 1) {
      Envelope box =
          crs.toDegrees(
              new Envelope(
                  record.getDouble(BOX_AT),
                  record.getDouble(BOX_AT + 16),
                  record.getDouble(BOX_AT + 8),
                  record.getDouble(BOX_AT + 24)));
      double depthM = meaning == FeatureClass.WATER ? FeatureClass.depthM(properties) : Double.NaN;
      chart.count(meaning.kind(), box, depthM);
      shapes.add(
          new Shape(
              at,
              meaning.kind(),
              depthM,
              Math.nextDown((float) box.getMinX()),
              Math.nextDown((float) box.getMinY()),
              Math.nextUp((float) box.getMaxX()),
              Math.nextUp((float) box.getMaxY())));
    }
  }

  /** Where each ring's points begin, and then how many there are in all. */
  private static int[] partStarts(long at, ByteBuffer record) {
    int parts = record.limit() < PARTS_AT ? -1 : record.getInt(COUNTS_AT);
    int points = parts < 0 ? -1 : record.getInt(COUNTS_AT + 4);
    if (points < 0 || PARTS_AT + 4L * parts + 16L * points > record.limit()) {
      throw damaged(at);
    }
    int[] starts = new int[parts + 1];
    Arrays.setAll(starts, part -> part == parts ? points : record.getInt(PARTS_AT + 4 * part));
    for (int part = 0; part < parts; part++) {
      if (starts[part] < 0 || starts[part] > starts[part + 1]) {
        throw damaged(at);
      }
    }
    return starts;
  }

  private static BadInputException damaged(long at) {
    return new BadInputException("it is damaged in the shape at byte %,d".formatted(at));
  }

  private List<Area> within(Envelope box) {
    List<Area> areas = new ArrayList<>();
    for (Shape shape : shapes) {
      if (shape.reaches(box)) {
        decoded.get(shape.at).forEach(part -> areas.add(new Area(shape.kind, part, shape.depthM)));
      }
    }
    return areas;
  }

  private List<Polygon> polygons(long at) {
    ByteBuffer record = record(at);
    int[] starts = partStarts(at, record);
    int pointsAt = PARTS_AT + 4 * (starts.length - 1);
    List<LinearRing> rings = new ArrayList<>();
    for (int part = 0; part + 1 < starts.length; part++) {
      CoordinateList ring = new CoordinateList();
      for (int k = pointsAt + 16 * starts[part]; k < pointsAt + 16 * starts[part + 1]; k += 16) {
        ring.add(crs.toDegrees(record.getDouble(k), record.getDouble(k + 8)), false);
      }
      ring.closeRing();
      if (ring.size() > 3) {
        rings.add(VectorChart.GEOMETRY.createLinearRing(ring.toCoordinateArray()));
      }
    }
    return nested(rings);
  }

  /**
   * A shell runs clockwise. A ring that does not is a hole in the smallest shell round it, if any.
   */
  private static List<Polygon> nested(List<LinearRing> rings) {
    List<LinearRing> shells = new ArrayList<>();
    IdentityHashMap<LinearRing, List<LinearRing>> holes = new IdentityHashMap<>();
    rings.sort(Comparator.comparingDouble(ring -> -ring.getEnvelopeInternal().getArea()));
    for (LinearRing ring : rings) {
      int shell = Orientation.isCCW(ring.getCoordinates()) ? shells.size() - 1 : -1;
      while (shell >= 0 && !surrounds(shells.get(shell), ring)) {
        shell--;
      }
      if (shell < 0) {
        shells.add(ring);
      } else {
        holes.computeIfAbsent(shells.get(shell), unused -> new ArrayList<>()).add(ring);
      }
    }
    return shells.stream()
        .map(
            shell ->
                VectorChart.GEOMETRY.createPolygon(
                    shell, holes.getOrDefault(shell, List.of()).toArray(LinearRing[]::new)))
        .toList();
  }

  private static boolean surrounds(LinearRing shell, LinearRing ring) {
    Coordinate[] outline = shell.getCoordinates();
    return shell.getEnvelopeInternal().covers(ring.getEnvelopeInternal())
        && PointLocation.isInRing(ring.getCoordinateN(0), outline)
        && PointLocation.isInRing(ring.getCoordinateN(1), outline);
  }
}
