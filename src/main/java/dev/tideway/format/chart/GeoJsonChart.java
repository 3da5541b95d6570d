package dev.tideway.format.chart;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tideway.chart.PolygonLayer.Area;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.message.Rings;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.index.strtree.STRtree;

/** Land, water and zones from GeoJSON: one document, or one feature after another. */
final class GeoJsonChart {
  /** The file is held in memory. A larger chart must be a shapefile, which is not. */
  private static final int MAX_POINTS = 2_000_000;

  /** Half the width that is given to a rock or a breakwater which is drawn with none. */
  private static final double HALF_WIDTH_M = 10;

  private static final Pattern MARK =
      Pattern.compile(
          "(?i)[\"'](FeatureCollection|Feature|(Multi)?Polygon|GeometryCollection)[\"']");
  private static final Pattern EPSG = Pattern.compile("EPSG\\D*?(?:[\\d.]*:)?(\\d{4,6})$");

  /** An object of GeoJSON, whose members may come in any order. */
  private static final class Node {
    String type = "";
    int line;
    List<?> coordinates = List.of();
    final List<Node> children = new ArrayList<>();
    final Map<String, String> properties = new HashMap<>();
    List<Double> bbox = List.of();
  }

  private final JsonParser parser;
  private final VectorChart chart;
  private final STRtree areas = new STRtree();
  private Crs crs = Crs.DEGREES;
  private int points;

  private GeoJsonChart(JsonParser parser, ChartInput input) {
    this.parser = parser;
    this.chart = new VectorChart(input);
  }

  static boolean mayBe(Bytes bytes) {
    return ChartInput.start(bytes, 4096).matches("(?s)[\\s\\x1e]*[{\\[/#].*");
  }

  /** A mission with zones has polygons too, but is no chart. */
  static boolean recognises(Bytes bytes) {
    String start = ChartInput.start(bytes, 1 << 16);
    return mayBe(bytes) && MARK.matcher(start).find() && !start.contains("speedMps");
  }

  static ChartFile read(ChartInput input) {
    try (JsonParser parser = Json.parser(withoutSeparators(input.content()))) {
      return new GeoJsonChart(parser, input).read();
    } catch (IOException e) {
      throw Json.refusal(e);
    }
  }

  /** RFC 8142 puts a record separator before each feature. */
  private static InputStream withoutSeparators(Bytes bytes) {
    if (!bytes.hasAt(0, "\036")) {
      return bytes.stream();
    }
    return new ProxyInputStream(bytes.stream()) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        for (int k = offset; k < offset + count; k++) {
          into[k] = into[k] == 036 ? (byte) ' ' : into[k];
        }
        return count;
      }
    };
  }

  private ChartFile read() throws IOException {
    List<Node> roots = new ArrayList<>();
    while (parser.nextToken() != null) {
      readNodes(roots);
    }
    for (Node root : roots) {
      add(root, Map.of());
    }
    areas.build();
    return chart.finish(
        "GeoJSON, " + crs, this::within, roots.size() == 1 ? bbox(roots.get(0)) : null);
  }

  private List<Area> within(Envelope box) {
    List<Area> found = new ArrayList<>();
    areas.query(box, area -> found.add((Area) area));
    return found;
  }

  private @Nullable Envelope bbox(Node root) {
    if (root.bbox.size() != 4 && root.bbox.size() != 6) {
      return null;
    }
    int half = root.bbox.size() / 2;
    Coordinate low = crs.toDegrees(root.bbox.get(0), root.bbox.get(1));
    Coordinate high = crs.toDegrees(root.bbox.get(half), root.bbox.get(half + 1));
    return new Envelope(low.x, high.x < low.x ? high.x + 360 : high.x, low.y, high.y);
  }

  private void readNodes(List<Node> into) throws IOException {
    switch (parser.currentToken()) {
      case START_OBJECT -> into.add(readNode());
      case START_ARRAY -> {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          readNodes(into);
        }
      }
      case VALUE_NULL -> {}
      default -> throw refusal(line(), Text.quote(parser.getText()) + " is not GeoJSON");
    }
  }

  private Node readNode() throws IOException {
    Node node = new Node();
    node.line = line();
    count();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = FeatureClass.key(parser.currentName());
      JsonToken value = parser.nextToken();
      switch (name) {
        case "type" -> node.type = Text.trim(parser.getText()).toLowerCase(Locale.ROOT);
        case "features", "geometries", "geometry" -> readNodes(node.children);
        case "coordinates" -> node.coordinates = readArray();
        case "bbox" ->
            node.bbox =
                readArray().stream()
                    .filter(Double.class::isInstance)
                    .map(Double.class::cast)
                    .toList();
        case "crs" -> readCrs();
        case "properties" -> {
          while (value == JsonToken.START_OBJECT && parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = FeatureClass.key(parser.currentName());
            parser.nextToken();
            readProperty(key, node);
          }
        }
        default -> readProperty(name, node);
      }
      parser.skipChildren();
    }
    return node;
  }

  private void readProperty(String key, Node node) throws IOException {
    JsonToken value = parser.currentToken();
    if (FeatureClass.KEYS.contains(key) && value.isScalarValue() && value != JsonToken.VALUE_NULL) {
      String text = Text.trim(parser.getText());
      if (!text.isEmpty()) {
        node.properties.put(key, text);
      }
    }
    parser.skipChildren();
  }

  /** The member that GeoJSON had before RFC 7946, and that GDAL and QGIS still write. */
  private void readCrs() throws IOException {
    int depth = parser.currentToken().isStructStart() ? 1 : 0;
    for (JsonToken token = parser.currentToken(); ; ) {
      String text = token.isScalarValue() ? parser.getText().toUpperCase(Locale.ROOT) : "";
      Matcher code = EPSG.matcher(text);
      if (text.length() < 100 && code.find()) {
        crs = Crs.ofEpsg(Integer.parseInt(code.group(1)));
      }
      if (depth == 0) {
        return;
      }
      token = parser.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
    }
  }

  /** Nested lists of numbers. */
  private List<Object> readArray() throws IOException {
    List<Object> items = new ArrayList<>(2);
    if (parser.currentToken() == JsonToken.VALUE_NULL) {
      return items;
    }
    if (parser.currentToken() != JsonToken.START_ARRAY) {
      throw refusal(line(), Text.quote(parser.getText()) + " is not a list of coordinates");
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      if (!parser.currentToken().isNumeric()) {
        count();
        List<Object> inner = readArray();
        items.add(
            inner.size() >= 2
                    && inner.get(0) instanceof Double x
                    && inner.get(1) instanceof Double y
                ? new Coordinate(x, y)
                : inner);
      } else if (items.size() < 6) {
        items.add(parser.getDoubleValue());
      }
    }
    return items;
  }

  private void count() {
    if (++points > MAX_POINTS) {
      throw new BadInputException(
          "it has more than the limit of %,d points; convert it to a shapefile, which has none"
              .formatted(MAX_POINTS));
    }
  }

  private int line() {
    return parser.currentLocation().getLineNr();
  }

  private static BadInputException refusal(int line, String complaint) {
    return new BadInputException("line " + line + ": " + complaint);
  }

  private void add(Node node, Map<String, String> inherited) {
    Map<String, String> properties = new HashMap<>(inherited);
    properties.putAll(node.properties);
    switch (node.type) {
      case "featurecollection", "geometrycollection", "feature" ->
          node.children.forEach(child -> add(child, properties));
      default -> {
        try {
          addGeometry(node, properties);
        } catch (IllegalArgumentException e) {
          throw refusal(node.line, String.valueOf(e.getMessage()));
        }
      }
    }
  }

  private void addGeometry(Node node, Map<String, String> properties) {
    if (!node.type.matches("(multi)?(polygon|linestring|point)")) {
      throw new BadInputException(
          node.type.isEmpty()
              ? "an object has no \"type\", so this is not GeoJSON"
              : Text.quote(node.type) + " is no type of GeoJSON");
    }
    FeatureClass meaning = chart.classOf(properties);
    if (meaning == FeatureClass.OTHER) {
      return;
    }
    String shape = node.type.replace("multi", "");
    for (Object part : shape.equals(node.type) ? List.of(node.coordinates) : node.coordinates) {
      if (shape.equals("polygon")) {
        addArea(polygon(list(part)), meaning, properties);
      } else if (shape.equals("point") && properties.containsKey("radiusm")) {
        Coordinate[] ring = Rings.circle(place(part), FeatureClass.number(properties, "radiusm"));
        addArea(VectorChart.GEOMETRY.createPolygon(ring), meaning, properties);
      } else if (FeatureClass.isEncHazard(properties) || isDrawnAsLand(meaning, properties)) {
        addArea(widened(shape.equals("point") ? List.of(part) : list(part)), meaning, properties);
      } else if (!FeatureClass.isFromEnc(properties)) {
        throw new BadInputException(
            "a %s has no inside; draw a polygon, give a point a radiusM, or give a breakwater the \"kind\" land"
                .formatted(shape.equals("point") ? "point" : "line"));
      }
    }
  }

  /** A coastline that comes as lines must not pass for a wall with sea on both sides. */
  private static boolean isDrawnAsLand(FeatureClass meaning, Map<String, String> properties) {
    return meaning == FeatureClass.LAND
        && (properties.containsKey("kind") || FeatureClass.isFromEnc(properties));
  }

  private void addArea(Geometry shape, FeatureClass meaning, Map<String, String> properties) {
    for (int k = 0; k < shape.getNumGeometries(); k++) {
      Polygon polygon = (Polygon) shape.getGeometryN(k);
      if (meaning == FeatureClass.ZONE) {
        chart.addZone(polygon, properties);
      } else if (!polygon.isEmpty()) {
        double depthM =
            meaning == FeatureClass.WATER ? FeatureClass.depthM(properties) : Double.NaN;
        chart.count(meaning.kind(), polygon.getEnvelopeInternal(), depthM);
        areas.insert(polygon.getEnvelopeInternal(), new Area(meaning.kind(), polygon, depthM));
      }
    }
  }

  private Polygon polygon(List<?> rings) {
    if (rings.isEmpty()) {
      return VectorChart.GEOMETRY.createPolygon();
    }
    LinearRing shell =
        VectorChart.GEOMETRY.createLinearRing(Rings.closed(places(list(rings.get(0)))));
    LinearRing[] holes = new LinearRing[rings.size() - 1];
    for (int k = 0; k < holes.length; k++) {
      Coordinate[] hole = Rings.closed(places(list(rings.get(k + 1))));
      Rings.moveEastOf(hole, shell.getEnvelopeInternal().getMinX());
      holes[k] = VectorChart.GEOMETRY.createLinearRing(hole);
    }
    return VectorChart.GEOMETRY.createPolygon(shell, holes);
  }

  private Geometry widened(List<?> line) {
    Coordinate[] places = places(line).toArray(Coordinate[]::new);
    if (places.length == 0) {
      return VectorChart.GEOMETRY.createPolygon();
    }
    for (int k = 1; k < places.length; k++) {
      places[k].x = places[k - 1].x + Earth.wrapLon(places[k].x - places[k - 1].x);
    }
    double across = Math.max(1, Earth.metresPerLonDegree(places[0].y));
    Geometry bare =
        places.length == 1
            ? VectorChart.GEOMETRY.createPoint(places[0])
            : VectorChart.GEOMETRY.createLineString(places);
    Geometry inMetres =
        AffineTransformation.scaleInstance(across, Earth.METRES_PER_DEGREE).transform(bare);
    return AffineTransformation.scaleInstance(1 / across, 1 / Earth.METRES_PER_DEGREE)
        .transform(inMetres.buffer(HALF_WIDTH_M, 2));
  }

  private static List<?> list(Object item) {
    if (item instanceof List<?> list) {
      return list;
    }
    throw new BadInputException("a polygon is a list of rings, and each a list of [lon, lat]");
  }

  private List<Coordinate> places(List<?> items) {
    return items.stream().map(this::place).toList();
  }

  private Coordinate place(Object item) {
    if (item instanceof Coordinate point) {
      return crs.toDegrees(point.x, point.y);
    }
    if (item instanceof List<?> pair
        && pair.size() >= 2
        && pair.get(0) instanceof Double x
        && pair.get(1) instanceof Double y) {
      return crs.toDegrees(x, y);
    }
    throw new BadInputException("a place must be [lon, lat]");
  }
}
