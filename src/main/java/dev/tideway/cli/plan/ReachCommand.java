package dev.tideway.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.ChartOptions;
import dev.tideway.cli.Documents;
import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.TripOptions;
import dev.tideway.cli.Wording;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ReachGeoJson;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.plot.Figure;
import dev.tideway.format.plot.MapPlot;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.ChartedForecasts;
import dev.tideway.plan.Planner;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "reach",
    description = {
      "Show where a vehicle can be by some time, and where it would drift if it failed now.",
      "The mission gives the start, the speed, the uncertainty and the zones. It needs no goal."
    },
    footer = {
      "%nExample:",
      "  tideway reach --forecast gulf.nc --mission glider.json --within 36h --plot reach.png"
    })
public final class ReachCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin TripOptions trip;

  @Option(
      names = "--within",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "How far ahead, such as 36h (default: a day, or 30min above 2.5 m/s).")
  @Nullable Duration within;

  @Option(names = "--by", paramLabel = "WHEN", description = "The same, as a date and time.")
  @Nullable String by;

  @Option(names = "--json", description = "Print GeoJSON in place of a summary.")
  boolean json;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw it, as .png or .svg.")
  @Nullable Path plotFile;

  @Mixin PlannerOptions planner;
  @Mixin ForecastOptions reading;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    if (plotFile != null) {
      Figure.requireKnownFormat(plotFile);
    }
    Mission asked = Documents.mission(trip.missionFile, err, MissionJson::readVehicle);
    Waypoint start = Documents.start(asked, trip.missionFile);
    Instant until = until(asked, start);
    ChartedForecasts forecasts = trip.forecasts(reading, planner);
    Mission mission = forecasts.withZones(asked);
    Mission adrift = PowerlessDrift.adrift(mission);
    FlowField flow = forecasts.field(mission, start.position()).orElse(null);
    String fault =
        flow == null
            ? "no forecast is of the mission's medium"
            : Planner.startFault(mission, flow, start).orElse(null);
    if (flow == null || fault != null) {
      err.println("tideway: " + fault);
      err.flush();
      return ExitCode.NO_PLAN;
    }
    TripOptions.warn(forecasts, mission, start.position(), err);
    Reachable reachable = Reachable.of(mission, flow, start, until, () -> false);
    FlowField surface = forecasts.field(adrift, start.position()).orElse(flow);
    PowerlessDrift drift = PowerlessDrift.of(adrift, surface, start, until);
    if (plotFile != null) {
      MapPlot.of(flow, reachable, drift)
          .on(forecasts.chart(), mission.flow().minWaterDepthM())
          .save(plotFile);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        json ? new String(ReachGeoJson.write(reachable, drift), UTF_8) : summary(reachable, drift));
    out.flush();
    return ExitCode.DONE;
  }

  private Instant until(Mission mission, Waypoint start) {
    if (by != null && within != null) {
      throw new BadInputException("--by and --within are both given; keep one of them");
    }
    Instant until =
        by != null
            ? Timestamps.parseTyped(by)
            : start.time().plus(within != null ? within : Reachable.usualFor(mission));
    try {
      return Reachable.checked(start, until);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static String summary(Reachable reachable, PowerlessDrift drift) {
    Position start = reachable.start().position();
    Position end = drift.track().get(drift.track().size() - 1).position();
    List<String> lines = new ArrayList<>();
    lines.add(
        "From      %s at %s UTC"
            .formatted(Wording.place(start), Wording.clock(reachable.start().time())));
    lines.add("By        %s UTC".formatted(Wording.clock(reachable.by())));
    lines.add("Reach 90% " + extent(reachable.surely(), start));
    lines.add("Reach 50% " + extent(reachable.likely(), start));
    lines.add(
        "Drift     to %s, %s on a bearing of %s; 9 in 10 end within %s of that"
            .formatted(
                Wording.place(end),
                Wording.length(start.distanceM(end)),
                Wording.compass(start.bearingDeg(end)),
                Wording.length(end.distanceM(furthest(drift.surely(), end)))));
    if (drift.agroundProbability() > 0) {
      lines.add("Caution   " + percent(drift.agroundProbability()) + " of the drifts strand");
    }
    if (drift.outsideProbability() > 0) {
      lines.add("Caution   " + percent(drift.outsideProbability()) + " leave the forecast");
    }
    if (reachable.beyondForecast()) {
      lines.add("Caution   that time is after the forecast's end");
    }
    return String.join(System.lineSeparator(), lines);
  }

  private static String percent(double share) {
    return Math.max(1, Math.round(100 * share)) + "%";
  }

  private static String extent(Geometry area, Position start) {
    if (area.isEmpty()) {
      return "nowhere";
    }
    Position far = furthest(area, start);
    double squareKm =
        area.getArea() * Earth.METRES_PER_DEGREE * Earth.metresPerLonDegree(start.lat()) / 1e6;
    return String.format(
        Locale.ROOT,
        "%,.1f km², out to %s on a bearing of %s",
        squareKm,
        Wording.length(start.distanceM(far)),
        Wording.compass(start.bearingDeg(far)));
  }

  private static Position furthest(Geometry area, Position from) {
    return Stream.of(area.getCoordinates())
        .map(point -> new Position(point.y, point.x))
        .max(Comparator.comparingDouble(from::distanceM))
        .orElse(from);
  }
}
