package dev.tideway.bench.learning;

import dev.tideway.sim.Trip;
import java.util.Map;
import java.util.Objects;

/** One mission, sailed with the same luck under every fault and in every way. */
record MissionTrips(long seed, Map<ForecastFault, Map<PlanningMode, Trip>> trips) {
  Trip trip(ForecastFault fault, PlanningMode way) {
    return Objects.requireNonNull(Objects.requireNonNull(trips.get(fault)).get(way));
  }

  /** Its travel time as a multiple of that with perfect knowledge. */
  double cost(ForecastFault fault, PlanningMode way) {
    return trip(fault, way).elapsedS() / trip(fault, PlanningMode.PERFECT).elapsedS();
  }

  boolean arrived(ForecastFault fault, PlanningMode... ways) {
    for (PlanningMode way : ways) {
      if (!trip(fault, way).arrived()) {
        return false;
      }
    }
    return true;
  }
}
