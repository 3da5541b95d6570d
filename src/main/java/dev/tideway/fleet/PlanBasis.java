package dev.tideway.fleet;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.learn.Correction;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The flow that a plan was made in, kept to tell whether a later sea calls for another plan.
 *
 * @param region where a forecast must lie to bear on the plan
 * @param forecastId the newest forecast there
 */
record PlanBasis(
    Plan plan,
    FlowField flow,
    Correction correction,
    long edition,
    GeoBox region,
    @Nullable String forecastId,
    boolean coversDepth) {
  /** A plan pins its forecasts in memory, so even one that none touches is renewed in the end. */
  private static final int MAX_EDITIONS_BEHIND = 64;

  private static final int PROBES = 4;

  static PlanBasis of(Plan plan, FlowField flow, Correction correction, Sea sea) {
    GeoBox region = region(plan);
    boolean coversDepth =
        sea.charted().shortfalls(plan.mission(), plan.start().position()).isEmpty();
    return new PlanBasis(
        plan, flow, correction, sea.edition(), region, newestId(sea, plan, region), coversDepth);
  }

  /** The same flow under a later plan, which only follows this one's policy. */
  PlanBasis carrying(Plan later) {
    return new PlanBasis(later, flow, correction, edition, region, forecastId, coversDepth);
  }

  private static GeoBox region(Plan plan) {
    Position start = plan.start().position();
    Policy policy = plan.policy();
    GeoBox region = policy == null ? GeoBox.spanning(start, start) : policy.grid().bounds();
    for (Goal goal : plan.mission().goals()) {
      region = region.union(GeoBox.spanning(start, goal.position()));
    }
    return region;
  }

  private static @Nullable String newestId(Sea sea, Plan plan, GeoBox region) {
    return sea.forecasts().newestId(plan.mission().flow(), region).orElse(null);
  }

  /** Whether a forecast has come for the region, or fixes have changed the flow on the route. */
  boolean outdatedBy(Sea sea) {
    long behind = sea.edition() - edition;
    if (behind > MAX_EDITIONS_BEHIND
        || (behind > 0 && !Objects.equals(forecastId, newestId(sea, plan, region)))) {
      return true;
    }
    Correction newest = sea.correction(plan.mission(), plan.start());
    return !plan.route().isEmpty()
        && !newest.equals(correction)
        && newest.differsAlong(correction, plan.route(), plan.mission());
  }

  /** The largest change of flow at a few points of the route, as a share of the vehicle's speed. */
  double disturbance(Sea sea) {
    Mission mission = plan.mission();
    List<Waypoint> route = plan.route();
    FlowField newest = sea.field(mission.flow()).orElse(null);
    if (newest == null || route.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    float[] before = new float[2];
    float[] after = new float[2];
    double largest = 0;
    for (int k = 0; k < PROBES; k++) {
      Waypoint point = route.get(k * route.size() / PROBES);
      Position place = point.position();
      flow.at(Times.seconds(point.time())).sample(place.lat(), place.lon(), before);
      newest.at(Times.seconds(point.time())).sample(place.lat(), place.lon(), after);
      largest = Math.max(largest, Math.hypot(after[0] - before[0], after[1] - before[1]));
    }
    return largest / mission.vehicle().topSpeedMps();
  }
}
