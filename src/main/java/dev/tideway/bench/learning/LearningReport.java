package dev.tideway.bench.learning;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.Fields;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Numbers;
import dev.tideway.sim.Score;
import dev.tideway.sim.ScoreJson;
import dev.tideway.sim.SimulatedVehicle.State;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a {@link LearningBench} found, as a table or as JSON. */
public final class LearningReport {
  private static final double HOUR_S = 3600;

  private final LearningBench bench;
  private final List<MissionTrips> outcomes;

  LearningReport(LearningBench bench, List<MissionTrips> outcomes) {
    this.bench = bench;
    this.outcomes = outcomes;
  }

  private Score score(ForecastFault fault, PlanningMode way) {
    return new Score(outcomes.stream().map(one -> one.trip(fault, way)).toList());
  }

  public String table() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Missions: %d, with seeds %d to %d. Bias %s m/s, lag %s h, a fix every %s h."
            .formatted(
                outcomes.size(),
                outcomes.get(0).seed(),
                outcomes.get(outcomes.size() - 1).seed(),
                Numbers.plain(bench.biasMps()),
                Numbers.plain(bench.lag().toSeconds() / HOUR_S),
                Numbers.plain(bench.fixInterval().toSeconds() / HOUR_S)));
    lines.add("");
    lines.add("Forecast  Steering           Arrived   Travel  x perfect  ETA error  In p10..p90");
    for (ForecastFault fault : ForecastFault.values()) {
      for (PlanningMode way : PlanningMode.values()) {
        Score score = score(fault, way);
        lines.add(
            String.format(
                Locale.ROOT,
                "%-9s %-18s %7d %6.1f h %10.3f %8.1f h %11.0f%%",
                way == PlanningMode.ONCE ? Fields.word(fault) : "",
                way.label,
                score.count(State.ARRIVED),
                score.travelS() / HOUR_S,
                LearningFigure.meanCost(outcomes, fault, way),
                score.etaErrorS() / HOUR_S,
                100 * score.etaCoverage()));
      }
    }
    lines.add("");
    lines.add("With learning          Measured      90% interval");
    for (LearningFigure figure : LearningFigure.of(outcomes)) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%-22s %7.1f%% %7.1f to %5.1f%%",
              figure.name(),
              100 * figure.value(),
              100 * figure.low(),
              100 * figure.high()));
    }
    return String.join(System.lineSeparator(), lines);
  }

  public byte[] json() {
    return Json.write(this::write);
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeStartObject();
    out.writeNumberField("missions", outcomes.size());
    out.writeNumberField("firstSeed", outcomes.get(0).seed());
    out.writeNumberField("biasMps", bench.biasMps());
    out.writeNumberField("lagS", bench.lag().toSeconds());
    out.writeNumberField("fixIntervalS", bench.fixInterval().toSeconds());
    for (ForecastFault fault : ForecastFault.values()) {
      out.writeObjectFieldStart(Fields.word(fault));
      for (PlanningMode way : PlanningMode.values()) {
        ScoreJson.write(out, Fields.word(way), score(fault, way));
      }
      out.writeEndObject();
    }
    out.writeArrayFieldStart("targets");
    for (LearningFigure figure : LearningFigure.of(outcomes)) {
      out.writeStartObject();
      out.writeStringField("name", figure.name());
      ScoreJson.writeFigure(out, "value", figure.value());
      ScoreJson.writeFigure(out, "low", figure.low());
      ScoreJson.writeFigure(out, "high", figure.high());
      out.writeBooleanField("met", figure.met());
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }
}
