package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts that several messages share. What is computed is rounded; what was given is not. */
public final class Fields {
  /** Six decimals of a degree are a tenth of a metre. */
  private static final double STEPS_PER_DEGREE = 1e6;

  private Fields() {}

  /** A constant as messages spell it: {@code GOAL_BLOCKED} is {@code goal-blocked}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static <E extends Enum<E>> E constant(JsonValue word, Class<E> type) {
    for (E constant : type.getEnumConstants()) {
      if (word(constant).equalsIgnoreCase(word.text())) {
        return constant;
      }
    }
    throw word.isNot(
        Arrays.stream(type.getEnumConstants())
            .map(Fields::word)
            .collect(Collectors.joining(", ", "one of ", "")));
  }

  static Position position(JsonValue place) {
    double lat = place.get("lat", "latitude").latitude();
    double lon = place.get("lon", "longitude", "lng", "long").longitude();
    return place.check(() -> new Position(lat, lon));
  }

  static Instant time(JsonValue place) {
    return timeField(place).time();
  }

  private static JsonValue timeField(JsonValue place) {
    return place.get("time", "timestamp", "tst");
  }

  static Waypoint typedWaypoint(JsonValue place) {
    return new Waypoint(position(place), timeField(place).typedTime());
  }

  static Waypoint waypoint(JsonValue place) {
    return new Waypoint(position(place), time(place));
  }

  static List<Waypoint> waypoints(JsonValue list) {
    return list.isPresent() ? list.items().stream().map(Fields::waypoint).toList() : List.of();
  }

  static List<String> words(JsonValue list) {
    return list.isPresent() ? list.items().stream().map(JsonValue::text).toList() : List.of();
  }

  static Action action(JsonValue command) {
    double headingDeg = command.get("headingDeg").number();
    double speedMps = command.get("speedMps").number();
    return command.check(() -> new Action(headingDeg, speedMps));
  }

  static Eta eta(JsonValue eta) {
    return new Eta(
        eta.get("meanS").number(),
        eta.get("p10S").number(),
        eta.get("p50S").number(),
        eta.get("p90S").number());
  }

  /** Writes the fields of a position, exactly, into an open object. */
  static void position(JsonGenerator out, Position position) throws IOException {
    number(out, "lat", position.lat());
    number(out, "lon", position.lon());
  }

  /** Writes the fields of an action, exactly, into an open object. */
  static void action(JsonGenerator out, Action action) throws IOException {
    number(out, "headingDeg", action.headingDeg());
    number(out, "speedMps", action.speedMps());
  }

  static void waypoints(JsonGenerator out, String name, List<Waypoint> points) throws IOException {
    out.writeArrayFieldStart(name);
    for (Waypoint point : points) {
      waypoint(out, point);
    }
    out.writeEndArray();
  }

  static void waypoint(JsonGenerator out, Waypoint point) throws IOException {
    out.writeStartObject();
    rounded(out, "lat", point.position().lat(), STEPS_PER_DEGREE);
    rounded(out, "lon", point.position().lon(), STEPS_PER_DEGREE);
    time(out, "time", Instant.ofEpochSecond(point.time().plusMillis(500).getEpochSecond()));
    out.writeEndObject();
  }

  @Internal
  public static void eta(JsonGenerator out, @Nullable Eta eta) throws IOException {
    if (eta != null) {
      out.writeObjectFieldStart("eta");
      rounded(out, "meanS", eta.meanS(), 10);
      rounded(out, "p10S", eta.p10S(), 10);
      rounded(out, "p50S", eta.p50S(), 10);
      rounded(out, "p90S", eta.p90S(), 10);
      out.writeEndObject();
    }
  }

  static void time(JsonGenerator out, String name, @Nullable Instant time) throws IOException {
    text(out, name, time == null ? null : time.toString());
  }

  static void words(JsonGenerator out, String name, List<String> words) throws IOException {
    if (!words.isEmpty()) {
      out.writeFieldName(name);
      out.writeArray(words.toArray(String[]::new), 0, words.size());
    }
  }

  static void text(JsonGenerator out, String name, @Nullable String text) throws IOException {
    if (text != null) {
      out.writeStringField(name, text);
    }
  }

  static void rounded(JsonGenerator out, String name, @Nullable Double value, double stepsPerUnit)
      throws IOException {
    if (value != null) {
      number(out, name, Math.round(value * stepsPerUnit) / stepsPerUnit);
    }
  }

  static void unlessZero(JsonGenerator out, String name, double value) throws IOException {
    if (value != 0) {
      number(out, name, value);
    }
  }

  /**
   * Writes a whole number without its ".0". Negative zero keeps it, so that it reads back equal.
   */
  static void number(JsonGenerator out, String name, double value) throws IOException {
    long whole = (long) value;
    if (Double.compare((double) whole, value) == 0) {
      out.writeNumberField(name, whole);
    } else {
      out.writeNumberField(name, value);
    }
  }
}
