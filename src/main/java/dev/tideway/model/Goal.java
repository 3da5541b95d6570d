package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A place to reach. A vehicle has arrived once it is within the radius.
 *
 * @param window when it is wanted there; null if as soon as it can be
 */
public record Goal(Position position, double radiusM, @Nullable TimeWindow window) {
  public Goal {
    Require.within("radiusM", radiusM, 0.1, 2_000_000);
  }

  public Goal(Position position, double radiusM) {
    this(position, radiusM, null);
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

  /** Whether a route's point is at this goal: a route ends on the circle, give or take rounding. */
  @Internal
  public boolean endsRouteAt(Position place) {
    return position.distanceM(place) <= 1.02 * radiusM + 1;
  }

  /** From when it counts, in epoch seconds; negative infinity if always. */
  @Internal
  public double opensS() {
    Instant from = window == null ? null : window.from();
    return from == null ? Double.NEGATIVE_INFINITY : Times.seconds(from);
  }

  /** After when a vehicle is late, in epoch seconds; positive infinity if never. */
  @Internal
  public double closesS() {
    Instant to = window == null ? null : window.to();
    return to == null ? Double.POSITIVE_INFINITY : Times.seconds(to);
  }
}
