package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import dev.tideway.model.Action;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Guidance as JSON, both ways. Nothing in it comes from the wall clock, so replays match. */
public final class GuidanceJson {
  /** Every guidance is smaller than this. Waypoints give way, from the last, to keep it so. */
  public static final int MAX_BYTES = 2000;

  private static final int MAX_WAYPOINTS = 20;
  private static final int MAX_REASON_CHARS = 280;

  private GuidanceJson() {}

  public static GuidanceMessage read(byte[] payload) {
    return from(Json.read(payload));
  }

  @Internal
  public static GuidanceMessage from(JsonValue guidance) {
    return new GuidanceMessage(
        guidance.get("vehicle").text(),
        Fields.constant(guidance.get("status"), Status.class),
        guidance.get("reason").optional(JsonValue::text).orElse(null),
        guidance.get("fixTime").optional(JsonValue::time).orElse(null),
        guidance.get("policySeq").optional(seq -> seq.integer(0, Long.MAX_VALUE)).orElse(0L),
        guidance.get("forecastId").optional(JsonValue::text).orElse(null),
        guidance.get("headingDeg").isPresent() ? Fields.action(guidance) : null,
        Fields.waypoints(guidance.get("waypoints")),
        guidance.get("eta").optional(Fields::eta).orElse(null),
        guidance.get("arrivalProbability").number(0),
        guidance.get("energyJ").optional(JsonValue::number).orElse(null),
        guidance.get("beyondForecast").flag(),
        (int) guidance.get("goalsReached").number(0),
        guidance.get("estimatedSpeedMps").optional(JsonValue::number).orElse(null),
        Fields.words(guidance.get("warnings")),
        guidance.get("ordersDanger").optional(Fields::waypoint).orElse(null),
        KeepingJson.read(guidance),
        KeepingJson.windowProbability(guidance),
        guidance.get("gain").optional(ForecastErrorJson::gain).orElse(null));
  }

  public static byte[] write(GuidanceMessage guidance) {
    return write(guidance, null);
  }

  static byte[] write(GuidanceMessage guidance, @Nullable OrdersSummary orders) {
    for (int count = Math.min(MAX_WAYPOINTS, guidance.waypoints().size()); ; count--) {
      List<Waypoint> waypoints = guidance.waypoints().subList(0, count);
      byte[] payload = Json.write(out -> write(out, guidance, waypoints, orders));
      if (payload.length < MAX_BYTES || count == 0) {
        return payload;
      }
    }
  }

  private static void write(
      JsonGenerator out,
      GuidanceMessage guidance,
      List<Waypoint> waypoints,
      @Nullable OrdersSummary orders)
      throws IOException {
    out.writeStartObject();
    out.writeStringField("vehicle", guidance.vehicle());
    out.writeStringField("status", Fields.word(guidance.status()));
    String reason = guidance.reason();
    Fields.text(out, "reason", reason == null ? null : shortened(reason));
    Fields.time(out, "fixTime", guidance.fixTime());
    if (guidance.policySeq() != 0) {
      out.writeNumberField("policySeq", guidance.policySeq());
    }
    Fields.text(out, "forecastId", guidance.forecastId());
    Action action = guidance.action();
    if (action != null) {
      Fields.action(out, action);
    }
    Fields.waypoints(out, "waypoints", waypoints);
    Fields.eta(out, guidance.eta());
    Fields.rounded(out, "arrivalProbability", guidance.arrivalProbability(), 1000);
    KeepingJson.write(out, guidance.keeping(), guidance.windowProbability());
    ForecastErrorJson.gain(out, guidance.gain());
    Fields.rounded(out, "energyJ", guidance.energyJ(), 10);
    out.writeBooleanField("beyondForecast", guidance.beyondForecast());
    Fields.unlessZero(out, "goalsReached", guidance.goalsReached());
    Fields.rounded(out, "estimatedSpeedMps", guidance.estimatedSpeedMps(), 1000);
    Fields.words(out, "warnings", guidance.warnings());
    if (orders != null) {
      orders.write(out);
    }
    Waypoint danger = guidance.ordersDanger();
    if (danger != null) {
      out.writeFieldName("ordersDanger");
      Fields.waypoint(out, danger);
    }
    out.writeEndObject();
  }

  /** A character beyond 16 bits is written as a 12-byte escape, and the size must hold. */
  private static String shortened(String reason) {
    return Text.printable(reason, MAX_REASON_CHARS).replaceAll("[\\x{10000}-\\x{10FFFF}]", "?");
  }
}
