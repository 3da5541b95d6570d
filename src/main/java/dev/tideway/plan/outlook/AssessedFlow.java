package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;

/** A field that knows more of its own error than the prior does. */
public interface AssessedFlow extends FlowField {
  ErrorModel errorModel();
}
