package dev.tideway.solver.corridor;

import dev.tideway.Internal;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Polyline;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import java.util.List;

/**
 * Solves a leg of a transect. The corridor solver charges for offsets itself. Only where its
 * uniform grid has no way through, or a glider's way to the line leads through a strait that it
 * should go round, does a solver of trips take the vehicle towards the leg's end.
 */
@Internal
public final class LegSolver implements Solver {
  /** If fewer flights than this arrive along the line, the trip is tried too. */
  private static final double SAFE_CHANCE = 0.9;

  private static final double OFF_LINE_WIDTHS = 3;

  /** A way is exposed if its want of sea room makes it cost this many times its time. */
  private static final double EXPOSED = 2;

  private final Solver alongLine;
  private final Solver trips;

  public LegSolver(Solver alongLine, Solver trips) {
    this.alongLine = alongLine;
    this.trips = trips;
  }

  @Override
  public Solution solve(Problem problem) {
    Solution kept = alongLine.solve(problem);
    boolean exposed = isExposedOffLine(problem, kept);
    if (chance(kept) >= SAFE_CHANCE && !exposed) {
      return kept;
    }
    Mission plain = problem.mission().toNextPlace();
    Solution trip = trips.solve(problem.part(plain, problem.start()));
    boolean roomier = exposed && chance(trip) > 0 && costS(problem, trip) < costS(problem, kept);
    if (!roomier && chance(trip) <= chance(kept) + (1 - SAFE_CHANCE) / 2) {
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

  /** The corridor's domain holds only the shortest way to the line, however narrow that is. */
  private static boolean isExposedOffLine(Problem problem, Solution kept) {
    Polyline line = problem.mission().objective().keptLine();
    return problem.driftM() > 0
        && line != null
        && line.offsetM(problem.start().position()) > OFF_LINE_WIDTHS * problem.end().radiusM()
        && costS(problem, kept) > EXPOSED * durationS(problem, kept);
  }

  private static double costS(Problem problem, Solution solution) {
    return durationS(problem, solution)
        + ClearanceCost.driftCostS(problem, solution.flights().route());
  }

  private static double durationS(Problem problem, Solution solution) {
    List<Waypoint> route = solution.flights().route();
    return Times.seconds(route.get(route.size() - 1).time()) - problem.startS();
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
