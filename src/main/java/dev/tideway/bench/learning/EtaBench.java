package dev.tideway.bench.learning;

import dev.tideway.Internal;
import dev.tideway.fleet.Event.NewForecast;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Update;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.model.Eta;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.sim.Delivery;
import dev.tideway.sim.Habits;
import dev.tideway.sim.Report;
import dev.tideway.sim.Simulation;
import dev.tideway.sim.Simulation.Launch;
import dev.tideway.sim.Trip;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sails seeded gliders by their waypoints through seas that differ from the forecast, to see
 * whether what they are promised comes true. Each is alone, with a fleet that has learned nothing.
 * A trip is chosen by its forecast alone, as a pilot would, so some prove impossible.
 *
 * @param error what the missions ask for; null to take the forecast at its word
 */
@Internal
public record EtaBench(
    FleetSettings settings, @Nullable ForecastError error, Duration fixInterval) {
  private static final int DRAWS = 100;

  /** The truth must last this many times the forecast's time, and a trip may take twice that. */
  private static final double TIME_TO_SPARE = 2;

  /** How many runs a fleet has seen at departure. */
  private static final int EARLIER_RUNS = 3;

  /**
   * Runs the trips with the seeds from {@code firstSeed} on, taking the seas in turn.
   *
   * @param progress told how many are done
   * @throws BadInputException if a sea has no room or time for such a trip
   */
  public EtaReport run(List<TrialSea> seas, int trips, long firstSeed, IntConsumer progress) {
    List<TrialTrip> done = new ArrayList<>();
    for (int k = 0; k < trips; k++) {
      // Every other round, the vehicles are Slocums.
      ExportFormat format = k / seas.size() % 2 == 0 ? ExportFormat.CSV : ExportFormat.SLOCUM;
      done.add(trip(seas.get(k % seas.size()), format, firstSeed + k));
      progress.accept(done.size());
    }
    return new EtaReport(done);
  }

  private TrialTrip trip(TrialSea sea, ExportFormat format, long seed) {
    SplittableRandom dice = new SplittableRandom(seed);
    long hours = Duration.between(sea.start(), sea.end()).toHours();
    for (int tries = 0; tries < DRAWS && hours > 0; tries++) {
      Instant start = sea.start().plus(Duration.ofHours(dice.nextLong(hours)));
      Mission drawn = LearningBench.mission(sea.truth(), start, dice.nextLong());
      double speedMps = drawn.vehicle().topSpeedMps();
      Mission mission =
          drawn.toBuilder()
              .uncertainty(Uncertainty.forSpeed(speedMps))
              .orders(
                  format
                      .usualRequest()
                      .with(
                          format.usualRequest().maxWaypoints(),
                          format.usualRequest().steering(),
                          (double) fixInterval.toSeconds()))
              .build();
      double leftS = (double) Duration.between(start, sea.end()).toSeconds();
      Waypoint from = mission.start().orElseThrow();
      if (from.position().distanceM(mission.goal().position()) / speedMps * TIME_TO_SPARE > leftS) {
        continue;
      }
      List<Forecast> runs = sea.forecasts().apply(mission, dice);
      int issued = (int) Math.max(1, runs.stream().filter(r -> !r.start().isAfter(start)).count());
      int first = Math.max(0, issued - EARLIER_RUNS);
      FlowField forecast = TrialSea.fieldOf(runs.subList(first, issued), settings.interpolation());
      double plannedS = meanS(mission, forecast);
      if (TIME_TO_SPARE * plannedS < leftS) {
        Duration limit = Duration.ofSeconds(Math.round(2 * TIME_TO_SPARE * plannedS));
        Simulation simulation =
            new Simulation(
                mission.toBuilder().forecastError(error).build(),
                sea.truth(),
                new Habits(fixInterval, Habits.Obeys.WAYPOINTS, Report.FLOW, 0, 1),
                List.of(new Launch("glider", from, seed)),
                limit);
        return sail(sea, simulation, runs.subList(first, runs.size()), meanS(mission, sea.truth()));
      }
    }
    throw new BadInputException(
        "no glider mission fits in the forecast from %s to %s; about a week of currents is needed"
            .formatted(sea.start(), sea.end()));
  }

  /** NaN if the goal is out of reach. */
  private double meanS(Mission mission, FlowField flow) {
    Eta eta = new Planner(mission, planner()).plan(flow, mission.start().orElseThrow()).eta();
    return eta == null ? Double.NaN : eta.meanS();
  }

  private PlannerSettings planner() {
    return settings.planner().withThreads(1);
  }

  private TrialTrip sail(TrialSea sea, Simulation simulation, List<Forecast> runs, double bestS) {
    Lockstep fleet =
        new Lockstep(
            settings.withPlanning(planner(), settings.interpolation(), settings.learning()));
    List<Plan> first = new ArrayList<>();
    Trip trip =
        simulation
            .run(
                event -> {
                  List<Update> updates = fleet.accept(event);
                  for (Update update : updates) {
                    if (first.isEmpty() && update instanceof Update.NewPolicy policy) {
                      first.add(policy.plan());
                    }
                  }
                  return updates;
                },
                runs.stream()
                    .map(run -> new Delivery(run.start(), () -> new NewForecast("model", run)))
                    .iterator())
            .trips()
            .get(0);
    return new TrialTrip(
        sea.name(),
        simulation.launches().get(0).seed(),
        trip,
        simulation.straight().trips().get(0),
        bestS,
        first.isEmpty() ? 0 : first.get(0).arrivalProbability(),
        first.isEmpty() ? null : first.get(0).gain());
  }
}
