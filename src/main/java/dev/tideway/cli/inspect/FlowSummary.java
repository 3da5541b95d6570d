package dev.tideway.cli.inspect;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.forecast.Survey;
import dev.tideway.geo.GeoBox;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.text.CaseUtils;

/** One flow as it was understood. Files that differ only in their times count as one flow. */
final class FlowSummary {
  /** How many values are read to find the land and the speeds. */
  private static final long SURVEY_BUDGET = 32_000_000;

  private final List<String> ids;
  private final GriddedFlow first;
  private final List<Instant> times;
  private final List<String> assumptions;
  private final List<Survey> surveys;

  private FlowSummary(List<String> ids, List<GriddedFlow> flows) {
    this.ids = ids;
    first = flows.get(0);
    times = flows.stream().flatMap(flow -> flow.times().stream()).distinct().sorted().toList();
    assumptions = flows.stream().flatMap(flow -> flow.assumptions().stream()).distinct().toList();
    surveys = flows.stream().map(flow -> Survey.of(flow, SURVEY_BUDGET / flows.size())).toList();
  }

  static List<FlowSummary> of(List<Forecast> forecasts) {
    Map<List<Object>, List<GriddedFlow>> alike = new LinkedHashMap<>();
    Map<List<Object>, List<String>> ids = new HashMap<>();
    for (Forecast forecast : forecasts) {
      for (GriddedFlow flow : forecast.flows()) {
        List<Object> key = List.of(flow.medium(), flow.mesh(), flow.facts(), flow.hasGaps());
        alike.computeIfAbsent(key, unseen -> new ArrayList<>()).add(flow);
        ids.computeIfAbsent(key, unseen -> new ArrayList<>()).add(forecast.id());
      }
    }
    return alike.entrySet().stream()
        .map(
            group -> new FlowSummary(ids.getOrDefault(group.getKey(), List.of()), group.getValue()))
        .toList();
  }

  void print(PrintWriter out) {
    Mesh mesh = first.mesh();
    GeoBox box = mesh.bounds();
    out.printf(
        "%s, forecast %s%s%n",
        first.medium() == Medium.WATER ? "Current" : "Wind",
        ids.get(ids.size() - 1),
        ids.size() > 1 ? " (the last of " + ids.size() + " files)" : "");
    first.facts().forEach((label, text) -> Lines.row(out, label, "%s", text));
    if (!first.facts().containsKey("Rotation")) {
      Lines.row(out, "Rotation", "none: the components point east and north");
    }
    if (mesh instanceof TriangleMesh triangles) {
      Lines.row(
          out,
          "Mesh",
          "%,d nodes and %,d faces, typically %,.0f m across; flow at the %s",
          triangles.faces().lons().length,
          triangles.faces().count(),
          mesh.spacingM(),
          points());
    } else {
      Lines.row(
          out,
          "Grid",
          "%d x %d nodes, %s, about %,.0f m apart",
          mesh.nx(),
          mesh.ny(),
          gridKind(),
          mesh.spacingM());
    }
    Lines.row(
        out,
        "Extent",
        "lat %.3f to %.3f, %s",
        box.south(),
        box.north(),
        box.widthDeg() >= 360
            ? "all longitudes"
            : String.format(Locale.ROOT, "lon %.3f to %.3f", box.west(), east(box)));
    Lines.row(out, "Times", "%s", timesInWords());
    String sampled = isComplete() ? "" : " (from a sample)";
    Lines.row(
        out,
        first.hasGaps() ? "Unobserved" : "Land",
        "%.1f%% of the %s%s%s",
        100 * landShare(),
        points(),
        sampled,
        intermittentInWords());
    Lines.row(
        out, "Speed", "%.2f to %.2f m/s, mean %.2f%s", minMps(), maxMps(), meanMps(), sampled);
    assumptions.forEach(assumption -> Lines.row(out, "Assumed", "%s", assumption));
  }

  private String points() {
    return first.mesh() instanceof TriangleMesh triangles && triangles.isAtFaces()
        ? "faces"
        : "nodes";
  }

  private String gridKind() {
    if (first.mesh() instanceof TriangleMesh) {
      return "unstructured";
    }
    return first.mesh().isRectilinear() ? "lon/lat" : "curvilinear";
  }

  private static double east(GeoBox box) {
    return box.east() > 180 ? box.east() - 360 : box.east();
  }

  private String timesInWords() {
    if (times.size() == 1) {
      return "1 step, at " + times.get(0);
    }
    LongSummaryStatistics gapsS =
        IntStream.range(1, times.size())
            .mapToLong(k -> Duration.between(times.get(k - 1), times.get(k)).toSeconds())
            .summaryStatistics();
    return "%d steps from %s to %s, every %s%s"
        .formatted(
            times.size(),
            times.get(0),
            times.get(times.size() - 1),
            Lines.duration(gapsS.getMin()),
            gapsS.getMax() > gapsS.getMin() ? " to " + Lines.duration(gapsS.getMax()) : "");
  }

  private String intermittentInWords() {
    double share = mean(Survey::intermittentShare);
    if (share == 0) {
      return "";
    }
    return String.format(
        Locale.ROOT,
        "; %.1f%% of the rest %s",
        100 * share,
        first.hasGaps() ? "have gaps at some steps" : "dry at times");
  }

  void write(JsonGenerator out) throws IOException {
    Mesh mesh = first.mesh();
    out.writeStartObject();
    out.writeStringField("id", ids.get(ids.size() - 1));
    out.writeNumberField("files", ids.size());
    out.writeStringField("medium", first.medium().name().toLowerCase(Locale.ROOT));
    out.writeObjectFieldStart("read");
    for (Map.Entry<String, String> fact : first.facts().entrySet()) {
      out.writeStringField(CaseUtils.toCamelCase(fact.getKey(), false), fact.getValue());
    }
    out.writeEndObject();
    out.writeObjectFieldStart("grid");
    out.writeStringField("kind", gridKind());
    if (mesh instanceof TriangleMesh triangles) {
      out.writeNumberField("nodes", triangles.faces().lons().length);
      out.writeNumberField("faces", triangles.faces().count());
      out.writeStringField("flowAt", points());
    } else {
      out.writeNumberField("nx", mesh.nx());
      out.writeNumberField("ny", mesh.ny());
    }
    out.writeNumberField("spacingM", Math.round(mesh.spacingM()));
    out.writeEndObject();
    out.writeObjectFieldStart("bounds");
    writeRounded(out, "south", mesh.bounds().south());
    boolean isGlobal = mesh.bounds().widthDeg() >= 360;
    writeRounded(out, "west", isGlobal ? -180 : mesh.bounds().west());
    writeRounded(out, "north", mesh.bounds().north());
    writeRounded(out, "east", isGlobal ? 180 : east(mesh.bounds()));
    out.writeEndObject();
    writeTexts(out, "times", times);
    out.writeStringField("missing", first.hasGaps() ? "gap" : "land");
    writeRounded(out, "landShare", landShare());
    writeRounded(out, "minSpeedMps", minMps());
    writeRounded(out, "meanSpeedMps", meanMps());
    writeRounded(out, "maxSpeedMps", maxMps());
    out.writeBooleanField("sampled", !isComplete());
    writeTexts(out, "assumptions", assumptions);
    out.writeEndObject();
  }

  static void writeRounded(JsonGenerator out, String name, double value) throws IOException {
    out.writeNumberField(name, Math.round(value * 1e5) / 1e5);
  }

  static void writeTexts(JsonGenerator out, String name, List<?> items) throws IOException {
    out.writeArrayFieldStart(name);
    for (Object item : items) {
      out.writeString(item.toString());
    }
    out.writeEndArray();
  }

  private boolean isComplete() {
    return surveys.stream().allMatch(Survey::isComplete);
  }

  private double landShare() {
    return mean(Survey::landShare);
  }

  private double minMps() {
    return surveys.stream().mapToDouble(Survey::minSpeedMps).min().orElseThrow();
  }

  private double meanMps() {
    return mean(Survey::meanSpeedMps);
  }

  private double maxMps() {
    return surveys.stream().mapToDouble(Survey::maxSpeedMps).max().orElseThrow();
  }

  private double mean(ToDoubleFunction<Survey> figure) {
    return surveys.stream().mapToDouble(figure).filter(Double::isFinite).average().orElse(0);
  }
}
