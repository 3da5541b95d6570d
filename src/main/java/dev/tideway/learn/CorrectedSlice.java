package dev.tideway.learn;

import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Places;

/**
 * One instant of a {@link CorrectedField}. The correction is added over land too: nothing sails
 * there, and asking for the terrain would double the cost of a sample.
 */
final class CorrectedSlice implements FlowSlice {
  private final FlowSlice forecast;
  private final float gain;
  private final CorrectionRaster[] patches;
  private final float[][] factors;

  CorrectedSlice(FlowSlice forecast, float gain, CorrectionRaster[] patches, double timeS) {
    this.forecast = forecast;
    this.gain = gain;
    this.patches = patches;
    factors = new float[patches.length][];
    for (int k = 0; k < patches.length; k++) {
      factors[k] = patches[k].factors(timeS);
    }
  }

  @Override
  public void sample(double lat, double lon, float[] flow) {
    forecast.sample(lat, lon, flow);
    flow[0] *= gain;
    flow[1] *= gain;
    for (int k = 0; k < patches.length; k++) {
      patches[k].addTo(lat, lon, factors[k], flow);
    }
  }

  @Override
  public void sampleEach(Places places, int count) {
    forecast.sampleEach(places, count);
    scale(places.east, places.north, 0, count);
    for (int k = 0; k < patches.length; k++) {
      patches[k].addToEach(places, count, factors[k]);
    }
  }

  @Override
  public void sampleRow(
      double lat, double lon0, double dLon, int count, float[] east, float[] north, int offset) {
    forecast.sampleRow(lat, lon0, dLon, count, east, north, offset);
    scale(east, north, offset, count);
    CorrectionRaster.Row row =
        new CorrectionRaster.Row(lat, lon0, dLon, count, east, north, offset);
    for (int k = 0; k < patches.length; k++) {
      patches[k].addToRow(row, factors[k]);
    }
  }

  private void scale(float[] east, float[] north, int offset, int count) {
    if (gain != 1) {
      for (int k = offset; k < offset + count; k++) {
        east[k] *= gain;
        north[k] *= gain;
      }
    }
  }
}
