package dev.tideway.fleet;

import java.util.HashSet;
import java.util.Set;

/** The running counts behind {@link FleetStats}. */
final class FleetCounters {
  long late;
  long refused;
  long followed;
  long failed;
  private long merged;
  private long superseded;
  private long cold;
  private long warm;

  /** The vehicles with a fix that no turn has taken up yet, and those whose turn has one. */
  private final Set<String> fixWaits = new HashSet<>();

  private final Set<String> fixInTurn = new HashSet<>();

  void fixCame(String vehicle) {
    if (!fixWaits.add(vehicle)) {
      merged++;
    }
  }

  void turnBegan(String vehicle) {
    fixInTurn.remove(vehicle);
    if (fixWaits.remove(vehicle)) {
      fixInTurn.add(vehicle);
    }
  }

  /** The turn's fix waits again, or is merged into a newer one. */
  void turnSuperseded(String vehicle) {
    superseded++;
    if (fixInTurn.remove(vehicle)) {
      fixCame(vehicle);
    }
  }

  void forget(String vehicle) {
    fixWaits.remove(vehicle);
    fixInTurn.remove(vehicle);
  }

  void solved(boolean wasWarm) {
    if (wasWarm) {
      warm++;
    } else {
      cold++;
    }
  }

  FleetStats stats(int vehicles, int queued, int solving, int silent, long solverBytes) {
    return new FleetStats(
        vehicles,
        queued,
        solving,
        silent,
        solverBytes,
        merged,
        late,
        refused,
        cold,
        warm,
        followed,
        superseded,
        failed);
  }
}
