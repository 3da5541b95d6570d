package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.fleet.Update.Step;
import dev.tideway.plan.orders.Orders;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A fleet on the caller's thread, for replay and simulation. It runs the same logic as {@link
 * Fleet}, but timing plays no part: the same calls give the same updates.
 */
public final class Lockstep {
  private final FleetSettings settings;
  private final List<Update> updates = new ArrayList<>();
  private final FleetState fleet;

  public Lockstep(FleetSettings settings) {
    this(settings, Snapshot.empty(settings.interpolation()));
  }

  public Lockstep(FleetSettings settings, Snapshot from) {
    this.settings = settings;
    this.fleet = new FleetState(settings, from, updates::add);
  }

  /** Takes in an event and does every plan that it calls for, as an idle service would. */
  public List<Update> accept(Event event) {
    FleetState.Change change = fleet.accept(event);
    String vehicle = FleetState.vehicleOf(event);
    if (change != FleetState.Change.NOTHING && vehicle != null) {
      ifKnown(vehicle, this::answer);
    }
    if (change == FleetState.Change.FORECASTS
        || change == FleetState.Change.VEHICLE_AND_CORRECTION) {
      fleet.pilots().forEach(this::answer);
    }
    return drain();
  }

  /** Does every plan that is due, as after starting from a snapshot. */
  public List<Update> settle() {
    fleet.pilots().forEach(this::answer);
    return drain();
  }

  private void answer(Pilot pilot) {
    if (pilot.isDue(fleet.sea())) {
      fleet.begin(pilot, Step.Kind.PLAN, settings.planner());
      fleet.run(pilot);
    }
  }

  /** Takes in an event but plans nothing: recorded steps say when to. */
  public List<Update> note(Event event) {
    fleet.accept(event);
    return drain();
  }

  /** Takes a step as a live fleet took it. One that does not apply here is passed over. */
  public List<Update> take(Step step) {
    ifKnown(step.vehicle(), pilot -> take(pilot, step.kind()));
    return drain();
  }

  private void take(Pilot pilot, Step.Kind kind) {
    boolean open = fleet.hasTurn(pilot.state().id());
    switch (kind) {
      case PLAN, FOLLOW, HURRY -> fleet.begin(pilot, kind, settings.planner());
      case FINISH -> {
        if (open) {
          fleet.run(pilot);
        }
      }
      case SUPERSEDE, FAIL, TIME_OUT -> {
        if (open) {
          fleet.abandon(pilot, kind);
        }
      }
      case EVICT -> fleet.evict(pilot);
      case FALL_SILENT -> fleet.fallSilent(pilot);
    }
  }

  /** Notes that a policy was published before a restart, so that the next is numbered above it. */
  public void recall(String vehicle, long seq) {
    ifKnown(vehicle, pilot -> pilot.recall(seq));
  }

  /** Notes orders that were published before a restart, by which the next fix is judged. */
  @Internal
  public void recall(String vehicle, Orders orders) {
    ifKnown(vehicle, pilot -> pilot.recall(orders));
  }

  public Snapshot snapshot() {
    return fleet.snapshot();
  }

  private void ifKnown(String vehicle, Consumer<Pilot> action) {
    Pilot pilot = fleet.pilot(vehicle);
    if (pilot != null) {
      action.accept(pilot);
    }
  }

  private List<Update> drain() {
    List<Update> drained = List.copyOf(updates);
    updates.clear();
    return drained;
  }
}
