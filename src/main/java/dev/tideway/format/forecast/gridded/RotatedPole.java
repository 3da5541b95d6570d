package dev.tideway.format.forecast.gridded;

/** Longitudes and latitudes on a globe whose south pole has been moved. */
public record RotatedPole(double southPoleLat, double southPoleLon) implements MapPlane {
  @Override
  public double[] toDegrees(double x, double y) {
    double tilt = Math.toRadians(90 + southPoleLat);
    double towards = Math.cos(Math.toRadians(y)) * Math.cos(Math.toRadians(x));
    double across = Math.cos(Math.toRadians(y)) * Math.sin(Math.toRadians(x));
    double up = Math.sin(Math.toRadians(y));
    double level = Math.cos(tilt) * towards - Math.sin(tilt) * up;
    double height = Math.sin(tilt) * towards + Math.cos(tilt) * up;
    return new double[] {
      southPoleLon + Math.toDegrees(Math.atan2(across, level)),
      Math.toDegrees(Math.atan2(height, Math.hypot(across, level)))
    };
  }

  /** The y axis points along the great circle to the moved north pole. */
  @Override
  public double xAxisAngle(double lat, double lon) {
    double here = Math.toRadians(lat);
    double pole = Math.toRadians(-southPoleLat);
    double apart = Math.toRadians(southPoleLon + 180 - lon);
    return -Math.atan2(
        Math.cos(pole) * Math.sin(apart),
        Math.cos(here) * Math.sin(pole) - Math.sin(here) * Math.cos(pole) * Math.cos(apart));
  }
}
