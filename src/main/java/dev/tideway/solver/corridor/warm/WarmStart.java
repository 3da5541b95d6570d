package dev.tideway.solver.corridor.warm;

import dev.tideway.flow.FlowField;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.refine.CoarsePass;
import dev.tideway.solver.corridor.refine.Corridor;
import dev.tideway.solver.corridor.refine.CorridorRefinement;
import dev.tideway.solver.corridor.refine.GridLevels;
import dev.tideway.solver.corridor.refine.PolicyComparison;
import dev.tideway.solver.corridor.refine.SolverState;
import dev.tideway.solver.corridor.refine.SolverState.Flown;
import dev.tideway.solver.corridor.refine.Staleness;
import java.util.Optional;

/**
 * A solve that starts from an earlier state. Values depend on the goal, the flow and the vehicle,
 * but not on where the vehicle is. So a fix in the corridor needs no backup at all, one outside it
 * needs only fine ones, and a new flow spoils only the layers up to the last that it changes. The
 * coarse pass's are left stale for as long as a {@link TubeUpdate} finds the way where it was.
 */
public final class WarmStart {
  /**
   * A warm plan may lose this much of the last one's chance of arriving before it is redone cold.
   */
  private static final double CHANCE_SLACK = 0.02;

  private final Problem problem;
  private final SolverState old;
  private final GridLevels levels;
  private final BackwardSweep sweep;
  private final PolicyComparison comparison;
  private final boolean automatic;

  /**
   * With {@code automatic} false, the domain and the cell were asked for and are not questioned.
   */
  public WarmStart(Problem problem, SolverState old, BackwardSweep sweep, boolean automatic) {
    this.problem = problem;
    this.old = old;
    this.levels = old.levels();
    this.sweep = sweep;
    this.comparison = new PolicyComparison(problem, levels, old.issued(), sweep.isParallel());
    this.automatic = automatic;
  }

  /** The new state; empty if the old one's grid, coast or horizon no longer serves. */
  public Optional<Flown> solve() {
    return domainServes()
        ? update()
            .filter(flown -> !automatic || !flown.cellRule(problem).outgrows(old.wantedCellM()))
        : Optional.empty();
  }

  @SuppressWarnings("ReferenceEquality") // A field never changes, so its identity is its version.
  private Optional<Flown> update() {
    FlowField flow = problem.flow();
    int first = levels.fine().clock.layerBefore(problem.startS());
    if (flow == old.flow()) {
      Staleness fine = old.fineStaleness();
      Optional<Flown> flown =
          fine.freshFrom(levels.fine()) <= first ? flyOn(old) : Optional.empty();
      return flown.or(() -> resolve(old.coarseStaleness(), fine));
    }
    if (old.chance() == 0 || !levels.fine().schedule.isOf(problem)) {
      return Optional.empty();
    }
    Staleness coarse =
        old.coarseStaleness().plus(old.coarsePass(), old.flow(), flow, first / levels.ratio(), 1);
    Staleness fine = old.fineStaleness().plus(old.fine(), old.flow(), flow, first, levels.ratio());
    SolverState checked = old.in(flow, coarse, fine);
    if (hasCoarsePass() && checked.freshFrom() <= first) {
      return flyOn(checked).or(() -> resolve(coarse, fine));
    }
    Optional<Flown> near =
        hasCoarsePass()
            ? new TubeUpdate(problem, checked, sweep, comparison)
                .run()
                .filter(flown -> isAsLikely(flown.flights()))
            : Optional.empty();
    // Another way calls for a domain and a horizon of its own, unless those were asked for.
    return automatic ? near : near.or(() -> resolve(coarse, fine));
  }

  private boolean domainServes() {
    TimeSteps clock = levels.fine().clock;
    double elapsed = clock.layer(problem.startS()) / clock.layers();
    return elapsed >= 0
        && elapsed < (old.chance() > 0 ? 0.97 : 0.5)
        && levels.fine().lattice.grid.bounds().contains(problem.start().position());
  }

  private boolean hasCoarsePass() {
    return !old.coarsePass().boxes[levels.coarse().clock.layerBefore(problem.startS())].isEmpty();
  }

  /** No backups: the old policy, if it keeps the vehicle in the corridor and still gets it home. */
  private Optional<Flown> flyOn(SolverState state) {
    PolicyComparison.Verdict verdict = comparison.judge(state.policy());
    Flights flights = verdict.flights();
    return Corridor.holds(verdict.policy(), flights) && isAsLikely(flights)
        ? Optional.of(new Flown(state.issuing(verdict.policy()), flights, 0, true))
        : Optional.empty();
  }

  private boolean isAsLikely(Flights flights) {
    double chance = old.chance();
    double samplingError = 3 * Math.sqrt(chance * (1 - chance) / Rollouts.FLIGHTS);
    return flights.arrivalProbability() >= chance - CHANCE_SLACK - samplingError;
  }

  private Optional<Flown> resolve(Staleness coarse, Staleness fine) {
    int keptFrom =
        hasCoarsePass() ? coarse.freshFrom(levels.coarse()) : levels.coarse().clock.layers();
    ValueLayers layers =
        hasCoarsePass()
            ? sweep.redoCoarsePass(old.coarsePass(), keptFrom)
            : sweep.coarsePass(levels.coarse());
    CoarsePass coarsePass = CoarsePass.from(problem, layers);
    if (automatic
        && old.chance() > 0
        && (coarsePass.needsTime() || coarsePass.needsRoom(problem) || !coarsePass.connects())) {
      return Optional.empty();
    }
    CorridorRefinement result =
        CorridorRefinement.run(
            problem,
            levels,
            coarsePass,
            old.fine(),
            fine.freshFrom(levels.fine()),
            sweep,
            comparison);
    return isAsLikely(result.flights())
        ? Optional.of(
            SolverState.of(
                problem,
                old.wantedCellM(),
                levels,
                layers,
                coarse.clearedBefore(keptFrom),
                fine,
                result))
        : Optional.empty();
  }
}
