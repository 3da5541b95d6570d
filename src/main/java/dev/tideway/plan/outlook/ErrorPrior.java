package dev.tideway.plan.outlook;

import dev.tideway.flow.Medium;
import dev.tideway.model.ForecastError;

/**
 * How wrong an operational forecast is, before anything is known of this one. The figures are
 * fitted to drifters and to successive runs; docs/forecast-error.md says which, and how.
 *
 * @param ratio the error's root mean square over the true flow's, at the start of a run
 * @param realShare the slope of the true flow on the forecast
 * @param dailyRevision the ratio by which a run differs from that of a day before
 * @param slow the error in the mean over a day: eddies, fronts and weather systems out of place
 * @param fast the rest of it: tides, inertial oscillations and sea breezes
 * @param lengthM the distance at which the error's correlation is down to 0.6
 * @param memoryS the time in which the slow error in one place fades to 1/e
 * @param withLead what lead time adds
 * @param pastEnd what the time since the forecast's last step adds
 */
public record ErrorPrior(
    double ratio,
    double realShare,
    double dailyRevision,
    Size slow,
    Size fast,
    double lengthM,
    double memoryS,
    Growth withLead,
    Growth pastEnd) {
  /** The standard deviation of the log of the error's size, from one trip to the next. */
  public static final double SPREAD = 0.38;

  /** The share of the slow error's variance that is wide and lasts for weeks. */
  public static final double LASTING_SHARE = 0.125;

  private static final double HOUR_S = 3600;
  private static final double DAY_S = 86_400;

  private static final ErrorPrior CURRENTS =
      new ErrorPrior(
          0.75,
          0.83,
          0.28,
          new Size(0.048, 0.56),
          new Size(0.052, 0.49),
          30_000,
          55 * HOUR_S,
          new Growth(0.7, 14 * DAY_S, 1),
          new Growth(1.3, 2.5 * DAY_S, 1));

  private static final ErrorPrior WINDS =
      new ErrorPrior(
          0.3,
          0.97,
          0.3,
          new Size(0.7, 0.16),
          new Size(0.7, 0.16),
          300_000,
          18 * HOUR_S,
          new Growth(1.14, 7.5 * DAY_S, 1.5),
          new Growth(1.3, DAY_S, 1));

  /** A model's errors span a few of its cells: no fewer than these, and no more. */
  private static final double LEAST_CELLS = 2;

  private static final double MOST_CELLS = 12;

  /** The median size of each component of an error: a floor, and a share of the flow around. */
  public record Size(double floorMps, double share) {
    public double sigmaMps(double flowMps) {
      return Math.hypot(floorMps, share * flowMps);
    }
  }

  /** A squared ratio that rises from nothing towards a limit. */
  public record Growth(double limit, double timeS, double power) {
    double after(double elapsedS) {
      return elapsedS > 0 ? -limit * Math.expm1(-Math.pow(elapsedS / timeS, power)) : 0;
    }
  }

  public static ErrorPrior of(Medium medium) {
    return medium == Medium.AIR ? WINDS : CURRENTS;
  }

  /** How much the share that is real differs from trip to trip: 0.25 for the usual current. */
  public static double shareSigma(Skill skill) {
    return skill.ratio() / 3;
  }

  /** The error's length in a forecast with cells of this size. */
  public double lengthM(double cellM) {
    return cellM > 0 && Double.isFinite(cellM)
        ? Math.max(LEAST_CELLS * cellM, Math.min(MOST_CELLS * cellM, lengthM))
        : lengthM;
  }

  /** The skill of a source of which nothing is known. */
  public Skill usualSkill() {
    return new Skill(ratio, realShare, dailyRevision);
  }

  /** A source's skill, unless its ratio is stated. The less it errs, the more of it is real. */
  public Skill orStated(Skill otherwise, ForecastError asked, String source) {
    if (asked.statedFor(source).isEmpty()) {
      return otherwise;
    }
    double statedRatio = asked.statedFor(source).getAsDouble();
    double scale = statedRatio / ratio;
    return new Skill(
        statedRatio,
        Math.max(0, 1 - (1 - realShare) * scale * scale),
        Math.min(otherwise.dailyRevision(), statedRatio));
  }
}
