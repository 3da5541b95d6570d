package dev.tideway.solver.corridor;

import dev.tideway.Internal;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.domain.DomainEstimator;
import dev.tideway.solver.corridor.domain.Occupancy;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import dev.tideway.solver.corridor.refine.CoarsePass;
import dev.tideway.solver.corridor.refine.CorridorRefinement;
import dev.tideway.solver.corridor.refine.PolicyComparison;
import dev.tideway.solver.corridor.refine.SolverState;
import dev.tideway.solver.corridor.refine.SolverState.Flown;
import dev.tideway.solver.corridor.warm.WarmStart;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Liu and Sukhatme's two channels, with a window of time for each cell in place of one instant.
 *
 * <ol>
 *   <li>{@link StillWaterRoute} and {@link DomainEstimator} find the domain and the horizon.
 *   <li>The {@link CoarsePass} backs up all of that space and time, coarsely.
 *   <li>{@link Occupancy}, the temporal channel, finds where and when the vehicle may be.
 *   <li>{@link CorridorRefinement}, the spatial channel, backs up that corridor finely, and grows
 *       it while the policy leads out of it.
 * </ol>
 *
 * <p>{@link WarmStart} says what a later solve can reuse. Not modelled: turning circles, changes of
 * depth, and detail smaller than about a four-hundredth of the trip.
 */
public final class CorridorSolver implements Solver {
  private final Resolution resolution;
  private final boolean parallel;

  private @Nullable SolverState state;
  private boolean provisional;

  public CorridorSolver(Resolution resolution, int threads) {
    this.resolution = resolution;
    this.parallel = threads > 1;
  }

  @Override
  public Solution solve(Problem problem) {
    return solve(problem, () -> StillWaterRoute.find(problem), false);
  }

  /**
   * Solves with a way through still water that is already known. The domain holds its box.
   *
   * @param quick whether to give up on a passage that the usual cell closes
   */
  @Internal
  public Solution solve(Problem problem, Supplier<StillWaterRoute> way, boolean quick) {
    BackwardSweep sweep = new BackwardSweep(problem, parallel);
    return warm(problem, sweep)
        .orElseGet(
            () -> {
              Flown cold = new ColdStart(problem, resolution, sweep, way.get(), quick).solve();
              return adopt(orIssued(problem, cold), false, sweep);
            });
  }

  /** Where only the flow has changed, the policy that the vehicle has may still do as well. */
  @SuppressWarnings("ReferenceEquality") // A field never changes, so its identity is its version.
  private Flown orIssued(Problem problem, Flown cold) {
    SolverState old = state;
    if (old == null
        || (!provisional && old.flow() == problem.flow())
        || !old.levels().fine().schedule.isOf(problem)) {
      return cold;
    }
    PolicyComparison.Verdict verdict =
        new PolicyComparison(problem, cold.state().levels(), old.issued(), parallel)
            .judge(cold.state().policy(), cold.flights());
    return new Flown(
        cold.state().issuing(verdict.policy()), verdict.flights(), cold.rounds(), cold.converged());
  }

  /** Solves only if what the last solve left still serves. */
  @Internal
  public Optional<Solution> solveWarm(Problem problem) {
    return warm(problem, new BackwardSweep(problem, parallel));
  }

  private Optional<Solution> warm(Problem problem, BackwardSweep sweep) {
    boolean automatic = resolution.cellM() + resolution.marginM() + resolution.horizonS() == 0;
    return state == null || provisional
        ? Optional.empty()
        : new WarmStart(problem, state, sweep, automatic)
            .solve()
            .map(flown -> adopt(flown, true, sweep));
  }

  private Solution adopt(Flown flown, boolean warm, BackwardSweep sweep) {
    state = flown.state();
    provisional = flown.provisional();
    return new Solution(
        state.issued(), flown.flights(), warm, sweep.backups(), flown.rounds(), flown.converged());
  }

  @Override
  public Solver copy() {
    return copy(parallel ? 2 : 1);
  }

  @Internal
  @Override
  public CorridorSolver copy(int threads) {
    CorridorSolver copy = new CorridorSolver(resolution, threads);
    copy.state = state;
    copy.provisional = provisional;

    return copy;
  }

  @Internal
  @Override
  public boolean isProvisional() {
    return provisional;
  }

  @Override
  public long retainedBytes() {
    return state == null ? 0 : state.bytes();
  }
}
