package dev.tideway.web.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Waypoint;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import org.locationtech.jts.geom.Coordinate;

/** How the API spells the values that many of its answers share. */
public final class ApiJson {
  /** Decimals of a degree: about a metre. */
  private static final int PLACES = 5;

  private static final JsonMapper MAPPER = new JsonMapper();

  private ApiJson() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static ArrayNode array() {
    return MAPPER.createArrayNode();
  }

  public static byte[] bytes(JsonNode json) {
    try {
      return MAPPER.writeValueAsBytes(json);
    } catch (JsonProcessingException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  public static double round(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Math.round(value * scale) / scale;
  }

  /** {@code GOAL_BLOCKED} as {@code goal-blocked}. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static ObjectNode position(Position place) {
    return object().put("lat", round(place.lat(), PLACES)).put("lon", round(place.lon(), PLACES));
  }

  public static ObjectNode waypoint(Waypoint point) {
    return position(point.position()).put("time", point.time().toString());
  }

  /** Points as {@code [lat, lon, epoch seconds]}, which is a third of the size of objects. */
  public static JsonNode path(List<Waypoint> points) {
    double[][] rows = new double[points.size()][];
    for (int k = 0; k < rows.length; k++) {
      Position place = points.get(k).position();
      double timeS = Times.seconds(points.get(k).time());
      rows[k] = new double[] {round(place.lat(), PLACES), round(place.lon(), PLACES), timeS};
    }
    return MAPPER.getNodeFactory().pojoNode(rows);
  }

  /** Points as {@code [lat, lon]}, from longitude as x. Longitudes may run on past 180. */
  public static ArrayNode line(Coordinate[] points) {
    ArrayNode line = array();
    for (Coordinate point : points) {
      line.addArray().add(round(point.y, PLACES + 1)).add(round(point.x, PLACES + 1));
    }
    return line;
  }

  public static ObjectNode box(GeoBox box) {
    return object()
        .put("south", box.south())
        .put("west", box.west())
        .put("north", box.north())
        .put("east", box.east());
  }

  public static ObjectNode eta(Eta eta) {
    return object()
        .put("meanS", Math.round(eta.meanS()))
        .put("p10S", Math.round(eta.p10S()))
        .put("p50S", Math.round(eta.p50S()))
        .put("p90S", Math.round(eta.p90S()));
  }
}
