package dev.tideway.cli.fetch;

import static dev.tideway.cli.Run.tideway;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.Run;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.LibDap;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import dev.tideway.testing.ZarrStores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No built-in preset is ever named here: that would call its real server. */
class FetchCommandTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<String> namesIn(Path folder) {
    return List.of(folder.toFile().list());
  }

  @Test
  void twoCommandsLeadFromAMissionToAPlan() throws IOException {
    Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
    Path out = folder.resolve("forecast");
    Path mission =
        write(
            "glider.json",
            """
            {"start": {"lat": 10, "lon": -60, "time": "%s"}, "goal": {"lat": 10.2, "lon": -59.7},
             "speedMps": 0.4, "diveDepthM": 40}"""
                .formatted(now));
    try (ScriptedServer server =
        new ScriptedServer(new LibDap(GlobalOcean.run(now.minusSeconds(7200))))) {
      Path config =
          write(
              "tideway.yaml",
              "presets:\n  ours:\n    url: " + server.url("dodsC/best") + "\n    credit: Us\n");

      Run fetch = tideway("fetch", "ours", "--mission", mission, "--out", out, "--config", config);

      assertThat(fetch.code()).as(fetch.err()).isZero();
      assertThat(fetch.err())
          .contains("water_u and water_v, 5 x 5 nodes, 3 levels, 12 steps; up to about 7", "100%");
      assertThat(fetch.out())
          .contains("Saved the current", "Data: Us", "Next: tideway plan --forecast " + out);
    }
    assertThat(namesIn(out)).singleElement().asString().matches("ours_\\d{8}T\\d{4}Z_\\w{6}\\.nc");
    Run plan = tideway("plan", "--forecast", out, "--mission", mission, "--json");
    assertThat(plan.code()).as(plan.err()).isZero();
    assertThat(plan.out()).contains("\"beyondForecast\":false");
  }

  @Test
  void theAreaAndTimesAreFlagsAndAPasswordIsAFile() throws IOException {
    String login = "if ($http_authorization != 'Basic bWU6c2VzYW1l') { return 401; }";
    Path out = folder.resolve("out");
    try (Nginx server = new Nginx(ZarrStores.folder(), login)) {
      List<Object> command =
          new ArrayList<>(
              List.of(
                  "fetch",
                  server.url("ocean2.zarr"),
                  "--area=-3,-4,2,3",
                  "--from",
                  "2024-03-01T06:00Z",
                  "--to",
                  "2024-03-02",
                  "--out",
                  out));
      Run refused = tideway(command.toArray());
      assertThat(refused.code()).isEqualTo(1);
      assertThat(refused.err()).contains("401 (it needs a user and a password");

      command.addAll(
          List.of("--user", "me", "--password-file", write("password", "sesame\r\n"), "--dry-run"));
      assertThat(tideway(command.toArray()).out())
          .contains("Would fetch uo and vo, 12 x 10 nodes, 4 levels, 4 steps");
      assertThat(out).doesNotExist();

      command.remove("--dry-run");
      assertThat(tideway(command.toArray()).code()).isZero();
    }
    assertThat(tideway("inspect", out, "--at=2,0,2024-03-01T12:00Z", "--json").out())
        .contains("0.022");
  }

  @Test
  void aFetchThatFailsLeavesNothingThatIsReadAsAForecast() {
    byte[] file = GlobalOcean.file(GlobalOcean.run(ZarrStores.START));
    try (ScriptedServer server = new ScriptedServer(request -> Reply.of(file).broken())) {
      Run run =
          tideway(
              "fetch",
              server.url("fileServer/a.nc"),
              "--area=0,0,2,2",
              "--out",
              folder,
              "--set",
              "fetch.attempts=1");

      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err()).contains("a.nc: the reply was cut off");
    }
    assertThat(tideway("inspect", folder).err()).contains("holds no forecast");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "URL --out x                              | give the area",
        "URL --area=0,0,1,1                       | with --out",
        "URL --area=0,0,1 --out x                 | --area: an area is four numbers",
        "URL --area=0,0,1,1 --out x --from soon   | --from:",
        "URL --area=0,0,1,1 --out x --depth=-5    | --depth is \"-5\"",
        "URL{step} --area=0,0,1,1 --out x         | say which steps there are",
        "URL --area=0,0,1,1 --out x --from 2024-02-02 --to 2024-01-01 | is before",
        "URL --area=0,0,1,1 --out x --set fetch.proxy=me:pw@127.0.0.1:9 | fetch.proxy holds a password",
        "no-such-preset --area=0,0,1,1 --out x    | is no preset",
        "--area=0,0,1,1 --out x                   | give an address, or the name of a preset",
      })
  void aMistakeIsNamedBeforeAnyServerIsCalled(String arguments, String message) {
    try (ScriptedServer server = new ScriptedServer(request -> Reply.of(404, ""))) {
      Run run =
          tideway((Object[]) ("fetch " + arguments.replace("URL", server.url("a"))).split(" ", -1));

      assertThat(run.code()).isEqualTo(2);
      assertThat(run.err()).contains(message);
      assertThat(server.requests()).isEmpty();
    }
  }

  @Test
  void theListHasThePresetsThatCoverAnArea() {
    assertThat(tideway("fetch", "--list", "--area=60,3,61,5").out())
        .contains("norkyst", "espc", "ecmwf")
        .doesNotContain("wcofs");
  }
}
