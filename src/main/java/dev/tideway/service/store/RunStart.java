package dev.tideway.service.store;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.chart.Chart;
import dev.tideway.chart.Shoreline;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.ReadSettings.Axes;
import dev.tideway.format.forecast.ReadSettings.Missing;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.SolverKind;
import dev.tideway.service.RunSettings;
import dev.tideway.solver.Resolution;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a journal's {@code START} entry. The number of threads is left out, for no result
 * depends on it.
 *
 * @param hasSteps whether the run's steps follow; a listener on the broker cannot see them
 * @param inputVersion how its messages were understood: see {@link FleetCodec#forVersion}
 */
public record RunStart(RunSettings settings, boolean hasSteps, long seqFloor, int inputVersion) {
  RunStart(RunSettings settings, boolean hasSteps, long seqFloor) {
    this(settings, hasSteps, seqFloor, FleetCodec.INPUT_VERSION);
  }

  byte[] toBytes() {
    FleetSettings fleet = settings.fleet();
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeBooleanField("hasSteps", hasSteps);
          out.writeNumberField("seqFloor", seqFloor);
          out.writeNumberField("inputVersion", inputVersion);
          out.writeStringField("prefix", settings.topics().prefix());
          out.writeStringField("solver", Fields.word(fleet.planner().solver()));
          write(out, fleet.planner().resolution());
          out.writeStringField("interpolation", Fields.word(fleet.interpolation()));
          out.writeBooleanField("learning", fleet.learning());
          if (fleet.weighSources()) {
            out.writeBooleanField("weighSources", true);
          }
          out.writeNumberField("maxVehicles", fleet.maxVehicles());
          out.writeNumberField("solverMemoryBytes", fleet.solverMemoryBytes());
          out.writeNumberField("solveTimeoutMs", fleet.solveTimeout().toMillis());
          out.writeNumberField("silentAfterMs", fleet.silentAfter().toMillis());
          write(out, settings.reading());
          List<String> charts = fleet.chart().names();
          if (!charts.isEmpty()) {
            out.writeFieldName("charts");
            out.writeArray(charts.toArray(String[]::new), 0, charts.size());
          }
          out.writeEndObject();
        });
  }

  private static void write(JsonGenerator out, Resolution resolution) throws IOException {
    out.writeNumberField("cellM", resolution.cellM());
    out.writeNumberField("marginM", resolution.marginM());
    out.writeNumberField("horizonS", resolution.horizonS());
    out.writeNumberField("headings", resolution.headings());
    out.writeNumberField("layers", resolution.layers());
  }

  private static void write(JsonGenerator out, ReadSettings reading) throws IOException {
    out.writeObjectFieldStart("reading");
    out.writeStringField("variables", reading.variables());
    out.writeStringField("units", reading.units());
    out.writeStringField("axes", word(reading.axes()));
    out.writeStringField("medium", word(reading.medium()));
    out.writeStringField("missing", word(reading.missing()));
    out.writeEndObject();
  }

  private static @Nullable String word(@Nullable Enum<?> constant) {
    return constant == null ? null : Fields.word(constant);
  }

  public static RunStart of(byte[] bytes) {
    JsonValue json = Json.read(bytes);
    return json.check(
        () ->
            new RunStart(
                new RunSettings(
                    fleet(json)
                        .withChart(chart(json.get("charts")))
                        .withWeighedSources(
                            json.get("weighSources").optional(JsonValue::flag).orElse(false)),
                    new Topics(json.get("prefix").text()),
                    reading(json.get("reading"))),
                json.get("hasSteps").flag(),
                json.get("seqFloor").integer(0, Long.MAX_VALUE),
                (int) json.get("inputVersion").number(1)));
  }

  /** It has the names of the files, and none of their content. */
  private static Chart chart(JsonValue names) {
    Chart chart = Chart.NONE;
    for (JsonValue name : names.isPresent() ? names.items() : List.<JsonValue>of()) {
      chart =
          name.text().equals(Shoreline.NAME)
              ? Chart.builtIn()
              : chart.with(name.text(), List.of(), List.of());
    }
    return chart;
  }

  /** The names of the charts that the run had beyond what this build holds. */
  public List<String> chartFiles() {
    return settings.fleet().chart().names().stream()
        .filter(name -> !name.equals(Shoreline.NAME))
        .toList();
  }

  /** Its settings, with a chart that has been read from files if that is the one they name. */
  RunSettings settingsGiven(Chart chart) {
    return chart.names().equals(settings.fleet().chart().names())
        ? new RunSettings(settings.fleet().withChart(chart), settings.topics(), settings.reading())
        : settings;
  }

  private static FleetSettings fleet(JsonValue json) {
    Resolution resolution =
        new Resolution(
            json.get("cellM").number(),
            json.get("marginM").number(),
            json.get("horizonS").number(),
            (int) json.get("headings").number(),
            (int) json.get("layers").number());
    return new FleetSettings(
        PlannerSettings.DEFAULT
            .withSolver(constant(json.get("solver"), SolverKind.values()))
            .withResolution(resolution),
        constant(json.get("interpolation"), Interpolation.values()),
        json.get("learning").flag(),
        (int) json.get("maxVehicles").integer(1, Integer.MAX_VALUE),
        json.get("solverMemoryBytes").integer(1, Long.MAX_VALUE),
        Duration.ofMillis(json.get("solveTimeoutMs").integer(1, Long.MAX_VALUE)),
        Duration.ofMillis(json.get("silentAfterMs").integer(1, Long.MAX_VALUE)));
  }

  private static ReadSettings reading(JsonValue json) {
    return new ReadSettings(
        json.get("variables").optional(JsonValue::text).orElse(null),
        json.get("units").optional(JsonValue::text).orElse(null),
        json.get("axes").optional(word -> constant(word, Axes.values())).orElse(null),
        json.get("medium").optional(word -> constant(word, Medium.values())).orElse(null),
        json.get("missing").optional(word -> constant(word, Missing.values())).orElse(null));
  }

  private static <E extends Enum<E>> E constant(JsonValue word, E[] constants) {
    return Arrays.stream(constants)
        .filter(constant -> Fields.word(constant).equals(word.text()))
        .findFirst()
        .orElseThrow(() -> word.isNot("one that this release knows"));
  }
}
