package dev.tideway.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Run;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  private static final Grid GRID = new Grid(-0.2, -0.2, 0.02, 0.02, 26, 21);
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  private static final double TRIP_M = 11_119 - 500;

  @TempDir private Path folder;
  private Path still;
  private Path mission;

  @BeforeEach
  void writeInputs() throws IOException {
    still = forecast("still.json", (lat, lon, timeS) -> Velocity.ZERO);
    mission =
        Files.writeString(
            folder.resolve("mission.json"),
            """
            {"start": {"lat": 0.00001, "lon": 0, "time": "2024-06-01T00:00:00Z"}, "speedMps": 0.5,
             "goal": {"lat": 0, "lon": 0.1, "radiusM": 500},
             "uncertainty": {"speedSigmaMps": 0.01, "flowSigmaMps": 0.01}}""");
  }

  private Path forecast(String name, AnalyticField.Formula formula) throws IOException {
    List<Instant> times = List.of(T0, T0.plus(Duration.ofDays(8)));
    AnalyticField field = new AnalyticField(GRID.bounds(), 2000, formula);
    return Files.write(folder.resolve(name), ForecastJson.write(field, GRID, times, Medium.WATER));
  }

  private Run simulate(Object... more) {
    Stream<Object> always = Stream.of("simulate", "--forecast", still, "--mission", mission);
    return Run.tideway(Stream.concat(always, Arrays.stream(more)).toArray());
  }

  private JsonValue planned(Object... more) {
    Stream<Object> always = Stream.of("--json", "--fix-every", "2h", "--no-learning");
    Run run = simulate(Stream.concat(always, Arrays.stream(more)).toArray());
    assertThat(run.code()).as(run.err()).isZero();
    return Json.read(run.out()).get("planned");
  }

  @Test
  void theTableSetsThePlanBesideSteeringStraight() {
    Run run = simulate("--vehicles", 2, "--fix-every", "3 hours");

    assertThat(run.out())
        .containsPattern("Arrived +2 of 2 +2 of 2")
        .containsPattern("Aground +0 +0")
        .containsPattern("Mean travel time +5.9 h +5.9 h");
  }

  @Test
  void theTruthMayBeABiasOrAnotherFileAndUpdatesMendTheEta() throws IOException {
    Path against = forecast("against.json", (lat, lon, timeS) -> new Velocity(-0.2, 0));

    JsonValue biased = planned("--bias", "-0.2,0");
    JsonValue updated = planned("--truth", against, "--update", "1h=" + against);
    JsonValue rerun = planned("--truth", against, "--update-every", "2h");

    assertThat(List.of(biased, updated, rerun))
        .allSatisfy(
            one ->
                assertThat(one.get("travelS").number())
                    .isCloseTo(TRIP_M / 0.3, withinPercentage(4)));
    assertThat(List.of(updated, rerun))
        .allSatisfy(
            one ->
                assertThat(one.get("etaErrorS").number())
                    .isLessThan(0.6 * biased.get("etaErrorS").number()));
  }

  @Test
  void aMadeUpRunCountsThoughItIsCoarserThanTheForecast() throws IOException {
    Grid fine = new Grid(-0.01, -0.01, 0.0005, 0.002, 241, 11);
    List<Instant> times = List.of(T0, T0.plus(Duration.ofDays(8)));
    AnalyticField calm = new AnalyticField(fine.bounds(), 50, (lat, lon, timeS) -> Velocity.ZERO);
    Files.write(still, ForecastJson.write(calm, fine, times, Medium.WATER));

    JsonValue stale = planned("--bias=-0.2,0");
    JsonValue rerun = planned("--bias=-0.2,0", "--update-every=2h");

    assertThat(rerun.get("etaErrorS").number()).isLessThan(0.6 * stale.get("etaErrorS").number());
  }

  @Test
  void aLagBringsALaterFlowForward() throws IOException {
    Path rising =
        forecast(
            "rising.json",
            (lat, lon, timeS) -> new Velocity(timeS > T0.getEpochSecond() ? 0.4 : 0, 0));

    JsonValue lagged = planned("--truth", rising, "--lag", "4d", "--interpolation", "linear");

    assertThat(lagged.get("travelS").number()).isCloseTo(TRIP_M / 0.7, withinPercentage(4));
  }

  @Test
  void itsRecordingReplaysWithNoDifference() {
    Path recording = folder.resolve("trial.rec");

    simulate("--bias=0,0.1", "--fix-every=2h", "--update-every=3h", "--record", recording);
    Run replay = Run.tideway("replay", recording, "--json");

    assertThat(replay.out().lines()).hasSizeGreaterThan(4).last().asString().contains("arrived");
    assertThat(Run.tideway("replay", recording, "--compare").code()).isZero();
  }

  @Test
  void aGoalThatTheForecastRulesOutIsNoPlan() throws IOException {
    still = forecast("torrent.json", (lat, lon, timeS) -> new Velocity(-2, 0));

    Run run = simulate();

    assertThat(run.code()).isEqualTo(ExitCode.NO_PLAN);
    assertThat(run.err()).contains("unreachable");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--fix-every=3 | unit of time",
        "--fix-every=1,500s | 1,500",
        "--fix-every=0 | at least 1 s",
        "--limit=900d | more than a year",
        "--bias=0.1 | two speeds",
        "--bias=0,1,0,2 | two speeds",
        "--loss=20 | from 0 to below 1",
        "--vehicles=0 | from 1 to",
        "--update=noon.nc | 12h=noon.nc",
        "--truth=absent.nc | no such file"
      })
  void aMistakeIsNamed(String flag, String cause) {
    Run run = simulate(flag);

    assertThat(run.code()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(run.err()).contains(cause);
  }
}
