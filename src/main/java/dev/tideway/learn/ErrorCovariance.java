package dev.tideway.learn;

import org.ejml.data.Complex_F64;

/**
 * The covariance of a forecast's error: a regional bias, plus a local term, plus a swing. Each is
 * squared-exponential in space and fades exponentially in time. A velocity is the complex number
 * east + i north, so that a covariance can turn as well as scale. Variances are of one component.
 *
 * @param localMemoryS the time in which the local term fades to 1/e
 */
record ErrorCovariance(
    double biasVariance,
    double localVariance,
    double localMemoryS,
    double swingVariance,
    ErrorPeriod rhythm) {
  static final double BIAS_MEMORY_S = 30 * 86_400;
  static final double SWING_MEMORY_S = 3 * 86_400;

  /** The trip over which {@link #correlationS} is exact. */
  private static final double TRIP_S = 86_400;

  private static final double SHORTEST_CORRELATION_S = 600;
  private static final double UNSEEN = 0.06;

  double variance() {
    return biasVariance + localVariance + swingVariance;
  }

  /**
   * The variance of a lasting error that no pool can reveal. A forecast that has its tides and
   * eddies wrong here is likely to be wrong ahead too, in ways that these three terms miss.
   */
  double unseenVariance() {
    return UNSEEN * (localVariance + swingVariance);
  }

  double variance(RasterTerm term) {
    return switch (term) {
      case BIAS -> biasVariance;
      case LOCAL -> localVariance;
      case SWING, SWING_AHEAD -> swingVariance;
    };
  }

  private double memoryS(RasterTerm term) {
    return switch (term) {
      case BIAS -> BIAS_MEMORY_S;
      case LOCAL -> localMemoryS;
      case SWING, SWING_AHEAD -> SWING_MEMORY_S;
    };
  }

  /** A term's correlation, in one place, with a mean over {@code spanS} so many seconds before. */
  Complex_F64 inTime(RasterTerm term, double afterS, double spanS) {
    double faded = Math.exp(-Math.abs(afterS) / memoryS(term));
    if (term == RasterTerm.BIAS || term == RasterTerm.LOCAL) {
      return new Complex_F64(faded, 0);
    }
    double size = faded * rhythm.survives(spanS);
    double phase = rhythm.radiansPerS() * afterS + (term == RasterTerm.SWING ? 0 : Math.PI / 2);
    return new Complex_F64(size * Math.cos(phase), -size * rhythm.spin() * Math.sin(phase));
  }

  /** What each term's picture is scaled by so many seconds on, of which some count as fading. */
  float[] factors(double afterS, double fadingS) {
    double swing = Math.exp(-fadingS / SWING_MEMORY_S);
    double phase = rhythm.radiansPerS() * afterS;
    return new float[] {
      notTiny(Math.exp(-fadingS / BIAS_MEMORY_S)),
      notTiny(Math.exp(-fadingS / localMemoryS)),
      notTiny(swing * Math.cos(phase)),
      notTiny(swing * Math.sin(phase))
    };
  }

  /** Arithmetic on denormal numbers is a hundred times slower. */
  static float notTiny(double value) {
    return Math.abs(value) < 1e-9 ? 0 : (float) value;
  }

  /**
   * The one decay time that spreads a trip's end as widely as the terms do together, when these
   * variances of the bias and of the swing are still unknown.
   */
  double correlationS(double unknownBias, double unknownSwing) {
    double total = unknownBias + localVariance + unknownSwing;
    if (total <= 0) {
      return localMemoryS;
    }
    // A swing carries a vehicle out and back, so little of it remains at the end.
    double turned = rhythm.radiansPerS() * TRIP_S;
    double swingRemains = Math.min(1, 2 * (1 + TRIP_S / SWING_MEMORY_S) / (turned * turned));
    double wanted =
        (unknownBias * remains(BIAS_MEMORY_S)
                + localVariance * remains(localMemoryS)
                + unknownSwing * swingRemains)
            / total;
    double low = SHORTEST_CORRELATION_S;
    double high = BIAS_MEMORY_S;
    while (high > 1.01 * low) {
      double middle = Math.sqrt(low * high);
      if (remains(middle) < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The variance of the mean over a trip of an exponentially correlated process of variance 1. */
  private static double remains(double memoryS) {
    double decays = TRIP_S / memoryS;
    return 2 * (decays + Math.expm1(-decays)) / (decays * decays);
  }
}
