package dev.tideway.format.track;

import dev.tideway.geo.Velocity;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The currents of a file that repeats each over its dive's measurements, for the GPS fixes between
 * the dives. A current goes to the first fix after the last measurement that has it, or just
 * before.
 */
final class DiveCurrents {
  /** More than any glider has dived: such values change from row to row, and are no dive's mean. */
  private static final int MAX_DIVES = 200_000;

  /** A Slocum works its current out a little after the fix that ends the dive. */
  private static final Duration LAG = Duration.ofMinutes(2);

  private final NavigableMap<Instant, Velocity> byEnd = new TreeMap<>();
  private @Nullable Instant lastEnd;
  private Instant lastFix = Instant.MIN;
  private int given;

  /** Takes the next measurement; false if there are too many currents to be those of dives. */
  boolean add(Instant time, Velocity current) {
    if (lastEnd != null && current.equals(byEnd.get(lastEnd))) {
      byEnd.remove(lastEnd);
    }
    // A dive's last row and the next one's first may be one fix, whose current is the earlier.
    lastEnd = byEnd.putIfAbsent(time, current) == null ? time : null;
    return byEnd.size() <= MAX_DIVES;
  }

  /** The current of the dive that ended between the fix that was last asked about and this one. */
  @Nullable Velocity endedBy(Instant fix) {
    Map.Entry<Instant, Velocity> dive = byEnd.floorEntry(fix.plus(LAG));
    boolean isNew = dive != null && dive.getKey().isAfter(lastFix.plus(LAG));
    lastFix = fix;
    if (dive == null || !isNew) {
      return null;
    }
    given++;
    return dive.getValue();
  }

  /** How many currents have gone to no fix. */
  int left() {
    return byEnd.size() - given;
  }
}
