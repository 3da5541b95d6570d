package dev.tideway.solver.corridor;

import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import java.util.Optional;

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

  /** {@link Lanes} that promise this much more than at the last survey call for another. */
  private static final double WORTH_A_SURVEY = 0.01;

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

  /**
   * One round without a new survey: the corridor is where flights of a course's policy go in the
   * problem's flow. Empty at any sign that the best way may now lie elsewhere.
   */
  static Optional<Refinement> retrace(
      Problem problem, Course course, Sweeper sweeper, Trial trial) {
    Layers old = course.fine();
    Flights before = trial.sketch(course.policy());
    if (Lanes.promise(problem, before.route(), old.level) > course.promise() + WORTH_A_SURVEY) {
      return Optional.empty();
    }
    Corridor corridor = Corridor.round(trial.tracks(course.policy()), old.level);
    Lookout lookout = Lookout.over(problem, before.route(), old.level.helm, sweeper).orElse(null);
    if (lookout == null || !corridor.passesAllOf(lookout.route())) {
      return Optional.empty();
    }
    int keptFrom =
        Corridor.holds(course.policy(), before) ? course.freshFrom() : old.level.clock.layers();
    Layers fine = sweeper.refine(old, keptFrom, corridor.withMargin(), course.survey());
    Policy policy = Course.policy(fine, course.policy().base());
    Flights sketch = trial.sketch(policy);
    if (!sketch.routeArrives()
        || !Corridor.holds(policy, sketch)
        || lookout.beats(sketch.route())) {
      return Optional.empty();
    }
    Trial.Verdict verdict = trial.judge(policy);
    return Trial.hasTail(verdict.flights())
        ? Optional.empty()
        : Optional.of(new Refinement(fine, policy, verdict, keptFrom, 1, true));
  }
}
