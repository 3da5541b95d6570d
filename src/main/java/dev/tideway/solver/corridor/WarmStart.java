package dev.tideway.solver.corridor;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.corridor.Course.Flown;
import java.util.Optional;

/**
 * A solve that starts from an earlier course. Values depend on the goal, the flow and the vehicle,
 * but not on where the vehicle is. So a fix in the corridor needs no backup at all, one outside it
 * needs only fine ones, and a new flow spoils only the layers up to the last that it changes. The
 * survey's are left stale for as long as a {@link Retrace} finds the way where it was.
 */
final class WarmStart {
  /**
   * A warm plan may lose this much of the last one's chance of arriving before it is redone cold.
   */
  private static final double CHANCE_SLACK = 0.02;

  /** A trip that was less sure to arrive than this always gets a new survey. */
  private static final double RETRACED_CHANCE = 0.99;

  private final Problem problem;
  private final Course old;
  private final Rig rig;
  private final Sweeper sweeper;
  private final Trial trial;
  private final boolean automatic;

  /**
   * With {@code automatic} false, the domain and the cell were asked for and are not questioned.
   */
  WarmStart(Problem problem, Course old, Sweeper sweeper, boolean automatic) {
    this.problem = problem;
    this.old = old;
    this.rig = old.rig();
    this.sweeper = sweeper;
    this.trial = new Trial(problem, rig, old.issued(), sweeper.isParallel());
    this.automatic = automatic;
  }

  /** The new course; empty if the old one's grid, coast or horizon no longer serves. */
  Optional<Flown> solve() {
    return frameServes()
        ? update().filter(flown -> !automatic || !flown.grain(problem).outgrows(old.grainM()))
        : Optional.empty();
  }

  @SuppressWarnings("ReferenceEquality") // A field never changes, so its identity is its version.
  private Optional<Flown> update() {
    FlowField flow = problem.flow();
    int first = rig.fine().clock.layerBefore(problem.startS());
    if (flow == old.flow()) {
      Staleness fine = old.fineStaleness();
      Optional<Flown> flown = fine.freshFrom(rig.fine()) <= first ? flyOn(old) : Optional.empty();
      return flown.or(() -> resolve(old.surveyStaleness(), fine));
    }
    if (old.chance() == 0 || !rig.fine().atlas.isOf(problem)) {
      return Optional.empty();
    }
    Staleness coarse =
        old.surveyStaleness().plus(old.survey(), old.flow(), flow, first / rig.ratio(), 1);
    Staleness fine = old.fineStaleness().plus(old.fine(), old.flow(), flow, first, rig.ratio());
    Course checked = old.in(flow, coarse, fine);
    if (hasSurvey() && checked.freshFrom() <= first) {
      return flyOn(checked).or(() -> resolve(coarse, fine));
    }
    Optional<Flown> near =
        hasSurvey() && old.chance() > RETRACED_CHANCE
            ? new Retrace(problem, checked, sweeper, trial)
                .run()
                .filter(result -> isAsLikely(result.flights()))
                .map(checked::retraced)
            : Optional.empty();
    return near.or(() -> scoutAgrees() ? resolve(coarse, fine) : Optional.empty());
  }

  private boolean frameServes() {
    Clock clock = rig.fine().clock;
    double elapsed = clock.layer(problem.startS()) / clock.layers();
    return elapsed >= 0
        && elapsed < (old.chance() > 0 ? 0.97 : 0.5)
        && rig.fine().lattice.grid.bounds().contains(problem.start().position());
  }

  private boolean hasSurvey() {
    return !old.survey().boxes[rig.survey().clock.layerBefore(problem.startS())].isEmpty();
  }

  /** No backups: the old policy, if it keeps the vehicle in the corridor and still gets it home. */
  private Optional<Flown> flyOn(Course course) {
    Trial.Verdict verdict = trial.judge(course.policy());
    Flights flights = verdict.flights();
    return Corridor.holds(verdict.policy(), flights) && isAsLikely(flights)
        ? Optional.of(new Flown(course.issuing(verdict.policy()), flights, 0, true))
        : Optional.empty();
  }

  private boolean isAsLikely(Flights flights) {
    double chance = old.chance();
    double samplingError = 3 * Math.sqrt(chance * (1 - chance) / Rollouts.FLIGHTS);
    return flights.arrivalProbability() >= chance - CHANCE_SLACK - samplingError;
  }

  /** A new flow may open a better way that lies wholly outside the old domain. */
  private boolean scoutAgrees() {
    if (!automatic) {
      return true;
    }
    GeoBox domain = rig.fine().lattice.grid.bounds();
    return Scout.frame(problem, Seaway.direct(problem), rig.fine().helm, sweeper)
        .map(frame -> Frame.within(problem, frame.likely(), 0))
        .filter(likely -> Frame.sideM(domain.union(likely)) < 1.02 * Frame.sideM(domain))
        .isPresent();
  }

  private Optional<Flown> resolve(Staleness coarse, Staleness fine) {
    int keptFrom = hasSurvey() ? coarse.freshFrom(rig.survey()) : rig.survey().clock.layers();
    Layers layers =
        hasSurvey() ? sweeper.resurvey(old.survey(), keptFrom) : sweeper.survey(rig.survey());
    Survey survey = Survey.from(problem, layers);
    if (automatic
        && old.chance() > 0
        && (survey.needsTime() || survey.needsRoom(problem) || !survey.connects())) {
      return Optional.empty();
    }
    Refinement result =
        Refinement.run(
            problem, rig, survey, old.fine(), fine.freshFrom(rig.fine()), sweeper, trial);
    return isAsLikely(result.flights())
        ? Optional.of(
            Course.of(
                problem, old.grainM(), rig, layers, coarse.clearedBefore(keptFrom), fine, result))
        : Optional.empty();
  }
}
