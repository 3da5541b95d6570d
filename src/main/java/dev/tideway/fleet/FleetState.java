package dev.tideway.fleet;

import dev.tideway.fleet.Update.Step;
import dev.tideway.learn.Correction;
import dev.tideway.learn.Measurement;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.plan.Effort;
import dev.tideway.plan.PlannerSettings;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A fleet's state, as a machine that takes events and steps. It never chooses a step itself, so
 * what it puts out depends on nothing but the order of the calls.
 */
final class FleetState {
  private static final Logger LOG = LoggerFactory.getLogger(FleetState.class);

  /** What an event changed. */
  enum Change {
    NOTHING,
    VEHICLE,
    VEHICLE_AND_CORRECTION,
    FORECASTS
  }

  private final FleetSettings settings;
  private final Consumer<Update> out;
  private final Map<String, Pilot> pilots = new LinkedHashMap<>();
  private final Map<String, Turn> turns = new HashMap<>();
  private final SolverCache cache;
  private final FleetCounters counters = new FleetCounters();
  private Consumer<Measurement> witness = measurement -> {};
  private Sea sea;
  private long seqFloor;

  FleetState(FleetSettings settings, Snapshot from, Consumer<Update> out) {
    this.settings = settings;
    this.out = out;
    this.cache = new SolverCache(settings.solverMemoryBytes());
    this.sea = from.sea().under(settings);
    this.seqFloor = from.seqFloor();
    from.vehicles().forEach(state -> pilots.put(state.id(), new Pilot(state, settings)));
  }

  Sea sea() {
    return sea;
  }

  Collection<Pilot> pilots() {
    return pilots.values();
  }

  @Nullable Pilot pilot(String vehicle) {
    return pilots.get(vehicle);
  }

  /** Has each measurement that is learned from a fix shown to {@code witness} as well. */
  void showMeasurements(Consumer<Measurement> witness) {
    this.witness = witness;
  }

  void enter(Sea next) {
    sea = next;
    out.accept(new Update.SeaChanged(sea));
  }

  void raiseSeqFloor(long floor) {
    seqFloor = Math.max(seqFloor, floor);
  }

  Pilot adopt(VehicleState state) {
    Pilot pilot = new Pilot(settings.learning() ? state : state.unlearned(), settings);
    pilots.put(state.id(), pilot);
    return pilot;
  }

  void release(Pilot pilot) {
    String vehicle = pilot.state().id();
    pilots.remove(vehicle);
    turns.remove(vehicle);
    counters.forget(vehicle);
    pilot.assign(null);
    cache.update(pilot);
  }

  boolean hasTurn(String vehicle) {
    return turns.containsKey(vehicle);
  }

  Snapshot snapshot() {
    return new Snapshot(sea, pilots().stream().map(Pilot::state).toList(), seqFloor);
  }

  FleetStats stats(int queued, int silent) {
    return counters.stats(pilots.size(), queued, turns.size(), silent, cache.bytes());
  }

  /** The vehicle that an event is about, if any. */
  static @Nullable String vehicleOf(Event event) {
    if (event instanceof Event.NewFix fix) {
      return fix.vehicle();
    }
    if (event instanceof Event.FixForgotten forgotten) {
      return forgotten.vehicle();
    }
    if (event instanceof Event.NewMission mission) {
      return mission.vehicle();
    }
    return event instanceof Event.MissionCancelled cancelled ? cancelled.vehicle() : null;
  }

  Change accept(Event event) {
    if (event instanceof Event.Unreadable unreadable) {
      return refuse(event, unreadable.reason());
    }
    if (event instanceof Event.NewForecast forecast) {
      return take(forecast);
    }
    String vehicle = Objects.requireNonNull(vehicleOf(event));
    boolean undoes = event instanceof Event.MissionCancelled || event instanceof Event.FixForgotten;
    if (undoes && !pilots.containsKey(vehicle)) {
      out.accept(new Update.Accepted(event));
      return Change.NOTHING;
    }
    if (!pilots.containsKey(vehicle) && !makeRoom()) {
      return refuse(
          event, "the fleet is full: its limit is " + settings.maxVehicles() + " vehicles");
    }
    Pilot pilot =
        pilots.computeIfAbsent(
            vehicle, id -> new Pilot(VehicleState.unknown(id, seqFloor), settings));
    out.accept(new Update.Accepted(event));
    if (event instanceof Event.NewFix fix) {
      return take(pilot, fix.fix());
    }
    if (event instanceof Event.FixForgotten) {
      return pilot.forgetFix() ? Change.VEHICLE : Change.NOTHING;
    }
    return take(pilot, event instanceof Event.NewMission next ? next.mission() : null);
  }

  private Change refuse(Event event, String reason) {
    counters.refused++;
    out.accept(new Update.Refused(event, reason));
    return Change.NOTHING;
  }

  private Change take(Event.NewForecast event) {
    List<Instant> fixTimes =
        pilots().stream()
            .map(Pilot::state)
            .filter(VehicleState::underWay)
            .map(state -> Objects.requireNonNull(state.fix()).time())
            .toList();
    Sea before = sea;
    try {
      sea = sea.with(event.source(), event.forecast(), fixTimes);
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.warn("The forecast from {} could not be merged", event.source(), e);
      return refuse(event, "the forecast could not be merged with the others: " + e.getMessage());
    }
    out.accept(new Update.Accepted(event));
    if (sea.edition() == before.edition()) {
      return Change.NOTHING;
    }
    out.accept(new Update.SeaChanged(sea));
    return Change.FORECASTS;
  }

  private Change take(Pilot pilot, @Nullable Mission mission) {
    if (!pilot.assign(mission)) {
      return Change.NOTHING;
    }
    if (turns.remove(pilot.state().id()) != null) {
      counters.turnSuperseded(pilot.state().id());
    }
    cache.update(pilot);
    return Change.VEHICLE;
  }

  private Change take(Pilot pilot, Fix fix) {
    String vehicle = pilot.state().id();
    FixHistory.Doubt doubt = pilot.state().history().doubt();
    Optional<List<Measurement>> measured =
        pilot.observe(fix, sea, report -> out.accept(new Update.FixDoubted(vehicle, report)));
    if (measured.isEmpty()) {
      counters.late++;
      return pilot.state().history().doubt() == doubt ? Change.NOTHING : Change.VEHICLE;
    }
    counters.fixCame(vehicle);
    Mission mission = pilot.state().mission();
    return mission != null && learn(mission, measured.get())
        ? Change.VEHICLE_AND_CORRECTION
        : Change.VEHICLE;
  }

  /** Whether the measurements led to a new correction. */
  private boolean learn(Mission mission, List<Measurement> measurements) {
    if (measurements.isEmpty()) {
      return false;
    }
    try {
      Correction before = sea.correction(mission.flow());
      Sea next = sea;
      for (Measurement measurement : measurements) {
        next = next.with(measurement);
      }
      boolean refitted = !next.correction(mission.flow()).equals(before);
      sea = next;
      measurements.forEach(witness);
      if (refitted) {
        out.accept(new Update.SeaChanged(sea));
      }
      return refitted;
    } catch (RuntimeException | OutOfMemoryError e) {
      LOG.warn("A measurement of the flow was left out", e);
      return false;
    }
  }

  /** In a full fleet, the vehicle without a mission that has been known longest gives way. */
  private boolean makeRoom() {
    if (pilots.size() < settings.maxVehicles()) {
      return true;
    }
    for (Pilot pilot : pilots()) {
      VehicleState state = pilot.state();
      if (state.mission() == null) {
        seqFloor = Math.max(seqFloor, state.seq());
        release(pilot);
        out.accept(new Update.Forgotten(state.id()));
        return true;
      }
    }
    return false;
  }

  /** Begins a turn, which {@link #finish} or {@link #abandon} ends, as does a new mission. */
  Turn begin(Pilot pilot, Step.Kind kind, PlannerSettings planner) {
    String vehicle = pilot.state().id();
    Turn turn = pilot.begin(sea, kind, cache.sharedWith(pilot), planner);
    turns.put(vehicle, turn);
    counters.turnBegan(vehicle);
    out.accept(new Step(vehicle, turn.kind));
    return turn;
  }

  /** Runs a vehicle's open turn on this thread, and ends it. */
  void run(Pilot pilot) {
    Turn.Outcome outcome;
    try {
      outcome = Objects.requireNonNull(turns.get(pilot.state().id())).run(() -> false);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      fail(pilot, e);
      return;
    }
    finish(pilot, outcome);
  }

  void finish(Pilot pilot, Turn.Outcome outcome) {
    Turn turn = end(pilot, Step.Kind.FINISH);
    if (outcome.followed) {
      counters.followed++;
    } else if (outcome.plan != null && !outcome.plan.effort().equals(Effort.NONE)) {
      counters.solved(outcome.plan.effort().warm());
    }
    pilot.finish(turn, outcome).forEach(out);
    cache.update(pilot);
  }

  void fail(Pilot pilot, Throwable cause) {
    LOG.warn("The solve for vehicle {} failed", pilot.state().id(), cause);
    abandon(pilot, Step.Kind.FAIL);
  }

  /** Ends a turn without its outcome, as superseded, failed or out of time. */
  void abandon(Pilot pilot, Step.Kind why) {
    Turn turn = end(pilot, why);
    if (why == Step.Kind.SUPERSEDE) {
      counters.turnSuperseded(pilot.state().id());
      pilot.supersede();
      return;
    }
    counters.failed++;
    pilot.fail(turn, why == Step.Kind.TIME_OUT ? "ran out of time" : "failed").forEach(out);
    cache.update(pilot);
  }

  private Turn end(Pilot pilot, Step.Kind how) {
    String vehicle = pilot.state().id();
    out.accept(new Step(vehicle, how));
    return Objects.requireNonNull(turns.remove(vehicle));
  }

  void evict(Pilot pilot) {
    out.accept(new Step(pilot.state().id(), Step.Kind.EVICT));
    pilot.evict();
    cache.update(pilot);
  }

  /** Frees half of the solvers' memory; false if they had none. */
  boolean shed() {
    List<Pilot> coldest = cache.coldestHalf();
    coldest.forEach(this::evict);
    return !coldest.isEmpty();
  }

  void fallSilent(Pilot pilot) {
    out.accept(new Step(pilot.state().id(), Step.Kind.FALL_SILENT));
    pilot.fallSilent().forEach(out);
  }
}
