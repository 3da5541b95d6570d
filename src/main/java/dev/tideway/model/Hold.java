package dev.tideway.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A station to keep, as a virtual mooring: the least mean square distance from its centre.
 *
 * @param station its radius is the distance that is taken as on station
 * @param until when the hold ends; null if it never does
 */
public record Hold(Goal station, @Nullable Instant until) {
  public Hold {
    if (station.window() != null) {
      throw new IllegalArgumentException("a station has no time window; a hold ends at its until");
    }
  }
}
