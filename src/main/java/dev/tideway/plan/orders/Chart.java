package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import java.util.List;

/**
 * The land and the flow around a route, in a few kilobytes. It travels with a policy, so that
 * {@link Orders} can be chosen where the forecast is not to hand.
 */
public record Chart(Soundings soundings, FlowPatches patches) {
  /** The chart for a plan that has a route. */
  public static Chart of(Plan plan, FlowField flow) {
    return new Chart(
        Soundings.along(plan.route(), plan.mission().objective().end().radiusM(), flow),
        FlowPatches.along(new TimedRoute(plan.route()), flow));
  }

  /**
   * A stand-in for the forecast, given the route that the chart was drawn along. Whatever is not
   * open water for certain is land in it.
   */
  public FlowField field(List<Waypoint> route) {
    return new ChartedFlow(soundings, patches, new TimedRoute(route));
  }
}
