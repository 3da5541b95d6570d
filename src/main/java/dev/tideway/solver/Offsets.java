package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.model.Objective;

/**
 * How far flights were from a station or a line, summed over their time.
 *
 * @param seconds the time flown
 * @param withinS the part of it within the station's radius or the line's width
 * @param cost what the offsets cost, in seconds
 */
@Internal
public record Offsets(
    double seconds, double withinS, double metreSeconds, double squareMetreSeconds, double cost) {
  public static final Offsets NONE = new Offsets(0, 0, 0, 0, 0);

  /** Those of a time spent at one offset. */
  public static Offsets of(Objective objective, double offsetM, double spanS) {
    return new Offsets(
        spanS,
        offsetM <= objective.end().radiusM() ? spanS : 0,
        offsetM * spanS,
        offsetM * offsetM * spanS,
        objective.offsetCost(offsetM) * spanS);
  }

  public Offsets plus(Offsets other) {
    return new Offsets(
        seconds + other.seconds,
        withinS + other.withinS,
        metreSeconds + other.metreSeconds,
        squareMetreSeconds + other.squareMetreSeconds,
        cost + other.cost);
  }

  public double meanM() {
    return seconds > 0 ? metreSeconds / seconds : 0;
  }

  public double rmsM() {
    return seconds > 0 ? Math.sqrt(squareMetreSeconds / seconds) : 0;
  }

  public double shareWithin() {
    return seconds > 0 ? withinS / seconds : 1;
  }
}
