package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.plan.outlook.AssessedFlow;
import dev.tideway.plan.outlook.ErrorModel;

/**
 * A corrected field whose remaining error is told by an {@link ErrorModel}. Solvers see only the
 * forecast's own: their flights do not replan, and would make too much of the rest.
 */
final class AssessedField extends CorrectedField implements AssessedFlow {
  private final ErrorModel model;

  AssessedField(FlowField forecast, Correction correction, Assessment known) {
    super(forecast, correction);
    model = new ErrorModel(forecast, known.prior(), known.skill(), known.fit());
  }

  @Override
  public ErrorModel errorModel() {
    return model;
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    return model.forecast().errorSigmaMps(lat, lon, timeS);
  }

  @Override
  public double errorCorrelationS() {
    return model.forecast().errorCorrelationS();
  }
}
