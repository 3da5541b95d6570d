package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Waypoint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How a policy fared over many noisy flights from one start. */
public final class Flights {
  /**
   * The standard error of a simulated trip's time, as a share of it: steps are finite here, and so
   * is a vehicle's interval between looks at its policy. A flow that herds all flights together
   * must not make the range narrower than that.
   */
  private static final double OWN_ERROR = 0.004;

  private static final double P90_SIGMAS = 1.2816;

  private final int count;
  private final double[] arrivalsS;
  private final int grounded;
  private final int succeeded;
  private final double meanDistanceM;
  private final double meanEnergyJ;
  private final Offsets offsets;
  private final double meanOffsetCost;
  private final List<Waypoint> route;
  private final boolean routeArrives;
  private final boolean uneventful;

  Flights(List<FlightOutcome> outcomes, List<Waypoint> route, boolean routeArrives) {
    this(outcomes, route, routeArrives, false);
  }

  Flights(
      List<FlightOutcome> outcomes,
      List<Waypoint> route,
      boolean routeArrives,
      boolean uneventful) {
    this.uneventful = uneventful;
    List<FlightOutcome> arrived =
        outcomes.stream().filter(flight -> flight.arrived() || flight.heldOn()).toList();
    succeeded = arrived.size();
    count = outcomes.size();
    arrivalsS =
        arrived.stream()
            .filter(FlightOutcome::arrived)
            .mapToDouble(FlightOutcome::arrivalS)
            .sorted()
            .toArray();
    grounded = (int) outcomes.stream().filter(FlightOutcome::grounded).count();
    meanDistanceM = arrived.stream().mapToDouble(FlightOutcome::distanceM).average().orElse(0);
    meanEnergyJ = arrived.stream().mapToDouble(FlightOutcome::energyJ).average().orElse(0);
    offsets = outcomes.stream().map(FlightOutcome::offsets).reduce(Offsets.NONE, Offsets::plus);
    meanOffsetCost = count == 0 ? 0 : offsets.cost() / count;
    this.route = List.copyOf(route);
    this.routeArrives = routeArrives;
  }

  /** In a hold, the share that stays afloat to the horizon. */
  public double arrivalProbability() {
    return (double) succeeded / count;
  }

  /** The share that hit land or a zone, as against those that left the area or ran out of time. */
  public double groundedShare() {
    return (double) grounded / count;
  }

  /** The travel time of the flights that arrive; empty if none does. */
  public Optional<Eta> eta() {
    return etaOf(arrivalsS);
  }

  /** The same of any travel times, which are sorted. */
  @Internal
  public static Optional<Eta> etaOf(double[] arrivalsS) {
    if (arrivalsS.length == 0) {
      return Optional.empty();
    }
    double mean = Arrays.stream(arrivalsS).sum() / arrivalsS.length;
    double median = quantile(arrivalsS, 0.5);
    double doubt = P90_SIGMAS * OWN_ERROR * median;
    double early = Math.hypot(median - quantile(arrivalsS, 0.1), doubt);
    double late = Math.hypot(quantile(arrivalsS, 0.9) - median, doubt);
    return Optional.of(new Eta(mean, median - early, median, median + late));
  }

  /** The time by which a share of the arrivals are in. Some flight must arrive. */
  @Internal
  public double quantile(double share) {
    return quantile(arrivalsS, share);
  }

  private static double quantile(double[] arrivalsS, double share) {
    int last = arrivalsS.length - 1;
    double rank = Math.max(0, Math.min(last, share * (last + 2) - 1));
    int below = (int) rank;
    double gap = arrivalsS[Math.min(below + 1, last)] - arrivalsS[below];
    return arrivalsS[below] + (rank - below) * gap;
  }

  /** The mean time of all flights, when one that does not arrive counts as {@code failureS}. */
  public double costS(double failureS) {
    return (Arrays.stream(arrivalsS).sum() + (count - arrivalsS.length) * failureS) / count;
  }

  /**
   * The same with a mission's price of energy and of offsets added, and failure made as much
   * dearer.
   */
  public double cost(Mission mission, double failureS) {
    Objective objective = mission.objective();
    double offsetRate = meanOffsetCost > 0 ? offsets.cost() / offsets.seconds() : 0;
    return costS(failureS * (objective.costRate(mission.vehicle().topSpeedMps()) + offsetRate))
        + arrivalProbability() * objective.energyCostS(meanEnergyJ)
        + meanOffsetCost;
  }

  /** How far all the flights were from the station or the line that they keep, if any. */
  @Internal
  public Offsets offsets() {
    return offsets;
  }

  /** The mean distance over the ground of the flights that arrive. */
  public double meanDistanceM() {
    return meanDistanceM;
  }

  /** The mean energy of the flights that arrive. */
  public double meanEnergyJ() {
    return meanEnergyJ;
  }

  /** The expected route, from the start on. No leg of it crosses land or a zone. */
  public List<Waypoint> route() {
    return route;
  }

  /**
   * Whether it is known that all arrived, and none came near land, a zone or the forecast's edge.
   */
  @Internal
  public boolean isUneventful() {
    return uneventful;
  }

  /** Whether that route ends at the goal. */
  public boolean routeArrives() {
    return routeArrives;
  }
}
