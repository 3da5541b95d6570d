package dev.tideway.format.track.csv;

import dev.tideway.format.BadInputException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A CSV file's column names, and the search for the one that holds a quantity. */
record CsvHeader(List<ColumnName> headings) {
  static final int NONE = -1;

  /** Words that make a column something said about a quantity, or some other one of its kind. */
  private static final Set<String> ASIDES =
      Set.of(
          "qc",
          "flag",
          "flags",
          "quality",
          "err",
          "error",
          "std",
          "sigma",
          "accuracy",
          "dir",
          "hemisphere",
          "hem",
          "ref",
          "ns",
          "ew",
          "wpt",
          "waypoint",
          "target",
          "goal",
          "home",
          "zone",
          "elapsed",
          "delta",
          "diff",
          "since",
          "deploy",
          "deployment");

  static CsvHeader of(List<String> fields) {
    return new CsvHeader(fields.stream().map(ColumnName::of).toList());
  }

  /** With the units that a row beneath gives. */
  CsvHeader withUnits(List<String> units) {
    return new CsvHeader(
        IntStream.range(0, size())
            .mapToObj(k -> k < units.size() ? at(k).withUnit(units.get(k)) : at(k))
            .toList());
  }

  /** With the columns of these whole names made nameless, so that no search finds them. */
  CsvHeader without(Pattern names) {
    return new CsvHeader(
        headings.stream()
            .map(
                name ->
                    names.matcher(name.key()).matches()
                        ? new ColumnName(name.typed(), List.of(), "")
                        : name)
            .toList());
  }

  List<String> keys() {
    return headings.stream().map(ColumnName::key).toList();
  }

  int size() {
    return headings.size();
  }

  ColumnName at(int column) {
    return headings.get(column);
  }

  /** The first column with one of these whole names, or {@link #NONE}. */
  int named(Pattern names) {
    return withKey(names).stream().findFirst().orElse(NONE);
  }

  private List<Integer> withKey(Pattern names) {
    return IntStream.range(0, size())
        .filter(k -> names.matcher(at(k).key()).matches())
        .boxed()
        .toList();
  }

  /** The columns with one of these whole names or, failing that, with one as a word of theirs. */
  List<Integer> candidates(Pattern names) {
    List<Integer> whole = withKey(names);
    return !whole.isEmpty()
        ? whole
        : IntStream.range(0, size())
            .filter(k -> at(k).words().stream().anyMatch(word -> names.matcher(word).matches()))
            .filter(k -> at(k).words().stream().noneMatch(ASIDES::contains))
            .boxed()
            .toList();
  }

  /** The only candidate. Taking the first of several could misread the file without a word. */
  int only(List<Integer> candidates, String quantity) {
    if (candidates.size() > 1) {
      throw new BadInputException(
          "the columns %s could each be the %s; leave one called %s, and rename the others"
              .formatted(quoted(candidates), quantity, quantity));
    }
    if (candidates.isEmpty()) {
      throw new BadInputException(
          "the CSV has no %s column among %s; call one %s"
              .formatted(quantity, quoted(IntStream.range(0, size()).boxed().toList()), quantity));
    }
    return candidates.get(0);
  }

  String quoted(List<Integer> columns) {
    return columns.stream().limit(20).map(k -> at(k).quoted()).collect(Collectors.joining(", "));
  }

  /** A row's field; empty if the row stops short of it or the column is {@link #NONE}. */
  static String field(List<String> row, int column) {
    return column != NONE && column < row.size() ? row.get(column) : "";
  }
}
