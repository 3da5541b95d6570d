package dev.tideway.solver.corridor.refine;

import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.Occupancy;

/**
 * The two channels in turn: the coarse pass says where the vehicle may be, fine backups run there,
 * and this repeats for as long as the fine policy leads out of the corridor.
 *
 * @param redoneBefore the layers before this one were backed up; later ones were reused
 * @param converged false if the corridor was still moving when the rounds ran out
 */
public record CorridorRefinement(
    ValueLayers fine,
    Policy policy,
    PolicyComparison.Verdict verdict,
    int redoneBefore,
    int rounds,
    boolean converged) {
  private static final int MAX_ROUNDS = 4;

  public Flights flights() {
    return verdict.flights();
  }

  /** Reuses the old layers from {@code freshFrom} on, where they cover the new corridor. */
  public static CorridorRefinement run(
      Problem problem,
      GridLevels levels,
      CoarsePass coarsePass,
      ValueLayers old,
      int freshFrom,
      BackwardSweep sweep,
      PolicyComparison comparison) {
    Occupancy occupancy = coarsePass.occupancy();
    Corridor corridor = Corridor.of(occupancy, levels.fine(), problem);
    byte[] base =
        levels
            .base()
            .cells(coarsePass.layers(), coarsePass.entry(), problem.startS(), occupancy.arrivalS());
    ValueLayers fine = old;
    int redoneBefore = 0;
    for (int round = 1; ; round++) {
      int keptFrom = Math.max(round == 1 ? freshFrom : 0, corridor.coveredFrom(fine));
      fine = sweep.refine(fine, keptFrom, corridor.withMargin(), coarsePass.layers());
      redoneBefore = Math.max(redoneBefore, keptFrom);
      Policy policy = SolverState.policy(fine, base);
      // The flight without noise mostly tells already that the corridor has to move.
      Flights flights = comparison.sketch(policy);
      if (!flights.routeArrives() || Corridor.holds(policy, flights) || round == MAX_ROUNDS) {
        PolicyComparison.Verdict verdict = comparison.judge(policy);
        flights = verdict.flights();
        boolean settled = Corridor.holds(verdict.policy(), flights);
        if (settled || round == MAX_ROUNDS) {
          return new CorridorRefinement(fine, policy, verdict, redoneBefore, round, settled);
        }
      }
      corridor = corridor.grownRound(flights.route());
    }
  }
}
