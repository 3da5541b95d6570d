package dev.tideway.learn;

import java.util.List;

/**
 * A period at which a forecast's error may swing to and fro. A model that has a storm's or a tide's
 * timing slightly wrong errs by nearly the whole swing, which for a few hours looks just like a
 * bias.
 *
 * @param spin 1 if the error turns clockwise, -1 if anticlockwise, and 0 if it may trace any
 *     ellipse
 */
record ErrorPeriod(double radiansPerS, double spin) {
  private static final double SIDEREAL_DAY_S = 86_164;

  static final ErrorPeriod DAILY = new ErrorPeriod(2 * Math.PI / 86_400, 0);

  /** The principal lunar tide. */
  static final ErrorPeriod TIDAL = new ErrorPeriod(2 * Math.PI / 44_714, 0);

  /** The circles in which the Earth's turning leads water that the wind has pushed. */
  static ErrorPeriod inertial(double lat) {
    double coriolis = 4 * Math.PI / SIDEREAL_DAY_S * Math.sin(Math.toRadians(lat));
    return new ErrorPeriod(Math.abs(coriolis), Math.signum(lat));
  }

  static List<ErrorPeriod> allAt(double lat) {
    return List.of(inertial(lat), DAILY, TIDAL);
  }

  /** How much of the swing is left in a mean over so many seconds. */
  double survives(double spanS) {
    double turned = radiansPerS * spanS;
    return Math.exp(-turned * turned / 24);
  }
}
