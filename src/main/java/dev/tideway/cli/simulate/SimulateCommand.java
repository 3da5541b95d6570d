package dev.tideway.cli.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.ChartOptions;
import dev.tideway.cli.Documents;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.TripOptions;
import dev.tideway.cli.Wording;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.fleet.Event;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Fields;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.ChartedForecasts;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.service.RunSettings;
import dev.tideway.sim.Delivery;
import dev.tideway.sim.Score;
import dev.tideway.sim.Simulation;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = {
      "Sail simulated vehicles through a mission, in closed loop with the planner.",
      "The result stands beside that of steering straight at the goal. Times take a unit: 90s,"
          + " 15min, 3h, 2d. Exits with 3 if the forecast allows no plan from the start."
    },
    footer = {
      "%nExamples:",
      "  tideway simulate --forecast gulf.nc --mission glider.json --vehicles 10",
      "  tideway simulate --forecast gulf.nc --mission glider.json --bias=-0.1,0 \\",
      "      --fix-every 4h --obeys heading --loss 0.2 --record trial.rec"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(10);

  @Spec private CommandSpec spec;

  @Mixin private TripOptions trip;
  @Mixin private SimulatedSeaOptions sea;
  @Mixin private SimulatedFleetOptions vehicles;

  @Option(
      names = "--learning",
      negatable = true,
      description = "Correct the forecast with what the vehicles measure (default: on).")
  private @Nullable Boolean learning;

  @Option(names = "--record", paramLabel = "FILE", description = "Record it, for 'tideway replay'.")
  private @Nullable Path record;

  @Option(names = "--json", description = "Print JSON, with every trip, in place of the table.")
  private boolean json;

  @Mixin private PlannerOptions planner;
  @Mixin private ForecastOptions reading;
  @Mixin ChartOptions chartFlag;

  private long progressShown = System.nanoTime();
  private Instant reached = Instant.MIN;

  @Override
  public Integer call() throws IOException {
    planner.override(Settings.LEARNING, "--learning", learning);
    Configuration config = planner.configuration();
    Mission mission = Documents.mission(trip.missionFile, err());
    Waypoint start = Documents.start(mission, trip.missionFile);
    RunSettings settings =
        new RunSettings(config.fleet(), config.get(Settings.TOPICS), reading.settings());
    try (SimulationFeed feed = new SimulationFeed(settings, record)) {
      List<Forecast> files = feed.read(trip.forecastFiles);
      ChartedForecasts charted = onChart(files, mission, start);
      FlowField forecast = charted.forecasts().field(mission.flow()).orElse(null);
      if (forecast == null) {
        return noPlan(Status.OUTSIDE_FORECAST, "no forecast is of the mission's medium");
      }
      FlowField truth = sea.truth(sea.truthFiles.isEmpty() ? forecast : otherTruth(mission, start));
      FlowField planned = charted.field(mission, start.position()).orElseThrow();
      Mission zoned = charted.withZones(mission);
      Plan plan = new Planner(zoned, config.planner()).plan(planned, start);
      FlowField waters = withShoresOf(planned, truth, mission);
      Simulation simulation = vehicles.simulation(zoned, afloat(start, plan, waters), waters);
      Iterator<Delivery> deliveries = sea.deliveries(feed, files, forecast, truth, mission, start);
      if (plan.status() != Status.OK && plan.status() != Status.ARRIVED) {
        return noPlan(plan.status(), plan.reason());
      }
      Score score = simulation.run(event -> feed.accept(noted(event)), deliveries);
      warnIfOutlasted(truth, mission.goals().get(mission.goals().size() - 1).position());
      SimulationSummary summary = new SimulationSummary(simulation, score, simulation.straight());
      spec.commandLine()
          .getOut()
          .println(json ? new String(summary.json(), UTF_8) : summary.table());
      return ExitCode.DONE;
    }
  }

  private ChartedForecasts onChart(List<Forecast> files, Mission mission, Waypoint start) {
    ForecastSet set = ForecastReader.merge(files, planner.interpolation());
    ChartedForecasts charted = new ChartedForecasts(set, planner.configuration().chart());
    TripOptions.warn(charted, mission, start.position(), err());
    return charted;
  }

  /** The chart grounds a vehicle whenever it binds the planner. */
  private FlowField withShoresOf(FlowField planned, FlowField truth, Mission mission) {
    return planned.terrainMap().charted() == null
        ? truth
        : ChartedField.of(truth, planner.configuration().chart(), mission.flow(), Medium.WATER);
  }

  /** A vehicle on the quay is put into the water where its route first is. */
  private static Waypoint afloat(Waypoint start, Plan plan, FlowField waters) {
    if (waters.terrainMap().charted() == null) {
      return start;
    }
    return Stream.concat(Stream.of(start), plan.route().stream())
        .map(Waypoint::position)
        .filter(place -> waters.terrain(place.lat(), place.lon()) == Terrain.OPEN)
        .findFirst()
        .map(place -> new Waypoint(place, start.time()))
        .orElse(start);
  }

  private FlowField otherTruth(Mission mission, Waypoint start) throws IOException {
    Position place = start.position();
    double startS = Times.seconds(start.time());
    ChartedForecasts charted = onChart(reading.reader().readAll(sea.truthFiles), mission, start);
    Optional<Terrain> atStart =
        charted.field(mission, place).map(truth -> truth.terrain(place.lat(), place.lon()));
    return charted
        .forecasts()
        .field(mission.flow())
        .filter(truth -> atStart.equals(Optional.of(Terrain.OPEN)))
        .filter(truth -> truth.startS(place.lat(), place.lon()) <= startS + 86_400)
        .filter(truth -> truth.endS(place.lat(), place.lon()) >= startS)
        .orElseThrow(
            () -> new BadInputException("--truth has no flow at the mission's start and time"));
  }

  private int noPlan(Status status, @Nullable String reason) {
    err().println("tideway: no plan (" + Fields.word(status) + "): " + reason);
    return ExitCode.NO_PLAN;
  }

  private Event noted(Event event) {
    if (event instanceof Event.NewFix fix) {
      reached = fix.fix().time();
      if (System.nanoTime() - progressShown > PROGRESS_INTERVAL.toNanos()) {
        progressShown = System.nanoTime();
        err().println("Simulated up to " + Wording.clock(reached) + " UTC");
      }
    }
    return event;
  }

  private void warnIfOutlasted(FlowField truth, Position goal) {
    double overS = Times.seconds(reached.plus(sea.lag())) - truth.endS(goal.lat(), goal.lon());
    if (overS > 0) {
      err()
          .println(
              "tideway: the true flow's data ran out, so its last "
                  + Wording.duration(overS)
                  + " were extrapolated");
    }
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
