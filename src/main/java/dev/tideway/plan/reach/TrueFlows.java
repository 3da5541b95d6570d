package dev.tideway.plan.reach;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.SampledSeas;
import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * What may carry a vehicle in place of the forecast, in a number of seeded seas: the forecast, plus
 * the mission's errors, and the forecast's error if it asks for that or else the field's own. Seas
 * come in pairs of opposite errors, which steadies the median.
 */
final class TrueFlows {
  private final FlowField flow;
  private final Uncertainty noise;
  private final @Nullable SampledSeas sampled;
  private final Position start;
  private final SplittableRandom dice = new SplittableRandom(1);

  /** For each pair, east and then north. The first two are of unit variance. */
  private final double[] persistent;

  private final double[] ofField;
  private final double[] drawn;
  private final double[] errorsMps;
  private double drawnAtS = Double.NEGATIVE_INFINITY;
  private FlowSlice slice;

  TrueFlows(FlowField flow, Mission mission, Waypoint start, Instant until, int seas) {
    this.flow = flow;
    noise = mission.uncertainty();
    sampled = SampledSeas.around(mission, flow, start, until).orElse(null);
    this.start = start.position();
    persistent = DoubleStream.generate(dice::nextGaussian).limit(seas).toArray();
    ofField = DoubleStream.generate(dice::nextGaussian).limit(seas).toArray();
    drawn = new double[seas];
    errorsMps = new double[seas];
    slice = flow.at(Times.seconds(start.time()));
  }

  /** Moves on to the step that has a time in its middle. */
  void advance(double timeS, double stepS) {
    slice = flow.at(timeS);
    // A draw lasts whole steps, and is scaled to spread vehicles as fast as the true noise does.
    double drawS = stepS * Math.max(1, Math.round(noise.correlationS() / stepS));
    if (timeS - drawnAtS > drawS - stepS / 2) {
      double sigmaMps = noise.sigmaMps() * Math.sqrt(noise.correlationS() / drawS);
      Arrays.setAll(drawn, k -> sigmaMps * dice.nextGaussian());
      drawnAtS = timeS;
    }
    if (sampled != null) {
      sampled.moveTo(timeS);
    }
    double fieldMps = sampled != null ? 0 : flow.errorSigmaMps(start.lat(), start.lon(), timeS);
    double kept = Math.exp(-stepS / flow.errorCorrelationS());
    for (int k = 0; k < errorsMps.length; k++) {
      ofField[k] = kept * ofField[k] + Math.sqrt(1 - kept * kept) * dice.nextGaussian();
      errorsMps[k] = drawn[k] + noise.persistentSigmaMps() * persistent[k] + fieldMps * ofField[k];
    }
  }

  /** Writes one sea's flow at a place, east and north. */
  void sample(int sea, double lat, double lon, float[] into) {
    slice.sample(lat, lon, into);
    if (sampled != null) {
      sampled.disturb(sea, lat, lon, into);
    }
    int sign = 1 - 2 * (sea % 2);
    into[0] += (float) (sign * errorsMps[sea - sea % 2]);
    into[1] += (float) (sign * errorsMps[sea - sea % 2 + 1]);
  }
}
