package dev.tideway.cli.bench;

import dev.tideway.cli.Documents;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The missions that a benchmark runs: mission files over one forecast, or a file of cases. */
final class CaseOptions {
  /** A mission and the forecast that it is to be planned in. */
  record Case(String name, List<Path> forecast, Mission mission) {
    Waypoint start() {
      return Documents.start(mission, name);
    }

    FlowField flow(ForecastReader reader, Interpolation interpolation) throws IOException {
      return reader
          .load(forecast, interpolation)
          .field(mission.flow())
          .orElseThrow(() -> new BadInputException(name + ": no forecast is of its medium"));
    }
  }

  @Option(
      names = "--forecast",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Forecast files or folders.")
  List<Path> forecastFiles = new ArrayList<>();

  @Option(
      names = "--mission",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Missions in that forecast, each with its start.")
  List<Path> missionFiles = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "FILE",
      description = "In place of both: a JSON array of {name, forecast, mission}.")
  @Nullable Path casesFile;

  @Option(
      names = "--forecast-dir",
      paramLabel = "DIR",
      description = "Where the cases' forecasts are (default: beside the cases).")
  @Nullable Path forecastDir;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "TEXT",
      description = "Only the missions whose names contain one of these.")
  List<String> only = new ArrayList<>();

  List<Case> read(PrintWriter err) throws IOException {
    List<Case> cases = new ArrayList<>();
    if (casesFile != null && forecastFiles.isEmpty() && missionFiles.isEmpty()) {
      Path folder = forecastDir != null ? forecastDir : casesFile.resolveSibling("");
      cases.addAll(
          Documents.read(
              casesFile,
              bytes -> Json.read(bytes).items().stream().map(c -> read(c, folder)).toList()));
    } else if (casesFile == null && !forecastFiles.isEmpty() && !missionFiles.isEmpty()) {
      for (Path file : missionFiles) {
        cases.add(
            new Case(
                String.valueOf(file.getFileName()), forecastFiles, Documents.mission(file, err)));
      }
    } else {
      throw new BadInputException("give either --cases, or both --forecast and --mission");
    }
    cases.removeIf(one -> !only.isEmpty() && only.stream().noneMatch(one.name()::contains));
    if (cases.isEmpty()) {
      throw new BadInputException(
          "there is no mission to run"
              + (only.isEmpty() ? "" : " with --only " + String.join(",", only)));
    }
    return cases;
  }

  private static Case read(JsonValue one, Path folder) {
    JsonValue forecast = one.get("forecast");
    String file = forecast.text();
    return new Case(
        one.get("name").text(),
        List.of(forecast.check(() -> folder.resolve(file))),
        MissionJson.read(one.get("mission")));
  }
}
