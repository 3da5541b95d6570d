package dev.tideway.flow.frames;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * How the flow at one place correlates with itself over time: a smooth fast term (Matérn 5/2), a
 * rough slow one (exponential), and a tide or an inertial oscillation that fades over days.
 *
 * @param lengthS the length scale of the fast term
 * @param spanS how long the series is that it was fitted to, which bounds the slow term
 * @param slowShare the slow term's share of the variance that is not tide
 * @param tideShare the tide's share of all the variance
 */
public record TimeKernel(
    double lengthS, double spanS, double slowShare, double tideShare, double tidePeriodS) {
  private static final double SEMIDIURNAL_S = 12.4206 * 3600;
  private static final double DIURNAL_S = 23.9345 * 3600;
  private static final double TIDE_MEMORY_S = 48 * 3600;
  private static final double SLOW_FACTOR = 8;

  /** The share of the variance put down to rounding. It also keeps the factorisation sound. */
  private static final double NUGGET = 1e-4;

  private static final int MIN_STEPS_TO_FIT = 6;
  private static final double[] LENGTHS_IN_STEPS = {1, 1.4, 2, 3, 4.5, 7};
  private static final double[] SLOW_SHARES = {0, 0.5, 0.8, 0.95};
  private static final double[] TIDE_SHARES = {0, 0.2, 0.5, 0.8, 0.95};

  /**
   * The kernel under which some series are most likely, found one parameter at a time.
   *
   * @param lat where they are, which sets the period of inertial oscillations
   * @param series each has a value at every time, less its own mean
   */
  static TimeKernel fit(double[] timesS, double stepS, double lat, List<double[]> series) {
    double spanS = timesS[timesS.length - 1] - timesS[0];
    TimeKernel best = new TimeKernel(2 * stepS, spanS, 0, 0, SEMIDIURNAL_S);
    if (timesS.length < MIN_STEPS_TO_FIT || series.isEmpty()) {
      return best;
    }
    DMatrixRMaj values = new DMatrixRMaj(series.toArray(double[][]::new));
    DMatrixRMaj scatter = CommonOps_DDRM.multTransA(values, values, null);
    Map<TimeKernel, Double> misfits = new HashMap<>();
    Comparator<TimeKernel> byMisfit =
        Comparator.comparing(k -> misfits.computeIfAbsent(k, key -> key.misfit(timesS, scatter)));

    for (int round = 0; round < 2; round++) {
      best = Collections.min(best.otherLengths(stepS), byMisfit);
      best = Collections.min(best.otherTides(stepS, lat), byMisfit);
      best = Collections.min(best.otherSlowShares(), byMisfit);
    }
    return best;
  }

  private List<TimeKernel> otherLengths(double stepS) {
    return Arrays.stream(LENGTHS_IN_STEPS)
        .mapToObj(steps -> new TimeKernel(steps * stepS, spanS, slowShare, tideShare, tidePeriodS))
        .toList();
  }

  private List<TimeKernel> otherSlowShares() {
    return Arrays.stream(SLOW_SHARES)
        .mapToObj(share -> new TimeKernel(lengthS, spanS, share, tideShare, tidePeriodS))
        .toList();
  }

  /** The periods of the tides and swings that some steps resolve, and that they cover once. */
  static double[] periodsS(double stepS, double spanS, double lat) {
    double inertialS = DIURNAL_S / 2 / Math.abs(Math.sin(Math.toRadians(lat)));
    return DoubleStream.of(SEMIDIURNAL_S, DIURNAL_S, inertialS)
        .filter(periodS -> 2.2 * stepS < periodS && spanS >= periodS)
        .toArray();
  }

  private List<TimeKernel> otherTides(double stepS, double lat) {
    List<TimeKernel> kernels = new ArrayList<>(List.of(this));
    for (double periodS : periodsS(stepS, spanS, lat)) {
      for (double share : TIDE_SHARES) {
        kernels.add(new TimeKernel(lengthS, spanS, slowShare, share, periodS));
      }
    }
    return kernels;
  }

  /** Minus twice the log likelihood of a series, at the best variance and up to a constant. */
  private double misfit(double[] timesS, DMatrixRMaj scatter) {
    int n = timesS.length;
    double[] factor = factor(timesS);
    double logDeterminant = 0;
    for (int i = 0; i < n; i++) {
      logDeterminant += 2 * Math.log(factor[i * n + i]);
    }
    TriangularSolver_DDRM.invertLower(factor, n);
    DMatrixRMaj inverse = DMatrixRMaj.wrap(n, n, factor);
    DMatrixRMaj whitened = CommonOps_DDRM.mult(inverse, scatter, null);
    CommonOps_DDRM.elementMult(whitened, inverse);
    return n * Math.log(CommonOps_DDRM.elementSum(whitened)) + logDeterminant;
  }

  /** The lower Cholesky factor of the correlations between some times, row by row. */
  double[] factor(double[] timesS) {
    int n = timesS.length;
    DMatrixRMaj correlations = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double value = i == j ? 1 + NUGGET : correlation(timesS[i] - timesS[j]);
        correlations.unsafe_set(i, j, value);
        correlations.unsafe_set(j, i, value);
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(n, true);
    if (!cholesky.decompose(correlations)) {
      throw new IllegalStateException(this + " is not positive definite");
    }
    return cholesky.getT(null).data;
  }

  public double correlation(double lagS) {
    double lag = Math.abs(lagS);
    double rest =
        (1 - slowShare) * matern(lag / lengthS) + slowShare * Math.exp(-lag / slowLengthS());
    if (tideShare == 0) {
      return rest;
    }
    double tide = matern(lag / TIDE_MEMORY_S) * Math.cos(2 * Math.PI * lag / tidePeriodS);
    return (1 - tideShare) * rest + tideShare * tide;
  }

  private double slowLengthS() {
    return Math.max(lengthS, Math.min(SLOW_FACTOR * lengthS, spanS / 2));
  }

  private static double matern(double scaledLag) {
    double r = Math.sqrt(5) * scaledLag;
    return (1 + r + r * r / 3) * Math.exp(-r);
  }
}
