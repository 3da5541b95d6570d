package dev.tideway.learn;

import dev.tideway.flow.FlowQuery;
import dev.tideway.learn.CovarianceSearch.Candidate;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.decompose.TriangularSolver_ZDRM;

/**
 * What a region's pools say of the forecast's error: the answers under many kernels, averaged by
 * their probabilities. A right forecast is then left nearly as it is, and a plainly wrong one is
 * mended after a few measurements.
 */
final class ErrorPosterior {
  private final List<PooledMeasurement> pools;
  private final RegionProjection frame;
  private final ErrorCovariance kernel;
  private final ZMatrixRMaj factor;
  private final Map<RasterTerm, double[]> weights = new EnumMap<>(RasterTerm.class);

  static ErrorPosterior of(List<PooledMeasurement> pools, FlowQuery flow) {
    ErrorRegression regression = new ErrorRegression(pools, new RegionProjection(pools));
    return new ErrorPosterior(
        regression, CovarianceSearch.candidates(regression, FeltFlow.usualErrorMps(flow)));
  }

  ErrorPosterior(ErrorRegression regression, List<Candidate> candidates) {
    pools = regression.pools();
    frame = regression.frame();
    kernel = averaged(candidates);
    factor = regression.solve(kernel).factor();
    for (RasterTerm term : RasterTerm.values()) {
      double[] sum = new double[2 * pools.size()];
      candidates.forEach(candidate -> addTo(sum, term, candidate));
      weights.put(term, sum);
    }
  }

  private static ErrorCovariance averaged(List<Candidate> candidates) {
    double bias = 0;
    double local = 0;
    double logMemory = 0;
    double swing = 0;
    Map<ErrorPeriod, Double> swingByRhythm = new LinkedHashMap<>();
    for (Candidate candidate : candidates) {
      ErrorCovariance tried = candidate.solved().kernel();
      double share = candidate.probability();
      bias += share * tried.biasVariance();
      local += share * tried.localVariance();
      logMemory += share * tried.localVariance() * Math.log(tried.localMemoryS());
      swing += share * tried.swingVariance();
      swingByRhythm.merge(tried.rhythm(), share * tried.swingVariance(), Double::sum);
    }
    ErrorPeriod likeliest =
        swingByRhythm.entrySet().stream().max(Map.Entry.comparingByValue()).orElseThrow().getKey();
    double memoryS = local > Double.MIN_NORMAL ? Math.exp(logMemory / local) : 3600;
    return new ErrorCovariance(bias, local, memoryS, swing, likeliest);
  }

  /** A swing at any rhythm but the likeliest is left out, and so counts as unpredictable. */
  private void addTo(double[] sum, RasterTerm term, Candidate candidate) {
    ErrorCovariance tried = candidate.solved().kernel();
    boolean swings = term == RasterTerm.SWING || term == RasterTerm.SWING_AHEAD;
    double scale = candidate.probability() * tried.variance(term);
    if (scale == 0 || (swings && !tried.rhythm().equals(kernel.rhythm()))) {
      return;
    }
    double[] solved = candidate.solved().weights();
    for (int k = 0; k < pools.size(); k++) {
      Complex_F64 since = sinceThen(tried, term, pools.get(k));
      sum[2 * k] += scale * (since.real * solved[2 * k] - since.imaginary * solved[2 * k + 1]);
      sum[2 * k + 1] += scale * (since.real * solved[2 * k + 1] + since.imaginary * solved[2 * k]);
    }
  }

  private Complex_F64 sinceThen(ErrorCovariance under, RasterTerm term, PooledMeasurement pool) {
    return under.inTime(term, frame.latestS() - pool.timeS(), pool.spanS());
  }

  /** A component of a term's picture is each pool's correlation in space, times these. */
  double[] weights(RasterTerm term, int axis) {
    double[] both = Objects.requireNonNull(weights.get(term));
    double[] component = new double[pools.size()];
    for (int k = 0; k < component.length; k++) {
      component[k] = ErrorCovariance.notTiny(both[2 * k + axis]);
    }
    return component;
  }

  List<PooledMeasurement> pools() {
    return pools;
  }

  RegionProjection frame() {
    return frame;
  }

  /** The candidates' kernels, averaged. It gives the variance, and how each picture fades. */
  ErrorCovariance kernel() {
    return kernel;
  }

  /** How much variance the pools take away at a place: a quadratic form in the terms' factors. */
  static final class Explained {
    private final double[] form = new double[RasterTerm.COUNT * RasterTerm.COUNT];

    private Explained(double[][] whitened) {
      for (int k = 0; k < form.length; k++) {
        form[k] =
            ErrorRegression.dot(whitened[k / RasterTerm.COUNT], whitened[k % RasterTerm.COUNT]);
      }
    }

    double with(float... factors) {
      double sum = 0;
      for (int k = 0; k < form.length; k++) {
        sum += factors[k / RasterTerm.COUNT] * form[k] * factors[k % RasterTerm.COUNT];
      }
      return sum;
    }
  }

  Explained explainedAt(double x, double y) {
    List<RasterTerm> terms = List.of(RasterTerm.values());
    return new Explained(terms.stream().map(term -> whitened(term, x, y)).toArray(double[][]::new));
  }

  private double[] whitened(RasterTerm term, double x, double y) {
    double[] shared = new double[2 * pools.size()];
    for (int k = 0; k < pools.size(); k++) {
      PooledMeasurement pool = pools.get(k);
      double dx = x - frame.x(pool.place().lon());
      double dy = y - frame.y(pool.place().lat());
      double scale =
          kernel.variance(term) * ErrorCovariance.notTiny(term.inSpace(dx * dx + dy * dy));
      Complex_F64 since = sinceThen(kernel, term, pool);
      shared[2 * k] = scale * since.real;
      shared[2 * k + 1] = -scale * since.imaginary;
    }
    TriangularSolver_ZDRM.solveL_diagReal(factor.data, shared, pools.size());
    return shared;
  }
}
