package dev.tideway.flow.frames;

import dev.tideway.flow.mesh.TriangleMesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Gaussian-process regression in time (Rasmussen and Williams, 2006, algorithm 2.1), about each
 * node's own mean. All nodes share the times and the kernel, so one factorisation gives the weights
 * that turn the steps' frames into the frame at any other time. Such frames are made at a few knots
 * between steps. Those past the last step are an {@link Extrapolation}'s.
 *
 * <p>A very long series is regressed in overlapping stretches, so that the cost stays linear.
 */
final class GaussianProcess implements Timeline {
  private static final int KNOTS_PER_STEP = 4;

  /**
   * An unstructured mesh with more values than this is linear between its steps. Even a short trip
   * crosses most of its tiles, and each frame between steps is made from all steps of its tile.
   */
  private static final long MAX_MESH_VALUES = 8_000_000;

  private static final int TAIL_KNOTS = 320;
  private static final int STRETCH = 192;
  private static final int OVERLAP = 32;
  private static final int FIT_STEPS = 40;
  private static final int FIT_SERIES = 256;
  private static final int FIT_TILES = 4;

  /** The error's variance is at most this times the steps' own: a jump would make it absurd. */
  private static final double MAX_INFLATION = 9;

  private static final double NEGLIGIBLE_WEIGHT = 1e-4;

  /** What only a plan that outlasts the steps needs. */
  private final class Tail {
    final int[] recent = Extrapolation.recentSteps(stepsS);
    final Extrapolation fit =
        Extrapolation.fit(
            Arrays.stream(recent).mapToDouble(step -> stepsS[step]).toArray(),
            lat,
            sampleSeries(recent));
    final double correlationS = fit.decayS();
    final Map<Integer, Extrapolation.Weights> ofKnot = new ConcurrentHashMap<>();

    Extrapolation.Weights weights(int knot) {
      return ofKnot.computeIfAbsent(knot, unknown -> fit.at(knotsS[knot]));
    }

    double unexplained(int knot) {
      return knot == lastStepKnot ? 0 : weights(knot).unexplained();
    }
  }

  private final double[] stepsS;
  private final FrameStore steps;
  private final Tiling tiling;
  private final TimeKernel kernel;
  private final double lat;
  private final int knotsPerStep;
  private final int stretchLength;
  private final int lastStepKnot;
  private final double[] knotsS;
  private final Map<Integer, double[]> factors = new ConcurrentHashMap<>();
  private final AtomicReferenceArray<double @Nullable []> weights;
  private final FrameStore means;
  private final FrameStore variances;
  private final FrameStore frames;

  // Threads may race to make it, but they make the same.
  private volatile @Nullable Tail tail;

  GaussianProcess(Series series, StepFrames source, FrameBudget budget) {
    stepsS = series.timesS();
    steps = source.filled();
    tiling = source.tiling();
    double[] fitTimesS = Arrays.copyOf(stepsS, Math.min(FIT_STEPS, stepsS.length));
    lat = series.mesh().bounds().centre().lat();
    kernel =
        TimeKernel.fit(
            fitTimesS,
            series.stepS(),
            lat,
            sampleSeries(IntStream.range(0, fitTimesS.length).toArray()));
    stretchLength = Math.min(STRETCH, stepsS.length);
    long values = (long) series.mesh().nx() * series.mesh().ny() * stepsS.length;
    knotsPerStep =
        series.mesh() instanceof TriangleMesh && values > MAX_MESH_VALUES ? 1 : KNOTS_PER_STEP;
    lastStepKnot = knotsPerStep * (stepsS.length - 1);
    knotsS = IntStream.rangeClosed(0, lastStepKnot + TAIL_KNOTS).mapToDouble(this::timeS).toArray();
    weights = new AtomicReferenceArray<>(lastStepKnot);
    means = new FrameStore(tiling, stepsS.length, budget, this::mean);
    variances = new FrameStore(tiling, 1, budget, (tile, only) -> variances(tile));
    frames = new FrameStore(tiling, knotsS.length, budget, this::predict);
  }

  private double timeS(int knot) {
    if (knot >= lastStepKnot) {
      // Close together at first, where the tide is still strong.
      double progress = (double) (knot - lastStepKnot) / TAIL_KNOTS;
      return stepsS[stepsS.length - 1] + Extrapolation.REACH_S * progress * (1 + 3 * progress) / 4;
    }
    int step = knot / knotsPerStep;
    double share = (double) (knot % knotsPerStep) / knotsPerStep;
    return stepsS[step] + share * (stepsS[step + 1] - stepsS[step]);
  }

  /** Series to fit the kernel to, from the tiles nearest the middle whose flow changes. */
  private List<double[]> sampleSeries(int[] at) {
    List<double[]> series = new ArrayList<>();
    int[] tiles =
        IntStream.range(0, tiling.count())
            .boxed()
            .sorted(Comparator.comparingInt(this::tilesFromMiddle))
            .mapToInt(tile -> tile)
            .toArray();
    for (int k = 0, withWater = 0; k < tiles.length && withWater < FIT_TILES; k++) {
      withWater += addSeries(tiles[k], at, series) ? 1 : 0;
    }
    return series;
  }

  private int tilesFromMiddle(int tile) {
    return Math.max(
        Math.abs(2 * (tile % tiling.tilesX()) + 1 - tiling.tilesX()),
        Math.abs(2 * (tile / tiling.tilesX()) + 1 - tiling.tilesY()));
  }

  private boolean addSeries(int tile, int[] ofSteps, List<double[]> series) {
    float[] first = steps.get(tile, ofSteps[0]);
    int[] wet =
        IntStream.range(0, first.length).filter(k -> Tiling.hasValue(first, k & ~1)).toArray();
    if (wet.length == 0) {
      return false;
    }
    float[][] all = framesOf(tile, ofSteps);
    // An odd stride takes both components.
    for (int k = 0; k < wet.length; k += (wet.length * FIT_TILES / FIT_SERIES) | 1) {
      int at = wet[k];
      double[] values = Arrays.stream(all).mapToDouble(frame -> frame[at]).toArray();
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      if (range.getMax() > range.getMin()) {
        series.add(Arrays.stream(values).map(value -> value - range.getAverage()).toArray());
      }
    }
    return true;
  }

  private float[][] framesOf(int tile, int[] ofSteps) {
    return Arrays.stream(ofSteps).mapToObj(step -> steps.get(tile, step)).toArray(float[][]::new);
  }

  private Tail tail() {
    Tail known = tail;
    if (known == null) {
      known = new Tail();
      tail = known;
    }
    return known;
  }

  /** The first step of the stretch that predicts a knot. */
  private int stretchOf(int knot) {
    int core = STRETCH - 2 * OVERLAP;
    int latest = stepsS.length - stretchLength;
    int start = knot / knotsPerStep / core * core - OVERLAP;
    return Math.max(0, Math.min(latest, start));
  }

  private double[] factor(int first) {
    return factors.computeIfAbsent(
        first, k -> kernel.factor(Arrays.copyOfRange(stepsS, k, k + stretchLength)));
  }

  private double[] weightsOf(int knot) {
    double[] known = weights.get(knot);
    if (known != null) {
      return known;
    }
    int first = stretchOf(knot);
    double[] factor = factor(first);
    double[] solved = new double[stretchLength];
    Arrays.setAll(solved, k -> kernel.correlation(knotsS[knot] - stepsS[first + k]));
    TriangularSolver_DDRM.solveL(factor, solved, stretchLength);
    TriangularSolver_DDRM.solveTranL(factor, solved, stretchLength);
    weights.set(knot, solved);
    return solved;
  }

  private float[] predict(int tile, int knot) {
    if (knot > lastStepKnot) {
      // The weights add up to one, so any frame serves as the origin.
      int[] recent = tail().recent;
      float[] last = steps.get(tile, stepsS.length - 1);
      return sum(tile, last, tail().weights(knot).ofSteps(), k -> recent[k]);
    }
    if (knot % knotsPerStep == 0) {
      return steps.get(tile, knot / knotsPerStep);
    }
    int first = stretchOf(knot);
    return sum(tile, means.get(tile, first), weightsOf(knot), k -> first + k);
  }

  private float[] sum(int tile, float[] origin, double[] ofSteps, IntUnaryOperator step) {
    float[] frame = origin.clone();
    for (int k = 0; k < ofSteps.length; k++) {
      if (Math.abs(ofSteps[k]) > NEGLIGIBLE_WEIGHT) {
        addAnomaly(frame, (float) ofSteps[k], steps.get(tile, step.applyAsInt(k)), origin);
      }
    }
    return frame;
  }

  private static void addAnomaly(float[] sum, float weight, float[] step, float[] mean) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += weight * (step[k] - mean[k]);
    }
  }

  /** Summed as differences from the first step, so that a steady flow is its own mean exactly. */
  private float[] mean(int tile, int first) {
    float[] origin = steps.get(tile, first);
    float[] mean = origin.clone();
    for (int k = 1; k < stretchLength; k++) {
      addAnomaly(mean, 1f / stretchLength, steps.get(tile, first + k), origin);
    }
    return mean;
  }

  /** For each node, in place of its two components: the drift's variance, and the error's most. */
  private float[] variances(int tile) {
    float[][] all = framesOf(tile, tail().recent);
    float[] both = new float[all[0].length];
    double[] series = new double[all.length];
    for (int k = 0; k < both.length; k++) {
      int at = k;
      Arrays.setAll(series, step -> all[step][at]);
      double plain = plainVariance(series);
      if (plain > 0) {
        both[at & ~1] += (float) (tail().fit.variance(series) / 2);
        both[at | 1] += (float) (MAX_INFLATION * plain / 2);
      }
    }
    return both;
  }

  private static double plainVariance(double[] values) {
    double sum = 0;
    double squares = 0;
    for (double value : values) {
      sum += value - values[0];
      squares += (value - values[0]) * (value - values[0]);
    }
    return (squares - sum * sum / values.length) / (values.length - 1);
  }

  @Override
  public double[] knotsS() {
    return knotsS;
  }

  @Override
  public FrameStore frames() {
    return frames;
  }

  /** Zero up to the last step, where the forecast is taken at its word. */
  @Override
  public double errorSigmaMps(int i, int j, double timeS) {
    if (timeS <= knotsS[lastStepKnot]) {
      return 0;
    }
    int knot = Math.min(Timeline.floor(knotsS, timeS), knotsS.length - 2);
    double share = Math.min(1, (timeS - knotsS[knot]) / (knotsS[knot + 1] - knotsS[knot]));
    double unexplained =
        (1 - share) * tail().unexplained(knot) + share * tail().unexplained(knot + 1);
    float[] variance = variances.get(tiling.tile(i, j), 0);
    int at = Tiling.offset(i, j);
    return Math.sqrt(Math.min(unexplained * variance[at], variance[at + 1]));
  }

  @Override
  public double errorCorrelationS() {
    return tail().correlationS;
  }
}
