package dev.tideway.fleet;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import org.jspecify.annotations.Nullable;

/** How far a vehicle can have gone between two fixes. */
final class TravelLimits {
  /** How far apart a receiver may put two fixes of one place. */
  static final double SCATTER_M = 100;

  private static final double FASTEST_CURRENT_MPS = 5;
  private static final double FASTEST_WIND_MPS = 80;

  /** A vehicle and a flow may each be this much faster than stated, and nobody is surprised. */
  private static final double LIKELY_EXCESS = 1.5;

  private static final double UNFORECAST_CURRENT_MPS = 0.2;
  private static final double UNFORECAST_WIND_MPS = 5;

  private final @Nullable Mission mission;
  private final Sea sea;

  /** With no mission the vehicle's speed is not known, and it may have gone anywhere. */
  TravelLimits(@Nullable Mission mission, Sea sea) {
    this.mission = mission;
    this.sea = sea;
  }

  static double secondsBetween(Fix from, Fix to) {
    return Times.seconds(to.time()) - Times.seconds(from.time());
  }

  /** The distance between two fixes, less what their errors can account for. */
  static double apartM(Fix a, Fix b) {
    return Math.max(0, a.position().distanceM(b.position()) - errorM(a, b));
  }

  private static double errorM(Fix a, Fix b) {
    return SCATTER_M + 2 * (a.accuracyM() + b.accuracyM());
  }

  /** Whether any flow on earth could have carried it there. */
  boolean isPossible(Fix from, Fix to) {
    if (mission == null) {
      return true;
    }
    double speedMps = 2 * mission.vehicle().topSpeedMps();
    double seconds = secondsBetween(from, to);
    double apartM = apartM(from, to);
    return apartM <= seconds * (speedMps + FASTEST_CURRENT_MPS)
        || (isInAir(mission) && apartM <= seconds * (speedMps + FASTEST_WIND_MPS));
  }

  /** Whether a flow like the forecast one could have. */
  boolean isLikely(Fix from, Fix to) {
    return isLikely(apartM(from, to), secondsBetween(from, to), from, to) && fitsItsFlow(from, to);
  }

  /** A fix that reports its flow must not leave more of the way to the vehicle than that can do. */
  private boolean fitsItsFlow(Fix from, Fix to) {
    Velocity flow = to.flow();
    if (mission == null || flow == null) {
      return true;
    }
    double seconds = secondsBetween(from, to);
    double speedMps = LIKELY_EXCESS * mission.vehicle().topSpeedMps();
    if (apartM(from, to) <= seconds * speedMps) {
      return true;
    }
    // After a missed call, the flow is that of only a part of the way.
    double unreportedMps = unforecastMps(mission) / 2;
    Position carried = from.position().moved(seconds * flow.eastMps(), seconds * flow.northMps());
    return carried.distanceM(to.position()) - errorM(from, to)
        <= seconds * (speedMps + unreportedMps);
  }

  private double unforecastMps(Mission mission) {
    return isInAir(mission) ? UNFORECAST_WIND_MPS : UNFORECAST_CURRENT_MPS;
  }

  /** Whether it may well have gone so far in a time, in the flow at two fixes. */
  boolean isLikely(double distanceM, double seconds, Fix a, Fix b) {
    if (mission == null) {
      return true;
    }
    double speedMps = LIKELY_EXCESS * mission.vehicle().topSpeedMps();
    if (distanceM <= seconds * speedMps) {
      return true; // As it nearly always is, so the forecast is seldom read here.
    }
    double flowMps = Math.max(flowMps(mission, a), flowMps(mission, b));
    return distanceM <= seconds * (speedMps + LIKELY_EXCESS * flowMps + unforecastMps(mission));
  }

  private double flowMps(Mission mission, Fix fix) {
    FlowField flow = sea.forecasts().field(mission.flow()).orElse(null);
    Velocity measured = fix.flow();
    double forecastMps =
        flow == null
            ? 0
            : ForecastReads.orElse(
                () -> flow.velocity(fix.position(), fix.time()).orElse(Velocity.ZERO).speedMps(),
                0.0);
    return Math.max(forecastMps, measured == null ? 0 : measured.speedMps());
  }

  /** A mission that names no medium is in the air unless there are currents. */
  private boolean isInAir(Mission mission) {
    Medium medium = mission.flow().medium();
    return medium == null
        ? sea.forecasts().field(new FlowQuery(Medium.WATER, 0, false, 0)).isEmpty()
        : medium == Medium.AIR;
  }
}
