package dev.tideway.format.forecast.netcdf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.time.DateTimeException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Units of time as CF has them, such as {@code hours since 2000-1-1 0:0:0 -6:00}. */
public final class TimeUnits {
  private static final double DAY_S = 86_400;
  private static final double MAX_OFFSET_S = 10_000 * 366 * DAY_S;
  private static final int MAX_CHARS = 200;

  private static final Map<String, Double> UNITS_S =
      Map.of(
          "ns|nanosec(ond)?s?", 1e-9,
          "us|microsec(ond)?s?", 1e-6,
          "ms|msecs?|millisec(ond)?s?", 1e-3,
          "s|secs?|seconds?", 1.0,
          "mins?|minutes?", 60.0,
          "h|hrs?|hours?", 3600.0,
          "d|(julian )?days?", DAY_S,
          "weeks?", 7 * DAY_S);

  private static final Pattern UNITS =
      Pattern.compile("(.+?)\\s+(?:since|after|from|ref|@)\\s+(.+)");
  private static final Pattern ORIGIN =
      Pattern.compile(
          "(?<year>\\d{4}(?=\\d{4})|-?\\d{1,4})(?:[-/]?(?<month>\\d\\d?)(?:[-/]?(?<day>\\d\\d?))?)?"
              + "(?:(?:\\s+|\\s*t\\s*|_)(?<hour>\\d\\d?)"
              + "(?::?(?<minute>\\d\\d?)(?::?(?<second>\\d\\d?(?:\\.\\d*)?))?)?)?"
              + "\\s*(?:z|\\(?(?:utc|gmt|ut)\\)?)?"
              + "\\s*(?:(?<sign>[-+]|(?<=\\s))(?<zoneHour>\\d\\d?)(?::?(?<zoneMinute>\\d\\d))?)?"
              + "\\s*(?:z|utc|gmt)?");
  private static final Pattern NAMED_MONTH =
      Pattern.compile("^(\\d{1,4})[- ]([a-z]{3})[a-z]*[- ](\\d{1,4})");
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");

  private final String text;
  private final double secondsPerUnit;
  private final ModelCalendar calendar;
  private final int year;
  private final int month;
  private final int day;

  /** The origin's time of day in UTC, which an offset may push into another day. */
  private final double originS;

  private TimeUnits(String text, double secondsPerUnit, ModelCalendar calendar, Matcher origin) {
    this.text = text;
    this.secondsPerUnit = secondsPerUnit;
    this.calendar = calendar;
    year = (int) number(origin, "year", 0);
    month = (int) number(origin, "month", 1);
    day = (int) number(origin, "day", 1);
    double zoneS = 3600 * number(origin, "zoneHour", 0) + 60 * number(origin, "zoneMinute", 0);
    originS =
        3600 * number(origin, "hour", 0)
            + 60 * number(origin, "minute", 0)
            + number(origin, "second", 0)
            - ("-".equals(origin.group("sign")) ? -zoneS : zoneS);
  }

  /** The units of a variable; empty if they do not count time from a date. */
  public static Optional<TimeUnits> of(Variable variable) {
    Attributes attributes = variable.attributes();
    String origin = attributes.text("time_origin");
    // GlobCurrent calls them Unit, and ADCIRC may leave a comment from its input after them.
    String units =
        attributes
            .text(attributes.text("units").isEmpty() ? "unit" : "units")
            .replaceFirst("(?s)!.*", "");
    if (units.isEmpty()) {
      units = schismUnits(attributes.numbers("base_date"));
    }
    boolean originApart = !origin.isEmpty() && durationS(units).isPresent();
    String calendar = attributes.word("calendar");
    return parse(
        originApart ? units + " since " + origin : units,
        calendar.isEmpty() ? attributes.word("calendar_type") : calendar);
  }

  /**
   * Reads units in a calendar, which may be empty; empty if they do not count time from a date.
   *
   * @throws BadInputException if they do, but the calendar is not known
   */
  public static Optional<TimeUnits> parse(String units, String calendar) {
    Matcher parts = UNITS.matcher(units.strip().toLowerCase(Locale.ROOT));
    if (units.length() > MAX_CHARS || !parts.matches()) {
      return Optional.empty();
    }
    OptionalDouble secondsPerUnit = durationS(parts.group(1));
    Matcher origin = ORIGIN.matcher(withNumberedMonth(parts.group(2)));
    return secondsPerUnit.isPresent() && origin.matches()
        ? Optional.of(
            new TimeUnits(
                units, secondsPerUnit.getAsDouble(), ModelCalendar.named(calendar), origin))
        : Optional.empty();
  }

  /** The seconds in a unit such as {@code hours}. Months and years have no one length. */
  public static OptionalDouble durationS(String unit) {
    String word = unit.strip().toLowerCase(Locale.ROOT);
    return UNITS_S.entrySet().stream()
        .filter(entry -> word.matches(entry.getKey()))
        .mapToDouble(Map.Entry::getValue)
        .findFirst();
  }

  /** SCHISM's base date: a year, a month, a day, an hour, and the hours that it is behind UTC. */
  private static String schismUnits(double[] base) {
    if (base.length != 5) {
      return "";
    }
    long minutes = Math.round(60 * (base[3] + base[4]));
    // Hours past a day's end are counted on, and a zone stands for any before its start.
    return String.format(
        Locale.ROOT,
        "seconds since %d-%d-%d %s%02d:%02d",
        (int) base[0],
        (int) base[1],
        (int) base[2],
        minutes < 0 ? "00:00 +" : "",
        Math.abs(minutes) / 60,
        Math.abs(minutes) % 60);
  }

  private static String withNumberedMonth(String date) {
    Matcher named = NAMED_MONTH.matcher(date);
    if (!named.find() || !MONTHS.contains(named.group(2))) {
      return date;
    }
    boolean yearFirst = named.group(1).length() > 2;
    return "%s-%d-%s%s"
        .formatted(
            named.group(yearFirst ? 1 : 3),
            MONTHS.indexOf(named.group(2)) + 1,
            named.group(yearFirst ? 3 : 1),
            date.substring(named.end()));
  }

  private static double number(Matcher origin, String group, double ifAbsent) {
    String digits = origin.group(group);
    return digits == null ? ifAbsent : Double.parseDouble(digits);
  }

  /** The seconds in one unit. */
  public double unitS() {
    return secondsPerUnit;
  }

  /**
   * The epoch seconds of a value; NaN for NaN.
   *
   * @throws BadInputException if there is no such date
   */
  public double epochS(double value) {
    if (Double.isNaN(value)) {
      return value;
    }
    double seconds = originS + value * secondsPerUnit;
    try {
      if (Math.abs(seconds) > MAX_OFFSET_S) {
        throw new DateTimeException("it is too far off");
      }
      double days = Math.floor((seconds + 1e-3) / DAY_S);
      return calendar.epochDay(year, month, day, (long) days) * DAY_S + (seconds - days * DAY_S);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "the time %s %s is no real date: %s".formatted(value, Text.quote(text), e.getMessage()),
          e);
    }
  }
}
