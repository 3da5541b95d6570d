package dev.tideway.fleet;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.learn.SpeedEstimate;
import dev.tideway.model.Fix;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Caveat;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Orders;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Words one vehicle's answers, and remembers what it has been told so as not to repeat a policy.
 */
final class GuidanceBuilder {
  private Update.@Nullable NewPolicy policy;
  private Update.@Nullable Guidance guidance;
  private boolean withdrawn;
  private boolean hasOrders;
  private boolean silent;

  GuidanceBuilder(VehicleState from) {
    // The broker may still hold orders from before a restart, even those of an earlier mission.
    hasOrders = from.fix() != null && from.seq() > 0;
  }

  void newMission() {
    policy = null;
    guidance = null;
    silent = false;
  }

  void heard() {
    silent = false;
  }

  /**
   * The updates for a turn that ended well. A new policy, if there is one, comes first.
   *
   * @param jumped whether the fix may well be a spike. Waypoints chosen from a wrong place would
   *     lead over whatever lies between, so those from the fix before it stand
   */
  List<Update> answer(VehicleState state, Turn.Outcome outcome, boolean jumped) {
    Plan plan = outcome.plan;
    if (plan == null) {
      return announce(state, missing(state), null, null, null, null);
    }
    List<Update> updates = new ArrayList<>();
    VehicleState after = state;
    Update.NewPolicy offer = offer(state, plan, outcome.basis);
    if (offer != null && (policy == null || !saysTheSame(policy.plan(), offer.plan()))) {
      policy = offer;
      withdrawn = false;
      after = state.withPolicy(offer.seq());
      updates.add(offer);
    }
    // A vehicle that has arrived needs no heading; one that is blocked may well need one.
    Plan shown = offer == null || plan.status() == Status.ARRIVED ? plan : offer.plan();
    Orders standing = jumped && guidance != null ? guidance.orders() : null;
    boolean stands = standing != null && !standing.start().time().equals(plan.start().time());
    Orders orders = stands ? standing : outcome.orders;
    Warning doubt = jumped ? Warning.FIX_DOUBTED : null;
    updates.addAll(announce(after, plan.reason(), shown, outcome.basis, orders, doubt));
    return updates;
  }

  /** The plan's own policy or else the standing one, under the plan's status. */
  private Update.@Nullable NewPolicy offer(
      VehicleState state, Plan plan, @Nullable PlanBasis basis) {
    long seq = state.seq() + 1;
    if (plan.policy() != null && basis != null) {
      return new Update.NewPolicy(state.id(), seq, basis.forecastId(), plan, basis.flow());
    }
    if (policy == null) {
      return null;
    }
    Policy standing = policy.plan().policy();
    Plan carried = plan.restated(plan.mission(), standing).along(List.of(plan.start()));
    return new Update.NewPolicy(state.id(), seq, policy.forecastId(), carried, policy.flow());
  }

  /** A policy is published with its status, so a change of status publishes it again. */
  private static boolean saysTheSame(Plan told, Plan plan) {
    return Objects.equals(told.policy(), plan.policy())
        && told.status() == plan.status()
        && told.caveats().equals(plan.caveats())
        && told.beyondForecast() == plan.beyondForecast();
  }

  /** The updates for a turn that failed: what is left of the last good plan, if there is one. */
  List<Update> failure(VehicleState state, @Nullable PlanBasis last, String what) {
    Fix fix = state.fix();
    if (last == null || fix == null) {
      String reason = "the solve " + what + "; the next fix or forecast starts another";
      return announce(state, reason, null, null, null, Warning.SOLVE_FAILED);
    }
    Plan old = last.plan();
    List<Waypoint> route = new ArrayList<>(List.of(fix.waypoint()));
    old.route().stream().filter(point -> point.time().isAfter(fix.time())).forEach(route::add);
    Plan rest = old.along(route).withoutEffort();
    String reason = "the solve " + what + ", so the plan from " + old.start().time() + " stands";
    Orders orders = guidance == null ? null : guidance.orders();
    return announce(state, reason, rest, last, orders, Warning.SOLVE_FAILED);
  }

  /** The last guidance again, with a warning. */
  List<Update> silence() {
    silent = true;
    Update.Guidance last = guidance;
    if (last == null || last.warnings().contains(Warning.SILENT_VEHICLE)) {
      return List.of();
    }
    List<Warning> warnings = new ArrayList<>(last.warnings());
    warnings.add(Warning.SILENT_VEHICLE);
    guidance =
        new Update.Guidance(
            last.vehicle(),
            last.status(),
            last.reason(),
            last.fix(),
            last.policySeq(),
            last.forecastId(),
            last.plan(),
            last.flow(),
            last.goalsReached(),
            last.estimatedSpeedMps(),
            warnings,
            last.orders());
    return List.of(guidance);
  }

  private List<Update> announce(
      VehicleState state,
      @Nullable String reason,
      @Nullable Plan plan,
      @Nullable PlanBasis basis,
      @Nullable Orders orders,
      @Nullable Warning cause) {
    List<Warning> warnings = new ArrayList<>(cause == null ? List.of() : List.of(cause));
    if (basis != null && plan != null && hasEnded(basis, plan.start())) {
      warnings.add(Warning.STALE_FORECAST);
    }
    if (basis != null && !basis.coversDepth()) {
      warnings.add(Warning.DEPTH_NOT_COVERED);
    }
    if (orders != null && orders.danger() != null) {
      warnings.add(Warning.ORDERS_NEAR_HAZARD);
    }
    if (plan != null) {
      plan.caveats().forEach(caveat -> warnings.add(Warning.valueOf(caveat.name())));
    }
    // A goal on a quay is reached outside its own circle.
    boolean atQuay =
        plan != null && plan.policy() == null && plan.caveats().contains(Caveat.MOVED_TO_WATER);
    if (state.adrift() && !atQuay) {
      warnings.add(Warning.ADRIFT);
    }
    switch (state.history().doubt()) {
      case DATE_MENDED -> warnings.add(Warning.FIX_CORRECTED);
      case CONTRADICTED -> warnings.add(Warning.FIX_DOUBTED);
      case NONE, OVERRULED -> {}
    }
    if (silent) {
      warnings.add(Warning.SILENT_VEHICLE);
    }
    guidance =
        new Update.Guidance(
            state.id(),
            plan == null ? Status.WAITING : plan.status(),
            reason,
            state.fix(),
            state.policyStands() ? state.seq() : 0,
            basis == null ? null : basis.forecastId(),
            plan,
            basis == null ? null : basis.flow(),
            state.goalsReached(),
            state.logbook().speed().map(SpeedEstimate::speedMps).orElse(null),
            warnings.stream().distinct().toList(),
            orders);
    List<Update> updates = new ArrayList<>();
    if (state.seq() > 0 && !state.policyStands() && !withdrawn) {
      withdrawn = true;
      updates.add(new Update.PolicyWithdrawn(state.id()));
    }
    if (hasOrders && orders == null) {
      updates.add(new Update.OrdersWithdrawn(state.id()));
    }
    hasOrders = orders != null;
    updates.add(guidance);
    return updates;
  }

  private static boolean hasEnded(PlanBasis basis, Waypoint start) {
    Position here = start.position();
    double endS = basis.flow().endS(here.lat(), here.lon());
    return Double.isFinite(endS) && Times.seconds(start.time()) > endS;
  }

  private static String missing(VehicleState state) {
    if (state.mission() == null) {
      return "the vehicle has no mission";
    }
    if (state.fix() == null) {
      return "the vehicle has sent no fix yet";
    }
    var medium = state.mission().flow().medium();
    return medium == null
        ? "no forecast has come yet"
        : switch (medium) {
          case WATER -> "no forecast of currents has come yet";
          case AIR -> "no forecast of winds has come yet";
        };
  }
}
