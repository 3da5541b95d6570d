package dev.tideway.model;

import org.jspecify.annotations.Nullable;

/**
 * How well a station or a line is being kept. An offset is the distance from the station, or from
 * the present leg of the line.
 *
 * @param offsetM at the fix
 * @param meanOffsetM expected from the fix on, over time and over all flights
 * @param rmsOffsetM the root of the mean square, which is what the plan minimises
 * @param shareWithin the expected share of the time within the station's radius or the line's width
 * @param overS the time that those figures cover: a hold's horizon, or the rest of the leg
 * @param lap null at a station
 */
public record Keeping(
    double offsetM,
    double meanOffsetM,
    double rmsOffsetM,
    double shareWithin,
    double overS,
    @Nullable Lap lap) {

  /**
   * How far along a transect the vehicle is.
   *
   * @param number counted from 1
   * @param progress the share of this lap's length that is behind it
   */
  public record Lap(int number, int of, double progress) {}
}
