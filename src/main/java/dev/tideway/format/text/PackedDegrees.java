package dev.tideway.format.text;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import java.util.Optional;

/** Positions as both kinds of glider write them: signed DDMM.mmm, so that -8017.5 is 80°17.5'W. */
@Internal
public final class PackedDegrees {
  private PackedDegrees() {}

  /** Empty for what stands for no position, such as 69696969 or 0, 0. */
  public static Optional<Position> position(double packedLat, double packedLon) {
    double lat = degrees(packedLat);
    double lon = degrees(packedLon);
    return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && (lat != 0 || lon != 0)
        ? Optional.of(new Position(lat, lon))
        : Optional.empty();
  }

  public static Optional<Position> position(String packedLat, String packedLon) {
    return position(
        Numbers.tryParse(packedLat).orElse(Double.NaN),
        Numbers.tryParse(packedLon).orElse(Double.NaN));
  }

  /** NaN for over 60 minutes. Those that were rounded for printing can reach 60. */
  public static double degrees(double packed) {
    double whole = Math.floor(Math.abs(packed) / 100);
    double minutes = Math.abs(packed) - 100 * whole;
    return minutes <= 60 ? Math.copySign(whole + minutes / 60, packed) : Double.NaN;
  }
}
