package dev.tideway.format.message;

import dev.tideway.fleet.Update;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Fix;
import dev.tideway.model.Gain;
import dev.tideway.model.Keeping;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Orders;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Guidance as a vehicle receives it. {@link GuidanceJson} reads and writes it.
 *
 * @param fixTime the time of the fix that it answers; null before the first
 * @param policySeq the policy in force; 0 if there is none
 * @param action what to do now; null where no policy has advice
 * @param waypoints the first turning points of the expected route, after the fix
 * @param eta seconds from {@code fixTime}; null if no flight arrives
 * @param warnings what a pilot should know, each as one hyphenated word
 * @param ordersDanger where and when its orders first risk land or a closed zone; null if nowhere
 * @param keeping see {@link Plan}, as for {@code windowProbability} and {@code gain}
 */
public record GuidanceMessage(
    String vehicle,
    Status status,
    @Nullable String reason,
    @Nullable Instant fixTime,
    long policySeq,
    @Nullable String forecastId,
    @Nullable Action action,
    List<Waypoint> waypoints,
    @Nullable Eta eta,
    double arrivalProbability,
    @Nullable Double energyJ,
    boolean beyondForecast,
    int goalsReached,
    @Nullable Double estimatedSpeedMps,
    List<String> warnings,
    @Nullable Waypoint ordersDanger,
    @Nullable Keeping keeping,
    @Nullable Double windowProbability,
    @Nullable Gain gain) {
  public GuidanceMessage {
    waypoints = List.copyOf(waypoints);
    warnings = List.copyOf(warnings);
  }

  /** Guidance to a goal that has no time window. */
  public GuidanceMessage(
      String vehicle,
      Status status,
      @Nullable String reason,
      @Nullable Instant fixTime,
      long policySeq,
      @Nullable String forecastId,
      @Nullable Action action,
      List<Waypoint> waypoints,
      @Nullable Eta eta,
      double arrivalProbability,
      @Nullable Double energyJ,
      boolean beyondForecast,
      int goalsReached,
      @Nullable Double estimatedSpeedMps,
      List<String> warnings,
      @Nullable Waypoint ordersDanger) {
    this(
        vehicle,
        status,
        reason,
        fixTime,
        policySeq,
        forecastId,
        action,
        waypoints,
        eta,
        arrivalProbability,
        energyJ,
        beyondForecast,
        goalsReached,
        estimatedSpeedMps,
        warnings,
        ordersDanger,
        null,
        null,
        null);
  }

  /** The same, with orders, if it has any, that hold no known danger. */
  public GuidanceMessage(
      String vehicle,
      Status status,
      @Nullable String reason,
      @Nullable Instant fixTime,
      long policySeq,
      @Nullable String forecastId,
      @Nullable Action action,
      List<Waypoint> waypoints,
      @Nullable Eta eta,
      double arrivalProbability,
      @Nullable Double energyJ,
      boolean beyondForecast,
      int goalsReached,
      @Nullable Double estimatedSpeedMps,
      List<String> warnings) {
    this(
        vehicle,
        status,
        reason,
        fixTime,
        policySeq,
        forecastId,
        action,
        waypoints,
        eta,
        arrivalProbability,
        energyJ,
        beyondForecast,
        goalsReached,
        estimatedSpeedMps,
        warnings,
        null);
  }

  /** The part of a fleet's answer that is sent to the vehicle. */
  public static GuidanceMessage of(Update.Guidance update) {
    Fix fix = update.fix();
    Plan plan = update.plan();
    Orders orders = update.orders();
    List<Waypoint> route = plan == null ? List.of() : plan.route();
    return new GuidanceMessage(
        update.vehicle(),
        update.status(),
        update.reason(),
        fix == null ? null : fix.time(),
        update.policySeq(),
        update.forecastId(),
        update.action().orElse(null),
        route.isEmpty() ? route : route.subList(1, route.size()),
        plan == null ? null : plan.eta(),
        plan == null ? 0 : plan.arrivalProbability(),
        plan == null ? null : plan.energyJ(),
        plan != null && plan.beyondForecast(),
        update.goalsReached(),
        update.estimatedSpeedMps(),
        update.warnings().stream().map(Fields::word).toList(),
        orders == null ? null : orders.danger(),
        plan == null ? null : plan.keeping(),
        plan == null ? null : plan.windowProbability(),
        plan == null ? null : plan.gain());
  }
}
