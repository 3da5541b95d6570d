package dev.tideway.cli.inspect;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.cli.ChartOptions;
import dev.tideway.cli.ConfigOptions;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.config.Settings;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.UnknownFormatException;
import dev.tideway.format.chart.ChartFile;
import dev.tideway.format.chart.ChartReader;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.plot.Figure;
import dev.tideway.format.plot.MapPlot;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.format.track.TrackReader;
import dev.tideway.format.track.TrackSummary;
import dev.tideway.plan.ChartedForecasts;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Internal
@Command(
    name = "inspect",
    description = {
      "Show what was understood of a forecast, a track or a chart.",
      "The kind of each file is told by its content. Several forecasts are merged as for a plan."
    },
    footer = {
      "%nExamples:",
      "  tideway inspect currents.nc --at=21.9,-96.8,2020-11-02T06:00Z",
      "  tideway inspect currents.nc glider.csv --plot map.png",
      "  tideway inspect gebco.nc --min-water-depth-m 20 --plot shoals.png"
    })
public final class InspectCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ConfigOptions config;
  @Mixin private ForecastOptions forecastOptions;
  @Mixin ChartOptions chartFlag;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Forecasts, tracks and charts, and folders of forecasts or of gliders' logs.")
  private List<Path> files = List.of();

  @Option(
      names = "--at",
      paramLabel = "LAT,LON[,TIME]",
      description =
          "Show the flow and the chart here (default time: the first step). May be repeated.")
  private List<String> places = new ArrayList<>();

  @Option(names = "--depth-m", paramLabel = "METRES", description = "Give the flow at this depth.")
  private double depthM;

  @Option(names = "--depth-averaged", description = "Give the mean from the surface to --depth-m.")
  private boolean depthAveraged;

  @Option(
      names = "--min-water-depth-m",
      paramLabel = "METRES",
      description = "Draw shallower water as land.")
  private double minWaterDepthM;

  @Option(
      names = "--medium",
      paramLabel = "water|air",
      description = "Currents or winds, where there are both (default: water).")
  private @Nullable Medium medium;

  @Option(
      names = "--interpolation",
      paramLabel = "NAME",
      description = "Between a forecast's times: gp (the default) or linear.")
  private @Nullable String interpolation;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw a map, as .png or .svg.")
  private @Nullable Path plot;

  @Option(
      names = "--plot-time",
      paramLabel = "TIME",
      description = "The time of the flow on that map (default: the first step).")
  private @Nullable String plotTime;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    if (plot != null) {
      Figure.requireKnownFormat(plot);
    }
    config.override(Settings.INTERPOLATION, "--interpolation", interpolation);
    Interpolation inTime = config.configuration().get(Settings.INTERPOLATION);
    FlowQuery query = query();
    Optional<Instant> mapTime = mapTime();
    List<Probe> probes = places.stream().map(Probe::parse).toList();
    Map<Path, TrackSummary> summaries = new LinkedHashMap<>();
    List<Path> forecastFiles = new ArrayList<>();
    List<ChartFile> chartFiles = new ArrayList<>();
    for (Path file : files) {
      if (ChartReader.recognises(file)) {
        chartFiles.addAll(ChartReader.read(file));
      } else if (TrackReader.recognises(file)) {
        summaries.put(file, TrackSummary.of(file));
      } else {
        forecastFiles.add(file);
      }
    }
    if (forecastFiles.isEmpty() && chartFiles.isEmpty() && !probes.isEmpty()) {
      throw new BadInputException("--at needs a forecast, and only tracks were given");
    }
    TracksReport tracks = new TracksReport(summaries);
    Optional<ForecastReport> forecasts =
        Optional.of(forecastFiles)
            .filter(paths -> !paths.isEmpty())
            .map(paths -> new ForecastReport(readForecasts(paths), inTime, query, probes));
    Chart chart = ChartReader.overlay(config.configuration().chart(), chartFiles);
    ChartReport charts =
        new ChartReport(
            chartFiles, chart, minWaterDepthM, chartFiles.isEmpty() ? List.of() : probes);
    if (plot != null) {
      map(forecasts, tracks, charts, mapTime).on(chart, minWaterDepthM).save(plot);
      spec.commandLine().getErr().println("Wrote " + plot);
    }
    print(forecasts, tracks, charts);
    return ExitCode.DONE;
  }

  private List<Forecast> readForecasts(List<Path> paths) {
    ForecastReader reader = forecastOptions.reader();
    try {
      return reader.readAll(paths);
    } catch (UnknownFormatException e) {
      throw new BadInputException(
          e.getMessage()
              + ". Nor is it a track: CSV whose header names a time, a latitude and a longitude,"
              + " JSON with one fix a line, GPX, NMEA 0183, or a glider's or an autopilot's log, none of them compressed",
          e);
    }
  }

  private FlowQuery query() {
    if (depthAveraged && depthM == 0) {
      throw new BadInputException("--depth-averaged needs --depth-m, the depth of a dive");
    }
    try {
      return new FlowQuery(medium, depthM, depthAveraged, minWaterDepthM);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private Optional<Instant> mapTime() {
    try {
      return Optional.ofNullable(plotTime).map(Timestamps::parseTyped);
    } catch (BadInputException e) {
      throw new BadInputException("--plot-time: " + e.getMessage(), e);
    }
  }

  private MapPlot map(
      Optional<ForecastReport> forecasts,
      TracksReport tracks,
      ChartReport charts,
      Optional<Instant> asked) {
    if (forecasts.isEmpty()) {
      MapPlot map =
          tracks.isEmpty() ? MapPlot.of(charts.bounds()) : MapPlot.ofTracks(tracks.outlines());
      return map.title(fileNames());
    }
    FlowField field =
        new ChartedForecasts(forecasts.get().set(), charts.chart()).field(query()).orElseThrow();
    Instant time = asked.orElseGet(forecasts.get()::start);
    MapPlot map =
        tracks.isEmpty() ? MapPlot.of(field, time) : MapPlot.of(field, time, tracks.outlines());
    // The time comes first, since a long title loses its end.
    return map.title("Flow at " + time + " in " + fileNames());
  }

  private String fileNames() {
    String first =
        Text.printable(String.valueOf(files.get(0).toAbsolutePath().normalize().getFileName()), 60);
    return files.size() == 1 ? first : first + " and " + (files.size() - 1) + " more";
  }

  private void print(Optional<ForecastReport> forecasts, TracksReport tracks, ChartReport charts) {
    PrintWriter out = spec.commandLine().getOut();
    if (!json) {
      forecasts.ifPresent(report -> report.print(out));
      tracks.print(out);
      charts.print(out);
      out.flush();
      return;
    }
    Stream.of(
            forecasts.stream().flatMap(ForecastReport::warnings),
            tracks.warnings(),
            charts.warnings())
        .flatMap(warnings -> warnings)
        .forEach(warning -> spec.commandLine().getErr().println("Warning: " + warning));
    byte[] document =
        Json.write(
            generator -> {
              generator.writeStartObject();
              if (forecasts.isPresent()) {
                forecasts.get().writeFields(generator);
              }
              if (!tracks.isEmpty()) {
                tracks.writeFields(generator);
              }
              if (!charts.files().isEmpty()) {
                charts.writeFields(generator);
              }
              generator.writeEndObject();
            });
    out.println(new String(document, StandardCharsets.UTF_8));
  }
}
