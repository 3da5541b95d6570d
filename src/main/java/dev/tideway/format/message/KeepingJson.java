package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Keeping;
import dev.tideway.model.Transect;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** How well a station, a line or a time window is being kept, as guidance and policies say it. */
@Internal
public final class KeepingJson {
  private KeepingJson() {}

  static @Nullable Keeping read(JsonValue message) {
    return message.get("keeping").optional(KeepingJson::keeping).orElse(null);
  }

  static @Nullable Double windowProbability(JsonValue message) {
    return message.get("windowProbability").optional(JsonValue::number).orElse(null);
  }

  private static Keeping keeping(JsonValue keeping) {
    Keeping.Lap lap =
        keeping.get("lap").isPresent()
            ? new Keeping.Lap(
                (int) keeping.get("lap").integer(1, Transect.MAX_LEGS),
                (int) keeping.get("laps").integer(1, Transect.MAX_LEGS),
                keeping.get("progress").number())
            : null;
    return new Keeping(
        keeping.get("offsetM").number(),
        keeping.get("meanOffsetM").number(),
        keeping.get("rmsOffsetM").number(),
        keeping.get("shareWithin").number(),
        keeping.get("overS").number(),
        lap);
  }

  /** Writes whichever is known into an open message. */
  public static void write(
      JsonGenerator out, @Nullable Keeping keeping, @Nullable Double windowProbability)
      throws IOException {
    Fields.rounded(out, "windowProbability", windowProbability, 1000);
    if (keeping != null) {
      out.writeFieldName("keeping");
      write(out, keeping);
    }
  }

  /** Writes one as the next value. */
  public static void write(JsonGenerator out, Keeping keeping) throws IOException {
    out.writeStartObject();
    Fields.rounded(out, "offsetM", keeping.offsetM(), 10);
    Fields.rounded(out, "meanOffsetM", keeping.meanOffsetM(), 10);
    Fields.rounded(out, "rmsOffsetM", keeping.rmsOffsetM(), 10);
    Fields.rounded(out, "shareWithin", keeping.shareWithin(), 1000);
    Fields.rounded(out, "overS", keeping.overS(), 1);
    Keeping.Lap lap = keeping.lap();
    if (lap != null) {
      out.writeNumberField("lap", lap.number());
      out.writeNumberField("laps", lap.of());
      Fields.rounded(out, "progress", lap.progress(), 1000);
    }
    out.writeEndObject();
  }
}
