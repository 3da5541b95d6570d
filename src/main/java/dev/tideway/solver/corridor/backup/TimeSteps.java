package dev.tideway.solver.corridor.backup;

/**
 * Time in layers: layer k is at {@code startS + k * stepS}, and the last, numbered {@code layers},
 * is the horizon.
 *
 * @param flowSamples at how many instants the flow is averaged over one step
 */
public record TimeSteps(double startS, double stepS, int layers, int flowSamples) {
  public double timeS(double layer) {
    return startS + layer * stepS;
  }

  /** The fractional layer of a time. */
  public double layer(double timeS) {
    return (timeS - startS) / stepS;
  }

  /** The last layer that is not after a time. */
  public int layerBefore(double timeS) {
    return (int) Math.max(0, Math.min(layers, Math.floor(layer(timeS))));
  }

  public double endS() {
    return timeS(layers);
  }

  /** The time of one of the flow's samples in the step that starts at a layer. */
  public double sampleS(int layer, int sample) {
    return timeS(layer + (sample + 0.5) / flowSamples);
  }
}
