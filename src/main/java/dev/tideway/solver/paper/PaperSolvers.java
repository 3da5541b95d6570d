package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.mdp.Alternation;
import dev.tideway.mdp.TransitionTimes;
import dev.tideway.model.Action;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solver;
import java.util.List;
import java.util.function.Consumer;

/** Liu and Sukhatme's solver and their three baselines, all on the same marine model. */
public final class PaperSolvers {
  private static final int LAYERS = 48;

  private PaperSolvers() {}

  /** One expected time of arrival for each cell, found in turns with the policy. */
  public static Solver tvmdp(Resolution resolution) {
    return new GridSolver(resolution, 1, GridMethods::tvmdp);
  }

  /** A copy of the grid for each layer of time; 48 layers unless the resolution says otherwise. */
  public static Solver dtmdp(Resolution resolution) {
    int layers = resolution.layers() > 0 ? resolution.layers() : LAYERS;
    return new GridSolver(resolution, layers, (methods, values) -> methods.dtmdp(values, layers));
  }

  /** Prioritised sweeping, with times from one look ahead instead of from the policy. */
  public static Solver atmdp(Resolution resolution) {
    return new GridSolver(resolution, 1, GridMethods::atmdp);
  }

  /** The flow at departure, held still. */
  public static Solver mdp(Resolution resolution) {
    return new GridSolver(resolution, 1, GridMethods::mdp);
  }

  /**
   * The first round of {@code tvmdp} alone, for comparing ways to estimate its times.
   *
   * @param states how many cells the grid has
   * @param round runs the round from cold, each time it is called
   */
  public record FirstRound(int states, Consumer<TransitionTimes.Estimator> round) {}

  /** Readies a {@link FirstRound} on the grid that {@code tvmdp} would try first. */
  public static FirstRound firstRound(Problem problem, Resolution resolution) {
    List<Action> actions = Discretisation.actions(problem.mission(), resolution);
    Grid grid = Discretisation.grids(problem, resolution, actions.size(), 1).get(0);
    GridMethods methods = new GridMethods(problem, resolution, actions, grid);
    Alternation alternation = methods.alternation().maxRounds(1);
    return new FirstRound(
        grid.cells(),
        estimator -> alternation.estimator(estimator).solve(methods.gridded().start()));
  }
}
