package dev.tideway.format.export;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Reads back the waypoints of a file that {@link ExportFormat} wrote, so that a pilot is shown what
 * the vehicle will get. It is no reader of files that people have edited.
 */
@Internal
public final class WrittenWaypoints {
  private static final String NUMBER = "(-?\\d{1,5}\\.\\d{1,8})";
  private static final Pattern SLOCUM = row(NUMBER + " " + NUMBER);
  private static final Pattern SEAGLIDER = row("W\\d+ lat=" + NUMBER + " lon=" + NUMBER + " .*");

  /** Row 0 is home, and is not flown. */
  private static final Pattern MAVLINK =
      row("[1-9]\\d*(?:\\t\\S+){7}\\t" + NUMBER + "\\t" + NUMBER + "\\t.*");

  private WrittenWaypoints() {}

  private static Pattern row(String regex) {
    return Pattern.compile("^" + regex + "$", Pattern.MULTILINE);
  }

  /** For the formats that a link sends. */
  public static List<Position> in(ExportFormat format, String file) {
    return switch (format) {
      case SLOCUM -> read(file, SLOCUM, row -> place(minutes(row, 2), minutes(row, 1)));
      case SEAGLIDER -> read(file, SEAGLIDER, row -> place(minutes(row, 1), minutes(row, 2)));
      case MAVLINK -> read(file, MAVLINK, row -> place(number(row, 1), number(row, 2)));
      default -> throw new IllegalArgumentException(format + " is not read back");
    };
  }

  private static List<Position> read(
      String file, Pattern rows, Function<MatchResult, Position> place) {
    List<Position> waypoints = rows.matcher(file).results().map(place).toList();
    if (waypoints.isEmpty()) {
      throw new BadInputException("the orders hold no waypoint");
    }
    return waypoints;
  }

  private static Position place(double lat, double lon) {
    return new Position(Math.round(lat * 1e6) / 1e6, Math.round(lon * 1e6) / 1e6);
  }

  private static double number(MatchResult row, int group) {
    return Double.parseDouble(row.group(group));
  }

  private static double minutes(MatchResult row, int group) {
    double packed = number(row, group);
    return (long) (packed / 100) + packed % 100 / 60;
  }
}
