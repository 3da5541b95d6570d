package dev.tideway.flow;

/**
 * Scattered places, and the flow at each once a {@link FlowSlice} has sampled them. A buffer for
 * one thread, filled many times.
 */
public final class Places {
  public final double[] lat;
  public final double[] lon;
  public final float[] east;
  public final float[] north;

  public Places(int capacity) {
    lat = new double[capacity];
    lon = new double[capacity];
    east = new float[capacity];
    north = new float[capacity];
  }
}
