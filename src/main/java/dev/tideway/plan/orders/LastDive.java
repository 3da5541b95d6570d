package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.DiveDrift;
import org.jspecify.annotations.Nullable;

/** What stands in for the current of a glider's last dive, when it has not reported that. */
final class LastDive {
  private static final int SAMPLES = 4;

  private LastDive() {}

  /** The mean flow at a place over the dive that has just ended there. */
  static Velocity forecastCurrent(FlowField flow, Position place, double startS, double diveS) {
    float[] here = new float[2];
    double east = 0;
    double north = 0;
    for (int k = 0; k < SAMPLES; k++) {
      flow.at(startS - diveS * (k + 0.5) / SAMPLES).sample(place.lat(), place.lon(), here);
      east += here[0];
      north += here[1];
    }
    return new Velocity(east / SAMPLES, north / SAMPLES);
  }

  /**
   * A glider that has not said what current it allows for may allow for the forecast's or, on its
   * first dive, for none. That doubt adds to its drift.
   */
  static DiveDrift driftAfter(
      Mission mission,
      OrdersRequest request,
      FlowField flow,
      Waypoint fix,
      @Nullable Velocity lastDiveCurrent) {
    DiveDrift drift = DiveDrift.of(mission, request, flow, fix);
    if (drift.sigmaM() == 0
        || lastDiveCurrent != null
        || request.steering() != Steering.CORRECTED) {
      return drift;
    }
    Velocity guess =
        forecastCurrent(flow, fix.position(), Times.seconds(fix.time()), drift.diveS());
    return new DiveDrift(Math.hypot(drift.sigmaMps(), guess.speedMps() / 2), drift.diveS());
  }
}
