package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.mdp.ValueIteration;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.paper.GridMethods.Draft;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the paper's four solvers share: grids that widen until the goal is in reach, flights to
 * judge the result, and the warm start.
 *
 * <p>A warm solve takes over values and nothing else. Grid and times are chosen afresh, and value
 * iteration has one fixed point, so it ends where a cold solve would.
 */
final class GridSolver implements Solver {
  /** With fewer arrivals than this, a wider grid is tried. */
  static final double ENOUGH_ARRIVALS = 0.9;

  /** The previous policy is kept while it costs at most this much more than a new one. */
  private static final double STILL_SERVES = 1.005;

  private record Flown(Draft draft, Flights flights, GridMethods methods) {}

  private final Resolution resolution;
  private final int layers;
  private final GridMethods.Method method;
  private @Nullable WarmValues memory;

  GridSolver(Resolution resolution, int layers, GridMethods.Method method) {
    this.resolution = resolution;
    this.layers = layers;
    this.method = method;
  }

  @Override
  public Solution solve(Problem problem) {
    List<Action> actions = Discretisation.actions(problem.mission(), resolution);
    Flown best = null;
    long backups = 0;
    int rounds = 0;
    for (Grid grid : Discretisation.grids(problem, resolution, actions.size(), layers)) {
      GridMethods methods = new GridMethods(problem, resolution, actions, grid);
      Draft draft = method.apply(methods, initialValues(methods));
      backups += draft.backups();
      rounds += draft.rounds();
      Flights flights = methods.rollouts(draft.policy()).fly();
      if (best == null || flights.arrivalProbability() > best.flights().arrivalProbability()) {
        best = new Flown(draft, flights, methods);
      }
      if (flights.arrivalProbability() >= ENOUGH_ARRIVALS) {
        break;
      }
    }
    return conclude(problem, Objects.requireNonNull(best), backups, rounds);
  }

  private Solution conclude(Problem problem, Flown best, long backups, int rounds) {
    Policy policy = best.draft().policy();
    Flights flights = best.flights();
    if (memory != null && flights.arrivalProbability() > 0) {
      double limitS = best.methods().limitS();
      Flights before = best.methods().rollouts(memory.policy).fly();
      if (before.routeArrives()
          && before.cost(problem.mission(), limitS)
              <= STILL_SERVES * flights.cost(problem.mission(), limitS)) {
        policy = memory.policy;
        flights = before;
      }
    }
    problem.checkCancelled();
    boolean warm = memory != null;
    memory = new WarmValues(policy, best.methods(), best.draft());
    return new Solution(policy, flights, warm, backups, rounds, best.draft().converged());
  }

  private double[] initialValues(GridMethods methods) {
    double[] values = ValueIteration.coldValues(methods.model());
    if (memory != null) {
      Grid grid = methods.gridded().grid();
      for (int cell = 0; cell < grid.cells(); cell++) {
        int old = memory.grid.cellAt(grid.centre(cell));
        if (old != Grid.OUTSIDE && memory.values[old] > values[cell]) {
          values[cell] = memory.values[old];
        }
      }
    }
    return values;
  }

  @Override
  public Solver copy() {
    GridSolver copy = new GridSolver(resolution, layers, method);
    copy.memory = memory;
    return copy;
  }

  @Override
  public long retainedBytes() {
    return memory == null ? 0 : memory.policy.cellBytes() + 4L * memory.values.length;
  }

  /** What is kept between solves, never changed. A cell with no way home has minus infinity. */
  private static final class WarmValues {
    final Policy policy;
    final Grid grid;
    final float[] values;

    WarmValues(Policy policy, GridMethods methods, Draft draft) {
      this.policy = policy;
      grid = methods.gridded().grid();
      values = new float[grid.cells()];
      for (int cell = 0; cell < values.length; cell++) {
        boolean leadsHome = methods.gridded().isGoal(cell) || draft.seed().action(cell) >= 0;
        values[cell] = leadsHome ? (float) draft.seed().value(cell) : Float.NEGATIVE_INFINITY;
      }
    }
  }
}
