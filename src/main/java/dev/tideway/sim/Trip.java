package dev.tideway.sim;

import dev.tideway.Internal;
import dev.tideway.model.Eta;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.solver.Offsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one simulated vehicle fared.
 *
 * @param end {@code UNDER_WAY} if its time ran out
 * @param promises the ETAs that it was given on the way
 * @param estimatedSpeedMps the last estimate of its true speed, if there was one
 * @param goalsMissed how many goals the fleet counted that it had not entered
 * @param offsets from its station or its line; of no time if it had neither
 * @param windowsMet how many goals it entered within their time windows
 */
public record Trip(
    String vehicle,
    State end,
    double elapsedS,
    double distanceM,
    List<Promise> promises,
    @Nullable Double estimatedSpeedMps,
    int goalsMissed,
    @Internal Offsets offsets,
    int windowsMet) {

  /** An ETA, given so many seconds into the trip and counted from then. */
  public record Promise(double givenS, Eta eta) {
    /** How much later than the median the vehicle arrived. */
    public double lateS(double arrivalS) {
      return arrivalS - givenS - eta.p50S();
    }

    /** Whether it arrived from p10 to p90. */
    public boolean held(double arrivalS) {
      return arrivalS - givenS >= eta.p10S() && arrivalS - givenS <= eta.p90S();
    }
  }

  @Internal
  public Trip {
    promises = List.copyOf(promises);
  }

  /** A trip on which no goal was counted wrongly. */
  public Trip(
      String vehicle,
      State end,
      double elapsedS,
      double distanceM,
      List<Promise> promises,
      @Nullable Double estimatedSpeedMps) {
    this(vehicle, end, elapsedS, distanceM, promises, estimatedSpeedMps, 0, Offsets.NONE, 0);
  }

  public boolean arrived() {
    return end == State.ARRIVED;
  }

  /** The mean distance of its ETAs' medians from its arrival; NaN without both. */
  public double etaErrorS() {
    return kept().stream()
        .mapToDouble(promise -> Math.abs(promise.lateS(elapsedS)))
        .average()
        .orElse(Double.NaN);
  }

  /** The share of its ETAs whose p10 to p90 held its arrival; NaN without both. */
  public double etaCoverage() {
    return kept().stream()
        .mapToDouble(promise -> promise.held(elapsedS) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  private List<Promise> kept() {
    return arrived() ? promises : List.of();
  }
}
