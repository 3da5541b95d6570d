package dev.tideway.format.forecast.gridded;

/** A flow that is given as a speed and a compass direction. */
public final class SpeedAndDirection {
  private SpeedAndDirection() {}

  /**
   * Replaces speeds by eastward components, and directions in degrees by northward ones.
   *
   * @param comesFrom whether a direction is the one that the flow comes from, as a wind's is
   */
  public static void toComponents(float[] speeds, float[] directions, boolean comesFrom) {
    for (int k = 0; k < speeds.length; k++) {
      double speed = comesFrom ? -speeds[k] : speeds[k];
      // A calm has no direction.
      double angle = speed == 0 ? 0 : Math.toRadians(directions[k]);
      speeds[k] = (float) (speed * Math.sin(angle));
      directions[k] = (float) (speed * Math.cos(angle));
    }
  }
}
