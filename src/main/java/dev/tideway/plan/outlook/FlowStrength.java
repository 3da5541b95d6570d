package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import java.util.List;
import java.util.stream.Stream;

/**
 * The root mean square speed of a forecast round a place and time. An eddy that is misplaced errs
 * where the forecast has slack water too, so the error goes by this and not by the flow on the
 * spot.
 *
 * @param slowMps of the mean over a lunar day
 * @param fastMps of what is left, which is mostly tide
 */
public record FlowStrength(double slowMps, double fastMps) {
  /** Six samples over a lunar day cancel the diurnal and the semidiurnal tide. */
  private static final int TIMES = 6;

  private static final double LUNAR_DAY_S = 89_428;

  /** Samples a place and four others half a length from it, within the forecast's times. */
  public static FlowStrength around(
      FlowField forecast, Position place, double timeS, double lengthM) {
    double apartM = lengthM / 2;
    List<Position> places =
        Stream.concat(
                Stream.of(place),
                Stream.of(
                        place.moved(apartM, 0),
                        place.moved(-apartM, 0),
                        place.moved(0, apartM),
                        place.moved(0, -apartM))
                    .filter(p -> forecast.terrain(p.lat(), p.lon()) == Terrain.OPEN))
            .toList();
    double stepS = LUNAR_DAY_S / TIMES;
    double spanS = LUNAR_DAY_S - stepS;
    double firstS =
        Math.max(
            forecast.startS(place.lat(), place.lon()),
            Math.min(timeS - spanS / 2, forecast.endS(place.lat(), place.lon()) - spanS));
    double[] means = new double[2 * places.size()];
    double all = 0;
    float[] flow = new float[2];
    for (int t = 0; t < TIMES; t++) {
      FlowSlice slice = forecast.at(firstS + t * stepS);
      for (int k = 0; k < places.size(); k++) {
        slice.sample(places.get(k).lat(), places.get(k).lon(), flow);
        means[2 * k] += flow[0] / TIMES;
        means[2 * k + 1] += flow[1] / TIMES;
        all += (flow[0] * flow[0] + flow[1] * flow[1]) / TIMES;
      }
    }
    double slow = 0;
    for (double mean : means) {
      slow += mean * mean;
    }
    return new FlowStrength(
        Math.sqrt(slow / places.size()), Math.sqrt(Math.max(0, all - slow) / places.size()));
  }
}
