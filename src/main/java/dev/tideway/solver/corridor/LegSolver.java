package dev.tideway.solver.corridor;

import dev.tideway.Internal;
import dev.tideway.model.Mission;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;

/**
 * Solves a leg of a transect. The corridor solver charges for offsets itself. Only where its
 * uniform grid has no way through does a solver of trips take the vehicle to the leg's end.
 */
@Internal
public final class LegSolver implements Solver {
  /** If fewer flights than this arrive along the line, the trip is tried too. */
  private static final double SAFE_CHANCE = 0.9;

  private final Solver alongLine;
  private final Solver trips;

  public LegSolver(Solver alongLine, Solver trips) {
    this.alongLine = alongLine;
    this.trips = trips;
  }

  @Override
  public Solution solve(Problem problem) {
    Solution kept = alongLine.solve(problem);
    if (chance(kept) >= SAFE_CHANCE) {
      return kept;
    }
    Mission plain = problem.mission().toNextPlace();
    Solution trip = trips.solve(problem.part(plain, problem.start()));
    if (chance(trip) <= chance(kept) + (1 - SAFE_CHANCE) / 2) {
      return kept;
    }
    // It is flown again, for its offsets.
    double limitS = 2 * trip.flights().quantile(1) + 1;
    Flights flights = new Rollouts(problem, trip.policy(), limitS).fly();
    return new Solution(
        trip.policy(),
        flights,
        trip.warm(),
        kept.backups() + trip.backups(),
        trip.rounds(),
        trip.converged());
  }

  private static double chance(Solution solution) {
    return solution.flights().routeArrives() ? solution.flights().arrivalProbability() : 0;
  }

  @Override
  public Solver copy() {
    return new LegSolver(alongLine.copy(), trips.copy());
  }

  @Override
  public Solver copy(int threads) {
    return new LegSolver(alongLine.copy(threads), trips.copy(threads));
  }

  @Override
  public long retainedBytes() {
    return alongLine.retainedBytes() + trips.retainedBytes();
  }
}
