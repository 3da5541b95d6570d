package dev.tideway.solver;

import dev.tideway.model.Objective;
import dev.tideway.model.Polyline;
import org.jspecify.annotations.Nullable;

/** Sums the {@link Offsets} of each flight of a batch. */
final class OffsetTally {
  private final Objective objective;
  private final Polyline line;
  private final double radiusM;
  private final double[] seconds;
  private final double[] withinS;
  private final double[] metreSeconds;
  private final double[] squareMetreSeconds;
  private final double[] cost;

  private OffsetTally(Objective objective, Polyline line, int flights) {
    this.objective = objective;
    this.line = line;
    radiusM = objective.end().radiusM();
    seconds = new double[flights];
    withinS = new double[flights];
    metreSeconds = new double[flights];
    squareMetreSeconds = new double[flights];
    cost = new double[flights];
  }

  /** Null unless the objective is to keep a station or a line. */
  static @Nullable OffsetTally of(Objective objective, int flights) {
    Polyline line = objective.isKeeping() ? objective.keptLine() : null;
    return line == null ? null : new OffsetTally(objective, line, flights);
  }

  /** Notes that a flight spent a time about a place, where a degree east is so long. */
  void add(int flight, double lat, double lon, double metresPerLon, double spanS) {
    double offsetM = line.offsetM(lat, lon, metresPerLon);
    seconds[flight] += spanS;
    withinS[flight] += offsetM <= radiusM ? spanS : 0;
    metreSeconds[flight] += offsetM * spanS;
    squareMetreSeconds[flight] += offsetM * offsetM * spanS;
    cost[flight] += objective.offsetCost(offsetM) * spanS;
  }

  Offsets of(int flight) {
    return new Offsets(
        seconds[flight],
        withinS[flight],
        metreSeconds[flight],
        squareMetreSeconds[flight],
        cost[flight]);
  }
}
