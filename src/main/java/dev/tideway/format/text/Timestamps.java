package dev.tideway.format.text;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Times as people and programs write them: ISO-8601 with any offset or a space for the T, dates
 * with slashes, dots or a month's English name, a twelve-hour clock, a clock before its date, and
 * epoch seconds or milliseconds. A time that names no zone is UTC. Years run from 1900 to 2499.
 */
public final class Timestamps {
  /** Which comes first in a date such as 01/02/2024. */
  public enum DateOrder {
    /** Such a date is refused unless it can be read in only one way. */
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private static final int MAX_CHARS = 64;
  private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2500-01-01T00:00:00Z");

  /** As seconds this is the year 5138, and as milliseconds 1973. */
  private static final double LEAST_EPOCH_MILLIS = 1e11;

  /** A mantissa with fewer characters than this has lost the seconds. */
  private static final int LEAST_EPOCH_CHARS = "1.605970800".length();

  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +)?";
  private static final String CLOCK =
      "(?:(?:T|_|,? +)(?<hour>\\d\\d?)(?::?(?<minute>\\d\\d)"
          + "(?::?(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)?(?: *(?<half>[AP])\\.?M\\.?)?)?"
          + " *(?<utc>Z|UTC?|GMT)?(?<offset>[+-]\\d\\d?(?::?\\d\\d)?)?"
          + "(?: UTC|\\[(?<region>[\\w/+-]+)])?";
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?<first>\\d\\d?)(?<mark>[-/.])(?<next>\\d\\d?)[-/.](?<year>\\d{4})" + CLOCK);
  private static final List<Pattern> PLAIN_FORMS =
      List.of(
          Pattern.compile("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)" + CLOCK),
          Pattern.compile("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)" + CLOCK),
          Pattern.compile(
              WEEKDAY + "(?<day>\\d\\d?)[- ](?<month>[A-Z]{3,9})[-, ]+(?<year>\\d{4})" + CLOCK),
          Pattern.compile(
              WEEKDAY + "(?<month>[A-Z]{3,9})\\.? +(?<day>\\d\\d?),? +(?<year>\\d{4})" + CLOCK));
  private static final String PACKED_DAY =
      "(?:19|20)\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])";
  private static final Pattern PACKED_DATE = Pattern.compile(PACKED_DAY + "(?:\\d{4}|\\d{6})?");

  private static final Pattern PACKED_HOUR =
      Pattern.compile(PACKED_DAY + "(?:[01]\\d|2[0-3])(?:[0-5]\\d)?");

  private static final String BARE_CLOCK =
      "(?<clock>\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?: ?[AP]M)?(?: ?(?:Z|UTC?|GMT)| ?[+-]\\d\\d:?\\d\\d)?)";
  private static final Pattern CLOCK_FIRST =
      Pattern.compile("(?i)" + BARE_CLOCK + ",? +(?<date>.*\\d{4}.*?)(?<zone> (?:Z|UTC?|GMT))?");
  private static final Pattern CLOCK_BEFORE_YEAR =
      Pattern.compile(
          "(?i)(?<date>" + WEEKDAY + "[A-Z]{3} +\\d\\d?) " + BARE_CLOCK + " (?<year>\\d{4})");

  private Timestamps() {}

  /**
   * Reads a time that a person has typed, for whom 2024060112 is noon on 1 June 2024, as forecasts
   * are named, and not a second in 2034.
   */
  @Internal
  public static Instant parseTyped(String text) {
    String typed = normalised(text);
    return parse(isPackedHour(typed) ? typed.substring(0, 8) + "T" + typed.substring(8) : text);
  }

  /** Whether a text is like yyyymmddhh or yyyymmddhhmm. */
  @Internal
  public static boolean isPackedHour(String text) {
    return PACKED_HOUR.matcher(text).matches();
  }

  /** Puts the clock last in {@code 18:01:29 09-Sep-2015} and {@code Wed Sep 9 18:01:29 2015}. */
  @Internal
  public static String dateFirst(String text) {
    if (text.length() > MAX_CHARS || text.indexOf(' ') < 0) {
      return text;
    }
    Matcher first = CLOCK_FIRST.matcher(text);
    if (first.matches()) {
      return first.group("date")
          + " "
          + first.group("clock")
          + Objects.toString(first.group("zone"), "");
    }
    Matcher middle = CLOCK_BEFORE_YEAR.matcher(text);
    return middle.matches() ? middle.replaceFirst("${date} ${year} ${clock}") : text;
  }

  public static Instant parse(String text) {
    return parse(text, DateOrder.UNKNOWN);
  }

  /**
   * Reads a time.
   *
   * @throws BadInputException if it is none, or could be either of two
   */
  public static Instant parse(String text, DateOrder order) {
    String typed = normalised(text);
    OptionalDouble epoch = Numbers.tryParse(typed);
    if (epoch.isPresent()) {
      int exponentAt = typed.indexOf('E');
      if (exponentAt >= 0 && exponentAt < LEAST_EPOCH_CHARS) {
        throw new BadInputException(
            Text.quote(text) + " is a time that a spreadsheet has rounded; save all its digits");
      }
      return ofEpoch(epoch.getAsDouble());
    }
    try {
      Instant time = typed.length() > MAX_CHARS ? null : calendarTime(typed, order);
      if (time == null) {
        throw new BadInputException(
            Text.quote(text) + " is not a time; write it like 2024-06-01T12:00:00Z");
      }
      return inRange(time, Text.quote(text));
    } catch (DateTimeException e) {
      throw new BadInputException(Text.quote(text) + " is not a time: " + e.getMessage(), e);
    }
  }

  /** Reads epoch seconds or, from 10^11 on, milliseconds. */
  public static Instant ofEpoch(double count) {
    if (!Double.isFinite(count)) {
      throw new BadInputException(count + " is not a time");
    }
    String digits = Text.printable(Numbers.plain(count), MAX_CHARS);
    if (PACKED_DATE.matcher(digits).matches()) {
      if (digits.length() == "yyyymmddhhmmss".length()) {
        return parse(digits.substring(0, 8) + "T" + digits.substring(8));
      }
      throw new BadInputException(
          digits + " could be a date or a count since 1970; write it like 2024-06-01T12:00:00Z");
    }
    double seconds = Math.abs(count) < LEAST_EPOCH_MILLIS ? count : count / 1000;
    return inRange(Times.instant(seconds), digits + ", as epoch seconds or milliseconds,");
  }

  /** The order that a date gives away, as 13/02/2024 does. One such row settles a whole file. */
  public static DateOrder orderOf(String text) {
    Matcher parts = YEAR_LAST.matcher(normalised(text));
    return parts.matches() ? orderOf(parts) : DateOrder.UNKNOWN;
  }

  private static DateOrder orderOf(Matcher yearLast) {
    if (number(yearLast, "next") > 12) {
      return DateOrder.MONTH_FIRST;
    }
    boolean dayFirst = number(yearLast, "first") > 12 || yearLast.group("mark").equals(".");
    return dayFirst ? DateOrder.DAY_FIRST : DateOrder.UNKNOWN;
  }

  private static String normalised(String text) {
    return dateFirst(
        Numbers.normalised(text)
            .toUpperCase(Locale.ROOT)
            .replace('\u00A0', ' ')
            .replace('\u202F', ' '));
  }

  private static @Nullable Instant calendarTime(String typed, DateOrder order) {
    for (Pattern form : PLAIN_FORMS) {
      Matcher parts = form.matcher(typed);
      if (parts.matches()) {
        return at(parts, month(parts.group("month")), number(parts, "day"));
      }
    }
    Matcher parts = YEAR_LAST.matcher(typed);
    if (!parts.matches()) {
      return null;
    }
    int first = number(parts, "first");
    int next = number(parts, "next");
    DateOrder known = order == DateOrder.UNKNOWN ? orderOf(parts) : order;
    if (known == DateOrder.UNKNOWN && first != next) {
      throw new BadInputException(
          Text.quote(typed) + " could have the day or the month first; write it year-month-day");
    }
    return known == DateOrder.MONTH_FIRST ? at(parts, first, next) : at(parts, next, first);
  }

  private static int month(String name) {
    if (Character.isDigit(name.charAt(0))) {
      return Integer.parseInt(name);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(name)) {
        return month.getValue();
      }
    }
    throw new DateTimeException("no month is called " + name);
  }

  private static Instant at(Matcher parts, int month, int day) {
    LocalDate date = LocalDate.of(number(parts, "year"), month, day);
    int hour = hour(parts);
    int minute = number(parts, "minute");
    int second = number(parts, "second");
    // ISO-8601 allows 24:00 for a day's end, and second 60 for a leap second.
    LocalDateTime time =
        hour == 24 && minute == 0 && second == 0
            ? date.plusDays(1).atStartOfDay()
            : date.atTime(hour, minute, second == 60 ? 59 : second);
    String fraction = parts.group("fraction");
    int nanos = fraction == null ? 0 : Integer.parseInt((fraction + "00000000").substring(0, 9));
    return time.withNano(nanos).toInstant(offset(parts));
  }

  private static int hour(Matcher parts) {
    int hour = number(parts, "hour");
    String half = parts.group("half");
    if (half == null) {
      return hour;
    }
    if (hour < 1 || hour > 12) {
      throw new DateTimeException("a twelve-hour clock has no hour " + hour);
    }
    return hour % 12 + (half.equals("P") ? 12 : 0);
  }

  private static ZoneOffset offset(Matcher parts) {
    String text = parts.group("offset");
    if (text == null) {
      String region = parts.group("region");
      if (region != null
          && parts.group("utc") == null
          && !region.matches("(?:ETC/)?(?:Z|UTC?|GMT)")) {
        throw new DateTimeException("a zone's name needs its offset before it, such as +02:00");
      }
      return ZoneOffset.UTC;
    }
    String digits = text.substring(1).replace(":", "");
    return ZoneOffset.of(text.charAt(0) + (digits.length() % 2 == 1 ? "0" : "") + digits);
  }

  private static int number(Matcher parts, String group) {
    String digits = parts.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static Instant inRange(Instant time, String subject) {
    if (time.isBefore(EARLIEST) || !time.isBefore(LATEST)) {
      throw new BadInputException(subject + " is not within the years 1900 to 2499");
    }
    return time;
  }
}
