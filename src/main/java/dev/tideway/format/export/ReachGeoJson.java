package dev.tideway.format.export;

import static dev.tideway.format.export.GeoJsonFeatures.endFeature;
import static dev.tideway.format.export.GeoJsonFeatures.startFeature;
import static dev.tideway.format.export.GeoJsonFeatures.startGeometry;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.text.Json;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import java.io.IOException;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.PolygonExtracter;

/** Where a vehicle can be, and where it would drift, as RFC 7946 GeoJSON: cut at 180°. */
@Internal
public final class ReachGeoJson {
  private ReachGeoJson() {}

  public static byte[] write(Reachable reachable, PowerlessDrift drift) {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeStringField("type", "FeatureCollection");
          out.writeStringField("from", reachable.start().time().toString());
          out.writeStringField("by", reachable.by().toString());
          out.writeBooleanField("beyondForecast", reachable.beyondForecast());
          out.writeArrayFieldStart("features");
          area(out, "reach", 0.5, reachable.likely());
          area(out, "reach", 0.9, reachable.surely());
          area(out, "drift", 0.9, drift.surely());
          area(out, "drift", 0.5, drift.likely());
          track(out, drift);
          out.writeEndArray();
          out.writeEndObject();
        });
  }

  private static void area(JsonGenerator out, String kind, double confidence, Geometry area)
      throws IOException {
    startFeature(out, "kind", kind);
    out.writeNumberField("confidence", confidence);
    startGeometry(out, "MultiPolygon");
    out.writeStartArray();
    for (int turns = -1; turns <= 1; turns++) {
      Geometry shifted = AffineTransformation.translationInstance(360 * turns, 0).transform(area);
      Geometry world = area.getFactory().toGeometry(new Envelope(-180, 180, -90, 90));
      for (Object part : PolygonExtracter.getPolygons(shifted.intersection(world))) {
        polygon(out, (Polygon) part);
      }
    }
    out.writeEndArray();
    endFeature(out);
  }

  /** The outer ring runs anticlockwise, and holes clockwise. */
  private static void polygon(JsonGenerator out, Polygon part) throws IOException {
    if (part.isEmpty()) {
      return;
    }
    Geometry rings = part.norm().reverse().getBoundary();
    out.writeStartArray();
    for (int k = 0; k < rings.getNumGeometries(); k++) {
      out.writeStartArray();
      for (Coordinate point : rings.getGeometryN(k).getCoordinates()) {
        point(out, point.x, point.y);
      }
      out.writeEndArray();
    }
    out.writeEndArray();
  }

  private static void track(JsonGenerator out, PowerlessDrift drift) throws IOException {
    startFeature(out, "kind", "drift-track");
    out.writeNumberField("agroundProbability", Math.round(1000 * drift.agroundProbability()) / 1e3);
    out.writeNumberField("outsideProbability", Math.round(1000 * drift.outsideProbability()) / 1e3);
    startGeometry(out, "MultiLineString");
    out.writeStartArray();
    List<Waypoint> track = drift.track();
    int from = 0;
    for (int to = 1; to <= track.size(); to++) {
      if (to == track.size()
          || Math.abs(track.get(to).position().lon() - track.get(to - 1).position().lon()) > 180) {
        line(out, track.subList(from, to));
        from = to;
      }
    }
    out.writeEndArray();
    endFeature(out);
  }

  private static void line(JsonGenerator out, List<Waypoint> points) throws IOException {
    if (points.size() > 1) {
      out.writeStartArray();
      for (Waypoint point : points) {
        point(out, point.position().lon(), point.position().lat());
      }
      out.writeEndArray();
    }
  }

  private static void point(JsonGenerator out, double lon, double lat) throws IOException {
    out.writeStartArray();
    out.writeNumber(OrdersText.degrees(lon));
    out.writeNumber(OrdersText.degrees(lat));
    out.writeEndArray();
  }
}
