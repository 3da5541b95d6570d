package dev.tideway.format.track.glider;

import dev.tideway.model.Fix;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * One dive of a Seaglider, from {@link SeagliderDiveLog} or {@link SeagliderDiveNetCdf}.
 *
 * @param vehicle like sg272
 * @param before the fixes at the surface before it; the last is where it began
 * @param end the first fix after it, with the dive's current if that is known and valid
 * @param navMode {@code $NAV_MODE}: 0 points at the target, and others correct for the current
 * @param headingDeg {@code $HEADING}, if it is set, in which case the glider ignores its targets
 * @param notes where the current came from, and what was left out
 */
public record SeagliderDive(
    String vehicle,
    List<Fix> before,
    @Nullable Fix end,
    OptionalInt navMode,
    OptionalDouble headingDeg,
    List<String> notes) {
  public SeagliderDive {
    before = List.copyOf(before);
    notes = List.copyOf(notes);
  }

  static OptionalInt navMode(double value) {
    return Double.isNaN(value) ? OptionalInt.empty() : OptionalInt.of((int) value);
  }

  /** A heading that is not set is -1. */
  static OptionalDouble heading(double value) {
    return value >= 0 ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
