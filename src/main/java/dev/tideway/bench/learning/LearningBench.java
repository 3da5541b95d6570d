package dev.tideway.bench.learning;

import dev.tideway.fleet.Event.NewForecast;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Lockstep;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.sim.Delivery;
import dev.tideway.sim.Habits;
import dev.tideway.sim.RandomMissions;
import dev.tideway.sim.Report;
import dev.tideway.sim.Simulation;
import dev.tideway.sim.Simulation.Launch;
import dev.tideway.sim.Trip;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Sails seeded glider missions through real flows while the fleet logic is given a flawed forecast.
 * Each glider is alone, so it has only its own fixes to learn from.
 *
 * @param biasMps the size of the bias; each mission draws its direction
 * @param lag how late the lagged forecast runs
 */
public record LearningBench(
    FleetSettings settings, double biasMps, Duration lag, Duration fixInterval, Report report) {
  private static final int DRAWS = 100;
  private static final double SURE_CHANCE = 0.95;

  /** The file must outlast the trip by this factor, so that a slowed glider stays within it. */
  private static final double TIME_TO_SPARE = 1.25;

  /** A trip that takes this many times the best expected time has failed. */
  private static final int PATIENCE = 3;

  private record Task(Forecast file, FlowField truth, Mission mission, Duration limit, long seed) {}

  /**
   * Runs the missions with the seeds from {@code firstSeed} on, taking the files in turn.
   *
   * @param progress told how many are done
   * @throws BadInputException if a file has no room or time for such a mission
   */
  public LearningReport run(
      List<Forecast> files, int missions, long firstSeed, IntConsumer progress) {
    List<MissionTrips> outcomes =
        Flux.range(0, missions)
            .flatMapSequential(
                k ->
                    Mono.fromSupplier(() -> sail(draw(files.get(k % files.size()), firstSeed + k)))
                        .subscribeOn(Schedulers.boundedElastic()),
                settings.planner().threads())
            .index((done, outcome) -> noted(outcome, done.intValue() + 1, progress))
            .toStream()
            .toList();
    return new LearningReport(this, outcomes);
  }

  private static MissionTrips noted(MissionTrips outcome, int done, IntConsumer progress) {
    progress.accept(done);
    return outcome;
  }

  private PlannerSettings planner() {
    return settings.planner().withThreads(1);
  }

  /** The seed's first mission that is surely possible within the file's time. */
  private Task draw(Forecast file, long seed) {
    FlowField truth =
        ForecastSet.empty(settings.interpolation())
            .with("truth", file)
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    SplittableRandom dice = new SplittableRandom(seed);
    long firstHalfH = Duration.between(file.start().plus(lag), file.end()).toHours() / 2;
    for (int tries = 0; tries < DRAWS && firstHalfH > 0; tries++) {
      Instant start = file.start().plus(lag).plus(Duration.ofHours(dice.nextLong(firstHalfH)));
      Mission mission = mission(truth, start, dice.nextLong());
      Plan plan = new Planner(mission, planner()).plan(truth, mission.start().orElseThrow());
      Eta eta = plan.eta();
      if (eta != null
          && plan.arrivalProbability() >= SURE_CHANCE
          && start.plusSeconds(Math.round(TIME_TO_SPARE * eta.p90S())).isBefore(file.end())) {
        Duration limit = Duration.ofSeconds(Math.round(PATIENCE * eta.meanS()));
        return new Task(file, truth, mission, limit, seed);
      }
    }
    throw new BadInputException(
        "no glider mission fits in the forecast from %s to %s; about a week of currents is needed"
            .formatted(file.start(), file.end()));
  }

  static Mission mission(FlowField truth, Instant start, long seed) {
    try {
      return RandomMissions.draw(truth, start, seed);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private MissionTrips sail(Task task) {
    double directionDeg = new SplittableRandom(task.seed()).split().nextDouble(360);
    Velocity bias = Velocity.onHeading(directionDeg, biasMps);
    Trip perfect = sail(task, task.file(), fixInterval, false);
    Map<ForecastFault, Map<PlanningMode, Trip>> trips = new EnumMap<>(ForecastFault.class);
    for (ForecastFault fault : ForecastFault.values()) {
      Forecast given = fault.applyTo(task.file(), bias, lag);
      Trip replanned =
          fault == ForecastFault.RIGHT ? perfect : sail(task, given, fixInterval, false);
      trips.put(
          fault,
          Map.of(
              PlanningMode.ONCE,
              sail(task, given, task.limit(), false),
              PlanningMode.REPLANNED,
              replanned,
              PlanningMode.LEARNING,
              sail(task, given, fixInterval, true),
              PlanningMode.PERFECT,
              perfect));
    }
    return new MissionTrips(task.seed(), trips);
  }

  private Trip sail(Task task, Forecast given, Duration interval, boolean learning) {
    Waypoint start = task.mission().start().orElseThrow();
    Simulation simulation =
        new Simulation(
            task.mission(),
            task.truth(),
            Habits.reporting(report, interval),
            List.of(new Launch("glider", start, task.seed())),
            task.limit());
    Lockstep fleet =
        new Lockstep(settings.withPlanning(planner(), settings.interpolation(), learning));
    Delivery delivery = new Delivery(start.time(), () -> new NewForecast("model", given));
    return simulation.run(fleet::accept, List.of(delivery).iterator()).trips().get(0);
  }
}
