package dev.tideway.cli.inspect;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Position;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A place at which to show the flow, and the time unless that is left to the forecast. */
public record Probe(Position place, @Nullable Instant time) {
  /** Reads {@code LAT,LON} or {@code LAT,LON,TIME}. */
  public static Probe parse(String text) {
    String[] parts = text.split(",", 3);
    try {
      if (parts.length < 2) {
        throw new BadInputException("it must be LAT,LON or LAT,LON,TIME");
      }
      Position place = new Position(Degrees.latitude(parts[0]), Degrees.longitude(parts[1]));
      return new Probe(place, parts.length == 3 ? Timestamps.parseTyped(parts[2]) : null);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--at " + Text.quote(text) + ": " + e.getMessage(), e);
    }
  }
}
