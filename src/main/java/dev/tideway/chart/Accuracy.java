package dev.tideway.chart;

/**
 * How far a chart can be trusted.
 *
 * @param errorM how far its shore may lie from the real one
 * @param resolutionM the size of the smallest feature that it shows
 */
public record Accuracy(double errorM, double resolutionM) {
  /** That of a place which no chart covers: any forecast knows it better. */
  public static final Accuracy UNCHARTED = new Accuracy(0, Double.POSITIVE_INFINITY);

  public Accuracy {
    if (!(errorM >= 0 && resolutionM > 0)) {
      throw new IllegalArgumentException(
          "a chart cannot have an error of %s m and a resolution of %s m"
              .formatted(errorM, resolutionM));
    }
  }
}
