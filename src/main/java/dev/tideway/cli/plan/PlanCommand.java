package dev.tideway.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.ChartOptions;
import dev.tideway.cli.Documents;
import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.TripOptions;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.format.plot.Figure;
import dev.tideway.format.plot.MapPlot;
import dev.tideway.geo.GeoBox;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.ChartedForecasts;
import dev.tideway.plan.Plan;
import dev.tideway.plan.PlannerSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description = {
      "Plan one mission through a forecast.",
      "Exits with 3 if the input is valid but the goal cannot be reached."
    },
    footer = {
      "%nExample:",
      "  tideway plan --forecast gulf.nc --mission glider.json --plot route.png",
      "%nA mission, at its shortest:",
      "  {\"start\": {\"lat\": 22.4, \"lon\": -96.5, \"time\": \"2020-11-01T12:00Z\"},",
      "   \"goal\": {\"lat\": 21.9, \"lon\": -96.8}, \"speedMps\": 0.3}"
    })
public final class PlanCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin TripOptions trip;

  @Option(names = "--json", description = "Print the policy in place of a summary.")
  boolean json;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw the route, its spread and the flow, as .png or .svg.")
  @Nullable Path plotFile;

  @Option(
      names = "--departures",
      paramLabel = "N",
      description = "Compare so many times of departure, from the mission's start on.")
  int departures = 1;

  @Option(
      names = "--every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time between them, such as 90min (default: 2h).")
  Duration every = Duration.ofHours(2);

  @Mixin PlannerOptions planner;
  @Mixin ForecastOptions reading;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    if (plotFile != null) {
      Figure.requireKnownFormat(plotFile);
    }
    if (departures < 1 || departures > Departures.MOST) {
      throw new BadInputException(
          "--departures is " + departures + "; it must be from 1 to " + Departures.MOST);
    }
    DurationArgument.atLeast("--every", every, Duration.ofSeconds(1));
    PlannerSettings settings = planner.settings();
    Mission mission = Documents.mission(trip.missionFile, err);
    Waypoint start = Documents.start(mission, trip.missionFile);
    ChartedForecasts charted = trip.forecasts(reading, planner);
    TripOptions.warn(charted, mission, start.position(), err);

    FlowField flow = charted.field(mission, start.position()).orElse(null);
    if (flow == null) {
      return report(new PolicyMessage(null, 1, null, withoutFlow(mission, start), null));
    }
    Departures compared =
        Departures.of(charted.withZones(mission), settings, flow, start, departures, every);
    Plan plan = compared.best();
    if (plotFile != null) {
      MapPlot.of(flow, plan).on(charted.chart(), mission.flow().minWaterDepthM()).save(plotFile);
    }
    if (departures > 1) {
      PrintWriter out = spec.commandLine().getOut();
      out.println(json ? new String(compared.json(), UTF_8) : compared.table());
      out.flush();
      boolean planned = plan.status() == Status.OK || plan.status() == Status.ARRIVED;
      return planned ? ExitCode.DONE : ExitCode.NO_PLAN;
    }
    return report(PolicyMessage.of(null, 1, forecastId(charted.forecasts(), plan), plan, flow));
  }

  private static Plan withoutFlow(Mission mission, Waypoint start) {
    String reason =
        mission.flow().medium() == Medium.AIR
            ? "the mission is in air, and no forecast has winds"
            : "the mission is in water, and no forecast has currents";
    return Plan.unsolved(mission, start, Status.OUTSIDE_FORECAST, reason);
  }

  private static @Nullable String forecastId(ForecastSet forecasts, Plan plan) {
    Waypoint last = plan.start();
    GeoBox area = GeoBox.spanning(last.position(), last.position());
    for (Waypoint point : plan.route()) {
      area = area.union(GeoBox.spanning(last.position(), point.position()));
      last = point;
    }
    return forecasts
        .newestId(plan.mission().flow(), area, plan.start().time(), last.time())
        .orElse(null);
  }

  private int report(PolicyMessage message) {
    Plan plan = message.plan();
    PrintWriter out = spec.commandLine().getOut();
    out.println(json ? new String(PolicyJson.write(message), UTF_8) : PlanSummary.of(message));
    out.flush();
    if (plan.status() == Status.OK || plan.status() == Status.ARRIVED) {
      return ExitCode.DONE;
    }
    if (json) {
      PrintWriter err = spec.commandLine().getErr();
      err.println("tideway: no plan (" + Fields.word(plan.status()) + "): " + plan.reason());
      err.flush();
    }
    return ExitCode.NO_PLAN;
  }
}
