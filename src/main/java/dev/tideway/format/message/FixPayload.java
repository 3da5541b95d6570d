package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.NmeaSentence;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Transect;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fix as JSON, as an OwnTracks location, or as an NMEA RMC sentence. The course and speed in the
 * last two are over the ground, not through the water, so they are not taken as the fix's motion.
 */
public final class FixPayload {
  /** Room for the science data that some vehicles send in the same object. */
  public static final int MAX_BYTES = 1 << 20;

  /** Beyond any wind on record. It catches fill values such as -999. */
  private static final int MAX_FLOW_MPS = 150;

  /** A position from a phone mast or a network address, not one to steer by. */
  private static final int MAX_ACCURACY_M = 2000;

  private FixPayload() {}

  public static Fix read(byte[] payload) {
    if (payload.length > MAX_BYTES) {
      throw new BadInputException(
          "the fix has %d bytes; the limit is %d".formatted(payload.length, MAX_BYTES));
    }
    String text = Text.decode(payload);
    boolean isNmea = text.indexOf('{') < 0 && text.indexOf('$') >= 0;
    return isNmea ? fromNmea(text) : read(Json.read(text));
  }

  /** Reads a vehicle's message, and refuses one whose position is of no use. */
  static Fix readReport(byte[] payload) {
    Fix fix = read(payload);
    if (fix.position().lat() == 0 && fix.position().lon() == 0) {
      throw new BadInputException(
          "the position is 0, 0, which a receiver gives when it has no fix");
    }
    if (fix.accuracyM() > MAX_ACCURACY_M) {
      throw new BadInputException(
          "the fix states an accuracy of %d m; the limit is %d m"
              .formatted(Math.round(fix.accuracyM()), MAX_ACCURACY_M));
    }
    return fix;
  }

  /** Reads a fix from an object that may hold other things too. */
  public static Fix read(JsonValue fix) {
    JsonValue ownTracksType = fix.get("_type");
    if (ownTracksType.isText()
        && !ownTracksType.text().equals("location")
        && !fix.get("time", "timestamp").isPresent()) {
      throw ownTracksType.isNot("\"location\": no other OwnTracks message is a fix");
    }
    return new Fix(
        Fields.time(fix),
        Fields.position(fix),
        flow(fix.get("flow")),
        motion(fix),
        accuracyM(fix),
        fix.get("goalsReached")
            .optional(count -> (int) count.integer(0, Transect.MAX_LEGS))
            .orElse(null));
  }

  /**
   * Elsewhere than in OwnTracks, {@code acc} is as likely an acceleration. Receivers say "not
   * known" with a negative number.
   */
  private static double accuracyM(JsonValue fix) {
    JsonValue stated =
        fix.get("_type").isText() ? fix.get("accuracyM", "acc") : fix.get("accuracyM");
    return Math.max(0, Math.min(Earth.RADIUS_M, stated.number(0)));
  }

  private static @Nullable Velocity flow(JsonValue flow) {
    return flow.isPresent()
        ? new Velocity(component(flow.get("eastMps")), component(flow.get("northMps")))
        : null;
  }

  private static double component(JsonValue speed) {
    if (Math.abs(speed.number()) > MAX_FLOW_MPS) {
      throw speed.isNot("from -%1$d to %1$d".formatted(MAX_FLOW_MPS));
    }
    return speed.number();
  }

  /** A heading without a speed, or the reverse, says nothing about the flow. */
  private static @Nullable Action motion(JsonValue fix) {
    JsonValue speed = fix.get("speedMps");
    if (!speed.isPresent()) {
      return null;
    }
    if (fix.get("headingDeg").isPresent()) {
      return Fields.action(fix);
    }
    return speed.number() == 0 ? Action.IDLE : null;
  }

  /** A receiver's burst holds several sentences; the last RMC among them counts. */
  private static Fix fromNmea(String text) {
    List<String> lines = text.lines().filter(line -> line.contains("$")).toList();
    String line =
        lines.stream().filter(l -> l.contains("RMC,")).reduce(lines.get(0), (first, next) -> next);
    NmeaSentence sentence = NmeaSentence.parse(line);
    if (!sentence.type().equals("RMC")) {
      throw new BadInputException(
          "an NMEA %s sentence is not a whole fix; send RMC, which has the date and the position"
              .formatted(sentence.type()));
    }
    if (sentence.isMadeUp()) {
      throw new BadInputException(
          "the RMC sentence comes from a receiver in simulator or manual mode");
    }
    if (!sentence.hasFix()) {
      throw new BadInputException("the RMC sentence is marked void: the receiver has no fix");
    }
    return new Fix(sentence.time(), sentence.position());
  }

  /** JSON that reads back as an equal fix. */
  public static byte[] write(Fix fix) {
    return Json.write(out -> write(out, fix));
  }

  /** Writes a fix as the next value of a larger document. */
  public static void write(JsonGenerator out, Fix fix) throws IOException {
    out.writeStartObject();
    Fields.time(out, "time", fix.time());
    Fields.position(out, fix.position());
    Velocity flow = fix.flow();
    if (flow != null) {
      out.writeObjectFieldStart("flow");
      Fields.number(out, "eastMps", flow.eastMps());
      Fields.number(out, "northMps", flow.northMps());
      out.writeEndObject();
    }
    Action motion = fix.motion();
    if (motion != null) {
      Fields.action(out, motion);
    }
    Fields.unlessZero(out, "accuracyM", fix.accuracyM());
    Integer goalsReached = fix.goalsReached();
    if (goalsReached != null) {
      out.writeNumberField("goalsReached", goalsReached);
    }
    out.writeEndObject();
  }
}
