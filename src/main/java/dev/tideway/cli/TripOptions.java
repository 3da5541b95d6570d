package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.flow.ForecastSet;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.plan.ChartedForecasts;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The files of the commands that take one mission through a forecast. */
@Internal
public final class TripOptions {
  @Option(
      names = "--forecast",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Forecast files or folders: NetCDF, GRIB or JSON.")
  public List<Path> forecastFiles;

  @Option(
      names = "--mission",
      required = true,
      paramLabel = "FILE",
      description = "The mission as JSON, with its start; - for standard input.")
  public Path missionFile;

  public ChartedForecasts forecasts(ForecastOptions reading, PlannerOptions planner)
      throws IOException {
    ForecastSet forecasts = reading.reader().load(forecastFiles, planner.interpolation());
    return new ChartedForecasts(forecasts, planner.configuration().chart());
  }

  /** Says what was assumed in reading the forecasts, and what they lack for this mission. */
  public static void warn(
      ChartedForecasts charted, Mission mission, Position start, PrintWriter err) {
    Stream<String> assumptions =
        charted.forecasts().held().stream().flatMap(held -> held.forecast().assumptions().stream());
    Stream.concat(assumptions.distinct(), charted.shortfalls(mission, start).stream())
        .forEach(warning -> err.println("tideway: " + warning));
    err.flush();
  }
}
