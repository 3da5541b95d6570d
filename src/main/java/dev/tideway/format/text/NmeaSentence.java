package dev.tideway.format.text;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One NMEA 0183 sentence from any talker. RMC, GGA and GLL give a position and a time of day; RMC
 * and ZDA give a date. Every getter throws {@link BadInputException} for a field that is garbled.
 */
public final class NmeaSentence {
  /** The standard allows 82 characters, and receivers exceed it. */
  public static final int MAX_CHARS = 1024;

  private static final Pattern SENTENCE =
      Pattern.compile("\\$(?<body>[A-Z0-9]{3,10},[^*$]*)(?:\\*(?<checksum>[0-9A-Fa-f]{2})[^$]*)?$");
  private static final Pattern CLOCK = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)(\\.\\d{0,9})?");
  private static final Pattern ANGLE = Pattern.compile("(\\d{1,3})([0-5]\\d(?:\\.\\d*)?)");

  /** Two-digit years count from the year in which GPS time began. */
  private static final int FIRST_YEAR = 1980;

  private final List<String> fields;

  private NmeaSentence(List<String> fields) {
    this.fields = fields;
  }

  /**
   * Reads a line. What a logger put before the {@code $} or after the checksum is passed over. A
   * checksum may be left out, but one that is there must be right.
   */
  public static NmeaSentence parse(String line) {
    Matcher parts = SENTENCE.matcher(Text.trim(line));
    if (line.length() > MAX_CHARS || !parts.find()) {
      throw new BadInputException(Text.quote(line) + " is not an NMEA sentence");
    }
    String body = parts.group("body");
    String stated = parts.group("checksum");
    int checksum = body.chars().reduce(0, (a, b) -> a ^ b);
    if (stated != null && Integer.parseInt(stated, 16) != checksum) {
      throw new BadInputException(
          "the NMEA sentence is garbled: its checksum is %02X, but it says %s"
              .formatted(checksum, stated));
    }
    return new NmeaSentence(List.of(body.split(",", -1)));
  }

  /** The type without the talker, such as RMC; the whole address of a proprietary sentence. */
  public String type() {
    String address = fields.get(0);
    return address.length() == 5 && address.charAt(0) != 'P' ? address.substring(2) : address;
  }

  /** A field, counted from 1 after the address; empty if the sentence stops before it. */
  public String field(int index) {
    return index < fields.size() ? fields.get(index).strip() : "";
  }

  /** Whether it is an RMC, GGA or GLL whose receiver vouches for its position. */
  public boolean hasFix() {
    return !isMadeUp()
        && switch (type()) {
          case "RMC" -> field(2).equals("A") && !field(12).equals("N");
          case "GGA" -> !field(6).isEmpty() && !field(6).equals("0");
          case "GLL" -> !field(1).isEmpty() && !field(6).equals("V") && !field(7).equals("N");
          default -> false;
        };
  }

  /** Whether its position comes from the receiver's simulator, or was typed in. */
  @Internal
  public boolean isMadeUp() {
    return switch (type()) {
      case "RMC" -> field(12).matches("[SM]");
      case "GGA" -> field(6).matches("[78]");
      case "GLL" -> field(7).matches("[SM]");
      default -> false;
    };
  }

  public Position position() {
    int first =
        switch (type()) {
          case "RMC" -> 3;
          case "GGA" -> 2;
          case "GLL" -> 1;
          default -> throw lacks("position");
        };
    return new Position(
        angle(first, "latitude", "N", "S", 90), angle(first + 2, "longitude", "E", "W", 180));
  }

  private double angle(int index, String name, String positive, String negative, int most) {
    Matcher parts = ANGLE.matcher(field(index));
    String side = field(index + 1).toUpperCase(Locale.ROOT);
    if (parts.matches() && (side.equals(positive) || side.equals(negative))) {
      double degrees = Integer.parseInt(parts.group(1)) + Double.parseDouble(parts.group(2)) / 60;
      if (degrees <= most) {
        return side.equals(positive) ? degrees : -degrees;
      }
    }
    throw garbled(name, field(index) + "," + field(index + 1));
  }

  /** The UTC time of day. A leap second counts as the second before it. */
  public LocalTime timeOfDay() {
    String text =
        switch (type()) {
          case "RMC", "GGA", "ZDA" -> field(1);
          case "GLL" -> field(5);
          default -> throw lacks("time");
        };
    Matcher parts = CLOCK.matcher(text);
    if (!parts.matches()) {
      throw garbled("time", text);
    }
    int second = Integer.parseInt(parts.group(3));
    double fraction = parts.group(4) == null ? 0 : Double.parseDouble("0" + parts.group(4));
    try {
      return LocalTime.of(
          Integer.parseInt(parts.group(1)),
          Integer.parseInt(parts.group(2)),
          second == 60 ? 59 : second,
          (int) Math.round(fraction * 1e9));
    } catch (DateTimeException e) {
      throw garbled("time", text);
    }
  }

  /** The UTC date of an RMC or a ZDA. */
  public LocalDate date() {
    String text =
        switch (type()) {
          case "RMC" -> field(9);
          case "ZDA" -> field(2) + field(3) + field(4);
          default -> throw lacks("date");
        };
    if (!text.matches("\\d{4}(?:19|20)?\\d\\d")) {
      throw garbled("date", text);
    }
    int year = Integer.parseInt(text.substring(4));
    try {
      return LocalDate.of(
          year < 100 ? FIRST_YEAR + Math.floorMod(year - FIRST_YEAR, 100) : year,
          Integer.parseInt(text.substring(2, 4)),
          Integer.parseInt(text.substring(0, 2)));
    } catch (DateTimeException e) {
      throw garbled("date", text);
    }
  }

  /** The date and time of an RMC or a ZDA. */
  public Instant time() {
    return date().atTime(timeOfDay()).toInstant(ZoneOffset.UTC);
  }

  private BadInputException lacks(String what) {
    return new BadInputException("an NMEA " + type() + " sentence has no " + what);
  }

  private BadInputException garbled(String what, String text) {
    return new BadInputException(
        "the NMEA %s sentence's %s cannot be %s".formatted(type(), what, Text.quote(text)));
  }
}
