package dev.tideway.model;

import dev.tideway.Internal;

/** The vehicle model, one component at a time: over the ground is command plus flow plus error. */
@Internal
public final class Motion {
  private Motion() {}

  /** Without the error. */
  public static double groundMps(double commandMps, double flowMps) {
    return commandMps + flowMps;
  }

  /** With the error, in the precision in which flows are sampled. */
  public static float groundMps(float commandMps, float flowMps, float errorMps) {
    return commandMps + flowMps + errorMps;
  }

  /**
   * The speed over the ground along a line, on the heading that keeps exactly to it. Zero if the
   * flow across the line outruns the vehicle, and negative if the flow against it does.
   */
  public static double headwayMps(double speedMps, double flowAlongMps, double flowAcrossMps) {
    return Math.abs(flowAcrossMps) > speedMps
        ? 0
        : groundMps(Math.sqrt(speedMps * speedMps - flowAcrossMps * flowAcrossMps), flowAlongMps);
  }
}
