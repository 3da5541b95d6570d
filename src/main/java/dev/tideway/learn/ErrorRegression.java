package dev.tideway.learn;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.decompose.TriangularSolver_ZDRM;
import org.ejml.dense.row.factory.DecompositionFactory_ZDRM;

/**
 * Gaussian-process regression on a region's pools under any {@link ErrorCovariance}, by Cholesky
 * factorisation. Complex vectors are arrays of real and imaginary parts in turn, as in EJML.
 */
final class ErrorRegression {
  /** The share of the prior variance that a pool, being a mean and not a point, cannot pin down. */
  static final double NUGGET = 0.002;

  /**
   * The answer under one kernel.
   *
   * @param factor the lower Cholesky factor of the pools' covariance, noise included
   * @param weights the inverse of that covariance times the pools' errors
   * @param logEvidence the log of the marginal likelihood, less a constant
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Solved(ErrorCovariance kernel, ZMatrixRMaj factor, double[] weights, double logEvidence) {}

  private final List<PooledMeasurement> pools;
  private final RegionProjection frame;
  private final int count;
  private final double[] x;
  private final double[] y;

  // A term's correlations, which are the costly part, serve every kernel that has the term.
  private final Map<RasterTerm, double[]> inSpace = new EnumMap<>(RasterTerm.class);
  private final Map<Object, double[]> correlations = new HashMap<>();

  ErrorRegression(List<PooledMeasurement> pools, RegionProjection frame) {
    this.pools = pools;
    this.frame = frame;
    count = pools.size();
    x = pools.stream().mapToDouble(pool -> frame.x(pool.place().lon())).toArray();
    y = pools.stream().mapToDouble(pool -> frame.y(pool.place().lat())).toArray();
  }

  List<PooledMeasurement> pools() {
    return pools;
  }

  RegionProjection frame() {
    return frame;
  }

  Solved solve(ErrorCovariance kernel) {
    ZMatrixRMaj factor = covariance(kernel);
    // The factor overwrites the matrix, whose noise keeps it positive definite.
    if (!DecompositionFactory_ZDRM.chol(count, true).decompose(factor)) {
      throw new IllegalArgumentException("the measurements' covariance is not positive definite");
    }
    double[] weights = new double[2 * count];
    for (int k = 0; k < count; k++) {
      weights[2 * k] = pools.get(k).error().eastMps();
      weights[2 * k + 1] = pools.get(k).error().northMps();
    }
    TriangularSolver_ZDRM.solveL_diagReal(factor.data, weights, count);
    double logEvidence = -dot(weights, weights) / 2;
    for (int k = 0; k < count; k++) {
      logEvidence -= 2 * Math.log(factor.getReal(k, k));
    }
    TriangularSolver_ZDRM.solveConjTranL_diagReal(factor.data, weights, count);
    return new Solved(kernel, factor, weights, logEvidence);
  }

  /** A pattern of errors times the inverse of the pools' covariance, times itself. */
  double precision(Solved under, double[] pattern) {
    double[] whitened = pattern.clone();
    TriangularSolver_ZDRM.solveL_diagReal(under.factor().data, whitened, count);
    return dot(whitened, whitened);
  }

  /** The real part of the inner product of two complex vectors. */
  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  private ZMatrixRMaj covariance(ErrorCovariance kernel) {
    ZMatrixRMaj matrix = new ZMatrixRMaj(count, count);
    add(matrix.data, kernel, RasterTerm.BIAS, RasterTerm.BIAS);
    add(matrix.data, kernel, RasterTerm.LOCAL, kernel.localMemoryS());
    add(matrix.data, kernel, RasterTerm.SWING, kernel.rhythm());
    for (int k = 0; k < count; k++) {
      matrix.data[2 * k * (count + 1)] += 1 / pools.get(k).weight() + NUGGET * kernel.variance();
    }
    return matrix;
  }

  private void add(double[] matrix, ErrorCovariance kernel, RasterTerm term, Object shape) {
    double variance = kernel.variance(term);
    if (variance > 0) {
      double[] correlation = correlations.computeIfAbsent(shape, key -> correlations(kernel, term));
      for (int k = 0; k < matrix.length; k++) {
        matrix[k] += variance * correlation[k];
      }
    }
  }

  private double[] correlations(ErrorCovariance kernel, RasterTerm term) {
    double[] space = inSpace.computeIfAbsent(term, this::inSpace);
    ZMatrixRMaj matrix = new ZMatrixRMaj(count, count);
    for (int a = 0; a < count; a++) {
      PooledMeasurement row = pools.get(a);
      double own = kernel.inTime(term, 0, row.spanS()).real;
      for (int b = 0; b <= a; b++) {
        PooledMeasurement column = pools.get(b);
        Complex_F64 time = kernel.inTime(term, row.timeS() - column.timeS(), column.spanS());
        double scale = own * space[a * count + b];
        matrix.set(a, b, scale * time.real, scale * time.imaginary);
        matrix.set(b, a, scale * time.real, -scale * time.imaginary);
      }
    }
    return matrix.data;
  }

  private double[] inSpace(RasterTerm term) {
    double[] space = new double[count * count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b <= a; b++) {
        double value = term.inSpace((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]));
        space[a * count + b] = value < 1e-30 ? 0 : value;
      }
    }
    return space;
  }
}
