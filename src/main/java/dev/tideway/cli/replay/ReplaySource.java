package dev.tideway.cli.replay;

import dev.tideway.cli.ConfigOptions;
import dev.tideway.cli.Documents;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.track.TrackReader;
import dev.tideway.journal.JournalReader;
import dev.tideway.model.Mission;
import dev.tideway.service.RecordingReplay;
import dev.tideway.service.Replay;
import dev.tideway.service.RunSettings;
import dev.tideway.service.TrackReplay;
import dev.tideway.solver.Resolution;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code replay} plays, and with which settings. */
public final class ReplaySource {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "A recording, or a track: CSV, JSON Lines, GPX, NMEA, a glider's or an autopilot's log, glider NetCDF, or a folder of a glider's logs.")
  private Path file;

  @Option(
      names = "--forecast",
      paramLabel = "FILE",
      arity = "1..*",
      description = "For a track: forecast files or folders.")
  private List<Path> forecasts = new ArrayList<>();

  @Option(
      names = "--mission",
      paramLabel = "FILE",
      description = "For a track: the mission of each of its vehicles.")
  private @Nullable Path mission;

  private UnaryOperator<RunSettings> overrides = UnaryOperator.identity();
  private Configuration config = Configuration.DEFAULT;
  private boolean recording;
  private @Nullable Mission trackMission;

  /**
   * A settings file that was asked for replaces a recording's settings; one lying about does not.
   */
  void prepare(ConfigOptions options, boolean fileNamed, PrintWriter err) throws IOException {
    config = options.configuration();
    overrides = recorded -> fileNamed ? configured() : withFlags(recorded, options);
    recording = JournalReader.recognises(file);
    if (recording && (mission != null || !forecasts.isEmpty())) {
      throw new BadInputException(
          file + " is a recording, which holds its own forecasts and missions");
    }
    if (!recording) {
      if (mission == null || forecasts.isEmpty()) {
        throw new BadInputException(
            TrackReader.recognises(file)
                ? file + " is a track, so it needs --forecast and --mission"
                : file + " is neither a recording nor a track");
      }
      trackMission = Documents.mission(mission, err);
    }
  }

  /** A recording's settings, but for those that a flag sets, and the threads and the prefix. */
  public static RunSettings withFlags(RunSettings recorded, ConfigOptions options) {
    Configuration config = options.configuration();
    ReadSettings reading = recorded.reading();
    FleetSettings fleet = recorded.fleet();
    Resolution resolution = fleet.planner().resolution();
    Configuration flagged =
        options.withFlags(
            Configuration.DEFAULT
                .with(Settings.THREADS, config.get(Settings.THREADS))
                .with(Settings.SOLVER, fleet.planner().solver())
                .with(Settings.INTERPOLATION, fleet.interpolation())
                .with(Settings.LEARNING, fleet.learning())
                .with(Settings.WEIGH_SOURCES, fleet.weighSources())
                .with(Settings.CELL_M, resolution.cellM())
                .with(Settings.MARGIN_M, resolution.marginM())
                .with(Settings.HORIZON_S, resolution.horizonS())
                .with(Settings.HEADINGS, resolution.headings())
                .with(Settings.LAYERS, resolution.layers())
                .with(Settings.MAX_VEHICLES, fleet.maxVehicles())
                .with(Settings.FORECAST_VARIABLES, Objects.toString(reading.variables(), ""))
                .with(Settings.FORECAST_UNITS, Objects.toString(reading.units(), ""))
                .with(Settings.FORECAST_AXES, Objects.toString(reading.axes(), ""))
                .with(Settings.FORECAST_MEDIUM, Objects.toString(reading.medium(), ""))
                .with(Settings.FORECAST_MISSING, Objects.toString(reading.missing(), "")));
    boolean chartGiven =
        options.overrides(Settings.CHART_FILES) || options.overrides(Settings.SHORELINE);
    // The files are read once, for this command, and not again for each run of the recording.
    FleetSettings chosen =
        flagged
            .with(Settings.CHART_FILES, "")
            .fleet()
            .withChart(chartGiven ? config.chart() : fleet.chart());
    long memory =
        options.overrides(Settings.SOLVER_MEMORY_MIB)
            ? chosen.solverMemoryBytes()
            : fleet.solverMemoryBytes();
    return new RunSettings(
        chosen.withLimits(chosen.maxVehicles(), memory),
        config.get(Settings.TOPICS),
        flagged.reading());
  }

  boolean isRecording() {
    return recording;
  }

  /** Opens it from its beginning. */
  Replay open(Replay.Mode mode) throws IOException {
    if (recording) {
      return new RecordingReplay(file, overrides, mode);
    }
    return new TrackReplay(
        file, forecasts, Objects.requireNonNull(trackMission), configured(), mode);
  }

  private RunSettings configured() {
    return new RunSettings(config.fleet(), config.get(Settings.TOPICS), config.reading());
  }
}
