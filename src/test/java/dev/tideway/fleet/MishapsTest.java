package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.Size;

/** Random sequences of mishaps at a small fleet, whose vehicles do only what their orders say. */
class MishapsTest {
  enum Mishap {
    NONE,
    FIX_LOST,
    DATED_AHEAD,
    ROLLOVER,
    SPIKE_ON_GOAL,
    SPIKE_ASHORE,
    BACKLOG,
    FIX_FORGOTTEN,
    ZONE_OVER_VEHICLE,
    ZONE_OVER_GOAL,
    GOAL_ADDED_ASHORE,
    SET_ASIDE,
    NEW_FORECAST,
    RESTART
  }

  private static final long DIVE_MINUTES = 40;
  private static final double CURRENT_MPS = 0.1;

  private static final class Boat {
    final String id;
    final Mission sound;
    final List<Fix> unsent = new ArrayList<>();
    Mission mission;
    Position here = at(0, 0);
    Guidance told;
    List<Waypoint> waypoints = List.of();
    double radiusM;

    Boat(String id, Position... goals) {
      this.id = id;
      sound = ScriptedVehicle.ordered("gpx", goals).build();
      mission = sound;
    }

    void dive() {
      int next = 0;
      for (int step = 0; step < 6 * DIVE_MINUTES && !waypoints.isEmpty(); step++) {
        while (next < waypoints.size() - 1
            && here.distanceM(waypoints.get(next).position()) <= radiusM) {
          next++;
        }
        Velocity made =
            Velocity.onHeading(here.bearingDeg(waypoints.get(next).position()), Strait.SPEED_MPS);
        here = here.moved(10 * (made.eastMps() + CURRENT_MPS), 10 * made.northMps());
      }
    }
  }

  private final List<Boat> boats =
      List.of(
          new Boat("box", at(4, 0), at(4, 4), at(0, 4), at(0, -1)), new Boat("line", at(-14, -6)));
  private Lockstep fleet;
  private long now;

  @Property(tries = 12, seed = "7", shrinking = ShrinkingMode.OFF)
  void noVehicleAfloatIsLeftWithoutOrdersOrAReasonAndAllFinishOnceItIsOver(
      @ForAll @Size(min = 4, max = 10) List<Mishap> mishaps, @ForAll long seed) {
    new MishapsTest().play(mishaps, new Random(seed));
  }

  private void play(List<Mishap> mishaps, Random random) {
    fleet = new Lockstep(Strait.SETTINGS);
    send(Strait.forecast("first", CURRENT_MPS));
    boats.forEach(boat -> assign(boat, boat.sound));
    boats.forEach(boat -> surface(boat, Mishap.NONE, random));
    for (Mishap mishap : mishaps) {
      round(boats.get(random.nextInt(boats.size())), mishap, random);
    }
    boats.forEach(boat -> assign(boat, boat.sound));
    for (int k = 0;
        k < 25 && (k < 4 || boats.stream().anyMatch(b -> b.told.status() != Status.ARRIVED));
        k++) {
      round(null, Mishap.NONE, random);
    }
    for (Boat boat : boats) {
      assertThat(boat.told.fix().time()).isEqualTo(minute(now));
      assertThat(boat.told.status()).isEqualTo(Status.ARRIVED);
      assertThat(
              boat.here.distanceM(boat.sound.goals().get(boat.sound.goals().size() - 1).position()))
          .isLessThan(1000);
    }
  }

  private void round(Boat unlucky, Mishap mishap, Random random) {
    now += DIVE_MINUTES;
    for (Boat boat : boats) {
      boat.dive();
      surface(boat, boat.equals(unlucky) ? mishap : Mishap.NONE, random);
    }
  }

  private void surface(Boat boat, Mishap mishap, Random random) {
    if (mishap == Mishap.SET_ASIDE) {
      boat.here = boat.here.moved(random.nextDouble(-1500, 1500), random.nextDouble(-1500, 1500));
    }
    Instant time = minute(now);
    Position goal = boat.sound.goals().get(boat.sound.goals().size() - 1).position();
    switch (mishap) {
      case FIX_LOST -> boat.unsent.add(new Fix(time, boat.here));
      case DATED_AHEAD -> report(boat, new Fix(time.plus(Duration.ofDays(1)), boat.here));
      case ROLLOVER -> report(boat, new Fix(time.minus(Duration.ofDays(7 * 1024)), boat.here));
      case SPIKE_ON_GOAL -> report(boat, new Fix(time, goal));
      case SPIKE_ASHORE -> report(boat, new Fix(time, at(0, 32)));
      default -> report(boat, new Fix(time, boat.here));
    }
    switch (mishap) {
      case BACKLOG -> boat.unsent.forEach(fix -> report(boat, fix));
      case FIX_FORGOTTEN -> send(new Event.FixForgotten(boat.id));
      case ZONE_OVER_VEHICLE -> close(boat, ScriptedVehicle.circle(boat.here.moved(300, 200), 1));
      case ZONE_OVER_GOAL -> close(boat, ScriptedVehicle.circle(goal, 1));
      case GOAL_ADDED_ASHORE -> {
        var goals = new ArrayList<>(boat.mission.goals());
        goals.add(Strait.missionTo(at(0, 32)).goal());
        assign(boat, boat.mission.toBuilder().goals(goals).build());
      }
      case NEW_FORECAST -> send(Strait.forecast("at " + now, random.nextDouble(0, 0.2)));
      case RESTART -> restart();
      default -> {}
    }
  }

  private void close(Boat boat, Zone zone) {
    assign(boat, boat.mission.toBuilder().avoid(List.of(zone)).build());
  }

  private void assign(Boat boat, Mission mission) {
    boat.mission = mission;
    send(new Event.NewMission(boat.id, mission));
  }

  /** Each fix is answered, or its being passed over is said, unless it has come before. */
  private void report(Boat boat, Fix fix) {
    List<Update> updates = send(new Event.NewFix(boat.id, fix));
    if (!boat.unsent.contains(fix)) {
      assertThat(updates).anyMatch(u -> u instanceof Guidance || u instanceof Update.FixDoubted);
    }
  }

  private void restart() {
    Snapshot saved = fleet.snapshot();
    List<VehicleState> stored =
        saved.vehicles().stream().map(VehicleStateJson::write).map(VehicleStateJson::read).toList();
    assertThat(stored).isEqualTo(saved.vehicles());
    fleet = new Lockstep(Strait.SETTINGS, new Snapshot(saved.sea(), stored, saved.seqFloor()));
    hear(fleet.settle());
  }

  private List<Update> send(Event event) {
    return hear(fleet.accept(event));
  }

  private List<Update> hear(List<Update> updates) {
    for (Guidance told : Strait.only(Guidance.class, updates)) {
      Boat boat = boats.stream().filter(b -> b.id.equals(told.vehicle())).findAny().orElseThrow();
      boat.told = told;
      assertThat(told.warnings()).doesNotContain(Warning.SOLVE_FAILED);
      if (told.orders() != null) {
        boat.waypoints = told.orders().waypoints();
        boat.radiusM = told.orders().radiusM();
        for (Zone zone : boat.mission.avoid()) {
          assertThat(boat.waypoints)
              .noneMatch(w -> zone.covers(w.position().lat(), w.position().lon()));
        }
        continue;
      }
      assertThat(told.reason()).isNotBlank();
      boolean atGoal = told.status() == Status.ARRIVED && !told.warnings().contains(Warning.ADRIFT);
      assertThat(told.fix() == null || atGoal || told.fix().position().equals(at(0, 32)))
          .as("no orders: %s", told.reason())
          .isTrue();
    }
    return updates;
  }
}
