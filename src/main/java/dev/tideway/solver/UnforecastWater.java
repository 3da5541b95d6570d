package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;

/**
 * What to allow for in water that the forecast calls land. The plan sees little or no flow there,
 * and the real one may be much like that which the forecast has nearby.
 *
 * @param sigmaMps the standard deviation of each component of that unknown flow
 * @param surcharge what a second there costs beyond itself. It keeps a vehicle from seeking the
 *     calm that only seems to be there
 */
@Internal
public record UnforecastWater(double sigmaMps, double surcharge) {
  private static final UnforecastWater NONE = new UnforecastWater(0, 0);

  /** Of the speed that nine tenths of the flow round the trip is below. */
  private static final double SHARE_OF_FLOW = 0.35;

  private static final double LEAST_SIGMA_MPS = 0.03;

  /** The flow is priced as if it were foul by this many deviations. */
  private static final double FOUL_SIGMAS = 2;

  private static final double MOST_SURCHARGE = 3;

  /** The allowance for a trip. Without a chart there is no such water. */
  public static UnforecastWater of(Problem problem) {
    if (problem.terrain().charted() == null) {
      return NONE;
    }
    Position start = problem.start().position();
    Position end = problem.end().position();
    double speedMps = problem.mission().vehicle().topSpeedMps();
    GeoBox around =
        GeoBox.spanning(start, end).widened(2 * problem.flow().resolutionM(end.lat(), end.lon()));
    double flowMps = new FlowProbe(problem, around, start.distanceM(end) / speedMps).speedMps(0.9);
    double sigmaMps = Math.max(LEAST_SIGMA_MPS, SHARE_OF_FLOW * flowMps);
    return new UnforecastWater(
        sigmaMps, Math.min(MOST_SURCHARGE, FOUL_SIGMAS * sigmaMps / speedMps));
  }
}
