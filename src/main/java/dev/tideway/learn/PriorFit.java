package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.CovarianceSearch.Candidate;
import dev.tideway.learn.ErrorRegression.Solved;
import dev.tideway.plan.outlook.ErrorModel;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.FlowStrength;
import dev.tideway.plan.outlook.Skill;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A region's pools under the {@link ErrorPrior}, for missions that expect the forecast to be wrong.
 *
 * <p>The true flow is a share of the forecast plus an error. Where {@link CovarianceSearch} takes a
 * forecast to be right until the pools show otherwise, this takes it to be as wrong as its source
 * usually is, and lets the pools shift the share and the error's size from there.
 */
final class PriorFit implements ErrorModel.Measured {
  /** The sizes tried, as multiples of the source's usual ones. */
  private static final double[] SLOW_SCALES = {0.12, 0.2, 0.33, 0.55, 0.8, 1.15, 1.7, 3};

  private static final double[] FAST_SCALES = {0.15, 0.45, 1.2};

  /** A forecast that is merely early or late has errors that pass this much sooner. */
  private static final double PASSING_MEMORY = 0.2;

  private static final double PASSING_ODDS = 1 / 3.0;

  /** A lasting error of this share of a passing one's size delays a trip of days as much. */
  private static final double PASSING_EFFECT = 0.7;

  /** The widths of the priors: of the slow scale's log, and of the fast one's about it. */
  private static final double SLOW_WIDTH = 0.45;

  private static final double FAST_WIDTH = 0.7;

  /** However well it is measured here, the error's size may be another further on. */
  private static final double LEAST_SPREAD = 0.2;

  /** The share of the fast error that has no rhythm, and so is noise to the fit. */
  private static final double IRREGULAR = 0.2;

  private static final int STRENGTH_PROBES = 4;

  private record Tried(Solved solved, double logSlow, double logFast, double logWeight) {}

  private final ErrorPrior prior;
  private final double sourceScale;
  private final double slowMps;
  private final double fastMps;
  private final double realShare;
  private final double shareSigma;
  private final CorrectionRaster raster;
  private final double slowScale;
  private final double fastScale;
  private final double spread;

  PriorFit(List<PooledMeasurement> pools, FlowField forecast, ErrorPrior prior, Skill skill) {
    this.prior = prior;
    sourceScale = skill.ratio() / prior.ratio();
    FlowStrength flow = strength(pools, forecast);
    slowMps = sourceScale * prior.slow().sigmaMps(flow.slowMps());
    fastMps = sourceScale * prior.fast().sigmaMps(flow.fastMps());
    List<Velocity> forecasts =
        pools.stream().map(pool -> ForecastMean.at(pool, forecast).orElse(Velocity.ZERO)).toList();

    ErrorRegression first = regression(pools, forecasts, skill.realShare());
    Solved rough = roughFit(first);
    // Generalised least squares, drawn towards the source's share.
    double[] pattern = pattern(forecasts);
    double precision = first.precision(rough, pattern) + Math.pow(ErrorPrior.shareSigma(skill), -2);
    double share = skill.realShare() + ErrorRegression.dot(pattern, rough.weights()) / precision;
    realShare = Math.max(0, Math.min(1.5, share));
    shareSigma = 1 / Math.sqrt(precision);

    ErrorRegression second = regression(pools, forecasts, realShare);
    List<Tried> tried = new ArrayList<>();
    for (double slow : SLOW_SCALES) {
      for (double fast : FAST_SCALES) {
        tried.add(weigh(second, slow, fast, false, rough.kernel().rhythm()));
        tried.add(weigh(second, slow, fast, true, rough.kernel().rhythm()));
      }
    }
    double most = tried.stream().mapToDouble(Tried::logWeight).max().orElseThrow();
    double total = tried.stream().mapToDouble(one -> Math.exp(one.logWeight() - most)).sum();
    ToDoubleFunction<Tried> chance = one -> Math.exp(one.logWeight() - most) / total;
    List<Candidate> candidates =
        tried.stream().map(one -> new Candidate(one.solved(), chance.applyAsDouble(one))).toList();
    raster = new CorrectionRaster(new ErrorPosterior(second, candidates));
    double logSlow = mean(tried, chance, Tried::logSlow);
    double variance = mean(tried, chance, one -> Math.pow(one.logSlow() - logSlow, 2));
    slowScale = sourceScale * Math.exp(logSlow);
    fastScale = sourceScale * Math.exp(mean(tried, chance, Tried::logFast));
    spread = Math.sqrt(variance + LEAST_SPREAD * LEAST_SPREAD);
  }

  private static double mean(
      List<Tried> tried, ToDoubleFunction<Tried> chance, ToDoubleFunction<Tried> value) {
    return tried.stream().mapToDouble(t -> chance.applyAsDouble(t) * value.applyAsDouble(t)).sum();
  }

  private FlowStrength strength(List<PooledMeasurement> pools, FlowField forecast) {
    int probes = Math.min(STRENGTH_PROBES, pools.size());
    double slow = 0;
    double fast = 0;
    for (int k = 0; k < probes; k++) {
      PooledMeasurement pool = pools.get((2 * k + 1) * pools.size() / (2 * probes));
      FlowStrength here =
          FlowStrength.around(forecast, pool.place(), pool.timeS(), prior.lengthM(pool.cellM()));
      slow += here.slowMps() * here.slowMps() / probes;
      fast += here.fastMps() * here.fastMps() / probes;
    }
    return new FlowStrength(Math.sqrt(slow), Math.sqrt(fast));
  }

  /** The pools' errors against a share of the forecast, on a map in the prior's lengths. */
  private ErrorRegression regression(
      List<PooledMeasurement> pools, List<Velocity> forecasts, double share) {
    double irregular = Math.pow(IRREGULAR * fastMps, 2);
    List<PooledMeasurement> residuals =
        IntStream.range(0, pools.size())
            .mapToObj(
                k ->
                    pools
                        .get(k)
                        .shifted(
                            PooledMeasurement.mix(Velocity.ZERO, forecasts.get(k), share - 1),
                            irregular)
                        .withLength(prior.lengthM(pools.get(k).cellM())))
            .toList();
    return new ErrorRegression(residuals, new RegionProjection(residuals));
  }

  /** The likeliest of a few sizes at each rhythm. */
  private Solved roughFit(ErrorRegression regression) {
    List<Tried> tried = new ArrayList<>();
    for (ErrorPeriod rhythm : ErrorPeriod.allAt(regression.frame().centreLat())) {
      for (double scale : FAST_SCALES) {
        tried.add(weigh(regression, scale, scale, false, rhythm));
      }
    }
    return Collections.max(tried, Comparator.comparingDouble(Tried::logWeight)).solved();
  }

  /** As a complex vector. */
  private static double[] pattern(List<Velocity> forecasts) {
    double[] pattern = new double[2 * forecasts.size()];
    for (int k = 0; k < forecasts.size(); k++) {
      pattern[2 * k] = forecasts.get(k).eastMps();
      pattern[2 * k + 1] = forecasts.get(k).northMps();
    }
    return pattern;
  }

  private Tried weigh(
      ErrorRegression regression, double slow, double fast, boolean passing, ErrorPeriod rhythm) {
    double slowVariance = Math.pow(slow * slowMps, 2);
    Solved solved =
        regression.solve(
            new ErrorCovariance(
                ErrorPrior.LASTING_SHARE * slowVariance,
                (1 - ErrorPrior.LASTING_SHARE) * slowVariance,
                prior.memoryS() * (passing ? PASSING_MEMORY : 1),
                Math.pow(fast * fastMps, 2),
                rhythm));
    double logPrior =
        logStudent(Math.log(slow) / SLOW_WIDTH)
            + logStudent(Math.log(fast / slow) / FAST_WIDTH)
            + (passing ? Math.log(PASSING_ODDS) : 0);
    return new Tried(
        solved,
        Math.log(slow * (passing ? PASSING_EFFECT : 1)),
        Math.log(fast),
        solved.logEvidence() + logPrior);
  }

  /** With three degrees of freedom: a forecast may be far better or worse than is usual. */
  private static double logStudent(double deviations) {
    return -2 * Math.log1p(deviations * deviations / 3);
  }

  /** What the forecast is multiplied by, before the raster is added. */
  double realShare() {
    return realShare;
  }

  CorrectionRaster raster() {
    return raster;
  }

  @Override
  public double slowScale() {
    return slowScale;
  }

  @Override
  public double fastScale() {
    return fastScale;
  }

  @Override
  public double shareSigma() {
    return shareSigma;
  }

  @Override
  public double spread() {
    return spread;
  }

  @Override
  public double unexplained(Position place, double timeS) {
    return raster.slowShareLeft(place.lat(), place.lon(), timeS);
  }
}
