package dev.tideway.format.track.glider;

import dev.tideway.format.track.RowSink;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * A dive's mean current as a Slocum works it out at the surface, relative to magnetic north.
 *
 * @param sensor such as "m_water_v", to which "x" and "y" are added
 * @param time when the glider worked it out
 */
public record SlocumCurrent(String sensor, Velocity magnetic, Instant time) {
  /**
   * Best first. The second is set at the first fix after a dive, and again, with the first, once a
   * later fix has told the drift at the surface from the dive's own.
   */
  static final List<String> SENSORS = List.of("m_final_water_v", "m_water_v");

  static final String VARIATION = "m_gps_mag_var";

  /** A current that was worked out longer than this before or after a fix is another dive's. */
  static final Duration SURFACING = Duration.ofMinutes(10);

  /** Empty for a fill value, and for the zeros with which a mission starts. */
  public static Optional<SlocumCurrent> of(String sensor, double x, double y, Instant time) {
    return Optional.ofNullable(x == 0 && y == 0 ? null : RowSink.flow(x, y))
        .map(flow -> new SlocumCurrent(sensor, flow, time));
  }

  boolean belongsTo(Fix fix) {
    return Duration.between(time, fix.time()).abs().compareTo(SURFACING) <= 0;
  }

  /**
   * The fix with this current, turned to true north; or as it was, if that cannot be done.
   *
   * @param variationRad the glider's {@code m_gps_mag_var}, west positive; 0 or NaN if it has none
   * @param declinationDeg east positive, for a glider that has none
   */
  public Fix addTo(
      Fix fix, double variationRad, OptionalDouble declinationDeg, Consumer<String> notes) {
    OptionalDouble turnDeg = declinationDeg;
    String source = "the declination that was given";
    if (variationRad != 0 && Math.abs(variationRad) <= Math.PI) {
      turnDeg = OptionalDouble.of(-Math.toDegrees(variationRad));
      source = VARIATION;
    } else if (turnDeg.isEmpty()) {
      turnDeg = MagneticModel.declinationDeg(fix.position(), fix.time());
      source = "the World Magnetic Model";
    }
    if (turnDeg.isEmpty()) {
      notes.accept(
          "a current is left out: it cannot be turned to true north without %s, since %s does not cover its place and time"
              .formatted(VARIATION, source));
      return fix;
    }
    notes.accept(
        "the currents are from %1$sx and %1$sy, turned from magnetic to true north by %2$s"
            .formatted(sensor, source));
    return new Fix(
        fix.time(),
        fix.position(),
        Velocity.onHeading(magnetic.headingDeg() + turnDeg.getAsDouble(), magnetic.speedMps()),
        fix.motion(),
        fix.accuracyM(),
        fix.goalsReached());
  }
}
