package dev.tideway.format.state;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Fix;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.io.IOException;

/** The orders that a vehicle dived with, as JSON that reads back exactly. */
@Internal
public final class StandingOrdersJson {
  private static final String SCHEMA = "orders/1";

  private StandingOrdersJson() {}

  public static byte[] write(Orders orders) {
    return Json.write(out -> write(out, orders));
  }

  static void write(JsonGenerator out, Orders orders) throws IOException {
    out.writeStartObject();
    out.writeStringField("schema", SCHEMA);
    out.writeFieldName("start");
    write(out, orders.start());
    out.writeArrayFieldStart("waypoints");
    for (Waypoint waypoint : orders.waypoints()) {
      write(out, waypoint);
    }
    out.writeEndArray();
    out.writeNumberField("radiusM", orders.radiusM());
    out.writeBooleanField("reachesGoal", orders.reachesGoal());
    Waypoint danger = orders.danger();
    if (danger != null) {
      out.writeFieldName("danger");
      write(out, danger);
    }
    out.writeEndObject();
  }

  /** As a fix, for those are not rounded. */
  private static void write(JsonGenerator out, Waypoint point) throws IOException {
    FixPayload.write(out, new Fix(point.time(), point.position()));
  }

  public static Orders read(byte[] bytes) {
    return read(Json.read(bytes));
  }

  static Orders read(JsonValue json) {
    if (!json.get("schema").text().equals(SCHEMA)) {
      throw json.get("schema").isNot(SCHEMA);
    }
    return json.check(
        () ->
            new Orders(
                waypoint(json.get("start")),
                json.get("waypoints").items().stream().map(StandingOrdersJson::waypoint).toList(),
                json.get("radiusM").number(),
                json.get("reachesGoal").flag(),
                json.get("danger").optional(StandingOrdersJson::waypoint).orElse(null)));
  }

  private static Waypoint waypoint(JsonValue json) {
    return FixPayload.read(json).waypoint();
  }
}
