package dev.tideway.chart;

/** The world shoreline that is built in. */
final class Shoreline {
  static final Accuracy ACCURACY = new Accuracy(200, 100);

  private Shoreline() {}
}
