package dev.tideway.solver.corridor.warm;

import dev.tideway.geo.Times;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.refine.Corridor;
import dev.tideway.solver.corridor.refine.CorridorRefinement;
import dev.tideway.solver.corridor.refine.PolicyComparison;
import dev.tideway.solver.corridor.refine.ShiftedRoutes;
import dev.tideway.solver.corridor.refine.SolverState;
import dev.tideway.solver.corridor.refine.SolverState.Flown;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Fine backups in a new flow under the old coarse pass. Most forecasts change when a vehicle gets
 * where, but not which way is best. {@link ShiftedRoutes} and a {@link CoarseRouteCheck} must both
 * find it so, or else the answer is only provisional.
 */
final class TubeUpdate {
  /** Shifted routes that promise this much more than at the last coarse pass call for another. */
  private static final double WORTH_A_COARSE_PASS = 0.01;

  /** A trip is in doubt if it was less sure to arrive than this. */
  private static final double SURE = 0.99;

  /** So is one that the flow holds back, to this many times its time in still water. */
  private static final double SLOW = 1.02;

  /** So is one whose time has changed by this share since its last coarse pass. */
  private static final double UPSET = 0.1;

  /** Not even a hurried solve makes do with a way that is known to be slower by this share. */
  private static final double WORTH_WAITING = 0.02;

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

  /** Empty at any sign that the best way may now lie elsewhere, unless the problem is hurried. */
  Optional<Flown> run() {
    boolean doubtful = state.hadTail() || state.chance() <= SURE;
    if (doubtful && !problem.hurried()) {
      return Optional.empty();
    }
    Flights before = comparison.few(state.policy());
    doubtful |= !before.routeArrives() || isUnsteady(before) || promisesMore(before);
    if (doubtful && !problem.hurried()) {
      return Optional.empty();
    }
    CoarseRouteCheck check =
        CoarseRouteCheck.over(problem, before.route(), fine.actionSet, sweep).orElse(null);
    Corridor tube = Corridor.round(comparison.tracks(state.policy()), fine);
    if (!doubtful && check != null && tube.passesAllOf(check.route())) {
      Optional<CorridorRefinement> near = within(tube, before);
      Flights flights = near.map(CorridorRefinement::flights).orElse(null);
      // A tube is too narrow for the rare flights that go far astray.
      if (flights != null && !PolicyComparison.hasTail(flights) && !check.beats(flights)) {
        return near.map(result -> state.withTube(result, false));
      }
    }
    return problem.hurried() ? provisional(tube, before, check) : Optional.empty();
  }

  /** Against a foul flow, a small change decides between ways that lie far apart. */
  private boolean isUnsteady(Flights flights) {
    List<Waypoint> route = flights.route();
    double tripS = Times.seconds(route.get(route.size() - 1).time()) - problem.startS();
    double stillM = fine.stillWater.lengthM(fine.geometry.entry(problem));
    return tripS * problem.mission().vehicle().topSpeedMps() > SLOW * stillM
        || Math.abs(problem.startS() + tripS - state.arrivalS()) > UPSET * tripS;
  }

  private boolean promisesMore(Flights flights) {
    return ShiftedRoutes.promise(problem, flights.route(), fine)
        > state.promise() + WORTH_A_COARSE_PASS;
  }

  private Optional<CorridorRefinement> within(Corridor tube, Flights before) {
    int keptFrom = Corridor.holds(state.policy(), before) ? state.freshFrom() : fine.clock.layers();
    ValueLayers layers =
        sweep.refine(state.fine(), keptFrom, tube.withMargin(), state.coarsePass());
    Policy policy = SolverState.policy(layers, state.policy().base());
    Flights few = comparison.few(policy);
    return few.routeArrives() && Corridor.holds(policy, few)
        ? Optional.of(
            new CorridorRefinement(layers, policy, comparison.judge(policy), keptFrom, 1, true))
        : Optional.empty();
  }

  /** The best way near the quicker of the old one and the check's. */
  private Optional<Flown> provisional(
      Corridor tube, Flights before, @Nullable CoarseRouteCheck check) {
    boolean moves = check != null && check.beats(before, WORTH_WAITING);
    if (!moves && !before.routeArrives()) {
      return Optional.empty();
    }
    Corridor around = check != null && moves ? Corridor.round(List.of(check.route()), fine) : tube;
    ValueLayers layers = sweep.confine(fine, around.withMargin(), state.coarsePass());
    Policy policy = SolverState.policy(layers, state.policy().base());
    Flights few = comparison.few(policy);
    if (!few.routeArrives() || (check != null && check.beats(few, WORTH_WAITING))) {
      return Optional.empty();
    }
    CorridorRefinement result =
        new CorridorRefinement(
            layers, policy, comparison.judge(policy), fine.clock.layers(), 1, true);
    return Optional.of(state.withTube(result, true));
  }
}
