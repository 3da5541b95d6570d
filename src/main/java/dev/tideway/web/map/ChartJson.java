package dev.tideway.web.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.chart.Chart;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Zone;
import dev.tideway.web.http.ApiJson;
import java.util.Objects;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** A chart within a view, as detailed as the view's lattice. */
public final class ChartJson {
  private static final double TOLERANCE_POINTS = 0.4;

  /** A finer lattice than any screen has must not fetch the world at full detail. */
  private static final int MAX_POINTS_A_SIDE = 2000;

  private final Chart chart;
  private final GeoBox box;
  private final double turnsDeg;
  private final double toleranceM;
  private final int decimals;

  private ChartJson(Chart chart, MapLattice view) {
    this.chart = chart;
    double west = view.lon(0);
    double east = view.lon(view.nx() - 1);
    // A view of more than the world gets one world, cut where it is cut anyway.
    west = east - west >= 360 ? Math.floor(west) : west;
    box = new GeoBox(view.lat(0), west, view.lat(view.ny() - 1), east);
    turnsDeg = 360 * Math.rint((west - box.west()) / 360);
    double spanDeg = Math.max(box.widthDeg(), box.heightDeg());
    double stepDeg = TOLERANCE_POINTS * Math.max(view.dLon(), spanDeg / MAX_POINTS_A_SIDE);
    toleranceM = stepDeg * Earth.metresPerLonDegree(box.centre().lat());
    decimals = (int) Math.max(2, Math.min(7, Math.ceil(-Math.log10(stepDeg / 4))));
  }

  public static ObjectNode of(Chart chart, double minWaterDepthM, MapLattice view) {
    ChartJson drawing = new ChartJson(chart, view);
    ObjectNode json = ApiJson.object();
    chart.names().forEach(json.putArray("names")::add);
    json.set("land", drawing.rings(0));
    json.set(
        "shoals",
        minWaterDepthM > 0 && chart.hasDepths() ? drawing.rings(minWaterDepthM) : ApiJson.array());
    ArrayNode zones = json.putArray("zones");
    chart.zones().stream()
        .filter(zone -> zone.bounds().intersects(drawing.box))
        .forEach(zone -> write(zone, zones.addObject()));
    return json;
  }

  private ArrayNode rings(double minWaterDepthM) {
    ArrayNode rings = ApiJson.array();
    if (chart.isEmpty()) {
      return rings;
    }
    for (Coordinate[] ring : chart.outlines(box, toleranceM, minWaterDepthM).rings()) {
      CoordinateList rounded = new CoordinateList();
      for (Coordinate point : ring) {
        double lon = ApiJson.round(point.x + turnsDeg, decimals);
        rounded.add(new Coordinate(lon, ApiJson.round(point.y, decimals)), false);
      }
      rings.add(ApiJson.line(rounded.toCoordinateArray()));
    }
    return rings;
  }

  /** As a GeoJSON feature, like the zones of a mission. */
  private static void write(Zone zone, ObjectNode feature) {
    feature
        .put("type", "Feature")
        .putObject("properties")
        .put("from", Objects.toString(zone.from(), null))
        .put("to", Objects.toString(zone.to(), null));
    ArrayNode parts =
        feature.putObject("geometry").put("type", "MultiPolygon").putArray("coordinates");
    Geometry area = zone.area();
    for (int part = 0; part < area.getNumGeometries(); part++) {
      Geometry outlines = ((Polygon) area.getGeometryN(part)).getBoundary();
      ArrayNode rings = parts.addArray();
      for (int k = 0; k < outlines.getNumGeometries(); k++) {
        ArrayNode ring = rings.addArray();
        for (Coordinate point : outlines.getGeometryN(k).getCoordinates()) {
          ring.addArray().add(point.x).add(point.y);
        }
      }
    }
  }
}
