package dev.tideway.sim;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update.Guidance;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Fix;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.plan.orders.Orders;
import dev.tideway.sim.SimulatedVehicle.Arrival;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Trip.Promise;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One vehicle's side of a {@link Simulation}: it surfaces on a timer, reports, takes orders and
 * sails on. It never knows that it has reached a goal; its trip ends when the fleet says so.
 */
final class VehicleLoop {
  private final String id;
  private final SimulatedVehicle vehicle;
  private final Navigator navigator;
  private final Habits habits;
  private final Instant deadline;
  private final SplittableRandom link;
  private final List<Promise> promises = new ArrayList<>();

  private Helm helm;
  private @Nullable Guidance retained;
  private @Nullable Guidance obeyed;
  private boolean launched;
  private boolean declaredArrived;
  private int goalsMissed;

  /** The last time into the trip at which the fleet had a fix, and did not find it arrived. */
  private double underWayS = Double.NEGATIVE_INFINITY;

  VehicleLoop(
      String id,
      SimulatedVehicle vehicle,
      Navigator navigator,
      Habits habits,
      Instant deadline,
      long seed) {
    this.id = id;
    this.vehicle = vehicle;
    this.navigator = navigator;
    this.habits = habits;
    this.deadline = deadline;
    helm = navigator::steer;
    link = new SplittableRandom(seed).split();
  }

  String id() {
    return id;
  }

  /** When it next surfaces. */
  Instant time() {
    return vehicle.here().time();
  }

  /** Guidance waits, as a retained message does, until the vehicle next surfaces. */
  void hear(Guidance guidance) {
    retained = guidance;
    declaredArrived = guidance.status() == Status.ARRIVED;
    goalsMissed += vehicle.skipGoalsBefore(guidance.goalsReached());
  }

  /** Reports, takes orders and sails until it surfaces again. Answers false at its trip's end. */
  boolean surface(Consumer<Event> shore) {
    if (launched && !vehicle.isAfloat()) {
      return false;
    }
    Fix fix = vehicle.fix(habits.report());
    navigator.fix(fix.waypoint());
    // Nobody launches a vehicle that has not yet got through.
    boolean sent = link.nextDouble() >= habits.lossRate() || !launched;
    boolean answered = link.nextDouble() >= habits.lossRate() || !launched;
    launched = true;
    if (sent) {
      shore.accept(new Event.NewFix(id, fix));
      underWayS = declaredArrived ? underWayS : vehicle.elapsedS();
    }
    if (declaredArrived || !time().isBefore(deadline)) {
      return false;
    }
    if (answered && retained != null) {
      obey(retained, fix);
      retained = null;
    }
    Instant next = time().plus(habits.fixInterval());
    vehicle.sailOnTimer(helm, next.isBefore(deadline) ? next : deadline);
    return true;
  }

  private void obey(Guidance guidance, Fix latest) {
    obeyed = guidance;
    Plan plan = guidance.plan();
    Policy policy = plan == null ? null : plan.policy();
    if (plan == null || policy == null) {
      return;
    }
    Eta eta = plan.eta();
    // A hold's ETA is for coming on station, not for its end.
    if (eta != null && plan.mission().hold().isEmpty() && latest.equals(guidance.fix())) {
      promises.add(new Promise(vehicle.elapsedS(), eta));
    }
    Orders orders = guidance.orders();
    if (orders != null) {
      navigator.follow(orders);
    }
    helm =
        switch (habits.obeys()) {
          case POLICY -> Helm.following(policy);
          case HEADING -> Helm.holding(plan.action().orElse(Action.IDLE));
          case WAYPOINTS -> navigator::steer;
        };
  }

  /**
   * A trip is timed to the vehicle's entry into its last goal if the next fix that got through was
   * taken for an arrival. Otherwise the fleet's delay is part of it.
   */
  Trip trip() {
    Arrival entry = vehicle.arrival();
    Arrival end =
        declaredArrived && entry != null && entry.elapsedS() > underWayS
            ? entry
            : new Arrival(vehicle.elapsedS(), vehicle.distanceM());
    State afloat = declaredArrived ? State.ARRIVED : State.UNDER_WAY;
    return new Trip(
        id,
        vehicle.isAfloat() ? afloat : vehicle.state(),
        end.elapsedS(),
        end.distanceM(),
        promises,
        obeyed == null ? null : obeyed.estimatedSpeedMps(),
        goalsMissed,
        vehicle.offsets(),
        vehicle.windowsMet());
  }
}
