package dev.tideway.model;

import dev.tideway.geo.Position;

/** A place to reach. A vehicle has arrived once it is within the radius. */
public record Goal(Position position, double radiusM) {
  public Goal {
    Require.within("radiusM", radiusM, 0.1, 2_000_000);
  }

  /**
   * A goal whose radius suits a vehicle's speed. Up to 2.5 m/s it may be under water and seldom
   * have a fix, so the radius is what it covers in 15 minutes, and at least 25 m. A faster one
   * always knows where it is and needs only room to turn: 15 seconds, and at least 100 m.
   */
  public static Goal forSpeed(Position position, double speedMps) {
    return new Goal(
        position, speedMps <= 2.5 ? Math.max(25, 900 * speedMps) : Math.max(100, 15 * speedMps));
  }

  public boolean contains(Position place) {
    return position.distanceM(place) <= radiusM;
  }
}
