package dev.tideway.solver.corridor.domain;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.grid.ObstacleRaster;

/**
 * The part of space and time that a solve covers.
 *
 * @param marginM how far the area reaches beyond the likely route
 */
public record Domain(GeoBox likely, double marginM, double horizonS) {
  /** However near the goal is, this many of the smallest useful cells are resolved. */
  private static final double FEWEST_CELLS = 24;

  public GeoBox area(Problem problem) {
    return within(problem, likely, marginM);
  }

  public Domain widened(double factor) {
    return new Domain(likely, factor * marginM, horizonS);
  }

  public Domain lengthened(double factor) {
    return new Domain(likely, marginM, factor * horizonS);
  }

  /**
   * A box with a margin, less what is outside the forecast or so near a pole that cells collapse.
   */
  public static GeoBox within(Problem problem, GeoBox box, double marginM) {
    double north = Math.max(85, 45 + box.north() / 2);
    double south = Math.min(-85, -45 + box.south() / 2);
    GeoBox wide = box.widened(marginM);
    return new GeoBox(
            Math.max(south, wide.south()), wide.west(), Math.min(north, wide.north()), wide.east())
        .clippedTo(problem.flow().bounds());
  }

  /** Whether an area has all of the forecast in it, so that widening it gains nothing. */
  static boolean holdsAll(Problem problem, GeoBox area) {
    GeoBox wider = within(problem, area, sideM(area));
    return sideM(wider) < 1.01 * sideM(area);
  }

  /** The side of a square with the same area. */
  public static double sideM(GeoBox box) {
    double widthM = box.widthDeg() * Earth.metresPerLonDegree(box.centre().lat());
    return Math.sqrt(widthM * box.heightDeg() * Earth.METRES_PER_DEGREE);
  }

  /** Smaller cells than this show nothing more of the goal, the flow or the coast. */
  static double smallestCellM(Problem problem) {
    double featureM = Math.min(problem.end().radiusM(), ObstacleRaster.resolutionM(problem));
    return featureM / (problem.mission().avoid().isEmpty() ? 8 : 32);
  }

  static double shortestTripM(Problem problem) {
    return FEWEST_CELLS * smallestCellM(problem);
  }
}
