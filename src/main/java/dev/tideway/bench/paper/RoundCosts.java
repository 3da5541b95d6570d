package dev.tideway.bench.paper;

import dev.tideway.mdp.FirstPassageTimes;
import dev.tideway.mdp.VisitTimes;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solution;
import dev.tideway.solver.paper.PaperSolvers;

/** What {@code tvmdp} costs by its number of states, in the paper's vortex field. */
public final class RoundCosts {
  private static final double MARGIN_M = 12_000;

  /** The trip spans 24 km each way. */
  private static final double SIDE_M = 24_000 + 2 * MARGIN_M;

  private static final int WARM_UP_ROUNDS = 1000;
  private static final int TIMED_ROUNDS = 101;
  private static final int TIMED_LITERAL_ROUNDS = 3;

  /**
   * The median time of a whole first round: the model, backups until they settle, and the times.
   *
   * @param visitsS with one factorisation
   * @param literalS with one for each end state
   */
  public record Round(int states, double visitsS, double literalS) {
    public double ratio() {
      return literalS / visitsS;
    }
  }

  /** One whole cold solve, with its flights. */
  public record Solve(int states, int rounds, double seconds, double arrivals) {}

  private RoundCosts() {}

  private static Resolution resolutionFor(int states) {
    return new Resolution(SIDE_M / Math.ceil(Math.sqrt(states)), MARGIN_M, 0, 0, 0);
  }

  /** Times both forms on the smallest square grid that has at least this many states. */
  public static Round round(int states) {
    PaperSolvers.FirstRound first =
        PaperSolvers.firstRound(Scenario.vortex().problem(), resolutionFor(states));
    Runnable visits = () -> first.round().accept(VisitTimes::ofLikelyStates);

    double literalS =
        SolverResult.medianS(
            TIMED_LITERAL_ROUNDS, () -> first.round().accept(FirstPassageTimes::new));
    SolverResult.medianS(WARM_UP_ROUNDS, visits);
    return new Round(first.states(), SolverResult.medianS(TIMED_ROUNDS, visits), literalS);
  }

  /** Solves on the smallest square grid that has at least this many states. */
  public static Solve solve(int states) {
    long began = System.nanoTime();
    Solution solution =
        PaperSolvers.tvmdp(resolutionFor(states)).solve(Scenario.vortex().problem());
    return new Solve(
        solution.policy().grid().cells(),
        solution.rounds(),
        (System.nanoTime() - began) * 1e-9,
        solution.flights().arrivalProbability());
  }
}
