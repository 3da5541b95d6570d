package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times, places, lengths and headings, rounded as a person would say them. */
@Internal
public final class Wording {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Wording() {}

  public static String clock(Instant time) {
    return CLOCK.format(time);
  }

  /** In one unit, so that a column of them can be compared at a glance. */
  public static String duration(double seconds) {
    if (seconds < 90) {
      return Math.round(seconds) + " s";
    }
    return seconds < 3570
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }

  public static String length(double metres) {
    return metres < 999.5
        ? Math.round(metres) + " m"
        : String.format(Locale.ROOT, "%.1f km", metres / 1000);
  }

  public static String compass(double headingDeg) {
    return String.format(Locale.ROOT, "%03d°", Math.round(headingDeg) % 360);
  }

  public static String place(Position place) {
    return String.format(Locale.ROOT, "%.4f, %.4f", place.lat(), place.lon());
  }

  public static String speed(double mps) {
    return String.format(Locale.ROOT, "%.2f m/s", mps);
  }

  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
