package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.ForwardingField;

/** A forecast plus a {@link Correction}, whose remaining error adds to the forecast's own. */
sealed class CorrectedField extends ForwardingField permits AssessedField {
  private final Correction correction;

  CorrectedField(FlowField forecast, Correction correction) {
    super(forecast);
    this.correction = correction;
  }

  @Override
  public FlowSlice at(double timeS) {
    return correction.addedTo(original().at(timeS), timeS);
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    double own = original().errorSigmaMps(lat, lon, timeS);
    double learned = correction.sigmaMps(lat, lon, timeS);
    return Math.sqrt(own * own + learned * learned);
  }

  @Override
  public double errorCorrelationS() {
    return correction.correlationS();
  }
}
