package dev.tideway.learn;

/**
 * The pictures that an estimate is made of. Each is scaled by a factor that depends on time alone,
 * and their sum is the error at any later time.
 */
enum RasterTerm {
  BIAS(10),
  LOCAL(1),
  /** The swing as it is at the newest measurement. */
  SWING(3),
  /** The swing a quarter of its period later. */
  SWING_AHEAD(3);

  static final int COUNT = 4;

  private final double lengths;

  RasterTerm(double lengths) {
    this.lengths = lengths;
  }

  /**
   * The correlation between two places, whose distance is in a {@link RegionProjection}'s lengths.
   */
  double inSpace(double squaredDistance) {
    return Math.exp(-0.5 * squaredDistance / (lengths * lengths));
  }
}
