package dev.tideway.format.message;

import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Zone;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * Reads zones from GeoJSON: a geometry, a feature, a collection of either, or an array of those.
 * Whatever has no area is refused, for a zone that was passed over would be sailed through.
 */
final class ZoneReader {
  static final int MAX_ZONES = 1000;
  static final int MAX_VERTICES = 50_000;

  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  /** What a feature hands down to its geometry. */
  private record Properties(@Nullable Instant from, @Nullable Instant to, double radiusM) {
    static final Properties NONE = new Properties(null, null, 0);

    Properties overriddenBy(JsonValue object) {
      return new Properties(
          object.get("from").optional(JsonValue::typedTime).orElse(from),
          object.get("to").optional(JsonValue::typedTime).orElse(to),
          object.get("radiusM").number(radiusM));
    }
  }

  private final List<Zone> zones = new ArrayList<>();
  private int vertices;

  private ZoneReader() {}

  static List<Zone> read(JsonValue avoid) {
    ZoneReader reader = new ZoneReader();
    if (avoid.isPresent()) {
      reader.add(avoid, Properties.NONE);
    }
    return reader.zones;
  }

  private void add(JsonValue item, Properties inherited) {
    if (item.isArray()) {
      item.items().forEach(each -> add(each, inherited));
      return;
    }
    if (!item.isObject()) {
      throw item.isNot("GeoJSON, such as {\"type\": \"Polygon\", \"coordinates\": [...]}");
    }
    Properties own = inherited.overriddenBy(item);
    JsonValue listed = item.get("properties");
    Properties properties = listed.isObject() ? own.overriddenBy(listed) : own;
    JsonValue type = item.get("type");
    switch (type.text().toLowerCase(Locale.ROOT)) {
      case "featurecollection" -> add(item.get("features"), properties);
      case "geometrycollection" -> add(item.get("geometries"), properties);
      case "feature" -> add(item.get("geometry"), properties);
      case "polygon" -> addZone(item, polygon(item.get("coordinates")), properties);
      case "multipolygon" -> addParts(item.get("coordinates"), properties);
      case "point" -> addZone(item, circle(item, properties.radiusM()), properties);
      default -> throw type.isNot("an area: a Polygon, a MultiPolygon, or a Point with a radiusM");
    }
  }

  /** Parts that overlap make no valid multipolygon, but each is a good zone. */
  private void addParts(JsonValue coordinates, Properties properties) {
    List<JsonValue> items = coordinates.items();
    Polygon[] parts = items.stream().map(this::polygon).toArray(Polygon[]::new);
    Geometry whole = GEOMETRY.createMultiPolygon(parts);
    if (whole.getEnvelopeInternal().getWidth() <= 360 && whole.isValid()) {
      addZone(coordinates, whole, properties);
      return;
    }
    for (int k = 0; k < parts.length; k++) {
      addZone(items.get(k), parts[k], properties);
    }
  }

  private void addZone(JsonValue source, Geometry area, Properties properties) {
    if (zones.size() == MAX_ZONES) {
      throw source.refusal("is past the limit of " + MAX_ZONES + " zones");
    }
    zones.add(source.check(() -> new Zone(area, properties.from(), properties.to())));
  }

  private Polygon polygon(JsonValue coordinates) {
    List<JsonValue> rings = coordinates.items();
    if (rings.isEmpty()) {
      throw coordinates.refusal("is empty; it must hold the polygon's outline");
    }
    Coordinate[] shell = ring(rings.get(0));
    LinearRing outline = GEOMETRY.createLinearRing(shell);
    LinearRing[] holes = new LinearRing[rings.size() - 1];
    for (int k = 0; k < holes.length; k++) {
      Coordinate[] hole = ring(rings.get(k + 1));
      Rings.moveEastOf(hole, outline.getEnvelopeInternal().getMinX());
      holes[k] = GEOMETRY.createLinearRing(hole);
    }
    return GEOMETRY.createPolygon(outline, holes);
  }

  private Coordinate[] ring(JsonValue ring) {
    List<JsonValue> points = ring.items();
    count(ring, points.size());
    if (!points.isEmpty() && !points.get(0).isArray()) {
      throw ring.refusal("must be a ring, [[lon, lat], ...]; a polygon is a list of rings");
    }
    List<Coordinate> corners = points.stream().map(ZoneReader::coordinate).toList();
    return ring.check(() -> Rings.closed(corners));
  }

  private void count(JsonValue source, int more) {
    vertices += more;
    if (vertices > MAX_VERTICES) {
      throw source.refusal("takes the zones past the limit of " + MAX_VERTICES + " vertices");
    }
  }

  private static Coordinate coordinate(JsonValue point) {
    List<JsonValue> numbers = point.items();
    if (numbers.size() < 2 || numbers.size() > 3) {
      throw point.refusal("must be [lon, lat]");
    }
    double lon = numbers.get(0).longitude();
    double lat = numbers.get(1).latitude();
    if (Math.abs(lat) > 90) {
      throw point.refusal("has latitude " + lat + "; GeoJSON is [lon, lat], in WGS84 degrees");
    }
    return new Coordinate(Math.abs(lon) > 720 ? Earth.wrapLon(lon) : lon, lat);
  }

  private Polygon circle(JsonValue point, double radiusM) {
    Coordinate middle = coordinate(point.get("coordinates"));
    Coordinate[] ring = point.check(() -> Rings.circle(middle, radiusM));
    count(point, ring.length);
    return GEOMETRY.createPolygon(ring);
  }
}
