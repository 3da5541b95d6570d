package dev.tideway.cli.simulate;

import dev.tideway.cli.DurationArgument;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.sim.Habits;
import dev.tideway.sim.Habits.Obeys;
import dev.tideway.sim.Report;
import dev.tideway.sim.Simulation;
import dev.tideway.sim.Simulation.Launch;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code simulate} that describe its vehicles. */
final class SimulatedFleetOptions {
  private static final int MAX_VEHICLES = 10_000;
  private static final Duration SECOND = Duration.ofSeconds(1);

  /** The defaults, against the trip in still water. */
  private static final int FIXES_A_TRIP = 20;

  private static final int TRIPS_OF_PATIENCE = 5;

  @Option(names = "--vehicles", paramLabel = "N", description = "The fleet's size (default: 1).")
  private int vehicles = 1;

  @Option(
      names = "--launch-every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time between departures (default: all at once).")
  private Duration apart = Duration.ZERO;

  @Option(
      names = "--fix-every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time between fixes and new orders (default: 1h; less on a short trip).")
  private @Nullable Duration fixInterval;

  @Option(
      names = "--obeys",
      paramLabel = "WHAT",
      description = "What steers between fixes: policy (the default), waypoints or heading.")
  private Obeys obeys = Obeys.POLICY;

  @Option(
      names = "--reports",
      paramLabel = "WHAT",
      description = "What a fix carries: flow (the default), motion, both or position.")
  private Report report = Report.FLOW;

  @Option(
      names = "--loss",
      paramLabel = "SHARE",
      description = "The share of messages lost each way, such as 0.2 (default: 0).")
  private double loss;

  @Option(
      names = "--speed-factor",
      paramLabel = "SHARE",
      description = "The share of its speed that a fouled vehicle makes (default: 1).")
  private double speedFactor = 1;

  @Option(
      names = "--limit",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description =
          "When to give up (default: 5 times the trip in still water plus any wait or hold, or a day).")
  private @Nullable Duration limit;

  @Option(names = "--seed", paramLabel = "N", description = "The vehicles' luck (default: 1).")
  private long seed = 1;

  Simulation simulation(Mission mission, Waypoint start, FlowField truth) {
    if (vehicles < 1 || vehicles > MAX_VEHICLES) {
      throw new BadInputException(
          "--vehicles is " + vehicles + "; it must be from 1 to " + MAX_VEHICLES);
    }
    long stillS = stillWaterS(mission, start.position());
    long waitS = waitS(mission, start);
    Duration interval =
        fixInterval != null
            ? DurationArgument.atLeast("--fix-every", fixInterval, SECOND)
            : Duration.ofSeconds(Math.max(1, Math.min(3600, (stillS + waitS) / FIXES_A_TRIP)));
    Duration patience =
        limit != null
            ? DurationArgument.atLeast("--limit", limit, SECOND)
            : Duration.ofSeconds(Math.max(86_400, TRIPS_OF_PATIENCE * stillS + waitS));
    DurationArgument.atLeast("--launch-every", apart, Duration.ZERO);
    return new Simulation(
        mission, truth, habits(interval), Launch.series(start, vehicles, apart, seed), patience);
  }

  private Habits habits(Duration interval) {
    try {
      return new Habits(interval, obeys, report, loss, speedFactor);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** The time until the last window opens or the hold ends. An endless hold is given three days. */
  private static long waitS(Mission mission, Waypoint start) {
    double startS = Times.seconds(start.time());
    double lastS = mission.goals().stream().mapToDouble(Goal::opensS).reduce(startS, Math::max);
    double heldS =
        mission
            .hold()
            .map(hold -> hold.until() == null ? startS + 3 * 86_400 : Times.seconds(hold.until()))
            .orElse(startS);
    return Math.round(Math.min(365 * 86_400, Math.max(lastS, heldS) - startS));
  }

  /** At most 73 days, which keeps the default limit within a year however slow the vehicle. */
  private static long stillWaterS(Mission mission, Position start) {
    double lengthM = 0;
    Position from = start;
    for (Goal goal : mission.goals()) {
      lengthM += from.distanceM(goal.position());
      from = goal.position();
    }
    return Math.round(Math.min(73 * 86_400, lengthM / mission.vehicle().topSpeedMps()));
  }
}
