package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.model.Fix;
import java.util.List;
import java.util.stream.Stream;

/**
 * What is kept of a vehicle's fixes besides the last, to tell a bad one from a good one and to take
 * it back.
 *
 * @param earlier the few fixes that were taken before the last, oldest first
 * @param passedOver the fixes since the last that were not taken, but that fit each other
 * @param doubt what is in doubt about the last fix
 * @param staleCount the vehicle's own count of goals when its mission changed. While it reports
 *     that count, it has not heard of the change
 */
@Internal
public record FixHistory(List<Taken> earlier, List<Fix> passedOver, Doubt doubt, int staleCount) {
  public static final FixHistory EMPTY = new FixHistory(List.of(), List.of(), Doubt.NONE, 0);

  /** How many fixes of each list are kept. */
  static final int DEPTH = 5;

  /** A fix, and how many goals had been visited once it was taken. */
  public record Taken(Fix fix, int goalsReached) {}

  /** What may be wrong with the last fix. */
  public enum Doubt {
    NONE,
    /** Its date was mended. */
    DATE_MENDED,
    /** A newer one was too far from it to be believed. */
    CONTRADICTED,
    /** An operator had the one after it forgotten, so the next is taken whatever it says. */
    OVERRULED
  }

  public FixHistory {
    earlier = newest(earlier);
    passedOver = newest(passedOver);
  }

  private static <T> List<T> newest(List<T> list) {
    return List.copyOf(list.subList(Math.max(0, list.size() - DEPTH), list.size()));
  }

  /** The history of the fix after this one. */
  FixHistory after(Taken last) {
    return with(Stream.concat(earlier.stream(), Stream.of(last)).toList(), Doubt.NONE);
  }

  /** The history of the newest of the earlier fixes. */
  FixHistory before() {
    return with(earlier.subList(0, Math.max(0, earlier.size() - 1)), Doubt.NONE);
  }

  FixHistory doubting(Doubt doubt, List<Fix> passedOver) {
    return new FixHistory(earlier, passedOver, doubt, staleCount);
  }

  /** For a mission that has kept only so many of the visited goals. */
  FixHistory keeping(int goals, int staleCount) {
    List<Taken> capped =
        earlier.stream()
            .map(taken -> new Taken(taken.fix(), Math.min(goals, taken.goalsReached())))
            .toList();
    return new FixHistory(capped, passedOver, doubt, staleCount);
  }

  FixHistory withStaleCount(int count) {
    return new FixHistory(earlier, passedOver, doubt, count);
  }

  private FixHistory with(List<Taken> earlier, Doubt doubt) {
    return new FixHistory(earlier, List.of(), doubt, staleCount);
  }
}
