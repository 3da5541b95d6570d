package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import java.util.Optional;
import java.util.function.Function;

/** Tells which vehicles feel the same flow, and so can learn from each other. */
final class FeltFlow {
  private FeltFlow() {}

  /** The query with its medium decided, and without what only concerns where a vehicle may go. */
  static FlowQuery felt(FlowQuery query, Function<FlowQuery, Optional<FlowField>> forecasts) {
    FlowQuery water = in(Medium.WATER, query);
    boolean inWater =
        query.medium() == null
            ? forecasts.apply(water).isPresent()
            : query.medium() == Medium.WATER;
    return inWater ? water : in(Medium.AIR, query);
  }

  static FlowQuery in(Medium medium, FlowQuery query) {
    boolean surface = medium == Medium.AIR || query.depthM() == 0;
    return new FlowQuery(
        medium, surface ? 0 : query.depthM(), !surface && query.depthAveraged(), 0);
  }

  /** No current or wind is faster, so a report of more is a fault. */
  static double fastestMps(FlowQuery flow) {
    return flow.medium() == Medium.AIR ? 120 : 10;
  }

  /** The size of an ordinary forecast's error, before anything is known of this one. */
  static double usualErrorMps(FlowQuery flow) {
    return flow.medium() == Medium.AIR ? 1.5 : 0.07;
  }
}
