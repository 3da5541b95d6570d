package dev.tideway.learn;

import dev.tideway.Internal;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.Skill;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How one source's forecasts of one medium have fared: against what vehicles measured, and against
 * its own later runs. Old evidence fades, since models and seasons change.
 */
@Internal
public record SourceRecord(String source, Medium medium, Sums fixes, Sums runs) {
  private static final double MEMORY_S = 30 * 86_400;

  /** What the prior is worth, in independent measurements and in runs. */
  private static final double PRIOR_SAMPLES = 4;

  private static final double PRIOR_RUNS = 2;

  /** A skill moves in steps, so that a fleet does not fit and plan again for every fix. */
  private static final double LOG_STEP = 0.1;

  private static final double SHARE_STEP = 0.04;

  /**
   * Weighted sums over pairs of a forecast and the better value that came later.
   *
   * @param samples how many independent pairs they are worth
   * @param latestS the time of the newest
   */
  public record Sums(
      double samples,
      double latestS,
      double errorSquares,
      double trueSquares,
      double forecastSquares,
      double products) {
    static final Sums NONE = new Sums(0, 0, 0, 0, 0, 0);

    Sums plus(Sums more) {
      double kept = samples == 0 ? 0 : Math.exp(-Math.abs(more.latestS - latestS) / MEMORY_S);
      // The same hours seen by many vehicles fade nothing, whatever the order of their fixes.
      kept = more.latestS < latestS && latestS - more.latestS < MEMORY_S ? 1 : kept;
      return new Sums(
          kept * samples + more.samples,
          kept == 1 ? latestS : more.latestS,
          kept * errorSquares + more.errorSquares,
          kept * trueSquares + more.trueSquares,
          kept * forecastSquares + more.forecastSquares,
          kept * products + more.products);
    }

    /** The squared ratio. Beyond 2, a forecast is no worse for a vehicle than a random one. */
    private double squaredRatio() {
      return trueSquares > 0 ? Math.max(0, Math.min(2, errorSquares / trueSquares)) : 0;
    }

    private void write(DataOutput out) throws IOException {
      StoredForm.writeNumbers(
          out, samples, latestS, errorSquares, trueSquares, forecastSquares, products);
    }

    private static Sums read(DataInput in) throws IOException {
      return new Sums(
          StoredForm.readNumber(in),
          StoredForm.readNumber(in),
          StoredForm.readNumber(in),
          StoredForm.readNumber(in),
          StoredForm.readNumber(in),
          StoredForm.readNumber(in));
    }
  }

  static SourceRecord blank(String source, Medium medium) {
    return new SourceRecord(source, medium, Sums.NONE, Sums.NONE);
  }

  /** The time in which a vehicle meets one independent error. */
  private double sampleS() {
    return ErrorPrior.of(medium).memoryS() / 2;
  }

  /** About how long the fleet has watched it, less what has faded. */
  public double measuredS() {
    return fixes.samples() * sampleS();
  }

  /**
   * With a measurement of what it had forecast. Vehicles that are out together may all be in one
   * eddy, so evidence grows with the time that they cover and not with their number.
   */
  SourceRecord measured(Measurement measurement, Velocity forecast) {
    ErrorPrior prior = ErrorPrior.of(medium);
    Velocity met = measurement.velocity();
    double endS = Times.seconds(measurement.to().time());
    double weight = Math.min(1, measurement.durationS() / sampleS());
    double sinceS = endS - fixes.latestS();
    double newS = fixes.samples() == 0 || sinceS < -MEMORY_S ? sampleS() : Math.max(0, sinceS);
    double noise = 2 * measurement.sigmaMps() * measurement.sigmaMps();
    // In slack water nothing is learned of ratios, and the prior's stand.
    double slack = prior.slow().floorMps() * prior.slow().floorMps();
    Velocity error = met.minus(forecast);
    Sums one =
        new Sums(
            Math.min(weight, newS / sampleS()),
            endS,
            weight * (dot(error, error) - noise + prior.ratio() * prior.ratio() * slack),
            weight * (dot(met, met) + slack),
            weight * (dot(forecast, forecast) + slack),
            weight * (dot(met, forecast) + prior.realShare() * slack));
    return new SourceRecord(source, medium, fixes.plus(one), runs);
  }

  private static double dot(Velocity a, Velocity b) {
    return a.eastMps() * b.eastMps() + a.northMps() * b.northMps();
  }

  SourceRecord revised(Sums revision) {
    return new SourceRecord(source, medium, fixes, runs.plus(revision));
  }

  /** The prior's skill, moved towards the record by as much as that is worth. */
  public Skill skill() {
    ErrorPrior prior = ErrorPrior.of(medium);
    double revision = blended(prior.dailyRevision(), PRIOR_RUNS, runs);
    // Of two runs that differ, at least one is wrong.
    double ratio = Math.max(blended(prior.ratio(), PRIOR_SAMPLES, fixes), revision / Math.sqrt(2));
    double slope = fixes.forecastSquares() > 0 ? fixes.products() / fixes.forecastSquares() : 0;
    double moved =
        (Math.max(0, Math.min(1.5, slope)) - prior.realShare())
            * fixes.samples()
            / (PRIOR_SAMPLES + fixes.samples());
    return new Skill(
        stepped(ratio, prior.ratio()),
        Math.max(0, prior.realShare() + SHARE_STEP * Math.rint(moved / SHARE_STEP)),
        stepped(revision, prior.dailyRevision()));
  }

  private static double blended(double usual, double worth, Sums sums) {
    return Math.sqrt(
        (worth * usual * usual + sums.samples() * sums.squaredRatio()) / (worth + sums.samples()));
  }

  private static double stepped(double ratio, double usual) {
    return usual * Math.exp(LOG_STEP * Math.rint(Math.log(ratio / usual) / LOG_STEP));
  }

  void write(DataOutput out) throws IOException {
    out.writeUTF(source);
    out.writeBoolean(medium == Medium.AIR);
    fixes.write(out);
    runs.write(out);
  }

  static SourceRecord read(DataInput in) throws IOException {
    return new SourceRecord(
        in.readUTF(), in.readBoolean() ? Medium.AIR : Medium.WATER, Sums.read(in), Sums.read(in));
  }
}
