package dev.tideway.fleet;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The turns that are on a solver's thread. Each stays until its thread returns, wanted or not. */
final class RunningSolves {
  /** A solve that has run this long no longer keeps other vehicles from starting theirs. */
  static final long SLOW_MS = 1000;

  /** How many solves for each thread may run at once, counting the slow ones. */
  private static final int OVERBOOKING = 4;

  final class Solve {
    final boolean mayBeSuperseded;
    volatile boolean cancelled;
    private final long beganMs = clockMs.getAsLong();

    private Solve(boolean mayBeSuperseded) {
      this.mayBeSuperseded = mayBeSuperseded;
    }

    private boolean isSlow() {
      return clockMs.getAsLong() - beganMs >= SLOW_MS;
    }

    boolean isOverdue() {
      return clockMs.getAsLong() - beganMs >= timeoutMs;
    }

    /** Whether it has been told to stop for running too long, and has not. */
    boolean isStuck() {
      return cancelled && isOverdue();
    }
  }

  private final int threads;
  private final long timeoutMs;
  private final LongSupplier clockMs;

  /** Concurrent only because any thread may cancel the stream. */
  private final Map<Pilot, Solve> running = new ConcurrentHashMap<>();

  RunningSolves(FleetSettings settings, LongSupplier clockMs) {
    this.threads = settings.planner().threads();
    this.timeoutMs = settings.solveTimeout().toMillis();
    this.clockMs = clockMs;
  }

  Solve start(Pilot pilot, boolean mayBeSuperseded) {
    Solve solve = new Solve(mayBeSuperseded);
    running.put(pilot, solve);
    return solve;
  }

  void ended(Pilot pilot) {
    running.remove(pilot);
  }

  @Nullable Solve of(Pilot pilot) {
    return running.get(pilot);
  }

  List<Pilot> pilots() {
    return List.copyOf(running.keySet());
  }

  boolean hasFreeThread() {
    return running.size() < threads
        || (running.values().stream().filter(solve -> !solve.isSlow()).count() < threads
            && running.values().stream().filter(solve -> !solve.isOverdue()).count()
                < (long) OVERBOOKING * threads);
  }

  /** Whether nothing runs that is worth waiting for. */
  boolean isIdle() {
    return running.values().stream().allMatch(Solve::isStuck);
  }

  void cancelAll() {
    running.values().forEach(solve -> solve.cancelled = true);
  }
}
