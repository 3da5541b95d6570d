package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a fleet answers, in the order in which it happened. Every event is met by exactly one {@link
 * Accepted} or {@link Refused}, in the events' order and before anything that it causes.
 */
public sealed interface Update {
  /**
   * What a vehicle should do now.
   *
   * @param reason why the status is not {@code OK}, or why an older plan stands in for a new one
   * @param fix what it answers; null until the vehicle has sent one
   * @param policySeq the policy in force, which was announced before; 0 if there is none
   * @param forecastId the newest forecast that the plan used
   * @param plan route, ETA and effort; null while the status is {@code WAITING}
   * @param flow what the plan was made in; null if it needed none
   * @param goalsReached how many of the mission's goals the vehicle has visited
   * @param estimatedSpeedMps its top speed as its fixes show it, where they do
   * @param warnings what a pilot should know although the status may be {@code OK}
   * @param orders waypoints, if the mission asks for them: to its goals, out of a zone, or to wait
   */
  record Guidance(
      String vehicle,
      Status status,
      @Nullable String reason,
      @Nullable Fix fix,
      long policySeq,
      @Nullable String forecastId,
      @Nullable Plan plan,
      @Nullable FlowField flow,
      int goalsReached,
      @Nullable Double estimatedSpeedMps,
      List<Warning> warnings,
      @Nullable Orders orders)
      implements Update {
    public Guidance {
      warnings = List.copyOf(warnings);
    }

    /** The heading and speed to take; empty where no policy has advice. */
    public Optional<Action> action() {
      return plan == null ? Optional.empty() : plan.action();
    }
  }

  /** A policy that differs from the vehicle's last. The plan's policy is never null. */
  record NewPolicy(String vehicle, long seq, @Nullable String forecastId, Plan plan, FlowField flow)
      implements Update {}

  /** The vehicle's last policy served a mission that is over, and nothing has replaced it. */
  record PolicyWithdrawn(String vehicle) implements Update {}

  /** The vehicle's last guidance came with orders, and its next does not. */
  record OrdersWithdrawn(String vehicle) implements Update {}

  /** A vehicle without a mission gave up its place to a new one: nothing about it stands. */
  record Forgotten(String vehicle) implements Update {}

  /** An event was taken in, if only to find that it was late or a duplicate. */
  record Accepted(Event event) implements Update {}

  /** An event was turned away, and changed nothing. */
  record Refused(Event event, String reason) implements Update {}

  /** A fix was passed over, an earlier one was taken back, or a part of one was not believed. */
  record FixDoubted(String vehicle, String reason) implements Update {}

  /** A forecast came in, or what was learned from fixes has moved enough to plan with. */
  record SeaChanged(Sea sea) implements Update {}

  /** All that must outlast a restart, as it stands after the updates before this one. */
  record Saved(Snapshot snapshot) implements Update {}

  /**
   * A choice that depended on timing. The events and the steps together decide every other update,
   * so a replay that takes the same steps gives the same guidance.
   */
  record Step(String vehicle, Kind kind) implements Update {
    /** The steps of a vehicle's turn, and the two that stand alone. */
    public enum Kind {
      /** A turn began that plans in the newest flow. */
      PLAN,
      /** A turn began that only flies the last policy from the newest fix. */
      FOLLOW,
      /** The turn ended, and its answer follows. */
      FINISH,
      /** The turn was given up for newer input. */
      SUPERSEDE,
      /** The turn threw. */
      FAIL,
      /** The turn ran out of time. */
      TIME_OUT,
      /** Memory ran short, and the vehicle's solver state was dropped. */
      EVICT,
      /** The vehicle has sent no fix for too long. */
      FALL_SILENT,
      /** A turn began that plans in the newest flow, and may leave a second look for later. */
      @Internal
      HURRY
    }
  }
}
