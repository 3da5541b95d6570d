package dev.tideway.solver.coastal;

import dev.tideway.model.Goal;
import dev.tideway.solver.corridor.CorridorSolver;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link CoastalSolver} keeps between solves. Nothing in it is changed: a corridor solver is
 * copied before it is used.
 *
 * @param corridor the solver that last took the whole trip or its crossing
 * @param corridorEnd where that one was bound; null if it is cold
 * @param standing the policy in force, unless it is that solver's own
 */
record CoastalState(
    CorridorSolver corridor, @Nullable Goal corridorEnd, @Nullable StandingPolicy standing) {

  static CoastalState cold(CorridorSolver corridor) {
    return new CoastalState(corridor, null, null);
  }

  long bytes() {
    return corridor.retainedBytes() + (standing == null ? 0 : standing.bytes());
  }
}
