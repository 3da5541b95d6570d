package dev.tideway.sim;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.flow.FlowField;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.sim.SimulatedVehicle.State;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Vehicles that sail a mission through the true flow, in closed loop with the fleet logic. The same
 * arguments give the same trips.
 *
 * @param limit how long each vehicle may take
 */
public record Simulation(
    Mission mission, FlowField truth, Habits habits, List<Launch> launches, Duration limit) {
  /** One vehicle's start, and the seed of its luck. */
  public record Launch(String vehicle, Waypoint start, long seed) {
    /** Vehicles that leave one place one after another. */
    public static List<Launch> series(Waypoint first, int count, Duration apart, long seed) {
      return IntStream.range(0, count)
          .mapToObj(
              k ->
                  new Launch(
                      "sim-" + (k + 1),
                      new Waypoint(first.position(), first.time().plus(apart.multipliedBy(k))),
                      seed * 1_000_003 + k))
          .toList();
    }
  }

  public Simulation {
    launches = List.copyOf(launches);
  }

  /**
   * Sails until every vehicle has arrived, failed or run out of time.
   *
   * @param fleet the planner's side, such as {@code new Lockstep(settings)::accept}
   * @param forecasts in order of time; there may be no end to them
   */
  public Score run(Function<Event, List<Update>> fleet, Iterator<Delivery> forecasts) {
    Map<String, VehicleLoop> loops = new LinkedHashMap<>();
    for (Launch launch : launches) {
      String id = launch.vehicle();
      Navigator navigator =
          new Navigator(orders(), mission.vehicle().topSpeedMps(), truth, launch.start());
      loops.put(
          id,
          new VehicleLoop(id, vehicle(launch), navigator, habits, deadline(launch), launch.seed()));
    }
    Consumer<Event> shore = event -> fleet.apply(event).forEach(update -> route(update, loops));
    loops.keySet().forEach(id -> shore.accept(new Event.NewMission(id, published())));

    PriorityQueue<VehicleLoop> surfacing =
        new PriorityQueue<>(Comparator.comparing(VehicleLoop::time).thenComparing(VehicleLoop::id));
    surfacing.addAll(loops.values());
    Delivery due = forecasts.hasNext() ? forecasts.next() : null;
    while (!surfacing.isEmpty()) {
      VehicleLoop loop = surfacing.remove();
      while (due != null && !due.time().isAfter(loop.time())) {
        shore.accept(due.forecast().get());
        due = forecasts.hasNext() ? forecasts.next() : null;
      }
      if (loop.surface(shore)) {
        surfacing.add(loop);
      } else if (!loop.trip().arrived()) {
        shore.accept(new Event.MissionCancelled(loop.id()));
      }
    }
    return new Score(loops.values().stream().map(VehicleLoop::trip).toList());
  }

  private Mission published() {
    return habits.obeys() == Habits.Obeys.WAYPOINTS
        ? mission.toBuilder().orders(orders()).build()
        : mission;
  }

  /** The vehicle is of the kind that its orders are for. With none, one that dives is a Slocum. */
  private OrdersRequest orders() {
    ExportFormat usual =
        mission.flow().depthAveraged() ? ExportFormat.SLOCUM : ExportFormat.GEOJSON;
    OrdersRequest asked = mission.orders().orElse(usual.usualRequest());
    double refreshS = Math.min(1e8, (double) habits.fixInterval().toSeconds());
    return asked.with(asked.maxWaypoints(), asked.steering(), refreshS);
  }

  private static void route(Update update, Map<String, VehicleLoop> loops) {
    if (update instanceof Update.Guidance guidance) {
      VehicleLoop loop = loops.get(guidance.vehicle());
      if (loop != null) {
        loop.hear(guidance);
      }
    }
  }

  /** The same vehicles, with the same luck, pointing at the goal all the way. */
  public Score straight() {
    return new Score(launches.stream().map(this::straight).toList());
  }

  private Trip straight(Launch launch) {
    SimulatedVehicle vehicle = vehicle(launch);
    Helm helm = Helm.straight(mission);
    while (vehicle.state() == State.UNDER_WAY && vehicle.here().time().isBefore(deadline(launch))) {
      vehicle.sail(helm, deadline(launch));
    }
    return new Trip(
        launch.vehicle(),
        vehicle.state(),
        vehicle.elapsedS(),
        vehicle.distanceM(),
        List.of(),
        null,
        0,
        vehicle.offsets(),
        vehicle.windowsMet());
  }

  private SimulatedVehicle vehicle(Launch launch) {
    return new SimulatedVehicle(
        mission, truth, launch.start(), launch.seed(), habits.speedFactor());
  }

  /** To the millisecond, which is as finely as a vehicle tells the time. */
  private Instant deadline(Launch launch) {
    return Instant.ofEpochMilli(launch.start().time().plus(limit).toEpochMilli());
  }
}
