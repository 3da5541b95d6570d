package dev.tideway.plan;

import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Transect;
import dev.tideway.solver.Flights;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the flights of a mission's legs say of its timing: its windows, and a transect's far end.
 */
final class Schedule {
  private static final int QUANTILES = 200;

  /** The legs that were not solved may take this share more or less than the others' pace says. */
  private static final double UNSOLVED_SPREAD = 0.25;

  private final Mission mission;
  private final List<Flights> legs;

  Schedule(Mission mission, List<Flights> legs) {
    this.mission = mission;
    this.legs = legs;
  }

  /** The ETA of the solved legs, made that of the whole mission. */
  Eta completed(Eta solved) {
    Transect transect = mission.transect().orElse(null);
    if (transect == null) {
      double leastS = mission.goals().get(legs.size() - 1).opensS() - startS(0);
      return new Eta(
          Math.max(leastS, solved.meanS()),
          Math.max(leastS, solved.p10S()),
          Math.max(leastS, solved.p50S()),
          Math.max(leastS, solved.p90S()));
    }
    int next = mission.legsDone() + legs.size();
    if (next == transect.legs()) {
      return solved;
    }
    // The first leg is part sailed, or not yet joined, so the others set the pace.
    double pacedS = legs.stream().skip(1).mapToDouble(leg -> leg.eta().orElseThrow().meanS()).sum();
    double restS =
        pacedS
            * transect.lengthM(next, transect.legs())
            / transect.lengthM(mission.legsDone() + 1, next);
    return new Eta(
        solved.meanS() + restS,
        solved.p10S() + (1 - UNSOLVED_SPREAD) * restS,
        solved.p50S() + restS,
        solved.p90S() + (1 + UNSOLVED_SPREAD) * restS);
  }

  /**
   * The chance of being at the first goal that has a window, within it; null if none has. Each leg
   * is flown from the expected end of the one before, so delays are carried on, as if a flight that
   * is slow on one leg were as slow on all. That errs towards being late.
   */
  @Nullable Double windowProbability() {
    List<Goal> goals = mission.goals();
    int last = 0;
    while (last < goals.size() && goals.get(last).window() == null) {
      last++;
    }
    if (last == goals.size()) {
      return null;
    }
    double arrives = last < legs.size() ? 1 : 0;
    for (int leg = 0; leg <= last && arrives > 0; leg++) {
      arrives *= legs.get(leg).arrivalProbability();
    }
    int inTime = 0;
    for (int k = 0; k < QUANTILES && arrives > 0; k++) {
      inTime += arrivalS(last, (k + 0.5) / QUANTILES) <= goals.get(last).closesS() ? 1 : 0;
    }
    return arrives * inTime / QUANTILES;
  }

  /** When a leg ends, in epoch seconds, for the flight that is slower than a share of them. */
  private double arrivalS(int last, double share) {
    double delayS = 0;
    for (int leg = 0; leg < last; leg++) {
      delayS += startS(leg) + legs.get(leg).quantile(share) - startS(leg + 1);
    }
    return startS(last) + legs.get(last).quantile(share) + Math.max(0, delayS - waitS(last));
  }

  /** How long a leg's route waits in its goal: a delay that it can absorb. */
  private double waitS(int leg) {
    Goal goal = mission.goals().get(leg);
    return legs.get(leg).route().stream()
        .filter(point -> goal.contains(point.position()))
        .mapToDouble(point -> goal.opensS() - Times.seconds(point.time()))
        .reduce(0, Math::max);
  }

  private double startS(int leg) {
    return Times.seconds(legs.get(leg).route().get(0).time());
  }
}
