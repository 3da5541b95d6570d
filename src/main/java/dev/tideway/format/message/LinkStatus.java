package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Position;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a link says of itself and of its vehicles.
 *
 * @param format of the orders that its vehicles take
 * @param fault why it cannot hear them
 */
@Internal
public record LinkStatus(
    boolean online, String format, Mode mode, @Nullable String fault, List<Vehicle> vehicles) {
  public static final int MAX_BYTES = 1 << 20;

  /** On whose word orders are sent. */
  public enum Mode {
    /** A pilot's. */
    APPROVAL,
    /** Nobody's, unless they come near a hazard. */
    UNATTENDED,
    /** They never are. */
    SHADOW
  }

  /**
   * One of its vehicles.
   *
   * @param steering as the vehicle's log shows it
   * @param headingFor likewise, its present waypoint
   * @param warnings each a sentence
   * @param waiting orders that have not been sent
   * @param sent orders that were, but are not known to have reached the vehicle
   * @param inForce the last that did
   */
  public record Vehicle(
      String id,
      @Nullable Instant fixTime,
      @Nullable Steering steering,
      @Nullable Position headingFor,
      List<String> warnings,
      @Nullable Offer waiting,
      @Nullable Offer sent,
      @Nullable Offer inForce) {
    public Vehicle {
      warnings = List.copyOf(warnings);
    }
  }

  public LinkStatus {
    vehicles = List.copyOf(vehicles);
  }

  public static LinkStatus read(byte[] payload) {
    if (payload.length > MAX_BYTES) {
      throw new BadInputException("a link's status has at most " + MAX_BYTES + " bytes");
    }
    JsonValue link = Json.read(payload);
    return new LinkStatus(
        link.get("state").text().equals("online"),
        link.get("format").text(),
        Fields.constant(link.get("mode"), Mode.class),
        link.get("fault").optional(JsonValue::text).orElse(null),
        link.get("vehicles").items().stream().map(LinkStatus::vehicle).toList());
  }

  private static Vehicle vehicle(JsonValue vehicle) {
    return new Vehicle(
        Topics.requireId(vehicle.get("id").text()),
        vehicle.get("fixTime").optional(JsonValue::time).orElse(null),
        vehicle.get("steering").optional(s -> Fields.constant(s, Steering.class)).orElse(null),
        vehicle.get("headingFor").optional(Fields::position).orElse(null),
        Fields.words(vehicle.get("warnings")),
        Offer.read(vehicle.get("waiting")),
        Offer.read(vehicle.get("sent")),
        Offer.read(vehicle.get("inForce")));
  }

  public byte[] write() {
    return Json.write(
        out -> {
          out.writeStartObject();
          writeFields(out);
          out.writeEndObject();
        });
  }

  /** Writes into an open object. */
  public void writeFields(JsonGenerator out) throws IOException {
    out.writeStringField("state", online ? "online" : "offline");
    out.writeStringField("format", format);
    out.writeStringField("mode", Fields.word(mode));
    Fields.text(out, "fault", fault);
    out.writeArrayFieldStart("vehicles");
    for (Vehicle vehicle : vehicles) {
      write(out, vehicle);
    }
    out.writeEndArray();
  }

  private static void write(JsonGenerator out, Vehicle vehicle) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", vehicle.id);
    Fields.time(out, "fixTime", vehicle.fixTime);
    Fields.text(out, "steering", vehicle.steering == null ? null : Fields.word(vehicle.steering));
    if (vehicle.headingFor != null) {
      out.writeObjectFieldStart("headingFor");
      Fields.position(out, vehicle.headingFor);
      out.writeEndObject();
    }
    Fields.words(out, "warnings", vehicle.warnings);
    Offer.write(out, "waiting", vehicle.waiting);
    Offer.write(out, "sent", vehicle.sent);
    Offer.write(out, "inForce", vehicle.inForce);
    out.writeEndObject();
  }
}
