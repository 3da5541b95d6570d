package dev.tideway.solver.corridor;

import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;

/**
 * The two channels in turn: the survey says where the vehicle may be, fine backups run there, and
 * this repeats for as long as the fine policy leads out of the corridor.
 *
 * @param redoneBefore the layers before this one were backed up; later ones were reused
 * @param converged false if the corridor was still moving when the rounds ran out
 */
record Refinement(
    Layers fine,
    Policy policy,
    Trial.Verdict verdict,
    int redoneBefore,
    int rounds,
    boolean converged) {
  private static final int MAX_ROUNDS = 4;

  Flights flights() {
    return verdict.flights();
  }

  /** Reuses the old layers from {@code freshFrom} on, where they cover the new corridor. */
  static Refinement run(
      Problem problem,
      Rig rig,
      Survey survey,
      Layers old,
      int freshFrom,
      Sweeper sweeper,
      Trial trial) {
    Occupancy occupancy = survey.occupancy();
    Corridor corridor = Corridor.of(occupancy, rig.fine(), problem);
    byte[] base =
        rig.base().cells(survey.layers(), survey.entry(), problem.startS(), occupancy.arrivalS());
    Layers fine = old;
    int redoneBefore = 0;
    for (int round = 1; ; round++) {
      int keptFrom = Math.max(round == 1 ? freshFrom : 0, corridor.coveredFrom(fine));
      fine = sweeper.refine(fine, keptFrom, corridor.withMargin(), survey.layers());
      redoneBefore = Math.max(redoneBefore, keptFrom);
      Policy policy = Course.policy(fine, base);
      // The flight without noise mostly tells already that the corridor has to move.
      Flights flights = trial.sketch(policy);
      if (!flights.routeArrives() || Corridor.holds(policy, flights) || round == MAX_ROUNDS) {
        Trial.Verdict verdict = trial.judge(policy);
        flights = verdict.flights();
        boolean settled = Corridor.holds(verdict.policy(), flights);
        if (settled || round == MAX_ROUNDS) {
          return new Refinement(fine, policy, verdict, redoneBefore, round, settled);
        }
      }
      corridor = corridor.grownRound(flights.route());
    }
  }
}
