package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.format.track.csv.ColumnName;
import dev.tideway.format.track.csv.VehicleColumn;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One JSON object a line, each a fix as the telemetry topic takes it, with or without a name. */
final class JsonLinesSource implements TrackSource {
  private final TextFile file;
  private final List<JsonValue> sample;

  private JsonLinesSource(TextFile file, List<JsonValue> sample) {
    this.file = file;
    this.sample = sample;
  }

  static Optional<TrackSource> of(TextFile file) {
    List<JsonValue> sample = new ArrayList<>();
    for (String line : file.headLines()) {
      if (line.contains("{")) {
        positioned(line).ifPresent(sample::add);
      }
    }
    return sample.isEmpty() ? Optional.empty() : Optional.of(new JsonLinesSource(file, sample));
  }

  /** A forecast has arrays where a fix has numbers, and a mission's goal has no time. */
  private static Optional<JsonValue> positioned(String line) {
    try {
      JsonValue row = Json.read(withoutComma(line));
      JsonValue lat = row.get("lat", "latitude");
      boolean timed = row.get("time", "timestamp", "tst").isPresent();
      return timed && lat.isPresent() && !lat.isArray() ? Optional.of(row) : Optional.empty();
    } catch (BadInputException notAnObject) {
      return Optional.empty();
    }
  }

  /** So an array that is written one fix a line is read too. */
  private static String withoutComma(String line) {
    String stripped = line.strip();
    return stripped.endsWith(",") ? stripped.substring(0, stripped.length() - 1) : stripped;
  }

  @Override
  public String format() {
    return "JSON Lines";
  }

  @Override
  public void read(RowSink rows) throws IOException {
    List<String> keys = sample.stream().flatMap(row -> row.names().stream()).distinct().toList();
    Optional<VehicleColumn> names =
        VehicleColumn.choose(
            keys.stream().map(ColumnName::of).toList(),
            key -> sample.stream().map(row -> textOf(row.get(keys.get(key)))).toList());
    names.ifPresent(column -> rows.note(column.note()));
    file.forEachLine(
        (line, number) -> {
          if (line.equals("[") || line.equals("]")) {
            return;
          }
          JsonValue row;
          Fix fix;
          try {
            row = Json.read(withoutComma(line));
            fix = FixPayload.read(row);
          } catch (IllegalArgumentException e) {
            rows.skip(number, Reason.GARBLED, e.getMessage());
            return;
          }
          String vehicle =
              names
                  .map(column -> column.vehicle(textOf(row.get(keys.get(column.index())))))
                  .orElse(TrackFix.UNNAMED);
          rows.add(number, vehicle, fix);
        });
  }

  private static String textOf(JsonValue value) {
    try {
      return value.text();
    } catch (BadInputException missingOrNested) {
      return "";
    }
  }
}
