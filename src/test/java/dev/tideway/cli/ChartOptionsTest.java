package dev.tideway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A trip of 10 km due east in still water, with something charted across its middle. */
class ChartOptionsTest {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
  private static final String ACROSS =
      """
      {"type": "Polygon", "kind": "%s", "coordinates":
       [[[-40.455, 30.48], [-40.445, 30.48], [-40.445, 30.52], [-40.455, 30.52]]]}
      """;

  @TempDir Path folder;
  private Path forecast;
  private Path mission;

  @BeforeEach
  void writeTheTrip() throws IOException {
    forecast = forecast(Medium.WATER);
    mission =
        Files.writeString(
            folder.resolve("mission.json"),
            """
            {"start": {"lat": 30.5, "lon": -40.5, "time": "2024-01-01T00:00Z"}, "speedMps": 1,
             "goal": {"lat": 30.5, "lon": -40.4, "radiusM": 500}, "minWaterDepthM": 5,
             "uncertainty": {"speedSigmaMps": 0.01, "flowSigmaMps": 0.01}}
            """);
  }

  private Path forecast(Medium medium) throws IOException {
    var still =
        new AnalyticField(GeoBox.WORLD, 1, (lat, lon, t) -> Velocity.ZERO, (lat, lon) -> false);
    List<Instant> times = List.of(START, START.plusSeconds(86_400));
    Grid grid = new Grid(-40.6, 30.4, 0.1, 0.1, 4, 3);
    return Files.write(
        folder.resolve(medium + ".json"), ForecastJson.write(still, grid, times, medium));
  }

  private Path across(String kind) throws IOException {
    return Files.writeString(folder.resolve("a, b.geojson"), ACROSS.formatted(kind));
  }

  private Run run(String command, Object... more) {
    Stream<Object> usual =
        Stream.of(command, "--forecast", forecast, "--mission", mission, "--json");
    return Run.tideway(Stream.concat(usual, Stream.of(more)).toArray());
  }

  /** How far north or south the route goes, in degrees. */
  private double detour(Object... flags) {
    Run run = run("plan", flags);
    assertThat(run.code()).as(run.err()).isZero();
    return PolicyJson.read(run.out().getBytes(StandardCharsets.UTF_8)).plan().route().stream()
        .mapToDouble(point -> Math.abs(point.position().lat() - 30.5))
        .max()
        .orElseThrow();
  }

  @Test
  void landBindsOnlyInWaterAndZonesBindEverywhere() throws IOException {
    assertThat(detour("--chart", "none")).isLessThan(0.01);
    assertThat(detour("--chart", across("land"))).isGreaterThan(0.02);
    forecast = forecast(Medium.AIR);
    assertThat(detour("--chart", across("land"))).isLessThan(0.01);
    assertThat(detour("--chart", "none", across("zone"))).isGreaterThan(0.02);
  }

  @Test
  void bathymetryServesTheLeastDepth() throws IOException {
    Path bank =
        Files.writeString(
            folder.resolve("bank.asc"),
            "ncols 3 nrows 3 xllcenter -40.49 yllcenter 30.46 cellsize 0.04\n"
                + "-9 -9 -9 -9 -3 -9 -9 -9 -9");
    assertThat(detour("--chart", bank)).isGreaterThan(0.02);
    assertThat(run("plan", "--chart", bank).err()).doesNotContain("no bathymetry");
    JsonValue seen = Json.read(Run.tideway("inspect", bank, "--json", "--at=30.5,-40.45").out());
    assertThat(seen.get("chartSamples").items().get(0).get("depthM").number()).isEqualTo(3);
  }

  @Test
  void aSimulationGroundsOnTheChartAndItsRecordingNamesIt() throws IOException {
    Path island = across("land");
    Path recording = folder.resolve("trip.rec");
    Run run = run("simulate", "--chart", island, "--vehicles", 1, "--record", recording);
    JsonValue scores = Json.read(run.out());
    assertThat(scores.get("planned").get("arrived").number()).as(run.out()).isEqualTo(1);
    assertThat(scores.get("straight").get("aground").number()).isEqualTo(1);

    assertThat(Run.tideway("replay", "--chart", island, recording, "--compare").code()).isZero();
    Run without = Run.tideway("replay", recording);
    assertThat(without.code()).isEqualTo(2);
    assertThat(without.err()).contains("a, b.geojson@", "--chart");
    Run other = Run.tideway("replay", "--chart", "none", recording, "--compare");
    assertThat(other.code()).isEqualTo(1);
    assertThat(other.err()).contains("played on no chart");
  }
}
