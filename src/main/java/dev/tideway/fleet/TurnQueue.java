package dev.tideway.fleet;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Whose turn is next. A vehicle stands at most once in each of three lines, so the queue never
 * outgrows the fleet, however fast its messages come. The lines share the solver by a fixed
 * rotation, so none starves.
 */
final class TurnQueue {
  /** A fix costs a fraction of a plan, so this gives each line a like share of the time. */
  private static final int FIXES_PER_ROTATION = 8;

  /** A replan waits for earlier rounds, and within its round for those more disturbed. */
  private record Replan(Pilot pilot, long round, double disturbance, long ticket) {}

  private final Set<Pilot> fixes = new LinkedHashSet<>();
  private final Set<Pilot> firstPlans = new LinkedHashSet<>();
  private final Map<Pilot, Replan> replanOf = new HashMap<>();
  private final NavigableSet<Replan> replans =
      new TreeSet<>(
          Comparator.comparingLong(Replan::round)
              .thenComparingDouble(replan -> -replan.disturbance())
              .thenComparingLong(Replan::ticket));
  private long round;
  private long tickets;
  private int slot;

  /** A vehicle's place at the head of a line. */
  record Call(Pilot pilot, boolean replan) {}

  /** Lines up a vehicle whose own news has not been answered. */
  void addUnanswered(Pilot pilot) {
    boolean first = pilot.needsFirstPlan();
    (first ? fixes : firstPlans).remove(pilot);
    (first ? firstPlans : fixes).add(pilot);
  }

  /** Replans added from now on wait for all that were added before. */
  void nextRound() {
    round++;
  }

  boolean awaitsReplan(Pilot pilot) {
    return replanOf.containsKey(pilot);
  }

  void addReplan(Pilot pilot, double disturbance) {
    replans.add(replanOf.computeIfAbsent(pilot, p -> new Replan(p, round, disturbance, tickets++)));
  }

  /** Takes a vehicle out of line for a turn; one that only follows keeps its place for a replan. */
  void remove(Pilot pilot, boolean alsoReplan) {
    fixes.remove(pilot);
    firstPlans.remove(pilot);
    Replan replan = alsoReplan ? replanOf.remove(pilot) : null;
    if (replan != null) {
      replans.remove(replan);
    }
  }

  /** Who is next; it stays in line until it is removed. */
  @Nullable Call next() {
    int slots = FIXES_PER_ROTATION + 2;
    for (int tried = 0; tried < slots; tried++) {
      int current = slot;
      slot = (slot + 1) % slots;
      Set<Pilot> line = current < FIXES_PER_ROTATION ? fixes : firstPlans;
      if (current == slots - 1) {
        if (!replans.isEmpty()) {
          return new Call(Objects.requireNonNull(replans.first()).pilot(), true);
        }
      } else if (!line.isEmpty()) {
        return new Call(line.iterator().next(), false);
      }
    }
    return null;
  }

  /** Places in line; a vehicle may hold two, for a quick answer and for a replan. */
  int size() {
    return fixes.size() + firstPlans.size() + replans.size();
  }
}
