package dev.tideway.web.state;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.model.Eta;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the dashboard knows of one vehicle. Immutable.
 *
 * @param revision rises with each change
 * @param guidance the newest, without its flow, which would keep old forecasts in memory
 * @param heardAt the wall clock when its newest fix was answered
 * @param estimates its ETAs under the present mission
 */
public record VehicleView(
    String id,
    long revision,
    @Nullable Mission mission,
    @Nullable Guidance guidance,
    Instant heardAt,
    List<Waypoint> track,
    List<Estimate> estimates) {

  /** An ETA, and the time of the fix from which it counts. */
  record Estimate(Instant fixTime, Eta eta) {}

  public static VehicleView unknown(String id) {
    return new VehicleView(id, 0, null, null, Instant.EPOCH, List.of(), List.of());
  }

  public Status status() {
    return guidance == null ? Status.WAITING : guidance.status();
  }

  public @Nullable Plan plan() {
    return guidance == null ? null : guidance.plan();
  }

  /**
   * Its true speed as a share of its commanded speed; one unless its fixes have shown otherwise.
   */
  public double speedFactor() {
    Double estimatedMps = guidance == null ? null : guidance.estimatedSpeedMps();
    Plan plan = plan();
    return estimatedMps == null || plan == null
        ? 1
        : estimatedMps / plan.mission().vehicle().topSpeedMps();
  }

  public @Nullable Fix fix() {
    return guidance == null ? null : guidance.fix();
  }

  VehicleView withMission(@Nullable Mission next, long revision) {
    if (next != null && next.equals(mission)) {
      return this;
    }
    return new VehicleView(id, revision, next, guidance, heardAt, track, List.of());
  }

  public VehicleView withGuidance(Guidance next, Instant now, long revision) {
    Fix fix = next.fix();
    Fix last = fix();
    boolean moved = fix != null && (last == null || !fix.time().equals(last.time()));
    return new VehicleView(
        id,
        revision,
        mission,
        withoutFlow(next),
        moved ? now : heardAt,
        fix != null && moved ? trackTo(fix) : track,
        estimatesWith(next.plan()));
  }

  /** Time runs backwards once the fleet has found that a fix was dated wrongly. */
  private List<Waypoint> trackTo(Fix fix) {
    int kept = track.size();
    while (kept > 0 && !track.get(kept - 1).time().isBefore(fix.time())) {
      kept--;
    }
    return Histories.withPoint(track.subList(0, kept), fix.waypoint());
  }

  private List<Estimate> estimatesWith(@Nullable Plan plan) {
    Eta eta = plan == null ? null : plan.eta();
    if (plan == null || eta == null || hasArrived() || plan.mission().objective().isHold()) {
      return estimates;
    }
    List<Estimate> earlier = new ArrayList<>(estimates);
    earlier.removeIf(estimate -> !estimate.fixTime().isBefore(plan.start().time()));
    return Histories.withEstimate(earlier, new Estimate(plan.start().time(), eta));
  }

  private boolean hasArrived() {
    return !estimates.isEmpty() && estimates.get(estimates.size() - 1).eta().equals(Eta.ZERO);
  }

  private static Guidance withoutFlow(Guidance from) {
    return new Guidance(
        from.vehicle(),
        from.status(),
        from.reason(),
        from.fix(),
        from.policySeq(),
        from.forecastId(),
        from.plan(),
        null,
        from.goalsReached(),
        from.estimatedSpeedMps(),
        from.warnings(),
        from.orders());
  }
}
