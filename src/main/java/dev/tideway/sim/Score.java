package dev.tideway.sim;

import dev.tideway.Internal;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.solver.Offsets;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Trips taken together. Means are over those that arrived, each counting once; NaN if none did. */
public record Score(List<Trip> trips) {
  public Score {
    trips = List.copyOf(trips);
  }

  public long count(State end) {
    return trips.stream().filter(trip -> trip.end() == end).count();
  }

  /** How many goals the fleet counted that their vehicles had not entered. */
  public int goalsMissed() {
    return trips.stream().mapToInt(Trip::goalsMissed).sum();
  }

  /** From their station or their line, over the whole time of all of them, however they ended. */
  @Internal
  public Offsets offsets() {
    return trips.stream().map(Trip::offsets).reduce(Offsets.NONE, Offsets::plus);
  }

  /** What a transect minimises: the travel time, weighted by 1 + (offset / width)². */
  public double weightedS() {
    return mean(trip -> trip.elapsedS() + trip.offsets().cost());
  }

  /** How many goals were entered within their time windows. */
  public int windowsMet() {
    return trips.stream().mapToInt(Trip::windowsMet).sum();
  }

  public double travelS() {
    return mean(Trip::elapsedS);
  }

  public double distanceM() {
    return mean(Trip::distanceM);
  }

  public double etaErrorS() {
    return mean(Trip::etaErrorS);
  }

  public double etaCoverage() {
    return mean(Trip::etaCoverage);
  }

  private double mean(ToDoubleFunction<Trip> figure) {
    return trips.stream()
        .filter(Trip::arrived)
        .mapToDouble(figure)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
