package dev.tideway.format.track.csv;

import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds a column that tells vehicles apart though its name does not say so. Taken as one track,
 * their fixes jump to and fro, and the way is many times longer than their own ways together.
 */
final class MixedTracks {
  private static final int LEAST_ROWS = 6;
  private static final int LEAST_RATIO = 5;

  /** A column with more values than this, such as a rounded temperature, shortens any way. */
  private static final int MAX_NAMES = 20;

  private record Row(List<String> fields, Fix fix) {}

  private final List<Row> rows = new ArrayList<>();

  void add(List<String> fields, Fix fix) {
    rows.add(new Row(fields, fix));
  }

  /** Of the columns with names that repeat, the one that shortens the way most, if it does much. */
  OptionalInt separatingColumn(IntStream columns) {
    rows.sort(Comparator.comparing(row -> row.fix().time()));
    double mixedM = wayM(row -> "");
    return columns
        .filter(k -> rows.size() >= LEAST_ROWS && VehicleColumn.namesFew(values(k)))
        .filter(k -> values(k).stream().distinct().count() <= MAX_NAMES)
        .mapToObj(k -> Map.entry(k, wayM(row -> CsvHeader.field(row.fields(), k))))
        .filter(way -> LEAST_RATIO * way.getValue() < mixedM)
        .min(Map.Entry.comparingByValue())
        .map(way -> OptionalInt.of(way.getKey()))
        .orElse(OptionalInt.empty());
  }

  private List<String> values(int column) {
    return rows.stream().map(row -> CsvHeader.field(row.fields(), column)).toList();
  }

  private double wayM(Function<Row, String> vehicle) {
    Map<String, Position> last = new HashMap<>();
    double metres = 0;
    for (Row row : rows) {
      Position before = last.put(vehicle.apply(row), row.fix().position());
      metres += before == null ? 0 : before.distanceM(row.fix().position());
    }
    return metres;
  }
}
