package dev.tideway.bench.paper;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Comparisons as a table and as JSON. */
public final class Report {
  private static final String ROW = "  %-18s %9s %9s %9s %11s  %s";

  private Report() {}

  public static void printTable(Comparison comparison, PrintWriter out) {
    Scenario scenario = comparison.scenario();
    out.printf(
        Locale.ROOT,
        "%s: %.1f km at %.2f m/s, %d flights%n",
        Text.printable(scenario.name(), 100),
        scenario.distanceM() / 1000,
        scenario.mission().vehicle().topSpeedMps(),
        SolverResult.FLIGHTS);
    out.println(ROW.formatted("solver", "path km", "travel h", "arrive", "compute ms", "rounds"));
    comparison.trials().forEach(trial -> out.println(row(trial.solver(), trial)));
    comparison
        .byLayers()
        .forEach((count, trial) -> out.println(row("dtmdp, layers " + count, trial)));
    out.println();
    out.flush();
  }

  private static String row(String name, SolverResult trial) {
    return ROW.formatted(
        name,
        figure(trial.pathM() / 1000, 1),
        figure(trial.travelS() / 3600, 2),
        figure(100 * trial.arrivals(), 1) + "%",
        figure(1000 * trial.computeS(), 0),
        trial.rounds() + (trial.converged() ? "" : ", not converged"));
  }

  /** A number with some decimals; a dash for NaN. */
  static String figure(double value, int decimals) {
    return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  public static String json(List<Comparison> comparisons) {
    byte[] json =
        Json.write(
            out -> {
              out.writeStartObject();
              out.writeNumberField("flights", SolverResult.FLIGHTS);
              out.writeArrayFieldStart("scenarios");
              for (Comparison comparison : comparisons) {
                write(out, comparison);
              }
              out.writeEndArray();
              out.writeEndObject();
            });
    return new String(json, StandardCharsets.UTF_8);
  }

  private static void write(JsonGenerator out, Comparison comparison) throws IOException {
    Scenario scenario = comparison.scenario();
    out.writeStartObject();
    out.writeStringField("name", scenario.name());
    out.writeFieldName("mission");
    MissionJson.write(out, scenario.mission().toBuilder().start(scenario.start()).build());
    out.writeArrayFieldStart("solvers");
    for (SolverResult trial : comparison.trials()) {
      out.writeStartObject();
      out.writeStringField("solver", trial.solver());
      writeFigures(out, trial);
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeArrayFieldStart("dtmdpByLayers");
    for (Map.Entry<Integer, SolverResult> layered : comparison.byLayers().entrySet()) {
      out.writeStartObject();
      out.writeNumberField("layers", layered.getKey());
      writeFigures(out, layered.getValue());
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }

  private static void writeFigures(JsonGenerator out, SolverResult trial) throws IOException {
    if (trial.arrivals() > 0) {
      out.writeNumberField("pathM", trial.pathM());
      out.writeNumberField("travelS", trial.travelS());
    } else {
      out.writeNullField("pathM");
      out.writeNullField("travelS");
    }
    out.writeNumberField("arrivals", trial.arrivals());
    out.writeNumberField("computeS", trial.computeS());
    out.writeNumberField("rounds", trial.rounds());
    out.writeBooleanField("converged", trial.converged());
  }
}
