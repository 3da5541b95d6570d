package dev.tideway.learn;

import dev.tideway.geo.Velocity;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One vehicle's Kalman filter over why it drifts from where it should be: a share of its speed that
 * is missing, a lasting error in the flow, and a passing one. On a steady heading the first two
 * look alike, and the covariance keeps them both unsure; turns tell them apart. Immutable.
 */
final class DriftFilter {
  private static final int SPEED = 0;
  private static final int LASTING = 1;
  private static final int PASSING = 3;
  private static final int STATES = 5;

  private static final double SPEED_SIGMA = 0.15;
  private static final double LASTING_SIGMAS = 3;
  private static final double SPEED_MEMORY_S = 400 * 86_400;
  private static final double LASTING_MEMORY_S = 30 * 86_400;
  private static final double PASSING_MEMORY_S = 12 * 3600;

  /**
   * A velocity that the states should explain.
   *
   * @param motion what the missing share of speed multiplies; zero if it plays no part
   * @param withFlow whether the flow's error is part of it
   */
  record Drift(Velocity velocity, Velocity motion, boolean withFlow, double sigmaMps) {}

  private final double usualErrorMps;
  private final DMatrixRMaj mean;
  private final DMatrixRMaj covariance;

  private DriftFilter(double usualErrorMps, DMatrixRMaj mean, DMatrixRMaj covariance) {
    this.usualErrorMps = usualErrorMps;
    this.mean = mean;
    this.covariance = covariance;
  }

  static DriftFilter knowingNothing(double usualErrorMps) {
    return new DriftFilter(
            usualErrorMps, new DMatrixRMaj(STATES, 1), new DMatrixRMaj(STATES, STATES))
        .after(Double.POSITIVE_INFINITY);
  }

  double usualErrorMps() {
    return usualErrorMps;
  }

  double speedFactor() {
    return 1 + mean.get(SPEED);
  }

  double speedSigma() {
    return Math.sqrt(covariance.get(SPEED, SPEED));
  }

  /** The filter some time later: each state relaxes towards its prior. */
  DriftFilter after(double seconds) {
    double lasting = LASTING_SIGMAS * usualErrorMps;
    double[] sigma = {SPEED_SIGMA, lasting, lasting, usualErrorMps, usualErrorMps};
    double slow = Math.exp(-seconds / LASTING_MEMORY_S);
    double quick = Math.exp(-seconds / PASSING_MEMORY_S);
    double[] kept = {Math.exp(-seconds / SPEED_MEMORY_S), slow, slow, quick, quick};
    DriftFilter later = copy();
    CommonOps_DDRM.multRows(kept, later.mean);
    CommonOps_DDRM.multRows(kept, later.covariance);
    CommonOps_DDRM.multCols(later.covariance, kept);
    for (int k = 0; k < STATES; k++) {
      later.covariance.add(k, k, sigma[k] * sigma[k] * (1 - kept[k] * kept[k]));
    }
    return later;
  }

  /** The filter once the flow's error is known to have jumped by about this much. */
  DriftFilter unsettledBy(double jumpMps) {
    DriftFilter unsettled = copy();
    for (int k = LASTING; k < PASSING; k++) {
      unsettled.covariance.add(k, k, jumpMps * jumpMps);
    }
    return unsettled;
  }

  /** The part of a drift that the filter did not expect. */
  Velocity surprise(Drift drift) {
    return drift
        .velocity()
        .minus(
            new Velocity(
                CommonOps_DDRM.dot(sensitivity(drift, 0), mean),
                CommonOps_DDRM.dot(sensitivity(drift, 1), mean)));
  }

  /** The length of the surprise, in standard deviations of its components. */
  double sigmasOff(Drift drift) {
    Velocity surprise = surprise(drift);
    return Math.hypot(
        surprise.eastMps() / Math.sqrt(variance(drift, 0)),
        surprise.northMps() / Math.sqrt(variance(drift, 1)));
  }

  DriftFilter seeing(Drift drift) {
    return seeing(drift, 0, drift.velocity().eastMps())
        .seeing(drift, 1, drift.velocity().northMps());
  }

  private DriftFilter seeing(Drift drift, int axis, double mps) {
    DMatrixRMaj sensitivity = sensitivity(drift, axis);
    DMatrixRMaj shared = CommonOps_DDRM.mult(covariance, sensitivity, null);
    double variance = variance(drift, axis);
    DriftFilter updated = copy();
    double surprise = mps - CommonOps_DDRM.dot(sensitivity, mean);
    CommonOps_DDRM.addEquals(updated.mean, surprise / variance, shared);
    CommonOps_DDRM.multAddTransB(-1 / variance, shared, shared, updated.covariance);
    return updated;
  }

  private double variance(Drift drift, int axis) {
    DMatrixRMaj sensitivity = sensitivity(drift, axis);
    return CommonOps_DDRM.dot(sensitivity, CommonOps_DDRM.mult(covariance, sensitivity, null))
        + drift.sigmaMps() * drift.sigmaMps();
  }

  private static DMatrixRMaj sensitivity(Drift drift, int axis) {
    DMatrixRMaj column = new DMatrixRMaj(STATES, 1);
    column.set(SPEED, axis == 0 ? drift.motion().eastMps() : drift.motion().northMps());
    if (drift.withFlow()) {
      column.set(LASTING + axis, 1);
      column.set(PASSING + axis, 1);
    }
    return column;
  }

  private DriftFilter copy() {
    return new DriftFilter(usualErrorMps, mean.copy(), covariance.copy());
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(usualErrorMps);
    StoredForm.writeNumbers(out, mean.data);
    StoredForm.writeNumbers(out, covariance.data);
  }

  static DriftFilter read(DataInput in) throws IOException {
    return new DriftFilter(StoredForm.readNumber(in), readMatrix(in, 1), readMatrix(in, STATES));
  }

  private static DMatrixRMaj readMatrix(DataInput in, int columns) throws IOException {
    DMatrixRMaj matrix = new DMatrixRMaj(STATES, columns);
    for (int k = 0; k < matrix.data.length; k++) {
      matrix.data[k] = StoredForm.readNumber(in);
    }
    return matrix;
  }
}
