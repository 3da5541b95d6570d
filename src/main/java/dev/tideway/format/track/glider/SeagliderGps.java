package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.PackedDegrees;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;

/**
 * A Seaglider's GPS line: its tag, ddmmyy, hhmmss, latitude, longitude, seconds to the first fix,
 * HDOP, and more that is not used.
 */
final class SeagliderGps {
  private static final int HDOP = 6;

  /** A glider that gets no fix in time repeats an old position with this HDOP. */
  private static final double NO_FIX_HDOP = 99;

  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .appendPattern("ddMM")
          .appendValueReduced(ChronoField.YEAR, 2, 2, 1999)
          .appendPattern(",HHmmss")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private SeagliderGps() {}

  /** The name that a base station gives a glider. */
  static String name(int serial) {
    return String.format(Locale.ROOT, "sg%03d", serial);
  }

  /**
   * Reads a line from its tag on.
   *
   * @throws BadInputException if it is garbled or holds no fix
   */
  static Fix parse(String line) {
    String[] fields = line.replace(" ", "").split(",", -1);
    if (fields.length <= HDOP) {
      throw new BadInputException(Text.quote(line) + " is cut off");
    }
    LocalDateTime time;
    try {
      time = LocalDateTime.parse(fields[1] + "," + fields[2].replaceFirst("\\.\\d*$", ""), TIME);
    } catch (DateTimeParseException e) {
      throw new BadInputException(Text.quote(line) + " has no date and time", e);
    }
    Position position = PackedDegrees.position(fields[3], fields[4]).orElse(null);
    // A message by SMS has seven fields, and leaves out the seconds to the first fix.
    String hdop = fields[fields.length == HDOP + 1 ? HDOP - 1 : HDOP];
    if (position == null || Numbers.tryParse(hdop).orElse(NO_FIX_HDOP) >= NO_FIX_HDOP) {
      throw new BadInputException(Text.quote(line) + " holds no fix");
    }
    // Older receivers went back to 1999 when the count of GPS weeks rolled over in 2019.
    return new Fix(
        (time.getYear() <= 2001 ? time.plusWeeks(1024) : time).toInstant(ZoneOffset.UTC), position);
  }
}
