package dev.tideway.solver.corridor;

import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import java.util.Optional;

/**
 * Fine backups in a new flow under the old survey. Most forecasts change when a vehicle gets where,
 * but not which way is best. {@link Lanes} and a {@link Lookout} must both find it so.
 */
final class Retrace {
  /** Lanes that promise this much more than at the last survey call for another. */
  private static final double WORTH_A_SURVEY = 0.01;

  private final Problem problem;
  private final Course course;
  private final Level fine;
  private final Sweeper sweeper;
  private final Trial trial;

  Retrace(Problem problem, Course course, Sweeper sweeper, Trial trial) {
    this.problem = problem;
    this.course = course;
    this.fine = course.rig().fine();
    this.sweeper = sweeper;
    this.trial = trial;
  }

  /** Empty at any sign that the best way may now lie elsewhere. */
  Optional<Refinement> run() {
    Flights before = trial.few(course.policy());
    if (Lanes.promise(problem, before.route(), fine) > course.promise() + WORTH_A_SURVEY) {
      return Optional.empty();
    }
    Corridor tube = Corridor.round(trial.tracks(course.policy()), fine);
    Lookout lookout = Lookout.over(problem, before.route(), fine.helm, sweeper).orElse(null);
    if (lookout == null || !tube.passesAllOf(lookout.route())) {
      return Optional.empty();
    }
    int keptFrom =
        Corridor.holds(course.policy(), before) ? course.freshFrom() : fine.clock.layers();
    // A tube is too narrow for the rare flights that go far astray.
    Optional<Refinement> result =
        course.hadTail()
            ? broadly()
            : within(tube, keptFrom)
                .flatMap(
                    narrow -> Trial.hasTail(narrow.flights()) ? broadly() : Optional.of(narrow));
    return result.filter(found -> !lookout.beats(found.flights().route()));
  }

  private Optional<Refinement> within(Corridor tube, int keptFrom) {
    Layers layers = sweeper.refine(course.fine(), keptFrom, tube.withMargin(), course.survey());
    Policy policy = Course.policy(layers, course.policy().base());
    Flights few = trial.few(policy);
    return few.routeArrives() && Corridor.holds(policy, few)
        ? Optional.of(new Refinement(layers, policy, trial.judge(policy), keptFrom, 1, true))
        : Optional.empty();
  }

  /** In all of the corridor that the old survey's policy has in the new flow. */
  private Optional<Refinement> broadly() {
    Survey survey = Survey.from(problem, course.survey());
    if (survey.needsTime() || survey.needsRoom(problem)) {
      return Optional.empty();
    }
    return Optional.of(
            Refinement.run(
                problem, course.rig(), survey, course.fine(), course.freshFrom(), sweeper, trial))
        .filter(result -> result.converged() && result.flights().routeArrives());
  }
}
