package dev.tideway.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.text.Json;
import java.util.List;
import java.util.Locale;

/** The figures of a run, for a person or a program. */
public final class FleetReport {
  private static final double MIB = 1 << 20;

  private FleetReport() {}

  private record Row(String key, String work, double seconds) {}

  private static List<Row> rows(FleetFigures run) {
    return List.of(
        new Row("missionS", "A mission to its guidance, idle (median)", run.missionS()),
        new Row("fixS", "A fix to its guidance, idle (median)", run.fixS()),
        new Row("allMissionsS", "A mission from each, all answered", run.allMissionsS()),
        new Row("allFixesS", "A fix from each, all answered", run.allFixesS()),
        new Row("replanS", "A new forecast, all replanned", run.replanS()),
        new Row("settledS", "A new forecast, second looks done too", run.settledS()),
        new Row("fixDuringReplanS", "50 fixes a second meanwhile (p99)", run.fixDuringReplanS()));
  }

  public static String table(FleetFigures run) {
    StringBuilder text = new StringBuilder();
    line(
        text,
        "%d vehicles, %d of them able to reach their goals. One exhaustive plan: E = %.2f s",
        run.vehicles(),
        run.underWay(),
        run.referenceS());
    line(text, "%-42s %10s %9s", "Work", "Time", "In E");
    for (Row row : rows(run)) {
      line(
          text,
          "%-42s %10s %9s",
          row.work(),
          row.seconds() < 1
              ? format("%.1f ms", 1000 * row.seconds())
              : format("%.2f s", row.seconds()),
          inReferences(row.seconds() / run.referenceS()));
    }
    FleetFigures.Flood flood = run.flood();
    line(
        text,
        "A flood of %d fixes at %.1f times the sustainable rate: %d merged, at most %d in line,",
        flood.fixes(),
        flood.overload(),
        flood.merged(),
        flood.deepestQueue());
    line(
        text,
        "every newest fix answered %.1f s after the last. Live heap: %.0f MiB before, %.0f MiB after.",
        flood.catchUpS(),
        run.heapBytes() / MIB,
        flood.heapBytes() / MIB);
    return text.toString();
  }

  private static String inReferences(double count) {
    return count < 0.3 ? format("E/%.0f", 1 / count) : format("%.1f E", count);
  }

  private static void line(StringBuilder text, String pattern, Object... values) {
    text.append(format(pattern, values).stripTrailing()).append(System.lineSeparator());
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public static String json(FleetFigures run) {
    byte[] bytes =
        Json.write(
            out -> {
              out.writeStartObject();
              out.writeNumberField("vehicles", run.vehicles());
              out.writeNumberField("underWay", run.underWay());
              out.writeNumberField("referenceS", run.referenceS());
              for (Row row : rows(run)) {
                out.writeNumberField(row.key(), row.seconds());
              }
              out.writeNumberField("heapBytes", run.heapBytes());
              out.writeObjectFieldStart("flood");
              out.writeNumberField("fixes", run.flood().fixes());
              out.writeNumberField("overload", run.flood().overload());
              out.writeNumberField("merged", run.flood().merged());
              out.writeNumberField("deepestQueue", run.flood().deepestQueue());
              out.writeNumberField("catchUpS", run.flood().catchUpS());
              out.writeNumberField("heapBytes", run.flood().heapBytes());
              out.writeEndObject();
              out.writeEndObject();
            });
    return new String(bytes, UTF_8);
  }
}
