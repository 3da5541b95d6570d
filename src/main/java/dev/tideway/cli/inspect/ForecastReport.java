package dev.tideway.cli.inspect;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.plan.Planner;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What was understood of some forecasts, and their merged flow at some places. */
public final class ForecastReport {
  private final List<Forecast> forecasts;
  private final ForecastSet set;
  private final FlowQuery query;
  private final FlowField field;
  private final List<Probe> probes;

  public ForecastReport(
      List<Forecast> forecasts, Interpolation interpolation, FlowQuery query, List<Probe> probes) {
    this.forecasts = forecasts;
    this.set = ForecastReader.merge(forecasts, interpolation);
    this.query = query;
    this.probes = probes;
    String wanted = query.medium() == Medium.AIR ? "wind" : "current";
    this.field =
        set.field(query)
            .orElseThrow(() -> new BadInputException("the forecast holds no " + wanted));
  }

  public FlowField field() {
    return field;
  }

  @Internal
  public ForecastSet set() {
    return set;
  }

  /** The time of the first step. */
  public Instant start() {
    return Collections.min(forecasts.stream().map(Forecast::start).toList());
  }

  public Stream<String> warnings() {
    return Stream.concat(
            forecasts.stream().flatMap(forecast -> forecast.assumptions().stream()),
            set.shortfalls(query).stream())
        .distinct();
  }

  public void print(PrintWriter out) {
    FlowSummary.of(forecasts).forEach(summary -> summary.print(out));
    set.shortfalls(query).forEach(shortfall -> out.println("Warning: " + shortfall));
    for (Probe probe : probes) {
      out.printf(
          "At %s, %s: %s%n",
          Lines.place(probe.place()),
          timeOf(probe),
          flowAt(probe).map(flow -> inWords(probe, flow)).orElseGet(() -> whyNone(probe)));
    }
  }

  private String inWords(Probe probe, Velocity flow) {
    String words =
        String.format(
            Locale.ROOT,
            "east %.3f, north %.3f m/s (%.3f m/s towards %.0f°)",
            flow.eastMps(),
            flow.northMps(),
            flow.speedMps(),
            flow.headingDeg());
    if (overrunS(probe) > 0) {
      double sigmaMps = errorSigmaMps(probe);
      return words
          + ", after the last step"
          + (sigmaMps > 0 ? String.format(Locale.ROOT, ", ±%.3f m/s", sigmaMps) : "");
    }
    return leadS(probe) > 0 ? words + ", before the first step" : words;
  }

  private String whyNone(Probe probe) {
    if (field.terrain(probe.place().lat(), probe.place().lon()) == Terrain.OUTSIDE) {
      return "outside the forecast's area";
    }
    return isNearItsTimes(probe) ? "land, or no value then" : "far outside the forecast's times";
  }

  /** Writes {@code forecasts} and {@code samples} into an open object. */
  public void writeFields(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("forecasts");
    for (FlowSummary summary : FlowSummary.of(forecasts)) {
      summary.write(out);
    }
    out.writeEndArray();
    out.writeArrayFieldStart("samples");
    for (Probe probe : probes) {
      Optional<Velocity> flow = flowAt(probe);
      if (flow.isEmpty()) {
        out.writeNull();
        continue;
      }
      out.writeStartObject();
      FlowSummary.writeRounded(out, "eastMps", flow.get().eastMps());
      FlowSummary.writeRounded(out, "northMps", flow.get().northMps());
      if (overrunS(probe) > 0) {
        out.writeBooleanField("beyondForecast", true);
        FlowSummary.writeRounded(out, "errorSigmaMps", errorSigmaMps(probe));
      }
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private Optional<Velocity> flowAt(Probe probe) {
    return isNearItsTimes(probe)
        ? set.valueAt(query, probe.place(), timeOf(probe))
        : Optional.empty();
  }

  /** Whether a plan could start then. */
  private boolean isNearItsTimes(Probe probe) {
    return leadS(probe) <= Planner.MAX_LEAD_S && overrunS(probe) <= Planner.MAX_OVERRUN_S;
  }

  private Instant timeOf(Probe probe) {
    return Objects.requireNonNullElseGet(
        probe.time(), () -> Times.instant(field.startS(probe.place().lat(), probe.place().lon())));
  }

  private double leadS(Probe probe) {
    return field.startS(probe.place().lat(), probe.place().lon()) - Times.seconds(timeOf(probe));
  }

  private double overrunS(Probe probe) {
    return Times.seconds(timeOf(probe)) - field.endS(probe.place().lat(), probe.place().lon());
  }

  private double errorSigmaMps(Probe probe) {
    return field.errorSigmaMps(
        probe.place().lat(), probe.place().lon(), Times.seconds(timeOf(probe)));
  }
}
