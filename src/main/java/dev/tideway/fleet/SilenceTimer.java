package dev.tideway.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the vehicles under way that have stopped reporting. */
final class SilenceTimer {
  private final long limitMs;

  /** When each was last heard, the longest ago first. */
  private final Map<Pilot, Long> heardMs = new LinkedHashMap<>();

  private final Set<Pilot> silent = new HashSet<>();

  SilenceTimer(Duration limit) {
    this.limitMs = limit.toMillis();
  }

  void heard(Pilot pilot, long nowMs) {
    silent.remove(pilot);
    heardMs.remove(pilot);
    if (pilot.state().underWay()) {
      heardMs.put(pilot, nowMs);
    }
  }

  List<Pilot> newlySilent(long nowMs) {
    List<Pilot> found = new ArrayList<>();
    for (Iterator<Map.Entry<Pilot, Long>> all = heardMs.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Pilot, Long> entry = all.next();
      if (nowMs - entry.getValue() < limitMs) {
        break;
      }
      found.add(entry.getKey());
      all.remove();
    }
    silent.addAll(found);
    return found;
  }

  int count() {
    return silent.size();
  }
}
