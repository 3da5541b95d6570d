package dev.tideway.format.export;

import static dev.tideway.format.export.GeoJsonFeatures.endFeature;
import static dev.tideway.format.export.GeoJsonFeatures.startFeature;
import static dev.tideway.format.export.GeoJsonFeatures.startGeometry;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.Json;
import dev.tideway.geo.Earth;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that chart plotters, maps and spreadsheets open. No user's text goes into them. */
final class MapFiles {
  private static final String GPX =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <gpx version="1.1" creator="Tideway" xmlns="http://www.topografix.com/GPX/1/1">
        <rte>
          <name>Tideway orders</name>
      %s  </rte>
      </gpx>
      """;
  private static final String GPX_POINT =
      """
          <rtept lat="%s" lon="%s"><time>%s</time><name>%s</name></rtept>
      """;
  private static final String KML =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <kml xmlns="http://www.opengis.net/kml/2.2">
        <Document>
          <name>Tideway orders</name>
          <Placemark>
            <name>Legs</name>
            <LineString><tessellate>1</tessellate><coordinates>%s</coordinates></LineString>
          </Placemark>
      %s  </Document>
      </kml>
      """;
  private static final String KML_POINT =
      """
          <Placemark>
            <name>%4$s</name>
            <description>Expected at %3$s</description>
            <Point><coordinates>%2$s,%1$s</coordinates></Point>
          </Placemark>
      """;

  private record Corner(BigDecimal lon, BigDecimal lat) {
    Corner(double lon, double lat) {
      this(OrdersText.degrees(lon), OrdersText.degrees(lat));
    }
  }

  private MapFiles() {}

  /** A plotter draws a route from its first point, so the start is one. */
  static String gpx(Orders orders) {
    return GPX.formatted(point(GPX_POINT, orders.start(), "Start") + points(GPX_POINT, orders));
  }

  static String kml(Orders orders) {
    String line =
        Stream.concat(Stream.of(orders.start()), orders.waypoints().stream())
            .map(point -> OrdersText.lon(point) + "," + OrdersText.lat(point))
            .collect(Collectors.joining(" "));
    return KML.formatted(line, points(KML_POINT, orders));
  }

  static String csv(Orders orders) {
    return "name,lat,lon,time,radiusM\n"
        + points("%4$s,%1$s,%2$s,%3$s," + OrdersText.radiusM(orders) + "\n", orders);
  }

  private static String points(String template, Orders orders) {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < orders.waypoints().size(); k++) {
      text.append(point(template, orders.waypoints().get(k), OrdersText.name(k)));
    }
    return text.toString();
  }

  private static String point(String template, Waypoint point, String name) {
    return template.formatted(
        OrdersText.lat(point), OrdersText.lon(point), OrdersText.time(point), name);
  }

  static byte[] geoJson(Orders orders) {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeStringField("type", "FeatureCollection");
          out.writeArrayFieldStart("features");
          legsFeature(out, orders);
          for (int k = 0; k < orders.waypoints().size(); k++) {
            pointFeature(out, orders, k);
          }
          out.writeEndArray();
          out.writeEndObject();
          out.writeRaw('\n');
        });
  }

  private static void legsFeature(JsonGenerator out, Orders orders) throws IOException {
    List<List<Corner>> lines = cutAtDateLine(orders);
    startFeature(out, "name", "Legs");
    out.writeBooleanField("reachesGoal", orders.reachesGoal());
    startGeometry(out, lines.size() == 1 ? "LineString" : "MultiLineString");
    if (lines.size() == 1) {
      line(out, lines.get(0));
    } else {
      out.writeStartArray();
      for (List<Corner> line : lines) {
        line(out, line);
      }
      out.writeEndArray();
    }
    endFeature(out);
  }

  private static void pointFeature(JsonGenerator out, Orders orders, int index) throws IOException {
    Waypoint point = orders.waypoints().get(index);
    startFeature(out, "name", OrdersText.name(index));
    out.writeStringField("time", OrdersText.time(point));
    out.writeNumberField("radiusM", OrdersText.radiusM(orders));
    startGeometry(out, "Point");
    corner(out, new Corner(OrdersText.lon(point), OrdersText.lat(point)));
    endFeature(out);
  }

  /** RFC 7946 wants a line cut at 180 degrees, or maps draw it the long way round. */
  private static List<List<Corner>> cutAtDateLine(Orders orders) {
    double lon = orders.start().position().lon();
    double lat = orders.start().position().lat();
    List<List<Corner>> lines = new ArrayList<>();
    lines.add(new ArrayList<>(List.of(new Corner(lon, lat))));
    for (Waypoint point : orders.waypoints()) {
      double nextLon = point.position().lon();
      double nextLat = point.position().lat();
      if (Math.abs(nextLon - lon) > 180) {
        double seam = Math.copySign(180, lon);
        double seamLat = lat + (nextLat - lat) * (seam - lon) / Earth.wrapLon(nextLon - lon);
        lines.get(lines.size() - 1).add(new Corner(seam, seamLat));
        lines.add(new ArrayList<>(List.of(new Corner(-seam, seamLat))));
      }
      lines.get(lines.size() - 1).add(new Corner(nextLon, nextLat));
      lon = nextLon;
      lat = nextLat;
    }
    return lines;
  }

  private static void line(JsonGenerator out, List<Corner> corners) throws IOException {
    out.writeStartArray();
    for (Corner corner : corners) {
      corner(out, corner);
    }
    out.writeEndArray();
  }

  private static void corner(JsonGenerator out, Corner corner) throws IOException {
    out.writeStartArray();
    out.writeNumber(corner.lon());
    out.writeNumber(corner.lat());
    out.writeEndArray();
  }
}
