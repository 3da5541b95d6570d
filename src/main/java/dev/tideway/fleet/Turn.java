package dev.tideway.fleet;

import dev.tideway.fleet.Update.Step;
import dev.tideway.flow.FlowField;
import dev.tideway.learn.Correction;
import dev.tideway.learn.DeratedPlanner;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.orders.Orders;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The costly part of answering one vehicle. It holds all that it needs and changes nothing, so any
 * thread may run it, and a turn that is given up leaves no trace.
 */
public final class Turn {
  /**
   * What a turn found, for {@link Pilot#finish}.
   *
   * <p>It has no plan while the vehicle waits, and no basis when the plan needed no flow.
   */
  public static final class Outcome {
    final @Nullable Plan plan;
    final @Nullable PlanBasis basis;
    final @Nullable DeratedPlanner planner;
    final @Nullable Orders orders;
    final boolean followed;

    private Outcome(@Nullable Plan plan) {
      this.plan = plan;
      this.basis = null;
      this.planner = null;
      this.orders = null;
      this.followed = false;
    }

    private Outcome(
        PlanBasis basis,
        @Nullable DeratedPlanner planner,
        @Nullable Orders orders,
        boolean followed) {
      this.plan = basis.plan();
      this.basis = basis;
      this.planner = planner;
      this.orders = orders;
      this.followed = followed;
    }
  }

  /** A plan that has a policy, and the planner that can carry on from it unless it was evicted. */
  record Solved(PlanBasis basis, @Nullable DeratedPlanner planner) {}

  final VehicleState state;
  final Sea sea;

  /** {@code PLAN}, {@code FOLLOW} or {@code HURRY}. */
  final Step.Kind kind;

  private final PlannerSettings settings;
  private final @Nullable Solved last;

  /** {@code last} must be for the goals that the vehicle has left; following needs one. */
  Turn(
      VehicleState state,
      Sea sea,
      PlannerSettings settings,
      @Nullable Solved last,
      Step.Kind kind) {
    this.state = state;
    this.sea = sea;
    this.settings = settings;
    this.last = last;
    this.kind = kind;
  }

  /**
   * Does the work.
   *
   * @throws java.util.concurrent.CancellationException soon after {@code cancelled} turns true
   */
  public Outcome run(BooleanSupplier cancelled) {
    Mission mission = state.mission();
    if (mission == null || state.fix() == null) {
      return new Outcome(null);
    }
    Waypoint start = state.fix().waypoint();
    if (state.arrived()) {
      return arrival(mission, start, cancelled);
    }
    Optional<Outcome> followed =
        kind == Step.Kind.FOLLOW && last != null ? follow(last, start) : Optional.empty();
    if (followed.isPresent()) {
      return followed.get();
    }
    return plan(start, cancelled);
  }

  /** A vehicle that has arrived stays so. If it has drifted off since, it is shown the way back. */
  private Outcome arrival(Mission mission, Waypoint start, BooleanSupplier cancelled) {
    Mission left = state.missionLeft();
    String reason = ending(mission);
    if (state.adrift()) {
      double awayM = start.position().distanceM(left.objective().end().position());
      reason += ", but the vehicle is now " + Math.round(awayM) + " m from the goal";
      Outcome back = plan(start, cancelled);
      if (back.basis != null) {
        String obstacle = back.basis.plan().reason();
        Plan plan =
            back.basis
                .plan()
                .withStatus(Status.ARRIVED, obstacle == null ? reason : reason + "; " + obstacle);
        return new Outcome(back.basis.carrying(plan), back.planner, back.orders, false);
      }
    }
    return new Outcome(Plan.unsolved(left, start, Status.ARRIVED, reason));
  }

  private static String ending(Mission mission) {
    if (mission.transect().isPresent() || mission.hold().isPresent()) {
      return mission.hold().isPresent() ? "the hold has ended" : "the transect is sailed";
    }
    int goals = mission.objective().stages();
    return goals == 1 ? "the goal is reached" : "all " + goals + " goals are reached";
  }

  /** Empty if the last policy no longer serves, so that a plan is needed after all. */
  private Optional<Outcome> follow(Solved solved, Waypoint start) {
    PlanBasis was = solved.basis();
    return DeratedPlanner.follow(
            was.plan(), was.flow(), start, state.logbook().speedFactor(), solved.planner())
        .map(plan -> outcome(was.carrying(plan), solved.planner(), true));
  }

  private Outcome plan(Waypoint start, BooleanSupplier cancelled) {
    Mission left = sea.charted().withZones(state.missionLeft());
    FlowField forecast = sea.charted().field(left, start.position()).orElse(null);
    if (forecast == null) {
      return new Outcome(null);
    }
    // The very same field tells the planner that only the start has moved, which costs far less.
    PlanBasis kept =
        last != null
                && last.basis().edition() == sea.edition()
                && !last.basis().outdatedBy(sea)
                && last.basis().flow().terrainMap().ignoresChart()
                    == forecast.terrainMap().ignoresChart()
            ? last.basis()
            : null;
    Correction correction = kept != null ? kept.correction() : sea.correction(left, start);
    FlowField flow = kept != null ? kept.flow() : correction.applyTo(forecast);
    // A forecast that reaches further may bring standing zones which the last planner lacks.
    DeratedPlanner warm =
        last != null && last.basis().plan().mission().avoid().equals(left.avoid())
            ? last.planner()
            : null;
    DeratedPlanner planner =
        warm == null ? new DeratedPlanner(left, settings) : warm.copy(settings.threads());
    if (kind == Step.Kind.HURRY) {
      planner.hurry();
    }
    Plan plan = planner.plan(flow, start, state.logbook().speedFactor(), cancelled);
    return outcome(PlanBasis.of(plan, flow, correction, sea), planner, false);
  }

  private Outcome outcome(PlanBasis basis, @Nullable DeratedPlanner planner, boolean followed) {
    if (basis.plan().mission().orders().isEmpty()) {
      return new Outcome(basis, planner, null, followed);
    }
    Plan flown = DeratedPlanner.asFlown(basis.plan(), state.logbook().speedFactor());
    Orders orders = OrdersChoice.of(flown, basis.flow(), state.lastDiveCurrent());
    return new Outcome(basis, planner, orders, followed);
  }
}
