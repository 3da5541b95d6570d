package dev.tideway.bench.fleet;

import static java.util.Objects.requireNonNull;

import dev.tideway.flow.AnalyticField;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One vehicle of the load. It steers as last told, and times the answer to each of its fixes. */
final class LoadVehicle {
  private record Sent(Instant fixTime, long nanos) {}

  final String id;
  final Mission mission;
  private final SplittableRandom random;
  private final Deque<Sent> unanswered = new ArrayDeque<>();
  private Fix fix;
  private volatile @Nullable GuidanceMessage guidance;

  LoadVehicle(String id, Scenario scenario, SplittableRandom random) {
    this.id = id;
    this.random = random;
    this.mission = scenario.draw(random);
    this.fix = mission.start().map(start -> new Fix(start.time(), start.position())).orElseThrow();
  }

  /** Moves on, and reports where it is and the flow that it met. At zero it stays at its start. */
  synchronized Fix sail(AnalyticField.Formula sea, long seconds) {
    if (seconds > 0) {
      Position here = fix.position();
      double sigmaMps = mission.uncertainty().flowSigmaMps();
      Velocity flow =
          sea.at(here.lat(), here.lon(), Times.seconds(fix.time()) + seconds / 2.0)
              .plus(
                  new Velocity(random.nextGaussian(0, sigmaMps), random.nextGaussian(0, sigmaMps)));
      GuidanceMessage told = guidance;
      Action action = told == null || told.action() == null ? Action.IDLE : told.action();
      Velocity ground = action.velocity().plus(flow);
      Position there = here.moved(ground.eastMps() * seconds, ground.northMps() * seconds);
      fix = new Fix(fix.time().plusSeconds(seconds), there, flow, null);
    }
    unanswered.add(new Sent(fix.time(), System.nanoTime()));
    return fix;
  }

  /** Guidance answers its own fix and every earlier one; each gives its wait in nanoseconds. */
  synchronized void hear(GuidanceMessage told, LongConsumer waits) {
    guidance = told;
    Instant answered = told.fixTime();
    while (answered != null
        && !unanswered.isEmpty()
        && !unanswered.element().fixTime().isAfter(answered)) {
      waits.accept(System.nanoTime() - unanswered.remove().nanos());
    }
  }

  /** The mean ETA that it was last told; there must be one. */
  double etaS() {
    return requireNonNull(requireNonNull(guidance).eta()).meanS();
  }

  double directM() {
    return mission.start().orElseThrow().position().distanceM(mission.goal().position());
  }

  synchronized boolean isAnswered() {
    return unanswered.isEmpty();
  }

  @Nullable GuidanceMessage guidance() {
    return guidance;
  }
}
