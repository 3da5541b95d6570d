package dev.tideway.flow.frames;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The flow after a series' last step, by ordinary kriging on its recent steps. The kernel that best
 * joins steps is smooth, and carries a passing trend on for too long. This one is a rough drift
 * that all but holds the last value, plus a tide or an inertial swing if the steps show one.
 */
final class Extrapolation {
  private static final double HOUR_S = 3600;
  private static final double DRIFT_MEMORY_S = 72 * HOUR_S;
  private static final double SWING_MEMORY_S = 100 * HOUR_S;

  /** After this long, under a hundredth of either is left. */
  static final double REACH_S = 5 * SWING_MEMORY_S;

  /** The swing's variances that are tried, as multiples of the drift's. */
  private static final double[] SWINGS = {0.03, 0.1, 0.3, 1, 3, 10};

  /** A model is smooth over shorter times, which would pass for certainty. */
  private static final double LEAST_APART_S = 3 * HOUR_S;

  private static final int FEWEST_STEPS = 6;
  private static final int MOST_STEPS = 48;
  private static final double NUGGET = 1e-6;

  /** The days to come may hold weather that the last few did not. */
  private static final double WIDENING = 1.3;

  /** The steps' weights at some time, and the error's variance there over a series' own. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Weights(double[] ofSteps, double unexplained) {}

  private final double[] timesS;
  private final double swing;
  private final double periodS;
  private final DMatrixRMaj inverse;

  /** The steps' weights in the mean, and the inverse of that mean's variance. */
  private final double[] ofMean;

  private final double precision;
  private final double logDeterminant;

  private Extrapolation(double[] timesS, double swing, double periodS) {
    this.timesS = timesS;
    this.swing = swing;
    this.periodS = periodS;
    int n = timesS.length;
    inverse = new DMatrixRMaj(n, n);
    for (int k = 0; k < n * n; k++) {
      inverse.set(k, covariance(timesS[k / n] - timesS[k % n]) + (k / n == k % n ? NUGGET : 0));
    }
    logDeterminant = Math.log(CommonOps_DDRM.det(inverse));
    CommonOps_DDRM.invert(inverse);
    precision = CommonOps_DDRM.elementSum(inverse);
    ofMean =
        Arrays.stream(CommonOps_DDRM.sumRows(inverse, null).data)
            .map(sum -> sum / precision)
            .toArray();
  }

  /** Which of some steps it rests on, in order. */
  static int[] recentSteps(double[] stepsS) {
    int last = stepsS.length - 1;
    double apartS = Math.min(LEAST_APART_S, (stepsS[last] - stepsS[0]) / (2 * FEWEST_STEPS));
    List<Integer> steps = new ArrayList<>(List.of(last));
    for (int step = last - 1; step >= 0 && steps.size() < MOST_STEPS; step--) {
      if (stepsS[steps.get(0)] - stepsS[step] >= 0.99 * apartS) {
        steps.add(0, step);
      }
    }
    return steps.stream().mapToInt(step -> step).toArray();
  }

  /** The one under which some series, each with a value at every time, are most likely. */
  static Extrapolation fit(double[] timesS, double lat, List<double[]> series) {
    Extrapolation drift = new Extrapolation(timesS, 0, 1);
    if (timesS.length < FEWEST_STEPS || series.isEmpty()) {
      return drift;
    }
    double spanS = timesS[timesS.length - 1] - timesS[0];
    List<Extrapolation> tried = new ArrayList<>(List.of(drift));
    for (double periodS : TimeKernel.periodsS(spanS / (timesS.length - 1), spanS, lat)) {
      Arrays.stream(SWINGS).forEach(swing -> tried.add(new Extrapolation(timesS, swing, periodS)));
    }
    return Collections.min(tried, Comparator.comparingDouble(one -> one.misfit(series)));
  }

  private double covariance(double lagS) {
    double lag = Math.abs(lagS);
    return Math.exp(-lag / DRIFT_MEMORY_S)
        + swing * Math.exp(-lag / SWING_MEMORY_S) * Math.cos(2 * Math.PI * lag / periodS);
  }

  /** Minus twice the restricted log likelihood, at the best variance and up to a constant. */
  private double misfit(List<double[]> series) {
    double variances = series.stream().mapToDouble(this::variance).sum();
    return (timesS.length - 1) * Math.log(variances) + logDeterminant + Math.log(precision);
  }

  /** The drift's variance under which a series is most likely. */
  double variance(double[] values) {
    int n = values.length;
    double mean = 0;
    for (int k = 0; k < n; k++) {
      mean += ofMean[k] * (values[k] - values[0]);
    }
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double row = 0;
      for (int j = 0; j < n; j++) {
        row += inverse.unsafe_get(i, j) * (values[j] - values[0] - mean);
      }
      sum += row * (values[i] - values[0] - mean);
    }
    return sum / (n - 1);
  }

  /** The weights add up to one. */
  Weights at(double timeS) {
    int n = timesS.length;
    double[] shared = Arrays.stream(timesS).map(stepS -> covariance(timeS - stepS)).toArray();
    double[] plain = CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(n, 1, shared), null).data;
    double rest = 1 - Arrays.stream(plain).sum();
    double explained = IntStream.range(0, n).mapToDouble(k -> plain[k] * shared[k]).sum();
    return new Weights(
        IntStream.range(0, n).mapToDouble(k -> plain[k] + rest * ofMean[k]).toArray(),
        WIDENING * Math.max(0, covariance(0) - explained + rest * rest / precision));
  }

  /** The lag at which the correlation first falls to 1/e. */
  double decayS() {
    double lagS = HOUR_S;
    while (covariance(lagS) > covariance(0) / Math.E) {
      lagS += HOUR_S / 4;
    }
    return lagS;
  }
}
