package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Position;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One file of orders as a link puts it to a pilot, with all that the pilot is told about it.
 *
 * @param id what an {@link Approval} names
 * @param waypoints as read back from the file
 * @param fixTime of the fix that the orders answer
 * @param goodFor how long after that fix they grow stale
 * @param staleAt when that is by the link's wall clock
 * @param warnings those of their guidance
 * @param danger where they first risk land or a closed zone
 * @param release null until they are approved
 */
@Internal
public record Offer(
    String id,
    String file,
    List<Position> waypoints,
    String missionId,
    String forecastId,
    Instant fixTime,
    Duration goodFor,
    Instant staleAt,
    List<String> warnings,
    @Nullable Waypoint danger,
    @Nullable Release release) {

  /** On whose word orders went out, and when by the wall clock. */
  public record Release(String by, Instant at) {}

  public Offer {
    waypoints = List.copyOf(waypoints);
    warnings = List.copyOf(warnings);
  }

  public Offer released(String by, Instant at) {
    Release given = new Release(by, at);
    return new Offer(
        id,
        file,
        waypoints,
        missionId,
        forecastId,
        fixTime,
        goodFor,
        staleAt,
        warnings,
        danger,
        given);
  }

  /** Null if the field is absent. */
  public static @Nullable Offer read(JsonValue offer) {
    if (!offer.isPresent()) {
      return null;
    }
    return new Offer(
        offer.get("id").text(),
        offer.get("file").verbatim(),
        offer.get("waypoints").items().stream().map(Fields::position).toList(),
        offer.get("missionId").text(),
        offer.get("forecastId").verbatim(),
        offer.get("fixTime").time(),
        Duration.ofSeconds(offer.get("goodForS").integer(0, Integer.MAX_VALUE)),
        offer.get("staleAt").time(),
        Fields.words(offer.get("warnings")),
        offer.get("danger").optional(Fields::waypoint).orElse(null),
        offer
            .get("by")
            .optional(by -> new Release(by.text(), offer.get("at").time()))
            .orElse(null));
  }

  /** Writes a field of an open object, or nothing for null. */
  public static void write(JsonGenerator out, String name, @Nullable Offer offer)
      throws IOException {
    if (offer != null) {
      out.writeObjectFieldStart(name);
      offer.writeFields(out);
      out.writeEndObject();
    }
  }

  private void writeFields(JsonGenerator out) throws IOException {
    out.writeStringField("id", id);
    Fields.time(out, "fixTime", fixTime);
    out.writeNumberField("goodForS", goodFor.toSeconds());
    Fields.time(out, "staleAt", staleAt);
    out.writeStringField("missionId", missionId);
    out.writeStringField("forecastId", forecastId);
    out.writeArrayFieldStart("waypoints");
    for (Position waypoint : waypoints) {
      out.writeStartObject();
      Fields.position(out, waypoint);
      out.writeEndObject();
    }
    out.writeEndArray();
    Fields.words(out, "warnings", warnings);
    if (danger != null) {
      out.writeFieldName("danger");
      Fields.waypoint(out, danger);
    }
    if (release != null) {
      out.writeStringField("by", release.by());
      Fields.time(out, "at", release.at());
    }
    out.writeStringField("file", file);
  }
}
