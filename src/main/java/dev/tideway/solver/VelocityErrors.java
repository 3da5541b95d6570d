package dev.tideway.solver;

import dev.tideway.model.Uncertainty;

/**
 * The velocity error of each flight in a batch, step by step: the short-lived noise, the mission's
 * persistent error, and the field's own. Flight number {@link RolloutBatch#NOMINAL} has none.
 */
final class VelocityErrors {
  private static final long PERSISTENT_DRAW = -1;
  private static final long FIELD_DRAWS = 1L << 32;

  final float[] east;
  final float[] north;

  /** What is added to those in unforecast water. */
  final float[] unforecastEast;

  final float[] unforecastNorth;

  private final int[] flights;
  private final float noiseMps;
  private final float unforecastMps;
  private final float persistentMps;
  private final long stepsPerDraw;
  private final double stepsPerFieldDecay;
  private final float[] fieldEast;
  private final float[] fieldNorth;
  private int fieldStep = -1;

  VelocityErrors(
      int[] flights,
      Uncertainty uncertainty,
      double unforecastSigmaMps,
      double fieldCorrelationS,
      double stepS) {
    this.flights = flights;
    // A draw lasts whole steps, and is scaled to spread the flights as fast as the true noise does.
    stepsPerDraw = Math.max(1, Math.round(uncertainty.correlationS() / stepS));
    double drawS = stepsPerDraw * stepS;
    noiseMps = (float) (uncertainty.sigmaMps() * Math.sqrt(uncertainty.correlationS() / drawS));
    double moreMps =
        Math.hypot(uncertainty.sigmaMps(), unforecastSigmaMps) - uncertainty.sigmaMps();
    unforecastMps = (float) (moreMps * Math.sqrt(uncertainty.correlationS() / drawS));
    unforecastEast = new float[flights.length];
    unforecastNorth = new float[flights.length];
    persistentMps = (float) uncertainty.persistentSigmaMps();
    stepsPerFieldDecay = fieldCorrelationS / stepS;
    east = new float[flights.length];
    north = new float[flights.length];
    fieldEast = new float[flights.length];
    fieldNorth = new float[flights.length];
  }

  /** Moves on to a step, at which the field's error has the given standard deviation. */
  void advance(int step, double fieldSigmaMps) {
    boolean fieldErrs = fieldSigmaMps > 0;
    if (fieldErrs) {
      driftFieldError(step);
    } else if (step % stepsPerDraw != 0 && fieldStep != step - 1) {
      return;
    }
    float fieldMps = (float) fieldSigmaMps;
    long draw = step / stepsPerDraw;
    for (int k = 0; k < flights.length; k++) {
      if (flights[k] != RolloutBatch.NOMINAL) {
        long noise = SeededNormals.key(flights[k], draw);
        east[k] = noiseMps * SeededNormals.east(noise) + fieldMps * fieldEast[k];
        north[k] = noiseMps * SeededNormals.north(noise) + fieldMps * fieldNorth[k];
        if (unforecastMps > 0) {
          unforecastEast[k] = unforecastMps * SeededNormals.east(noise);
          unforecastNorth[k] = unforecastMps * SeededNormals.north(noise);
        }
        if (persistentMps > 0) {
          long bias = SeededNormals.key(flights[k], PERSISTENT_DRAW);
          east[k] += persistentMps * SeededNormals.east(bias);
          north[k] += persistentMps * SeededNormals.north(bias);
        }
      }
    }
  }

  /** An autoregressive process of unit variance, advanced only while it matters. */
  private void driftFieldError(int step) {
    float kept = fieldStep < 0 ? 0 : (float) Math.exp((fieldStep - step) / stepsPerFieldDecay);
    float fresh = (float) Math.sqrt(1 - kept * kept);
    for (int k = 0; k < flights.length; k++) {
      long key = SeededNormals.key(flights[k], FIELD_DRAWS + step);
      fieldEast[k] = kept * fieldEast[k] + fresh * SeededNormals.east(key);
      fieldNorth[k] = kept * fieldNorth[k] + fresh * SeededNormals.north(key);
    }
    fieldStep = step;
  }
}
