package dev.tideway.format.track.csv;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.TimeUnits;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.format.text.Timestamps.DateOrder;
import dev.tideway.format.track.RowSink;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The time in a CSV file: one column, or a date and a clock that each have one or several. */
final class TimeColumns {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:utc|gmt|iso)?(?:time|timestamp|datetime|epoch|unixtime)(?:utc|gmt|iso)?"
              + "|utc|zeit|uhrzeit|heure|hora");
  private static final Pattern DATE = Pattern.compile("(?:utc)?date(?:utc|gmt)?|datum|fecha");
  private static final List<Pattern> PARTS =
      Stream.of(
              "year|yyyy|yr",
              "month|mon|mo",
              "day|dd",
              "hours?|hh|hrs?",
              "minutes?|mins?|mi|mn|mm",
              "seconds?|secs?|ss")
          .map(Pattern::compile)
          .toList();
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?:\\D.{0,12})?|\\d{1,6}(?:\\.\\d+)?");
  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d\\d?[-/]\\d\\d?[-/]\\d{4}(?:\\D.*)?");
  private static final Pattern OWN_ZONE =
      Pattern.compile("(?i).*[T ]\\d[\\d:.,]*(?: ?[AP]M)? *(?:Z|UTC?|GMT|(?:UTC|GMT)?[+-]\\d).*");
  private static final Pattern OWN_ORIGIN_ZONE =
      Pattern.compile("(?i).*(?:\\d ?Z|UTC|GMT|\\+\\d|(?: |:\\d\\d)-\\d).*");
  private static final Pattern DAY_ALONE =
      Pattern.compile("\\d{1,4}[-/. ]\\w{1,9}[-/. ]\\d{1,4}|\\d{8}");
  private static final Pattern ROUNDED = Pattern.compile("(?i)\\d[.,]\\d{0,5}E\\+\\d+");

  /** As epoch seconds this is 1973, before any satellite fix; as a spreadsheet's days, never. */
  private static final double LEAST_EPOCH = 1e8;

  /** From here on, a number is a date and a clock with nothing between their digits. */
  private static final double LEAST_PACKED = 1900e10;

  /** The date's columns, and then the clock's. A whole time counts as a date. */
  private record Found(List<Integer> date, List<Integer> clock, boolean clockInParts) {}

  private final Found found;
  private final List<Integer> columns;
  private final String names;
  private final Optional<TimeUnits> units;
  private final boolean unitsHaveZone;
  private final ColumnTimeZone zone;
  private final boolean isPacked;
  private DateOrder order;

  /** Finds the columns, with a file's first rows to tell a clock from a whole time. */
  TimeColumns(CsvHeader header, List<List<String>> sample) {
    found = find(header, sample);
    columns = Stream.concat(found.date.stream(), found.clock.stream()).toList();
    names = header.quoted(columns);
    ColumnName first = header.at(columns.get(0));
    ColumnName last = header.at(columns.get(columns.size() - 1));
    units = columns.size() == 1 ? TimeUnits.parse(first.unit(), "") : Optional.empty();
    unitsHaveZone = OWN_ORIGIN_ZONE.matcher(first.unit()).matches();
    zone = new ColumnTimeZone(columns.stream().map(header::at).toList(), names);
    String label = String.join(" ", first.typed(), first.unit(), last.typed(), last.unit());
    List<String> numbers =
        sample.stream()
            .map(row -> CsvHeader.field(row, columns.get(0)))
            .filter(field -> Numbers.tryParse(field).isPresent())
            .toList();
    // One count of seconds in a hundred looks like a date and an hour, but not a column of them.
    isPacked =
        columns.size() == 1
            && units.isEmpty()
            && !label.matches("(?i).*(?:epoch|unix|posix).*")
            && !numbers.isEmpty()
            && numbers.stream().allMatch(Timestamps::isPackedHour);
    String layout = label.toLowerCase(Locale.ROOT).replaceAll("[-/.]", "");
    order =
        layout.contains("ddmmyy")
            ? DateOrder.DAY_FIRST
            : layout.contains("mmddyy") ? DateOrder.MONTH_FIRST : DateOrder.UNKNOWN;
  }

  static boolean isIn(CsvHeader header) {
    return Stream.of(STAMP, DATE, PARTS.get(0))
        .anyMatch(name -> !header.candidates(name).isEmpty());
  }

  private static Found find(CsvHeader header, List<List<String>> sample) {
    List<Integer> stamps = preferUtc(header, header.candidates(STAMP));
    List<Integer> dates = preferUtc(header, header.candidates(DATE));
    List<Integer> whole = stamps.stream().filter(k -> !mostlyHolds(sample, k, CLOCK)).toList();
    if (!whole.isEmpty()) {
      return new Found(List.of(header.only(whole, "time")), List.of(), false);
    }
    if (!dates.isEmpty() && !stamps.isEmpty() && !dates.equals(stamps)) {
      return new Found(
          List.of(header.only(dates, "date")), List.of(header.only(stamps, "time")), false);
    }
    List<Integer> day = leading(header, PARTS.subList(0, 3));
    List<Integer> clock = leading(header, PARTS.subList(3, 6));
    if (day.size() == 3 && !clock.isEmpty()) {
      return new Found(day, clock, true);
    }
    int date = header.only(dates.isEmpty() ? stamps : dates, "time");
    return new Found(List.of(date), mostlyHolds(sample, date, DAY_ALONE) ? clock : List.of(), true);
  }

  /** The columns of some parts, as far as the first part that has none. */
  private static List<Integer> leading(CsvHeader header, List<Pattern> parts) {
    return parts.stream().map(header::named).takeWhile(k -> k != CsvHeader.NONE).toList();
  }

  private static List<Integer> preferUtc(CsvHeader header, List<Integer> columns) {
    List<Integer> utc =
        columns.stream()
            .filter(k -> (header.at(k).typed() + header.at(k).unit()).matches("(?i).*(UTC|GMT).*"))
            .toList();
    return utc.isEmpty() ? columns : utc;
  }

  private static boolean mostlyHolds(List<List<String>> sample, int column, Pattern form) {
    return 2 * sample.stream().filter(r -> form.matcher(field(r, column)).matches()).count()
        > sample.size();
  }

  int lastColumn() {
    return columns.stream().mapToInt(Integer::intValue).max().orElseThrow();
  }

  /** Whether the times are like 2024060112. */
  boolean isPacked() {
    return isPacked;
  }

  String names() {
    return names;
  }

  /** Whether a row's date is like 01/02/2024, and nothing has said which comes first. */
  boolean needsOrder(List<String> row) {
    return order == DateOrder.UNKNOWN && YEAR_LAST.matcher(field(row, columns.get(0))).matches();
  }

  /** Takes the order of day and month from a row that gives it away. */
  void learnOrder(List<String> row) {
    DateOrder shown = Timestamps.orderOf(CsvHeader.field(row, columns.get(0)));
    if (shown != DateOrder.UNKNOWN && order != DateOrder.UNKNOWN && shown != order) {
      throw new BadInputException(
          "some dates under " + names + " have the day first, and some the month");
    }
    order = shown == DateOrder.UNKNOWN ? order : shown;
  }

  /** Refuses the file if a row's time could be read in two ways. Skipping it would hide that. */
  void requireUnambiguous(List<String> row) {
    String date = field(row, columns.get(0));
    if (needsOrder(row) && !date.matches("0?(\\d\\d?)[-/]0?\\1[-/].*")) {
      throw new BadInputException(
          ("%s could have the day or the month first, and no row tells; write dates as"
                  + " year-month-day, or head the column \"time (dd/mm/yyyy)\" or \"time (mm/dd/yyyy)\"")
              .formatted(Text.quote(date)));
    }
  }

  /** Whether a row's time is taken as UTC only for want of a zone. */
  boolean assumesUtc(List<String> row) {
    String text = text(row);
    return (isPacked || Numbers.tryParse(text).isEmpty())
        && !OWN_ZONE.matcher(text).matches()
        && !zone.isStated();
  }

  Instant read(List<String> row) {
    String text = text(row);
    if (Numbers.tryParse(text).isPresent()) {
      return fromNumber(text);
    }
    Instant time = Timestamps.parse(text, order);
    return OWN_ZONE.matcher(text).matches() ? time : zone.place(time);
  }

  private Instant fromNumber(String text) {
    double count = Numbers.tryParse(text).orElseThrow();
    if (ROUNDED.matcher(text).matches()) {
      throw new BadInputException(Text.quote(text) + " is a time that a spreadsheet has rounded");
    }
    if (units.isPresent()) {
      Instant time = RowSink.instant(units.get(), count);
      return unitsHaveZone ? time : zone.place(time);
    }
    if (isPacked) {
      if (!Timestamps.isPackedHour(text)) {
        throw new BadInputException(
            Text.quote(text) + " is not like the times above it, 2024060112");
      }
      return zone.place(Timestamps.parseTyped(text));
    }
    if (count < LEAST_EPOCH) {
      throw new BadInputException(
          Text.quote(text)
              + " is too small for epoch seconds; name the unit, as in"
              + " \"time (days since 1899-12-30)\" for a spreadsheet's dates");
    }
    Instant time = Timestamps.parse(text);
    return count >= LEAST_PACKED ? zone.place(time) : time;
  }

  private String text(List<String> row) {
    String date = fields(row, found.date).collect(Collectors.joining("-"));
    if (found.clock.isEmpty()) {
      return date;
    }
    Stream<String> clock =
        fields(row, found.clock).map(field -> found.clockInParts ? twoDigits(field) : clock(field));
    return date + " " + clock.collect(Collectors.joining(":"));
  }

  private static Stream<String> fields(List<String> row, List<Integer> columns) {
    return columns.stream().map(k -> field(row, k));
  }

  private static String field(List<String> row, int column) {
    return Timestamps.dateFirst(CsvHeader.field(row, column));
  }

  private static String twoDigits(String part) {
    return part.matches("\\d([.,].*)?") ? "0" + part : part;
  }

  /** A spreadsheet drops a number's leading zeros, after which 1230 may be 12:30 or 00:12:30. */
  private static String clock(String field) {
    if (field.matches("\\d{0,4}([.,]\\d*)?")) {
      throw new BadInputException(
          Text.quote(field) + " is not a clear time of day; write it like 12:30:00");
    }
    return field.matches("\\d{5}([.,]\\d*)?") ? "0" + field : field;
  }
}
