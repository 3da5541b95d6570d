package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Gain;
import dev.tideway.model.Mission;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A mission's {@code forecastError}, and the {@code gain} that its plans then have, both ways. */
final class ForecastErrorJson {
  private static final String FIELD = "forecastError";

  /** No source can have this name, as it is no level of a topic. */
  private static final String ANY_SOURCE = "+";

  private ForecastErrorJson() {}

  /** A mission that says nothing of uncertainty at all expects the usual error. */
  static @Nullable ForecastError read(JsonValue mission) {
    JsonValue given = mission.get(FIELD);
    if (!given.isPresent()) {
      return mission.get("uncertainty").isPresent() ? null : ForecastError.USUAL;
    }
    if (given.isObject()) {
      Map<String, Double> ratios = new HashMap<>();
      given.names().forEach(source -> ratios.put(source, given.get(source).number()));
      Double others = ratios.remove(ANY_SOURCE);
      return given.check(() -> new ForecastError(others, ratios));
    }
    if (given.isFlag()) {
      return given.flag() ? ForecastError.USUAL : null;
    }
    double ratio = given.number();
    return mission.check(() -> new ForecastError(ratio, Map.of()));
  }

  /** Uncertainty is always written out, so a mission without the error needs no word on it. */
  static void write(JsonGenerator out, Mission mission) throws IOException {
    ForecastError error = mission.forecastError().orElse(null);
    if (error == null) {
      return;
    }
    Double ratio = error.ratio();
    if (!error.ratioOfSource().isEmpty()) {
      out.writeObjectFieldStart(FIELD);
      for (Map.Entry<String, Double> source : error.ratioOfSource().entrySet()) {
        Fields.number(out, source.getKey(), source.getValue());
      }
      if (ratio != null) {
        Fields.number(out, ANY_SOURCE, ratio);
      }
      out.writeEndObject();
    } else if (ratio != null) {
      Fields.number(out, FIELD, ratio);
    } else {
      out.writeBooleanField(FIELD, true);
    }
  }

  static Gain gain(JsonValue gain) {
    return new Gain(
        gain.get("savedS").number(),
        gain.get("probability").number(),
        gain.get("straightArrivalProbability").number());
  }

  static void gain(JsonGenerator out, @Nullable Gain gain) throws IOException {
    if (gain != null) {
      out.writeObjectFieldStart("gain");
      Fields.rounded(out, "savedS", gain.savedS(), 1);
      Fields.rounded(out, "probability", gain.probability(), 100);
      Fields.rounded(out, "straightArrivalProbability", gain.straightArrivalProbability(), 100);
      out.writeEndObject();
    }
  }
}
