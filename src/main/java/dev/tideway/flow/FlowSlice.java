package dev.tideway.flow;

/**
 * A {@link FlowField} at one instant, in m/s. Land and the outside count as zero flow, so the
 * answer is always finite. A plan takes several hundred thousand samples, from any thread: no
 * method may lock, and none should allocate.
 */
@FunctionalInterface
public interface FlowSlice {
  /**
   * Writes the eastward flow at a place to {@code flow[0]} and the northward to {@code flow[1]}.
   */
  void sample(double lat, double lon, float[] flow);

  /** Samples the first {@code count} places, each exactly as {@link #sample} would. */
  default void sampleEach(Places places, int count) {
    float[] flow = new float[2];
    for (int k = 0; k < count; k++) {
      sample(places.lat[k], places.lon[k], flow);
      places.east[k] = flow[0];
      places.north[k] = flow[1];
    }
  }

  /**
   * Samples {@code count} places along a parallel, {@code dLon > 0} apart from {@code lon0}
   * eastwards, into two arrays from {@code offset} on.
   */
  default void sampleRow(
      double lat, double lon0, double dLon, int count, float[] east, float[] north, int offset) {
    float[] flow = new float[2];
    for (int i = 0; i < count; i++) {
      sample(lat, lon0 + i * dLon, flow);
      east[offset + i] = flow[0];
      north[offset + i] = flow[1];
    }
  }
}
