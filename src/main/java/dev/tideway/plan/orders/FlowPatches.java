package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;

/**
 * The flow near a vehicle as it goes along its route: a small square of samples around it at each
 * of some evenly spaced times. That is all the flow that a follower of waypoints meets. Immutable.
 */
public final class FlowPatches {
  /** How many samples a patch has along each side. */
  public static final int SIDE = 8;

  private static final int TIMES = 24;
  private static final int SAMPLES = TIMES * SIDE * SIDE;

  /** A patch is a third of the route wide, since a follower strays and lags by about a tenth. */
  private static final double SPACINGS_PER_ROUTE = 3.0 * (SIDE - 1);

  /** How many bytes the samples take: all the eastward ones, and then all the northward. */
  public static final int BYTES = 2 * SAMPLES;

  private final double spacingM;
  private final double unitMps;
  private final byte[] samples;

  /** The samples are signed multiples of {@code unitMps}, by time, then row, then column. */
  public FlowPatches(double spacingM, double unitMps, byte[] samples) {
    if (!(spacingM >= 1 && unitMps >= 0 && unitMps <= 10) || samples.length != BYTES) {
      throw new IllegalArgumentException(
          "flow patches need a spacing of at least 1 m, a unit from 0 to 10 m/s and %d bytes"
              .formatted(BYTES));
    }
    this.spacingM = spacingM;
    this.unitMps = unitMps;
    this.samples = samples.clone();
  }

  static FlowPatches along(TimedRoute track, FlowField flow) {
    double spacingM = Math.max(1, Math.rint(track.lengthM() / SPACINGS_PER_ROUTE));
    float[] east = new float[SAMPLES];
    float[] north = new float[SAMPLES];
    for (int time = 0; time < TIMES; time++) {
      Grid patch = patch(track, time, spacingM);
      FlowSlice slice = flow.at(timeS(track, time));
      for (int row = 0; row < SIDE; row++) {
        int first = (time * SIDE + row) * SIDE;
        slice.sampleRow(patch.lat(row), patch.lon0(), patch.dLon(), SIDE, east, north, first);
      }
    }
    float fastest = 0;
    for (int k = 0; k < SAMPLES; k++) {
      fastest = Math.max(fastest, Math.max(Math.abs(east[k]), Math.abs(north[k])));
    }
    double unitMps = Math.max(1, Math.ceil(1000 * fastest / Byte.MAX_VALUE)) / 1000;
    byte[] samples = new byte[BYTES];
    for (int k = 0; k < SAMPLES; k++) {
      samples[k] = (byte) Math.round(east[k] / unitMps);
      samples[SAMPLES + k] = (byte) Math.round(north[k] / unitMps);
    }
    return new FlowPatches(spacingM, unitMps, samples);
  }

  private static double timeS(TimedRoute track, int time) {
    return track.startS() + track.durationS() * time / (TIMES - 1);
  }

  private static Grid patch(TimedRoute track, int time, double spacingM) {
    Position centre = track.at(timeS(track, time));
    double dLon = spacingM / Math.max(spacingM / 10, Earth.metresPerLonDegree(centre.lat()));
    double dLat = spacingM / Earth.METRES_PER_DEGREE;
    double half = (SIDE - 1) / 2.0;
    return new Grid(centre.lon() - half * dLon, centre.lat() - half * dLat, dLon, dLat, SIDE, SIDE);
  }

  /**
   * Linear between the samples, and as at the nearest edge beyond them. The first trend is carried
   * back by one interval, for what a glider met on the dive before the route began.
   */
  FlowSlice at(TimedRoute track, double timeS) {
    double index = (timeS - track.startS()) / track.durationS() * (TIMES - 1);
    double position = index < 0 ? Math.max(-1, index) : within(index, TIMES);
    int before = (int) Math.max(0, position);
    Grid earlier = patch(track, before, spacingM);
    Grid later = patch(track, before + 1, spacingM);
    double share = position - before;
    return (lat, lon, flow) -> {
      for (int component = 0; component < 2; component++) {
        int first = component * SAMPLES + before * SIDE * SIDE;
        double then = sample(first, earlier, lat, lon);
        double next = sample(first + SIDE * SIDE, later, lat, lon);
        flow[component] = (float) (unitMps * (then + share * (next - then)));
      }
    };
  }

  private double sample(int first, Grid patch, double lat, double lon) {
    double x = within(patch.x(lon), SIDE);
    double y = within(patch.y(lat), SIDE);
    int corner = first + ((int) y) * SIDE + (int) x;
    double south = samples[corner] + x % 1 * (samples[corner + 1] - samples[corner]);
    double north =
        samples[corner + SIDE] + x % 1 * (samples[corner + SIDE + 1] - samples[corner + SIDE]);
    return south + y % 1 * (north - south);
  }

  /** An index that has a neighbour after it. */
  private static double within(double index, int count) {
    return Math.max(0, Math.min(Math.nextDown(count - 1.0), index));
  }

  public double spacingM() {
    return spacingM;
  }

  public double unitMps() {
    return unitMps;
  }

  /** A copy of the samples. */
  public byte[] samples() {
    return samples.clone();
  }
}
