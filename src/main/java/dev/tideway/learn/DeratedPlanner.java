package dev.tideway.learn;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Vehicle.Gear;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Planner} for a vehicle that makes only a share of the speed it is told to. Route and ETA
 * are those of its true speed, while the policy still commands the mission's own speeds.
 */
public final class DeratedPlanner {
  private static final double SLOWEST_MPS = 0.001;
  private static final double FASTEST_MPS = 400;

  private final Mission mission;
  private final PlannerSettings settings;
  private Planner planner;
  private double factor = 1;
  private @Nullable Policy solved;
  private @Nullable Policy commanded;

  public DeratedPlanner(Mission mission, PlannerSettings settings) {
    this.mission = mission;
    this.settings = settings;
    planner = new Planner(mission, settings);
  }

  /**
   * As {@link Planner#plan(FlowField, Waypoint, BooleanSupplier)}. A new factor makes a cold plan.
   *
   * @param speedFactor from {@link Logbook#speedFactor}
   */
  public Plan plan(FlowField flow, Waypoint start, double speedFactor, BooleanSupplier cancelled) {
    if (speedFactor != factor) {
      planner = new Planner(derated(mission, speedFactor), settings);
      factor = speedFactor;
    }
    Plan plan = planner.planFromFix(flow, start, cancelled);
    return factor == 1 ? plan : asCommanded(plan);
  }

  /** As {@link Planner#hurry}. */
  @Internal
  public void hurry() {
    planner.hurry();
  }

  @Internal
  public boolean isProvisional() {
    return planner.isProvisional();
  }

  /** As {@link Planner#copy}. */
  public DeratedPlanner copy() {
    return copy(settings.threads());
  }

  @Internal
  public DeratedPlanner copy(int threads) {
    DeratedPlanner copy = new DeratedPlanner(mission, settings.withThreads(threads));
    copy.planner = planner.copy(threads);
    copy.factor = factor;
    copy.solved = solved;
    copy.commanded = commanded;
    return copy;
  }

  /** As {@link Planner#follow}, at a share of the commanded speeds. The policy stays the same. */
  public static Optional<Plan> follow(
      Plan earlier, FlowField flow, Waypoint start, double speedFactor) {
    return follow(earlier, flow, start, speedFactor, null);
  }

  /** The same, and quicker if the planner that made that plan is still to hand. */
  @Internal
  public static Optional<Plan> follow(
      Plan earlier,
      FlowField flow,
      Waypoint start,
      double speedFactor,
      @Nullable DeratedPlanner maker) {
    Planner same = maker != null && maker.factor == speedFactor ? maker.planner : null;
    Policy policy = earlier.policy();
    if (speedFactor == 1 || policy == null) {
      return Planner.follow(earlier, flow, start, same);
    }
    return Planner.follow(asFlown(earlier, speedFactor), flow, start, same)
        .map(plan -> restated(plan, earlier.mission().vehicle(), policy));
  }

  /** A plan with the speeds that the vehicle really makes, for whatever flies its policy. */
  public static Plan asFlown(Plan plan, double speedFactor) {
    Policy policy = plan.policy();
    if (speedFactor == 1 || policy == null) {
      return plan;
    }
    Policy made = withSpeeds(policy, speedMps -> Math.min(FASTEST_MPS, speedMps * speedFactor));
    return restated(plan, derated(plan.mission(), speedFactor).vehicle(), made);
  }

  public long retainedBytes() {
    return planner.retainedBytes();
  }

  private static Mission derated(Mission mission, double factor) {
    Vehicle vehicle = mission.vehicle();
    double topMps = vehicle.topSpeedMps() * factor;
    double leastMps = vehicle.gears().get(0).speedMps() * factor;
    if (leastMps < SLOWEST_MPS || topMps > FASTEST_MPS) {
      return mission; // No Vehicle can have such speeds.
    }
    List<Gear> gears =
        vehicle.gears().stream()
            .map(gear -> new Gear(gear.speedMps() * factor, gear.powerW()))
            .toList();
    return mission.toBuilder().vehicle(new Vehicle(gears, vehicle.idlePowerW())).build();
  }

  @SuppressWarnings("ReferenceEquality") // A plan says "unchanged" by keeping its policy.
  private Plan asCommanded(Plan plan) {
    Policy policy = plan.policy();
    if (policy != solved) {
      solved = policy;
      commanded = policy == null ? null : withSpeeds(policy, this::commandFor);
    }
    return restated(plan, mission.vehicle(), commanded);
  }

  private static Plan restated(Plan plan, Vehicle vehicle, @Nullable Policy policy) {
    return plan.restated(plan.mission().toBuilder().vehicle(vehicle).build(), policy);
  }

  private static Policy withSpeeds(Policy policy, DoubleUnaryOperator speed) {
    List<Action> actions =
        policy.actions().stream()
            .map(action -> new Action(action.headingDeg(), speed.applyAsDouble(action.speedMps())))
            .toList();
    return policy.withActions(actions);
  }

  private double commandFor(double trueMps) {
    return DoubleStream.concat(
            DoubleStream.of(0), mission.vehicle().gears().stream().mapToDouble(Gear::speedMps))
        .boxed()
        .min(Comparator.comparingDouble(speedMps -> Math.abs(speedMps * factor - trueMps)))
        .orElseThrow();
  }
}
