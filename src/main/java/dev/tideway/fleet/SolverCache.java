package dev.tideway.fleet;

import dev.tideway.model.Mission;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the fleet's solver state within a budget, and lends it to vehicles on the same mission. */
final class SolverCache {
  private record Holding(Mission mission, long bytes) {}

  private final long budget;

  /** The longest unused comes first. */
  private final Map<Pilot, Holding> holdings = new LinkedHashMap<>();

  private final Map<Mission, Pilot> lenders = new HashMap<>();
  private long bytes;

  SolverCache(long budget) {
    this.budget = budget;
  }

  long bytes() {
    return bytes;
  }

  /** Notes what a pilot holds now, and evicts others if that is more than the budget allows. */
  void update(Pilot pilot) {
    release(pilot);
    Turn.Solved solved = pilot.current();
    if (solved == null || solved.planner() == null) {
      pilot.evict();
      return;
    }
    Holding holding = new Holding(pilot.state().missionLeft(), pilot.solverBytes());
    holdings.put(pilot, holding);
    lenders.put(holding.mission(), pilot);
    bytes += holding.bytes();
    while (bytes > budget) {
      Pilot coldest = holdings.keySet().iterator().next();
      release(coldest);
      coldest.evict();
    }
  }

  private void release(Pilot pilot) {
    Holding holding = holdings.remove(pilot);
    if (holding != null) {
      bytes -= holding.bytes();
      lenders.remove(holding.mission(), pilot);
    }
  }

  /** Another vehicle's solution of just what this one has left to do, if it has none itself. */
  Turn.@Nullable Solved sharedWith(Pilot pilot) {
    VehicleState state = pilot.state();
    if (state.mission() == null || !state.underWay() || holdings.containsKey(pilot)) {
      return null;
    }
    Pilot lender = lenders.get(state.missionLeft());
    return lender == null ? null : lender.current();
  }

  List<Pilot> coldestHalf() {
    return holdings.keySet().stream().limit((holdings.size() + 1) / 2).toList();
  }
}
