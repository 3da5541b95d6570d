package dev.tideway.bench.paper;

import dev.tideway.geo.Position;
import dev.tideway.model.Eta;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * How one solver fared in one scenario. Means are over the flights that arrive; NaN if none does.
 *
 * @param computeS the median time of a cold solve, with the flights that give its own ETA
 */
record SolverResult(
    String solver,
    double pathM,
    double travelS,
    double arrivals,
    double computeS,
    int rounds,
    boolean converged,
    List<Position> route) {
  static final int FLIGHTS = 1000;

  /** Every solver's flights are given up after this many times the trip in still water. */
  private static final double PATIENCE = 8;

  static SolverResult run(String name, Supplier<Solver> solver, Scenario scenario, int repeats) {
    List<Solution> solutions = new ArrayList<>();
    double computeS = medianS(repeats, () -> solutions.add(solver.get().solve(scenario.problem())));
    Solution solution = solutions.get(0);
    double limitS = PATIENCE * scenario.distanceM() / scenario.mission().vehicle().topSpeedMps();
    Flights flights = new Rollouts(scenario.problem(), solution.policy(), limitS).fly(FLIGHTS);
    return new SolverResult(
        name,
        flights.eta().isPresent() ? flights.meanDistanceM() : Double.NaN,
        flights.eta().map(Eta::meanS).orElse(Double.NaN),
        flights.arrivalProbability(),
        computeS,
        solution.rounds(),
        solution.converged(),
        flights.route().stream().map(Waypoint::position).toList());
  }

  /** The median time on the wall clock that some work takes. */
  static double medianS(int repeats, Runnable work) {
    double[] seconds = new double[repeats];
    for (int k = 0; k < repeats; k++) {
      long began = System.nanoTime();
      work.run();
      seconds[k] = (System.nanoTime() - began) * 1e-9;
    }
    Arrays.sort(seconds);
    return seconds[repeats / 2];
  }
}
