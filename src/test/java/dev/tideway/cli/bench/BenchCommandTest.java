package dev.tideway.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.Run;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @TempDir Path folder;

  @Test
  void everySolverFliesThePapersFieldsAndAForecast() throws IOException {
    String steady = "[[[0.2, 0.2], [0.2, 0.2]], [[0.2, 0.2], [0.2, 0.2]]]";
    Path forecast =
        Files.writeString(
            folder.resolve("my sea.json"),
            """
            {"lons": [0, 1], "lats": [50, 51], "eastMps": %1$s, "northMps": %1$s,
             "times": ["2024-01-01T00:00:00Z", "2024-01-04T00:00:00Z"]}
            """
                .formatted(steady));
    Path results = folder.resolve("results");

    Run run =
        Run.tideway(
            "bench",
            "--forecast",
            forecast,
            "--trips=1",
            "--cell-m=2500",
            "--margin-m=15000",
            "--layers=4",
            "--layer-counts=1,2",
            "--out",
            results);

    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.out()).contains("vortex: 33.9 km at 1.00 m/s", "dtmdp, layers 2");
    List<JsonValue> scenarios =
        Json.read(Files.readAllBytes(results.resolve("results.json"))).get("scenarios").items();
    assertThat(scenarios.stream().map(scenario -> scenario.get("name").text()))
        .containsExactly("spinning", "vortex", "spinning-fast", "my_sea-1");
    List<JsonValue> solvers = scenarios.get(0).get("solvers").items();
    assertThat(solvers.stream().map(solver -> solver.get("solver").text()))
        .containsExactly("tvmdp", "mdp", "atmdp", "dtmdp", "straight", "corridor");
    assertThat(solvers).allMatch(solver -> solver.get("pathM").number() > 32_900);
    assertThat(results.resolve("travel.svg")).content().contains("Travel time", "corridor");
    assertThat(results.resolve("vortex-layers-compute.svg")).content().contains("time layers");
    assertThat(results.resolve("my_sea-1-routes.svg")).content().contains("straight");
  }

  @Test
  void roundsAreTimedOnTheGridsAskedFor() {
    Run run = Run.tideway("bench", "rounds", "--states=60", "--large=400", "--json");

    JsonValue result = Json.read(run.out());
    assertThat(result.get("rounds").items().get(0).get("states").number()).isEqualTo(64);
    assertThat(result.get("large").get("states").number()).isEqualTo(400);
  }

  @Test
  void aCountOutOfRangeIsAUsersMistake() {
    Run run = Run.tideway("bench", "--layer-counts=0");

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("--layer-counts is 0");
  }
}
