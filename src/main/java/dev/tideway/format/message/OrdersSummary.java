package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;

/**
 * What guidance says of the orders that go with it. The two come on separate topics, so only the
 * {@code id} tells a relay that the guidance's warnings are about the file that it holds.
 *
 * @param id as {@link #idOf} gives it for the file
 * @param fixTime of the fix that they were chosen from, which may be before the guidance's
 * @param missionId changes with the mission, its zones and the goals that are left
 */
@Internal
public record OrdersSummary(
    String id,
    Instant fixTime,
    String missionId,
    String format,
    Steering steering,
    double refreshS) {

  static OrdersSummary of(byte[] file, Instant fixTime, Mission mission, OrdersRequest request) {
    return new OrdersSummary(
        idOf(file),
        fixTime,
        idOf(MissionJson.write(mission)),
        request.format(),
        request.steering(),
        request.refreshS());
  }

  /** The first 12 hex digits of the SHA-256, as for a forecast. */
  public static String idOf(byte[] bytes) {
    return ForecastReader.idOf(bytes);
  }

  public boolean isIn(ExportFormat wanted) {
    return format.equalsIgnoreCase(wanted.toString());
  }

  /** Empty if the guidance has no orders. */
  public static Optional<OrdersSummary> inGuidance(JsonValue guidance) {
    return guidance.get("orders").optional(OrdersSummary::read);
  }

  private static OrdersSummary read(JsonValue orders) {
    return new OrdersSummary(
        orders.get("id").text(),
        orders.get("fixTime").time(),
        orders.get("missionId").text(),
        orders.get("format").text(),
        Fields.constant(orders.get("steering"), Steering.class),
        orders.get("refreshS").number());
  }

  void write(JsonGenerator out) throws IOException {
    out.writeObjectFieldStart("orders");
    out.writeStringField("id", id);
    Fields.time(out, "fixTime", fixTime);
    out.writeStringField("missionId", missionId);
    out.writeStringField("format", format);
    out.writeStringField("steering", Fields.word(steering));
    Fields.number(out, "refreshS", refreshS);
    out.writeEndObject();
  }
}
