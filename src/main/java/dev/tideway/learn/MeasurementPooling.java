package dev.tideway.learn;

import java.util.ArrayList;
import java.util.List;

/**
 * Keeps a region's memory bounded by joining the pools that are most alike. The older two pools
 * are, the further apart they may be, for only the slow, wide part of their error still matters.
 */
final class MeasurementPooling {
  static final int MAX_POOLS = 96;

  /** Pools this much older than the newest are forgotten. */
  static final double MEMORY_S = 14 * 86_400;

  private static final double ALIKE_LENGTHS = 0.35;
  private static final double ALIKE_S = 1.5 * 3600;
  private static final double SPACE_DOUBLES_S = 86_400;
  private static final double TIME_DOUBLES_S = 86_400;

  private MeasurementPooling() {}

  /** The pools, less the expired ones, with those joined that are alike or too many. */
  static List<PooledMeasurement> compact(List<PooledMeasurement> all) {
    RegionProjection frame = new RegionProjection(all);
    List<PooledMeasurement> pools = new ArrayList<>(all);
    pools.removeIf(pool -> pool.timeS() < frame.latestS() - MEMORY_S);
    boolean joined = true;
    while (joined) {
      joined = joinClosest(pools, frame);
    }
    return List.copyOf(pools);
  }

  private static boolean joinClosest(List<PooledMeasurement> pools, RegionProjection frame) {
    int count = pools.size();
    double[] x = new double[count];
    double[] y = new double[count];
    double[] ageS = new double[count];
    double[] inSpace = new double[count];
    double[] inTime = new double[count];
    for (int k = 0; k < count; k++) {
      PooledMeasurement pool = pools.get(k);
      x[k] = frame.x(pool.place().lon());
      y[k] = frame.y(pool.place().lat());
      ageS[k] = frame.latestS() - pool.timeS();
      inSpace[k] = 1 / (ALIKE_LENGTHS * (1 + ageS[k] / SPACE_DOUBLES_S));
      inTime[k] = 1 / (ALIKE_S * (1 + ageS[k] / TIME_DOUBLES_S));
    }
    double closest = count > MAX_POOLS ? Double.POSITIVE_INFINITY : 1;
    int first = -1;
    int second = -1;
    for (int b = 1; b < count; b++) {
      for (int a = 0; a < b; a++) {
        double space = (x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]);
        double time = (ageS[a] - ageS[b]) * (ageS[a] - ageS[b]);
        double apart = space * inSpace[a] * inSpace[b] + time * inTime[a] * inTime[b];
        if (apart < closest) {
          closest = apart;
          first = a;
          second = b;
        }
      }
    }
    if (first >= 0) {
      PooledMeasurement absorbed = pools.remove(second);
      pools.set(first, pools.get(first).joining(absorbed));
    }
    return first >= 0;
  }
}
