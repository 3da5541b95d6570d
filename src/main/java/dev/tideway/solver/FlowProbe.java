package dev.tideway.solver;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Places;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;

/**
 * How strong the flow is and how fast it changes, from a few samples over a trip's space and time.
 */
public final class FlowProbe {
  /**
   * How far, as a share of the vehicle's speed, a step's sampled flow may be from its true mean.
   */
  private static final double TOLERANCE = 0.06;

  private static final int PLACES = 12;
  private static final int TIMES = 5;
  private static final int MAX_SAMPLES = 12;
  private static final double GOLDEN = 0.6180339887;

  private final FlowField flow;
  private final GeoBox box;
  private final double startS;
  private final double spanS;
  private final double toleranceMps;

  /** Probes a box, for so many seconds from the problem's start. */
  public FlowProbe(Problem problem, GeoBox box, double spanS) {
    this.flow = problem.flow();
    this.box = box;
    this.startS = problem.startS();
    this.spanS = spanS;
    this.toleranceMps = TOLERANCE * problem.mission().vehicle().topSpeedMps();
  }

  /** The speed that this share of the flow is below. */
  public double speedMps(double share) {
    double[] speeds = new double[PLACES * TIMES];
    for (int time = 0; time < TIMES; time++) {
      float[] mean = mean(time, 0, 1);
      for (int place = 0; place < PLACES; place++) {
        speeds[time * PLACES + place] = Math.hypot(mean[2 * place], mean[2 * place + 1]);
      }
    }
    Arrays.sort(speeds);
    return speeds[(int) (share * (speeds.length - 1))];
  }

  /**
   * At how many instants of a step the flow has to be sampled. A step that is long beside a tide
   * must feel the tide's mean, not whichever phase it hits.
   */
  public int samplesIn(double stepS) {
    float[][] truth = new float[TIMES][];
    Arrays.setAll(truth, time -> mean(time, stepS, MAX_SAMPLES));
    int samples = 1;
    while (samples < MAX_SAMPLES && errorMps(truth, stepS, samples) > toleranceMps) {
      samples = Math.min(MAX_SAMPLES, samples + 1 + samples / 3);
    }
    return samples;
  }

  private double errorMps(float[][] truth, double stepS, int samples) {
    double squares = 0;
    for (int time = 0; time < TIMES; time++) {
      float[] mean = mean(time, stepS, samples);
      for (int k = 0; k < mean.length; k++) {
        squares += (mean[k] - truth[time][k]) * (mean[k] - truth[time][k]);
      }
    }
    return Math.sqrt(squares / (PLACES * TIMES));
  }

  /** The mean flow over a step at each place. Places and times follow the golden ratio: no beat. */
  private float[] mean(int time, double stepS, int samples) {
    float[] mean = new float[2 * PLACES];
    Places places = new Places(PLACES);
    for (int place = 0; place < PLACES; place++) {
      places.lat[place] = box.south() + (place + 0.5) / PLACES * box.heightDeg();
      places.lon[place] = box.west() + fraction((place + time) * GOLDEN) * box.widthDeg();
    }
    for (int k = 0; k < samples; k++) {
      flow.at(startS + fraction(time * GOLDEN) * spanS + (k + 0.5) / samples * stepS)
          .sampleEach(places, PLACES);
      for (int place = 0; place < PLACES; place++) {
        mean[2 * place] += places.east[place] / samples;
        mean[2 * place + 1] += places.north[place] / samples;
      }
    }
    return mean;
  }

  /** Far quicker than the remainder operator. */
  private static double fraction(double positive) {
    return positive - (int) positive;
  }
}
