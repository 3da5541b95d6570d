package dev.tideway.learn;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Objects;

/**
 * The mean flow that a vehicle met between two fixes. It is the flow itself, not its difference
 * from a forecast, so it holds whichever forecast the receiver has.
 *
 * @param flow which flow was measured; water unless it names the air
 * @param sigmaMps the standard deviation of each component's noise
 */
public record Measurement(
    FlowQuery flow, Waypoint from, Waypoint to, Velocity velocity, double sigmaMps) {
  private static final double LEAST_SIGMA_MPS = 1e-4;

  public Measurement {
    flow = FeltFlow.in(Objects.requireNonNullElse(flow.medium(), Medium.WATER), flow);
    if (!from.time().isBefore(to.time())) {
      throw new IllegalArgumentException(
          "a measurement ends at " + to.time() + ", not after " + from.time());
    }
    if (!(sigmaMps >= LEAST_SIGMA_MPS && Double.isFinite(sigmaMps))) {
      throw new IllegalArgumentException(
          "sigmaMps is " + sigmaMps + "; it must be finite, and at least 0.0001");
    }
  }

  double durationS() {
    return Times.seconds(to.time()) - Times.seconds(from.time());
  }

  public byte[] toBytes() {
    return StoredForm.toBytes(this, Measurement::write);
  }

  /** Reads what {@link #toBytes} wrote, or throws {@link IllegalArgumentException}. */
  public static Measurement fromBytes(byte[] bytes) {
    return StoredForm.fromBytes("measurement", bytes, Measurement::read);
  }

  void write(DataOutput out) throws IOException {
    StoredForm.writeQuery(flow, out);
    StoredForm.writeWaypoint(from, out);
    StoredForm.writeWaypoint(to, out);
    StoredForm.writeVelocity(velocity, out);
    out.writeDouble(sigmaMps);
  }

  static Measurement read(DataInput in) throws IOException {
    return new Measurement(
        StoredForm.readQuery(in),
        StoredForm.readWaypoint(in),
        StoredForm.readWaypoint(in),
        StoredForm.readVelocity(in),
        in.readDouble());
  }
}
