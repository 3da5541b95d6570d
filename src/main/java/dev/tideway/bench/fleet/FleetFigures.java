package dev.tideway.bench.fleet;

import dev.tideway.Internal;

/**
 * What one run of the load measured. Times are seconds on the vehicles' side of the broker.
 *
 * @param underWay the vehicles whose goal could be reached; the others are answered all the same
 * @param referenceS one exhaustive plan, the unit that the times are compared in
 * @param missionS the median from a mission to its guidance, in an idle service
 * @param fixS the median from a fix to its guidance, in an idle service
 * @param allMissionsS from sending every mission to the last guidance
 * @param allFixesS from sending one fix of each vehicle to the last guidance
 * @param replanS from a new forecast until every vehicle's guidance names it
 * @param fixDuringReplanS the 99th percentile of the wait for guidance meanwhile
 * @param heapBytes live heap of service, broker and load together, before the flood
 * @param settledS from the new forecast until no plan is provisional, and the service is idle
 */
public record FleetFigures(
    int vehicles,
    int underWay,
    double referenceS,
    double missionS,
    double fixS,
    double allMissionsS,
    double allFixesS,
    double replanS,
    double fixDuringReplanS,
    long heapBytes,
    Flood flood,
    double settledS) {
  @Internal
  public FleetFigures {}

  /** The figures of a run in which no plan was provisional. */
  public FleetFigures(
      int vehicles,
      int underWay,
      double referenceS,
      double missionS,
      double fixS,
      double allMissionsS,
      double allFixesS,
      double replanS,
      double fixDuringReplanS,
      long heapBytes,
      Flood flood) {
    this(
        vehicles,
        underWay,
        referenceS,
        missionS,
        fixS,
        allMissionsS,
        allFixesS,
        replanS,
        fixDuringReplanS,
        heapBytes,
        flood,
        replanS);
  }

  @Internal
  @Override
  public double settledS() {
    return settledS;
  }

  /**
   * Fixes sent far faster than they can be answered. It ends only when every vehicle has guidance
   * for its newest.
   *
   * @param overload the rate reached, as a multiple of the rate at which fixes are answered and
   *     planned
   * @param catchUpS from the last fix to the last guidance
   * @param heapBytes live heap afterwards
   */
  public record Flood(
      long fixes,
      double overload,
      long merged,
      int deepestQueue,
      double catchUpS,
      long heapBytes) {}
}
