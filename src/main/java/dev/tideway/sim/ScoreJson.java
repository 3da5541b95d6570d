package dev.tideway.sim;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.Fields;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.solver.Offsets;
import java.io.IOException;

/** Writes a {@link Score} as a field of a JSON object. */
public final class ScoreJson {
  private ScoreJson() {}

  public static void write(JsonGenerator out, String field, Score score) throws IOException {
    out.writeObjectFieldStart(field);
    out.writeNumberField("arrived", score.count(State.ARRIVED));
    out.writeNumberField("aground", score.count(State.AGROUND));
    out.writeNumberField("inZone", score.count(State.IN_ZONE));
    out.writeNumberField("outside", score.count(State.OUTSIDE));
    out.writeNumberField("outOfTime", score.count(State.UNDER_WAY));
    out.writeNumberField("goalsMissed", score.goalsMissed());
    writeFigures(out, score.travelS(), score.distanceM(), score.etaErrorS(), score.etaCoverage());
    out.writeNumberField("windowsMet", score.windowsMet());
    writeFigure(out, "weightedS", score.offsets().seconds() > 0 ? score.weightedS() : Double.NaN);
    writeOffsets(out, score.offsets());
    out.writeArrayFieldStart("trips");
    for (Trip trip : score.trips()) {
      out.writeStartObject();
      out.writeStringField("vehicle", trip.vehicle());
      State end = trip.end();
      out.writeStringField("end", end == State.UNDER_WAY ? "out-of-time" : Fields.word(end));
      writeFigures(out, trip.elapsedS(), trip.distanceM(), trip.etaErrorS(), trip.etaCoverage());
      writeOffsets(out, trip.offsets());
      Double speedMps = trip.estimatedSpeedMps();
      writeFigure(out, "estimatedSpeedMps", speedMps == null ? Double.NaN : speedMps);
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }

  private static void writeFigures(
      JsonGenerator out, double travelS, double distanceM, double etaErrorS, double etaCoverage)
      throws IOException {
    writeFigure(out, "travelS", travelS);
    writeFigure(out, "distanceM", distanceM);
    writeFigure(out, "etaErrorS", etaErrorS);
    writeFigure(out, "etaCoverage", etaCoverage);
  }

  private static void writeOffsets(JsonGenerator out, Offsets offsets) throws IOException {
    if (offsets.seconds() > 0) {
      writeFigure(out, "rmsOffsetM", offsets.rmsM());
      writeFigure(out, "shareWithin", offsets.shareWithin());
    }
  }

  /** Writes a number to four decimals, or nothing if there is no such figure. */
  public static void writeFigure(JsonGenerator out, String field, double value) throws IOException {
    if (Double.isFinite(value)) {
      out.writeNumberField(field, Math.round(value * 1e4) / 1e4);
    }
  }
}
