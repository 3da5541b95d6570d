package dev.tideway.learn;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Waypoint;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a track, over one or more fixes.
 *
 * @param flow the mean of the reported flow; null unless every fix reported it
 * @param motion the same for the motion through the medium
 */
record TrackLeg(Waypoint from, Waypoint to, @Nullable Velocity flow, @Nullable Velocity motion) {
  /** A leg that has only just begun. */
  static TrackLeg at(Waypoint start) {
    return new TrackLeg(start, start, Velocity.ZERO, Velocity.ZERO);
  }

  TrackLeg extendedTo(Fix fix) {
    double startS = Times.seconds(from.time());
    double oldShare = durationS() / (Times.seconds(fix.time()) - startS);
    Action moved = fix.motion();
    return new TrackLeg(
        from,
        fix.waypoint(),
        blend(flow, fix.flow(), oldShare),
        blend(motion, moved == null ? null : moved.velocity(), oldShare));
  }

  private static @Nullable Velocity blend(
      @Nullable Velocity old, @Nullable Velocity latest, double oldShare) {
    return old == null || latest == null ? null : PooledMeasurement.mix(latest, old, oldShare);
  }

  double durationS() {
    return Times.seconds(to.time()) - Times.seconds(from.time());
  }

  /** The mean velocity over the ground. */
  Velocity ground() {
    Position a = from.position();
    Position b = to.position();
    double eastM =
        Earth.wrapLon(b.lon() - a.lon()) * Earth.metresPerLonDegree((a.lat() + b.lat()) / 2);
    double northM = (b.lat() - a.lat()) * Earth.METRES_PER_DEGREE;
    return new Velocity(eastM / durationS(), northM / durationS());
  }

  void write(DataOutput out) throws IOException {
    StoredForm.writeWaypoint(from, out);
    StoredForm.writeWaypoint(to, out);
    StoredForm.writeOptional(flow, out, StoredForm::writeVelocity);
    StoredForm.writeOptional(motion, out, StoredForm::writeVelocity);
  }

  static TrackLeg read(DataInput in) throws IOException {
    return new TrackLeg(
        StoredForm.readWaypoint(in),
        StoredForm.readWaypoint(in),
        StoredForm.readOptional(in, StoredForm::readVelocity),
        StoredForm.readOptional(in, StoredForm::readVelocity));
  }
}
