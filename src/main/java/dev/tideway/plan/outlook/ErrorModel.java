package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Provenance;
import dev.tideway.geo.Position;
import dev.tideway.model.ForecastError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the true flow may differ from a field that is planned in.
 *
 * @param forecast the field before any correction
 * @param measured what fixes nearby have shown, by which the field is already corrected; null if
 *     there are none
 */
public record ErrorModel(
    FlowField forecast, ErrorPrior prior, Skill skill, @Nullable Measured measured) {

  /** What is left to know of an error that has been measured. Scales are of the prior's sizes. */
  public interface Measured {
    double slowScale();

    double fastScale();

    /** The standard deviation of the log of those scales. */
    double spread();

    /** The standard deviation of the share of the forecast that is real. */
    double shareSigma();

    /** The share of the slow error's variance that the measurements leave open. */
    double unexplained(Position place, double timeS);
  }

  /** The median standard deviation of each component of the error's two parts. */
  public record Sigma(double slowMps, double fastMps) {}

  /** The model for a vehicle at a place: the field's own, or else the prior's. */
  public static ErrorModel of(FlowField flow, ForecastError asked, Position place) {
    if (flow instanceof AssessedFlow assessed) {
      return assessed.errorModel();
    }
    Provenance from = flow.provenance(place.lat(), place.lon());
    ErrorPrior prior = ErrorPrior.of(from.medium());
    return new ErrorModel(
        flow, prior, prior.orStated(prior.usualSkill(), asked, from.source()), null);
  }

  /** What the field is multiplied by to give the flow that is to be expected. */
  double realShare() {
    return measured == null ? skill.realShare() : 1;
  }

  double shareSigma() {
    return measured == null ? ErrorPrior.shareSigma(skill) : measured.shareSigma();
  }

  double spread() {
    return measured == null ? ErrorPrior.SPREAD : measured.spread();
  }

  /** How each member of the forecast differs from it; none unless it is an ensemble. */
  List<FlowField> departures(Position place) {
    return forecast.provenance(place.lat(), place.lon()).departures();
  }

  /** How much of a member's departure to believe. Measurements overrule those near them. */
  double departureShare(Position place, double timeS) {
    return measured == null ? 1 : Math.sqrt(measured.unexplained(place, timeS));
  }

  public double lengthM(Position place) {
    return prior.lengthM(forecast.resolutionM(place.lat(), place.lon()));
  }

  /** The error at a place and time, as it is known at {@code nowS}. */
  public Sigma at(Position place, double timeS, double nowS) {
    FlowStrength flow = FlowStrength.around(forecast, place, timeS, lengthM(place));
    double scale = skill.ratio() / prior.ratio();
    double slowMps = prior.slow().sigmaMps(flow.slowMps());
    double fastMps = prior.fast().sigmaMps(flow.fastMps());
    if (measured == null) {
      slowMps *= scale;
      fastMps *= scale;
    } else {
      slowMps *= measured.slowScale() * Math.sqrt(measured.unexplained(place, timeS));
      fastMps *= measured.fastScale();
    }
    // A ratio is of speeds, and so counts both components.
    double grown = Math.sqrt(growth(place, timeS, nowS) / 2);
    double extrapolatedMps = forecast.errorSigmaMps(place.lat(), place.lon(), timeS);
    return new Sigma(
        Math.hypot(slowMps, grown * flow.slowMps()),
        Math.hypot(fastMps, Math.max(extrapolatedMps, grown * flow.fastMps())));
  }

  /** The squared ratio that time adds. Measurements already show what it has added until now. */
  private double growth(Position place, double timeS, double nowS) {
    double issuedS = forecast.provenance(place.lat(), place.lon()).issuedS();
    double fromS = Double.isNaN(issuedS) ? nowS : issuedS;
    double endS = forecast.endS(place.lat(), place.lon());
    double lead = prior.withLead().after(Math.min(timeS, endS) - fromS);
    if (measured != null) {
      lead -= prior.withLead().after(Math.min(nowS, endS) - fromS);
      endS = Math.max(endS, nowS);
    }
    double pace = skill.dailyRevision() / prior.dailyRevision();
    double grown = pace * pace * Math.max(0, lead) + prior.pastEnd().after(timeS - endS);
    return Math.min(grown, prior.pastEnd().limit());
  }
}
