package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.SETTINGS;
import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.only;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** What holds however events, solves and the clock interleave. */
class AnyTimingTest {
  private static final int VEHICLES = 4;

  private final FleetSettings settings =
      SETTINGS
          .withPlanning(SETTINGS.planner().withThreads(2), SETTINGS.interpolation(), true)
          .withTimeouts(Duration.ofSeconds(3), Duration.ofSeconds(4));

  @Property(tries = 8, seed = "7", shrinking = ShrinkingMode.OFF)
  void everyNewestFixIsAnsweredAndTheStepsGiveTheSameGuidanceAgain(@ForAll long seed) {
    ManualFleet rig = new ManualFleet(settings);
    Random random = new Random(seed);
    rig.send(Strait.forecast("f", 0));
    for (int v = 0; v < VEHICLES; v++) {
      rig.send(Strait.mission("v" + v, at(6, v % 2)));
    }
    for (int k = 0; k < 60; k++) {
      act(rig, random, k);
    }
    rig.pass(Duration.ofMillis(Dispatcher.REVIEW_MS));
    rig.solveAll();
    List<Update> live = rig.drain();

    Lockstep replay =
        new Lockstep(settings.withPlanning(SETTINGS.planner(), SETTINGS.interpolation(), true));
    List<Update> again = new ArrayList<>();
    for (Update update : live) {
      if (update instanceof Update.Accepted accepted) {
        again.addAll(replay.note(accepted.event()));
      } else if (update instanceof Update.Step step) {
        again.addAll(replay.take(step));
      }
    }

    assertThat(told(again)).isEqualTo(told(live));
    for (VehicleState vehicle : replay.snapshot().vehicles()) {
      List<Guidance> own =
          only(Guidance.class, live).stream()
              .filter(g -> g.vehicle().equals(vehicle.id()))
              .toList();
      assertThat(own).last().returns(vehicle.fix(), Guidance::fix);
      assertThat(own.stream().map(Guidance::policySeq).filter(seq -> seq > 0).toList()).isSorted();
    }
  }

  private static void act(ManualFleet rig, Random random, int k) {
    String vehicle = "v" + random.nextInt(VEHICLES);
    switch (random.nextInt(16)) {
      case 0 -> rig.send(Strait.forecast("f" + k, 0.3 * random.nextDouble()));
      case 1 -> rig.send(Strait.mission(vehicle, at(2, 0), at(6, random.nextInt(2))));
      case 2 -> rig.pass(Duration.ofMillis(random.nextInt(2500)));
      case 3, 4, 5 -> rig.solveOne();
      case 6, 7 -> rig.solveNewest();
      default -> {
        var time = Strait.minute(2L * k - random.nextInt(12));
        Fix fix = new Fix(time, at(0.06 * k, 0), new Velocity(-0.2, 0), null);
        rig.send(new Event.NewFix(vehicle, fix));
      }
    }
  }

  private static List<String> told(List<Update> updates) {
    return only(Guidance.class, updates).stream()
        .map(
            g ->
                Arrays.asList(
                        g.vehicle(),
                        g.status(),
                        g.fix(),
                        g.policySeq(),
                        g.forecastId(),
                        g.warnings(),
                        g.action(),
                        g.plan() == null ? null : g.plan().eta())
                    .toString())
        .toList();
  }
}
