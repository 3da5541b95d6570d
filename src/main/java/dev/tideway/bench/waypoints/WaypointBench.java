package dev.tideway.bench.waypoints;

import dev.tideway.bench.waypoints.WaypointTrip.Outcome;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;

/** Sails a mission in each {@link Way}, on the same seeds, so that all meet the same luck. */
public final class WaypointBench {
  /** A flight is given up after this many times the plan's ETA, and then counts as that long. */
  private static final double FAILURE_FACTOR = 3;

  /**
   * What to measure.
   *
   * @param refreshS how often the vehicle gets a new plan
   * @param flights how many seeds each way is sailed with
   */
  public record Settings(
      PlannerSettings planner, int waypoints, Steering steering, double refreshS, int flights) {}

  /**
   * How one way of steering did on one mission.
   *
   * @param ratio its mean time as a multiple of the policy's
   * @param blockedLegs how many of all the legs given crossed land or a closed zone
   */
  public record Score(
      Way way, double meanS, double ratio, int arrivals, int legs, int blockedLegs) {}

  private WaypointBench() {}

  /** The score of each way, in the order of {@link Way}. */
  public static List<Score> run(
      Mission mission, Waypoint start, FlowField flow, Settings settings) {
    Plan plan = new Planner(mission, settings.planner()).plan(flow, start);
    Eta eta = plan.eta();
    if (plan.status() != Status.OK || eta == null) {
      throw new BadInputException("there is no plan to follow: " + plan.reason());
    }
    double limitS = FAILURE_FACTOR * eta.meanS();
    Map<Way, List<Outcome>> outcomes = new EnumMap<>(Way.class);
    for (Way way : Way.values()) {
      outcomes.put(
          way,
          LongStream.rangeClosed(1, settings.flights())
              .mapToObj(seed -> new WaypointTrip(settings, flow, way).sail(plan, seed, limitS))
              .toList());
    }
    double policyS = meanS(Objects.requireNonNull(outcomes.get(Way.POLICY)), limitS);
    return outcomes.entrySet().stream()
        .map(entry -> score(entry.getKey(), entry.getValue(), limitS, policyS))
        .toList();
  }

  private static Score score(Way way, List<Outcome> flights, double limitS, double policyS) {
    double meanS = meanS(flights, limitS);
    return new Score(
        way,
        meanS,
        meanS / policyS,
        (int) flights.stream().filter(Outcome::arrived).count(),
        flights.stream().mapToInt(Outcome::legs).sum(),
        flights.stream().mapToInt(Outcome::blockedLegs).sum());
  }

  private static double meanS(List<Outcome> flights, double limitS) {
    return flights.stream()
        .mapToDouble(f -> f.arrived() ? f.timeS() : limitS)
        .average()
        .orElseThrow();
  }
}
