package dev.tideway.sim;

import dev.tideway.sim.SimulatedVehicle.State;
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
