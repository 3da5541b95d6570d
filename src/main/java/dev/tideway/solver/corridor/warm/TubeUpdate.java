package dev.tideway.solver.corridor.warm;

import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.refine.CoarsePass;
import dev.tideway.solver.corridor.refine.Corridor;
import dev.tideway.solver.corridor.refine.CorridorRefinement;
import dev.tideway.solver.corridor.refine.PolicyComparison;
import dev.tideway.solver.corridor.refine.ShiftedRoutes;
import dev.tideway.solver.corridor.refine.SolverState;
import java.util.Optional;

/**
 * Fine backups in a new flow under the old coarse pass. Most forecasts change when a vehicle gets
 * where, but not which way is best. {@link ShiftedRoutes} and a {@link CoarseRouteCheck} must both
 * find it so.
 */
final class TubeUpdate {
  /** Shifted routes that promise this much more than at the last coarse pass call for another. */
  private static final double WORTH_A_COARSE_PASS = 0.01;

  private final Problem problem;
  private final SolverState state;
  private final GridLevel fine;
  private final BackwardSweep sweep;
  private final PolicyComparison comparison;

  TubeUpdate(Problem problem, SolverState state, BackwardSweep sweep, PolicyComparison comparison) {
    this.problem = problem;
    this.state = state;
    this.fine = state.levels().fine();
    this.sweep = sweep;
    this.comparison = comparison;
  }

  /** Empty at any sign that the best way may now lie elsewhere. */
  Optional<CorridorRefinement> run() {
    Flights before = comparison.few(state.policy());
    if (ShiftedRoutes.promise(problem, before.route(), fine)
        > state.promise() + WORTH_A_COARSE_PASS) {
      return Optional.empty();
    }
    Corridor tube = Corridor.round(comparison.tracks(state.policy()), fine);
    CoarseRouteCheck check =
        CoarseRouteCheck.over(problem, before.route(), fine.actionSet, sweep).orElse(null);
    if (check == null || !tube.passesAllOf(check.route())) {
      return Optional.empty();
    }
    int keptFrom = Corridor.holds(state.policy(), before) ? state.freshFrom() : fine.clock.layers();
    // A tube is too narrow for the rare flights that go far astray.
    Optional<CorridorRefinement> result =
        state.hadTail()
            ? broadly()
            : within(tube, keptFrom)
                .flatMap(
                    narrow ->
                        PolicyComparison.hasTail(narrow.flights())
                            ? broadly()
                            : Optional.of(narrow));
    return result.filter(found -> !check.beats(found.flights().route()));
  }

  private Optional<CorridorRefinement> within(Corridor tube, int keptFrom) {
    ValueLayers layers =
        sweep.refine(state.fine(), keptFrom, tube.withMargin(), state.coarsePass());
    Policy policy = SolverState.policy(layers, state.policy().base());
    Flights few = comparison.few(policy);
    return few.routeArrives() && Corridor.holds(policy, few)
        ? Optional.of(
            new CorridorRefinement(layers, policy, comparison.judge(policy), keptFrom, 1, true))
        : Optional.empty();
  }

  /** In all of the corridor that the old coarse pass's policy has in the new flow. */
  private Optional<CorridorRefinement> broadly() {
    CoarsePass coarsePass = CoarsePass.from(problem, state.coarsePass());
    if (coarsePass.needsTime() || coarsePass.needsRoom(problem)) {
      return Optional.empty();
    }
    return Optional.of(
            CorridorRefinement.run(
                problem,
                state.levels(),
                coarsePass,
                state.fine(),
                state.freshFrom(),
                sweep,
                comparison))
        .filter(result -> result.converged() && result.flights().routeArrives());
  }
}
