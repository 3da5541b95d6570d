package dev.tideway.bench.learning;

import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.sim.Trip;
import dev.tideway.sim.Trip.Promise;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One trip of an {@link EtaBench}: what was promised at departure, and what happened.
 *
 * @param straight the same vehicle, with the same luck, pointing at the goal all the way
 * @param bestS the expected time of a plan in the true flow; NaN if there is none
 */
record TrialTrip(
    String sea,
    long seed,
    Trip trip,
    Trip straight,
    double bestS,
    double arrivalProbability,
    @Nullable Gain gain) {
  /** What a trip that fails, or takes longer still, counts as. */
  private static final double FAILURE_COST = 3;

  /** A miss of the range from p10 to p90 counts 2 / (1 - 0.8) times (Winkler's score). */
  private static final double MISS_WEIGHT = 10;

  double cost(Trip way) {
    return Math.min(FAILURE_COST, (way.arrived() ? way.elapsedS() : Double.MAX_VALUE) / bestS);
  }

  boolean beatStraight() {
    return trip.arrived() && (!straight.arrived() || trip.elapsedS() < straight.elapsedS());
  }

  /** The ETAs of a trip that arrived, from before it did. */
  List<Promise> promises() {
    return trip.promises().stream()
        .filter(promise -> trip.arrived() && promise.givenS() < trip.elapsedS())
        .toList();
  }

  /** The range's width plus its miss, over the time left, in the first half of the trip. */
  double intervalScore() {
    return promises().stream()
        .filter(promise -> promise.givenS() <= trip.elapsedS() / 2)
        .mapToDouble(promise -> score(promise.eta(), trip.elapsedS() - promise.givenS()))
        .average()
        .orElse(Double.NaN);
  }

  private static double score(Eta eta, double leftS) {
    double missS = Math.max(0, Math.max(eta.p10S() - leftS, leftS - eta.p90S()));
    return (eta.p90S() - eta.p10S() + MISS_WEIGHT * missS) / leftS;
  }
}
