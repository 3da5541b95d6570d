package dev.tideway.solver.corridor.refine;

import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Flies a policy, and decides whether it is worth issuing. Sending one costs a vehicle air time, so
 * the one that it already has stays for as long as it does as well on the same luck.
 */
public final class PolicyComparison {
  /** A policy that is to be in force, and how it flies. */
  public record Verdict(Policy policy, Flights flights) {}

  /** A new policy is issued only if it saves more than this share of the cost. */
  private static final double WORTH_ISSUING = 0.002;

  /** Late flights matter if they lift the mean time above the median by this share. */
  private static final double TAIL = 0.005;

  private static final int PAIRED_FLIGHTS = 16;

  /** Flights are given up at this many times the time to the horizon. */
  private static final double PATIENCE = 2.5;

  private final Problem problem;
  private final GridLevels levels;
  private final @Nullable Policy issued;
  private final boolean parallel;
  private @Nullable Rollouts rollouts;

  // A solve that tries again judges its next policy against the same issued one.
  private final Map<Policy, Flights> fewOf = new HashMap<>();
  private final Map<Policy, Flights> allOf = new HashMap<>();

  public PolicyComparison(
      Problem problem, GridLevels levels, @Nullable Policy issued, boolean parallel) {
    this.problem = problem;
    this.levels = levels;
    this.issued = issued;
    this.parallel = parallel;
  }

  /** Only the flight without noise. */
  Flights sketch(Policy policy) {
    return rollouts(policy).fly(0);
  }

  /** Every step of a few noisy flights. */
  public List<List<Waypoint>> tracks(Policy policy) {
    return rollouts(policy).tracks(PAIRED_FLIGHTS);
  }

  public Verdict judge(Policy newer) {
    if (issued == null || issued.equals(newer)) {
      return new Verdict(newer, all(newer));
    }
    Flights few = few(issued);
    if (!few.routeArrives() || !Corridor.holds(issued, few) || isWorthIssuing(few(newer), few)) {
      return new Verdict(newer, all(newer));
    }
    Flights stays = all(issued);
    return hasTail(stays) && isWorthIssuing(all(newer), stays)
        ? new Verdict(newer, all(newer))
        : new Verdict(issued, stays);
  }

  /** The same for a policy that has been flown already. */
  public Verdict judge(Policy newer, Flights flown) {
    allOf.put(newer, flown);
    return judge(newer);
  }

  /** Enough flights to compare two policies on the same luck. */
  public Flights few(Policy policy) {
    return fewOf.computeIfAbsent(policy, p -> rollouts(p).fly(PAIRED_FLIGHTS));
  }

  private Flights all(Policy policy) {
    return allOf.computeIfAbsent(policy, p -> rollouts(p).flyEnough(parallel));
  }

  private boolean isWorthIssuing(Flights ofNewer, Flights ofIssued) {
    return cost(ofIssued) > (1 + WORTH_ISSUING) * cost(ofNewer);
  }

  /** Whether rare failures or delays matter, which a few flights would have missed. */
  public static boolean hasTail(Flights flights) {
    return flights.arrivalProbability() < 1
        || flights.eta().filter(eta -> eta.meanS() > (1 + TAIL) * eta.p50S()).isPresent();
  }

  private double cost(Flights flights) {
    return flights.cost(problem.mission(), GridLevel.FAILURE_HORIZONS * horizonS())
        + ClearanceCost.driftCostS(problem, flights.route());
  }

  private Rollouts rollouts(Policy policy) {
    rollouts =
        rollouts == null
            ? new Rollouts(problem, policy, PATIENCE * horizonS())
            : rollouts.of(policy);
    return rollouts;
  }

  private double horizonS() {
    return levels.fine().clock.endS() - problem.startS();
  }
}
