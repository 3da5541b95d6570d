package dev.tideway.learn;

import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.DriftFilter.Drift;
import dev.tideway.model.Mission;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one leg says.
 *
 * @param fromForecast how far it departs from the forecast
 * @param throughMedium how far the vehicle's motion departs from its report, where a flow sensor
 *     shows that
 */
record LegResidual(Measurement measurement, Drift fromForecast, @Nullable Drift throughMedium) {
  private static final double FIX_SIGMA_M = 5;

  /** No report is taken to be better than this share of the vehicle's speed, whatever it claims. */
  private static final double LEAST_NOISE = 0.005;

  /** A reported flow that closes the reckoning to this share of the speed was derived from it. */
  private static final double CLOSURE = 0.015;

  /** Empty if the leg reports neither flow nor motion. */
  static Optional<LegResidual> of(
      TrackLeg leg, Velocity forecast, FlowQuery felt, Mission mission, double speedFactor) {
    Velocity flow = leg.flow();
    Velocity motion = leg.motion();
    double sigmaMps = noiseMps(mission.uncertainty().sigmaMps(), leg, mission);
    Drift throughMedium = null;
    if (motion != null) {
      Velocity reckoned = leg.ground().minus(motion);
      if (flow == null || reckoned.minus(flow).speedMps() < CLOSURE * motion.speedMps()) {
        Velocity met =
            leg.ground().minus(PooledMeasurement.mix(Velocity.ZERO, motion, speedFactor));
        return Optional.of(
            new LegResidual(
                new Measurement(felt, leg.from(), leg.to(), met, sigmaMps),
                new Drift(reckoned.minus(forecast), motion, true, sigmaMps),
                null));
      }
      throughMedium = new Drift(reckoned.minus(flow), motion, false, sigmaMps);
    }
    if (flow == null) {
      return Optional.empty();
    }
    return Optional.of(
        new LegResidual(
            new Measurement(felt, leg.from(), leg.to(), flow, sigmaMps),
            new Drift(flow.minus(forecast), Velocity.ZERO, true, sigmaMps),
            throughMedium));
  }

  /**
   * The noise of a leg's mean. A leg shorter than the noise's correlation time counts for its share
   * of one draw, so that reporting more often does not pass for knowing more.
   */
  private static double noiseMps(double sigmaMps, TrackLeg leg, Mission mission) {
    double durationS = leg.durationS();
    double averaged = sigmaMps * Math.sqrt(mission.uncertainty().correlationS() / durationS);
    double leastMps = Math.max(1e-3, LEAST_NOISE * mission.vehicle().topSpeedMps());
    return Math.max(leastMps, Math.hypot(averaged, Math.sqrt(2) * FIX_SIGMA_M / durationS));
  }
}
