package dev.tideway.format.track;

import dev.tideway.model.Fix;

/**
 * A fix of a track, and whose it is.
 *
 * @param vehicle as the file spells it, in Unicode's composed form, or {@link #UNNAMED}
 */
public record TrackFix(String vehicle, Fix fix) {
  /** The vehicle of a file that names none. */
  public static final String UNNAMED = "track";
}
