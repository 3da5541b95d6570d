package dev.tideway.format.state;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.fleet.FixHistory;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.learn.Logbook;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Transect;
import java.io.IOException;
import java.util.Base64;

/** A vehicle's durable state as JSON that reads back exactly. */
public final class VehicleStateJson {
  private static final String SCHEMA = "vehicle-state/1";

  private VehicleStateJson() {}

  public static byte[] write(VehicleState state) {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeStringField("schema", SCHEMA);
          out.writeStringField("vehicle", state.id());
          if (state.mission() != null) {
            out.writeFieldName("mission");
            MissionJson.write(out, state.mission());
          }
          out.writeNumberField("goalsReached", state.goalsReached());
          if (state.fix() != null) {
            out.writeFieldName("fix");
            FixPayload.write(out, state.fix());
          }
          out.writeNumberField("seq", state.seq());
          out.writeBooleanField("policyStands", state.policyStands());
          out.writeBinaryField("logbook", state.logbook().toBytes());
          out.writeFieldName("history");
          write(out, state.history());
          if (state.orders() != null) {
            out.writeFieldName("orders");
            StandingOrdersJson.write(out, state.orders());
          }
          out.writeEndObject();
        });
  }

  private static void write(JsonGenerator out, FixHistory history) throws IOException {
    out.writeStartObject();
    out.writeArrayFieldStart("earlier");
    for (FixHistory.Taken taken : history.earlier()) {
      out.writeStartObject();
      out.writeFieldName("fix");
      FixPayload.write(out, taken.fix());
      out.writeNumberField("goalsReached", taken.goalsReached());
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeArrayFieldStart("passedOver");
    for (Fix fix : history.passedOver()) {
      FixPayload.write(out, fix);
    }
    out.writeEndArray();
    out.writeStringField("doubt", history.doubt().name());
    out.writeNumberField("staleCount", history.staleCount());
    out.writeEndObject();
  }

  private static FixHistory history(JsonValue json, int goals) {
    return new FixHistory(
        json.get("earlier").items().stream()
            .map(
                taken ->
                    new FixHistory.Taken(
                        FixPayload.read(taken.get("fix")),
                        (int) taken.get("goalsReached").integer(0, goals)))
            .toList(),
        json.get("passedOver").items().stream().map(FixPayload::read).toList(),
        json.get("doubt").check(() -> FixHistory.Doubt.valueOf(json.get("doubt").text())),
        (int) json.get("staleCount").integer(0, Transect.MAX_LEGS));
  }

  /** {@code history} and {@code orders} may be missing. */
  public static VehicleState read(byte[] bytes) {
    JsonValue json = Json.read(bytes);
    if (!json.get("schema").text().equals(SCHEMA)) {
      throw json.get("schema").isNot(SCHEMA);
    }
    Mission mission = json.get("mission").optional(MissionJson::read).orElse(null);
    int goals = mission == null ? 0 : mission.goals().size();
    String logbook = json.get("logbook").text();
    return new VehicleState(
        json.get("vehicle").text(),
        mission,
        (int) json.get("goalsReached").integer(0, goals),
        json.get("fix").optional(FixPayload::read).orElse(null),
        json.get("seq").integer(0, Long.MAX_VALUE),
        json.get("policyStands").flag(),
        json.get("logbook").check(() -> Logbook.fromBytes(Base64.getDecoder().decode(logbook))),
        json.get("history").optional(history -> history(history, goals)).orElse(FixHistory.EMPTY),
        json.get("orders").optional(StandingOrdersJson::read).orElse(null));
  }
}
