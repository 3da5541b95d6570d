package dev.tideway.cli.inspect;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.TrackReport;
import dev.tideway.format.track.TrackSummary;
import dev.tideway.geo.Position;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What was understood of some track files. */
public final class TracksReport {
  private static final int MAX_NAME_CHARS = 200;

  private final Map<Path, TrackSummary> tracks;

  public TracksReport(Map<Path, TrackSummary> tracks) {
    this.tracks = tracks;
  }

  public boolean isEmpty() {
    return tracks.isEmpty();
  }

  /** Each vehicle's outline by its name, with its file's where another has that name already. */
  public Map<String, List<Position>> outlines() {
    Map<String, List<Position>> outlines = new LinkedHashMap<>();
    tracks.forEach(
        (file, summary) ->
            summary
                .outlines()
                .forEach(
                    (id, outline) ->
                        outlines.put(outlines.containsKey(id) ? id + " in " + file : id, outline)));
    return outlines;
  }

  public Stream<String> warnings() {
    return tracks.values().stream()
        .flatMap(summary -> summary.report().skipped().stream())
        .map(skipped -> "skipped " + inWords(skipped));
  }

  private static String inWords(TrackReport.Skipped skipped) {
    String example = skipped.example().isEmpty() ? "" : " (first: " + skipped.example() + ")";
    return String.format(Locale.ROOT, "%,d: %s%s", skipped.count(), skipped.reason(), example);
  }

  public void print(PrintWriter out) {
    tracks.forEach(
        (file, summary) -> {
          TrackReport report = summary.report();
          out.println("Track " + Text.printable(file.toString(), MAX_NAME_CHARS));
          Lines.row(out, "Format", "%s, %s", report.format(), count(report.rows(), "row", "rows"));
          report.notes().forEach(note -> Lines.row(out, "Note", "%s", note));
          report.skipped().forEach(skipped -> Lines.row(out, "Skipped", "%s", inWords(skipped)));
          summary.vehicles().forEach(vehicle -> print(out, vehicle));
        });
  }

  private static String count(long number, String one, String several) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : several);
  }

  private static void print(PrintWriter out, TrackSummary.Vehicle vehicle) {
    String withFlow =
        vehicle.fixesWithFlow() == 0
            ? ""
            : String.format(Locale.ROOT, ", %,d with a measured flow", vehicle.fixesWithFlow());
    Lines.row(
        out,
        "Vehicle",
        "%s: %s%s",
        Text.printable(vehicle.id(), MAX_NAME_CHARS),
        count(vehicle.fixes(), "fix", "fixes"),
        withFlow);
    Lines.row(
        out,
        "  first",
        "%s at %s",
        vehicle.first().time(),
        Lines.place(vehicle.first().position()));
    Lines.row(
        out, "  last", "%s at %s", vehicle.last().time(), Lines.place(vehicle.last().position()));
  }

  /** Writes {@code vehicles} and {@code tracks} into an open object. */
  public void writeFields(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("vehicles");
    for (TrackSummary summary : tracks.values()) {
      for (TrackSummary.Vehicle vehicle : summary.vehicles()) {
        write(out, vehicle);
      }
    }
    out.writeEndArray();
    out.writeArrayFieldStart("tracks");
    for (TrackSummary summary : tracks.values()) {
      write(out, summary.report());
    }
    out.writeEndArray();
  }

  private static void write(JsonGenerator out, TrackSummary.Vehicle vehicle) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", vehicle.id());
    out.writeNumberField("fixes", vehicle.fixes());
    out.writeNumberField("fixesWithFlow", vehicle.fixesWithFlow());
    out.writeFieldName("first");
    FixPayload.write(out, vehicle.first());
    out.writeFieldName("last");
    FixPayload.write(out, vehicle.last());
    out.writeEndObject();
  }

  private static void write(JsonGenerator out, TrackReport report) throws IOException {
    out.writeStartObject();
    out.writeStringField("format", report.format());
    out.writeNumberField("rows", report.rows());
    out.writeArrayFieldStart("skipped");
    for (TrackReport.Skipped skipped : report.skipped()) {
      out.writeStartObject();
      out.writeStringField("reason", skipped.reason());
      out.writeNumberField("count", skipped.count());
      out.writeStringField("example", skipped.example());
      out.writeEndObject();
    }
    out.writeEndArray();
    FlowSummary.writeTexts(out, "notes", report.notes());
    out.writeEndObject();
  }
}
