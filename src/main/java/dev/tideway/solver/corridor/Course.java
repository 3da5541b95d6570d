package dev.tideway.solver.corridor;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Times;
import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a solve found, and the next one starts from. Immutable.
 *
 * @param grainM the cell that its route called for when the grid was chosen, or the grid's if
 *     smaller
 * @param flow the flow that it was last checked against
 * @param policy the policy of its fine layers
 * @param survey the coarse layers; they are empty if they were too large to keep
 * @param issued what the vehicle has been given: that policy, or an older one that does as well
 * @param chance the share of flights that arrived when it was last solved
 * @param hadTail whether those flights had {@link Trial#hasTail a tail}
 * @param promise what {@link Lanes} promised when it was last surveyed
 */
record Course(
    double grainM,
    Rig rig,
    FlowField flow,
    Layers survey,
    Staleness surveyStaleness,
    Layers fine,
    Staleness fineStaleness,
    Policy policy,
    Policy issued,
    double chance,
    boolean hadTail,
    double promise) {
  /** A survey larger than this is solved again when it is needed. */
  private static final long MAX_SURVEY_BYTES = 3 << 20;

  /** A course that has been solved, flown from the problem's start. */
  record Flown(Course course, Flights flights, int rounds, boolean converged) {
    Grain grain(Problem problem) {
      return Grain.of(problem, course.rig.fine(), flights.route());
    }
  }

  Course {
    survey = survey.bytes() > MAX_SURVEY_BYTES ? new Layers(survey.level) : survey;
  }

  /** The course that a survey and its refinement lead to. */
  static Flown of(
      Problem problem,
      double grainM,
      Rig rig,
      Layers survey,
      Staleness surveyStaleness,
      Staleness fineStaleness,
      Refinement result) {
    Flights flights = result.flights();
    Course course =
        new Course(
            grainM,
            rig,
            problem.flow(),
            survey,
            surveyStaleness,
            result.fine(),
            fineStaleness.clearedBefore(result.redoneBefore()),
            result.policy(),
            result.verdict().policy(),
            flights.arrivalProbability(),
            Trial.hasTail(flights),
            Lanes.promise(problem, flights.route(), rig.fine()));
    return new Flown(course, flights, result.rounds(), result.converged());
  }

  /** This course with new fine layers under its old survey. */
  Flown retraced(Refinement result) {
    Course course =
        new Course(
            grainM,
            rig,
            flow,
            survey,
            surveyStaleness.excused(rig.survey()),
            result.fine(),
            fineStaleness.clearedBefore(result.redoneBefore()),
            result.policy(),
            result.verdict().policy(),
            result.flights().arrivalProbability(),
            Trial.hasTail(result.flights()),
            promise);
    return new Flown(course, result.flights(), result.rounds(), result.converged());
  }

  /** The same course, checked against a flow that differs too little to change it. */
  Course in(FlowField newer, Staleness ofSurvey, Staleness ofFine) {
    return new Course(
        grainM, rig, newer, survey, ofSurvey, fine, ofFine, policy, issued, chance, hadTail,
        promise);
  }

  /** The first fine layer from which on the flow is as it was, in the corridor and all round it. */
  int freshFrom() {
    return Math.max(
        fineStaleness.freshFrom(rig.fine()),
        rig.ratio() * surveyStaleness.unchangedFrom(rig.survey()));
  }

  Course issuing(Policy other) {
    return new Course(
        grainM,
        rig,
        flow,
        survey,
        surveyStaleness,
        fine,
        fineStaleness,
        policy,
        other,
        chance,
        hadTail,
        promise);
  }

  /** Each layer's advice holds for half a step either side of its time. */
  static Policy policy(Layers fine, byte[] base) {
    Clock clock = fine.level.clock;
    List<Policy.Layer> layers = new ArrayList<>();
    for (int layer = 0; layer < clock.layers(); layer++) {
      Box box = fine.boxes[layer];
      if (!box.isEmpty()) {
        layers.add(
            new Policy.Layer(
                Times.instant(clock.timeS(layer - 0.5)),
                Times.instant(clock.timeS(layer + 0.5)),
                box.x0(),
                box.y0(),
                box.width(),
                box.height(),
                fine.actions[layer]));
      }
    }
    return new Policy(fine.level.lattice.grid, fine.level.helm.actions, base, layers);
  }

  long bytes() {
    return rig.bytes()
        + survey.bytes()
        + fine.bytes()
        + policy.cellBytes()
        + (issued.equals(policy) ? 0 : issued.cellBytes())
        + 64L * policy.layers().size();
  }
}
