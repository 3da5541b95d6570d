package dev.tideway.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Run;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.service.ServiceClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchFleetCommandTest {
  @TempDir Path folder;

  private Run bench(String flags) throws IOException {
    Path forecast = Files.write(folder.resolve("sea.json"), ServiceClient.forecast(0.1).payload());
    Object[] words = ("bench fleet --forecast - " + flags).split(" ", -1);
    words[3] = forecast.toString();
    return Run.tideway(words);
  }

  @Test
  void aSmallFleetGetsThroughEveryKindOfWork() throws IOException {
    Run run = bench("--vehicles 3 --trip-km 20 --reference-side 32 --rehearsals 2 --json");

    JsonValue figures = Json.read(run.out());
    assertThat(figures.get("underWay").number()).isEqualTo(3);
    assertThat(figures.get("flood").get("fixes").number()).isEqualTo(60);
    assertThat(figures.get("settledS").number())
        .isGreaterThanOrEqualTo(figures.get("replanS").number());
  }

  @Test
  void aStartIsTimedOnlyWithALauncher() {
    Run run =
        Run.tideway("bench", "start", "--forecast", "sea.json", "--launcher", folder.toString());

    assertThat(run.code()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(run.err()).contains("is no launcher");
  }

  @Test
  void aForecastTooSmallForTheTripsIsRefused() throws IOException {
    Run run = bench("--trip-km 500");

    assertThat(run.code()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(run.err()).contains("no room for trips of 500 km");
  }
}
