package dev.tideway.format.export;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.mavlink.MissionFile;
import dev.tideway.format.mavlink.MissionItem;
import dev.tideway.format.text.PackedDegrees;
import dev.tideway.geo.Position;
import java.util.List;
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

  private WrittenWaypoints() {}

  private static Pattern row(String regex) {
    return Pattern.compile("^" + regex + "$", Pattern.MULTILINE);
  }

  /** For the formats that a link sends. */
  public static List<Position> in(ExportFormat format, String file) {
    return switch (format) {
      case SLOCUM -> packed(file, SLOCUM, 2, 1);
      case SEAGLIDER -> packed(file, SEAGLIDER, 1, 2);
      // The first row is home, and is not flown.
      case MAVLINK ->
          MissionFile.readOrders(file).stream()
              .skip(1)
              .map(MissionItem::position)
              .map(at -> place(at.lat(), at.lon()))
              .toList();
      default -> throw new IllegalArgumentException(format + " is not read back");
    };
  }

  private static List<Position> packed(String file, Pattern rows, int latGroup, int lonGroup) {
    List<Position> waypoints =
        rows.matcher(file)
            .results()
            .map(row -> place(degrees(row, latGroup), degrees(row, lonGroup)))
            .toList();
    if (waypoints.isEmpty()) {
      throw new BadInputException("the orders hold no waypoint");
    }
    return waypoints;
  }

  private static Position place(double lat, double lon) {
    return new Position(Math.round(lat * 1e6) / 1e6, Math.round(lon * 1e6) / 1e6);
  }

  private static double degrees(MatchResult row, int group) {
    return PackedDegrees.degrees(Double.parseDouble(row.group(group)));
  }
}
