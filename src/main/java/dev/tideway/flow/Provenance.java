package dev.tideway.flow;

import dev.tideway.Internal;
import java.util.List;

/**
 * Where the flow at a place comes from, which says how far to trust it.
 *
 * @param issuedS the first time of the source's newest run, from which lead times count
 * @param departures how each member of that run differs from the flow; none without an ensemble
 * @param weighed the flow of each source that has a share in this one; none unless there are
 *     several
 */
@Internal
public record Provenance(
    String source,
    Medium medium,
    double issuedS,
    List<FlowField> departures,
    List<FlowField> weighed) {
  /** Of a field that is not made from forecasts: a current that has only just been issued. */
  public static final Provenance UNKNOWN = new Provenance("", Medium.WATER, Double.NaN, List.of());

  /** Of a flow that one source gives alone. */
  public Provenance(String source, Medium medium, double issuedS, List<FlowField> departures) {
    this(source, medium, issuedS, departures, List.of());
  }
}
