package dev.tideway.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When a vehicle is wanted at a goal, as to meet a boat. Either end may be left open.
 *
 * @param from the goal does not count before this, and a vehicle that is early waits there
 * @param to a vehicle that comes after this is late; the goal still counts
 */
public record TimeWindow(@Nullable Instant from, @Nullable Instant to) {
  public TimeWindow {
    if (from == null && to == null) {
      throw new IllegalArgumentException("a time window needs a from or a to");
    }
    if (from != null && to != null && !from.isBefore(to)) {
      throw new IllegalArgumentException("to is " + to + "; it must be after from, " + from);
    }
  }
}
