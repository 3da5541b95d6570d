package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import java.util.Optional;

/** What a forecast says that a measurement should have been. */
final class ForecastMean {
  private static final double PROBE_S = 1800;
  private static final int MAX_PROBES = 12;

  /** Fixes dated further than this from a forecast's times say nothing about it. */
  private static final double OVERRUN_S = 3 * 86_400;

  private ForecastMean() {}

  /** The mean at a pool's place, over its span. */
  static Optional<Velocity> at(PooledMeasurement pool, FlowField forecast) {
    double halfS = pool.spanS() / 2;
    return along(forecast, pool.place(), pool.place(), pool.timeS() - halfS, pool.timeS() + halfS);
  }

  /** The mean over the open parts of a straight leg; empty where the forecast does not reach. */
  static Optional<Velocity> along(FlowField forecast, Waypoint from, Waypoint to) {
    return along(
        forecast,
        from.position(),
        to.position(),
        Times.seconds(from.time()),
        Times.seconds(to.time()));
  }

  static Optional<Velocity> along(
      FlowField forecast, Position from, Position to, double fromS, double toS) {
    int probes = (int) Math.max(1, Math.min(MAX_PROBES, Math.ceil((toS - fromS) / PROBE_S)));
    float[] flow = new float[2];
    double east = 0;
    double north = 0;
    int open = 0;
    for (int k = 0; k < probes; k++) {
      double share = (k + 0.5) / probes;
      Position place = from.towards(to, share);
      double timeS = fromS + share * (toS - fromS);
      if (covers(forecast, place.lat(), place.lon(), timeS)) {
        forecast.at(timeS).sample(place.lat(), place.lon(), flow);
        east += flow[0];
        north += flow[1];
        open++;
      }
    }
    return 2 * open > probes
        ? Optional.of(new Velocity(east / open, north / open))
        : Optional.empty();
  }

  private static boolean covers(FlowField forecast, double lat, double lon, double timeS) {
    return forecast.terrain(lat, lon) == Terrain.OPEN
        && timeS >= forecast.startS(lat, lon) - OVERRUN_S
        && timeS <= forecast.endS(lat, lon) + OVERRUN_S;
  }
}
