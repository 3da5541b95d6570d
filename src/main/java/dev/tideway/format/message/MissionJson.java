package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Position;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.util.List;

/** A mission as JSON, both ways. A refusal names the field and the cause. */
public final class MissionJson {
  public static final int MAX_BYTES = 8 << 20;

  private MissionJson() {}

  public static Mission read(byte[] payload) {
    return read(document(payload));
  }

  /** Reads all of a mission but what it is for, which it need not say. Its goal is its start. */
  @Internal
  public static Mission readVehicle(byte[] payload) {
    JsonValue mission = document(payload);
    Position start = Fields.position(mission.get("start"));
    return MissionReader.read(
        mission, vehicle -> Mission.to(Goal.forSpeed(start, vehicle.topSpeedMps()), vehicle));
  }

  /** Reads a mission that is part of a larger document. */
  public static Mission read(JsonValue mission) {
    return MissionReader.read(mission, vehicle -> ObjectiveJson.read(mission, vehicle));
  }

  /**
   * A sentence for each field that {@link #read} passes over, with the name that was probably
   * meant. Unknown fields are no error, but a person wants to hear of a misspelt one.
   */
  public static List<String> ignoredFields(byte[] payload) {
    return MissionSpelling.ignoredFields(document(payload));
  }

  private static JsonValue document(byte[] payload) {
    if (payload.length > MAX_BYTES) {
      throw new BadInputException(
          "the mission has %d bytes; the limit is %d".formatted(payload.length, MAX_BYTES));
    }
    return Json.read(payload);
  }

  /** JSON that reads back as an equal mission. */
  public static byte[] write(Mission mission) {
    return Json.write(out -> write(out, mission));
  }

  /** Writes a mission as the next value of a larger document. */
  public static void write(JsonGenerator out, Mission mission) throws IOException {
    out.writeStartObject();
    ObjectiveJson.write(out, mission);
    vehicle(out, mission.vehicle());
    Fields.unlessZero(out, "secondsPerJoule", mission.secondsPerJoule());
    uncertainty(out, mission.uncertainty());
    ForecastErrorJson.write(out, mission);
    flow(out, mission.flow());
    Fields.unlessZero(out, "clearanceM", mission.clearanceM());
    if (!mission.avoid().isEmpty()) {
      out.writeFieldName("avoid");
      ZoneWriter.write(out, mission.avoid());
    }
    if (mission.orders().isPresent()) {
      orders(out, mission.orders().get());
    }
    if (mission.start().isPresent()) {
      start(out, mission.start().get());
    }
    out.writeEndObject();
  }

  private static void vehicle(JsonGenerator out, Vehicle vehicle) throws IOException {
    if (vehicle.gears().size() == 1) {
      gear(out, vehicle.gears().get(0));
    } else {
      out.writeArrayFieldStart("speeds");
      for (Vehicle.Gear gear : vehicle.gears()) {
        out.writeStartObject();
        gear(out, gear);
        out.writeEndObject();
      }
      out.writeEndArray();
    }
    Fields.unlessZero(out, "idlePowerW", vehicle.idlePowerW());
  }

  private static void gear(JsonGenerator out, Vehicle.Gear gear) throws IOException {
    Fields.number(out, "speedMps", gear.speedMps());
    Fields.unlessZero(out, "powerW", gear.powerW());
  }

  private static void uncertainty(JsonGenerator out, Uncertainty noise) throws IOException {
    out.writeObjectFieldStart("uncertainty");
    Fields.number(out, "speedSigmaMps", noise.speedSigmaMps());
    Fields.number(out, "flowSigmaMps", noise.flowSigmaMps());
    Fields.number(out, "correlationS", noise.correlationS());
    Fields.unlessZero(out, "persistentSigmaMps", noise.persistentSigmaMps());
    out.writeEndObject();
  }

  private static void flow(JsonGenerator out, FlowQuery flow) throws IOException {
    Medium medium = flow.medium();
    Fields.text(out, "medium", medium == null ? null : Fields.word(medium));
    if (flow.depthAveraged()) {
      Fields.number(out, "diveDepthM", flow.depthM());
    } else {
      Fields.unlessZero(out, "depthM", flow.depthM());
    }
    Fields.unlessZero(out, "minWaterDepthM", flow.minWaterDepthM());
  }

  private static void orders(JsonGenerator out, OrdersRequest orders) throws IOException {
    out.writeObjectFieldStart("orders");
    out.writeStringField("format", orders.format());
    out.writeNumberField("maxWaypoints", orders.maxWaypoints());
    out.writeStringField("steering", Fields.word(orders.steering()));
    Fields.number(out, "refreshS", orders.refreshS());
    Autopilot autopilot = orders.autopilot();
    if (autopilot == null) {
      Fields.unlessZero(out, "altitudeM", orders.altitudeM());
    } else {
      // Left out, a submarine's altitude would be read back as the mission's depth.
      Fields.number(out, "altitudeM", orders.altitudeM());
      out.writeStringField("autopilot", Fields.word(autopilot));
    }
    out.writeEndObject();
  }

  private static void start(JsonGenerator out, Waypoint start) throws IOException {
    out.writeObjectFieldStart("start");
    Fields.position(out, start.position());
    Fields.time(out, "time", start.time());
    out.writeEndObject();
  }
}
