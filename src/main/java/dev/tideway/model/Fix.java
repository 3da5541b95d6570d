package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle's report of where it is.
 *
 * @param flow the mean flow that it measured since its last fix
 * @param motion its mean motion through the water or air since then
 * @param accuracyM how far off its receiver says that the position may be; 0 if it does not say
 * @param goalsReached its own count of the goals of its mission that it has visited
 */
public record Fix(
    Instant time,
    Position position,
    @Nullable Velocity flow,
    @Nullable Action motion,
    double accuracyM,
    @Nullable Integer goalsReached) {
  public Fix {
    Require.within("accuracyM", accuracyM, 0, 40_000_000);
    if (goalsReached != null) {
      Require.within("goalsReached", goalsReached, 0, Transect.MAX_LEGS);
    }
  }

  public Fix(Instant time, Position position, @Nullable Velocity flow, @Nullable Action motion) {
    this(time, position, flow, motion, 0, null);
  }

  public Fix(Instant time, Position position) {
    this(time, position, null, null);
  }

  /** The same report, dated otherwise. */
  public Fix at(Instant time) {
    return new Fix(time, position, flow, motion, accuracyM, goalsReached);
  }

  /** The same report, with the flow that was measured on the way. */
  @Internal
  public Fix withFlow(Velocity flow) {
    return new Fix(time, position, flow, motion, accuracyM, goalsReached);
  }

  public Waypoint waypoint() {
    return new Waypoint(position, time);
  }
}
