package dev.tideway.learn;

import java.util.Optional;

/**
 * The speed that a vehicle is planned with. A change costs a cold plan, so it follows the estimate
 * only in steps, and only when the estimate is sure.
 *
 * @param planned a share of the nominal speed
 */
record PlannedSpeed(double planned, double nominalMps) {
  static final PlannedSpeed AS_REPORTED = new PlannedSpeed(1, 0);

  /** An estimate counts as separate from the flow once it is this sure. */
  private static final double SEPARATE_SIGMA = 0.05;

  private static final double SURE_SIGMAS = 3;
  private static final double STEPS = 20;
  private static final double SLOWEST = 0.3;
  private static final double FASTEST = 1.5;

  PlannedSpeed revised(DriftFilter filter, double newNominalMps) {
    double factor = Math.max(SLOWEST, Math.min(FASTEST, filter.speedFactor()));
    double sigma = filter.speedSigma();
    // Leaving the reported speed takes proof; after that, the best estimate is followed.
    double neededChange = Math.max(0.8 / STEPS, (planned == 1 ? SURE_SIGMAS : 1) * sigma);
    boolean changed = sigma <= SEPARATE_SIGMA && Math.abs(factor - planned) > neededChange;
    return new PlannedSpeed(changed ? Math.round(factor * STEPS) / STEPS : planned, newNominalMps);
  }

  Optional<SpeedEstimate> estimate(DriftFilter filter) {
    double factor = Math.max(0, filter.speedFactor());
    return filter.speedSigma() <= SEPARATE_SIGMA
        ? Optional.of(new SpeedEstimate(factor, filter.speedSigma(), factor * nominalMps))
        : Optional.empty();
  }
}
