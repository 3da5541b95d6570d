package dev.tideway.fetch.subset;

import dev.tideway.format.BadInputException;
import dev.tideway.geo.GeoBox;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of a forecast that is wanted.
 *
 * @param depthM from the surface down to this; {@link #ALL_DEPTHS} for every level
 * @param from null for the present or, of a forecast that is over, for its last days
 * @param to null for as far as a forecast goes
 */
public record Extent(GeoBox area, double depthM, @Nullable Instant from, @Nullable Instant to) {
  public static final double ALL_DEPTHS = Double.POSITIVE_INFINITY;

  /** What is taken where an end is left open: the longest forecasts, but not a whole archive. */
  public static final Duration OPEN_SPAN = Duration.ofDays(16);

  /** Or this many steps, if that is longer. */
  private static final int OPEN_STEPS = 200;

  /** The present includes a dive that is now ending. */
  private static final Duration RECENT_PAST = Duration.ofHours(6);

  public Extent {
    if (from != null && to != null && to.isBefore(from)) {
      throw new BadInputException("the time to end at, %s, is before %s".formatted(to, from));
    }
  }

  /** The first time that is wanted, of a forecast that reaches the present. */
  public Instant start(Instant now) {
    if (from != null) {
      return from;
    }
    return to != null && to.isBefore(now) ? to.minus(OPEN_SPAN) : now.minus(RECENT_PAST);
  }

  public Instant end(Instant start) {
    return to != null ? to : start.plus(OPEN_SPAN);
  }

  /** The steps that are wanted, with the one on either side that interpolation needs. */
  public <T> NavigableMap<Instant, T> stepsAmong(NavigableMap<Instant, T> steps, Instant now) {
    Instant start = start(now);
    if (from == null && steps.lastKey().isBefore(start)) {
      start =
          Collections.min(
              List.of(steps.lastKey().minus(OPEN_SPAN), openEnd(steps.descendingMap())));
    }
    Instant first = Objects.requireNonNullElse(steps.floorKey(start), steps.firstKey());
    Instant end =
        to != null
            ? to
            : Collections.max(List.of(first.plus(OPEN_SPAN), openEnd(steps.tailMap(first, true))));
    Instant last = Objects.requireNonNullElse(steps.ceilingKey(end), steps.lastKey());
    return steps.subMap(first, true, last, true);
  }

  private static Instant openEnd(NavigableMap<Instant, ?> steps) {
    return steps.keySet().stream().limit(OPEN_STEPS).reduce((one, next) -> next).orElseThrow();
  }

  /** Refuses a forecast that has none of the times that were named. */
  public void requireOverlap(Instant first, Instant last) {
    if ((from != null && last.isBefore(from)) || (to != null && first.isAfter(to))) {
      throw new BadInputException(
          "the forecast has none of the times asked for: it runs from %s to %s"
              .formatted(first, last));
    }
  }
}
