package dev.tideway.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.cli.Run;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Medium;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Schemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanAndExportTest {
  private static final String FORECAST =
      """
      {"lons": [19.5, 21], "lats": [9.5, 10.5], "times": ["2024-06-01", "2024-06-09"],
       "eastMps": [[[0.2, 0.2], [0.2, 0.2]], [[0.2, 0.2], [0.2, 0.2]]],
       "northMps": [[[0, 0], [0, 0]], [[0, 0], [0, 0]]]}
      """;
  private static final String MISSION =
      """
      {"start": {"lat": 10, "lon": 20, "time": "2024-06-01T00:00:00Z"},
       "goal": {"lat": 10, "lon": 20.2, "radiusM": 1500}, "speedMps": 0.5}
      """;

  /** The same, with the forecast taken at its word. */
  private static final String TRUSTING = MISSION.replace("0.5}", "0.5, \"uncertainty\": {}}");

  @TempDir static Path folder;
  private static Path forecast;
  private static Path policy;

  @BeforeAll
  static void planOnce() throws IOException {
    forecast = file(FORECAST);
    policy = file(plan(MISSION, "--json").out());
  }

  private static Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ".json"), text);
  }

  private static Run plan(String mission, String flag) throws IOException {
    return Run.tideway("plan", "--forecast", forecast, "--mission", file(mission), flag);
  }

  @Test
  void thePolicyFitsItsSchemaAndTheClosedForm() throws IOException {
    byte[] printed = Files.readAllBytes(policy);
    double tripM = new Position(10, 20).distanceM(new Position(10, 20.2)) - 1500;

    assertThat(Schemas.faults("policy", printed)).isEmpty();
    String trusting = MISSION.replace("0.5}", "0.5, \"forecastError\": false}");
    assertThat(
            Json.read(plan(trusting, "--json").out().getBytes(UTF_8))
                .get("eta")
                .get("meanS")
                .number())
        .isCloseTo(tripM / 0.7, withinPercentage(2));
  }

  @Test
  void aHoldIsSummarisedAndItsPolicyIsExported() throws IOException {
    String hold = TRUSTING.replace("\"goal\"", "\"hold\"").replace("20.2", "20.001");

    String printed = plan(hold, "--json").out();
    Run orders = Run.tideway("export", file(printed), "--format", "csv");

    assertThat(Schemas.faults("policy", printed.getBytes(UTF_8))).isEmpty();
    assertThat(plan(hold, "--solver=tvmdp").out()).contains("Station", "for 100% of it");
    assertThat(orders.out().lines()).hasSize(2).last().asString().contains(",20.001");
  }

  @Test
  void departuresAreComparedWithTheirWindow() throws IOException {
    String meeting = TRUSTING.replace("1500", "1500, \"to\": \"2024-06-01T11:00Z\"");

    Run run = plan(meeting, "--departures=3");

    assertThat(run.code()).isZero();
    assertThat(run.out().lines().skip(1).map(row -> row.contains(" 0% within the window")))
        .containsExactly(false, false, true);
    assertThat(plan(meeting, "--departures=0").code()).isEqualTo(2);
  }

  @Test
  void reachNeedsNoGoalAndATimeAhead() throws IOException {
    Path vehicle = file(TRUSTING.replaceAll("\"goal\": \\{.*?},", ""));
    Path picture = folder.resolve("reach.svg");

    Run run =
        Run.tideway(
            "reach",
            "--forecast",
            forecast,
            "--mission",
            vehicle,
            "--within=5h",
            "--plot",
            picture);
    Run past =
        Run.tideway("reach", "--forecast", forecast, "--mission", vehicle, "--by=2024-05-01");

    assertThat(run.out())
        .containsPattern("Reach 50% .* out to 12.. km")
        .containsPattern("3.[567] km on a bearing of 0[89]");
    assertThat(picture).content(UTF_8).contains("reach, 90%");
    assertThat(past.code()).isEqualTo(2);
    assertThat(past.err()).contains("must be after the start");
  }

  @Test
  void aPersonGetsASummaryAPictureAndAWordAboutTypos() throws IOException {
    Path picture = folder.resolve("route.svg");

    Run run = plan(MISSION.replace("radiusM", "radius"), "--plot=" + picture);

    assertThat(run.code()).isZero();
    assertThat(run.out())
        .contains(
            "Status    ok",
            "within 450 m",
            "Arrival   2024-06-01 09:",
            "steering straight",
            "Expected route");
    assertThat(run.err()).contains("did you mean radiusM?");
    assertThat(picture).content(UTF_8).contains("<svg");
  }

  @Test
  void noPlanIsExitThreeForPlanAndForExport() throws IOException {
    Run planned = plan(MISSION.replace("20.2", "25"), "--json");
    Run exported = Run.tideway("export", file(planned.out()), "--format", "gpx");

    assertThat(planned.code()).isEqualTo(3);
    assertThat(Json.read(planned.out()).get("status").text()).isEqualTo("outside-forecast");
    assertThat(exported.code()).isEqualTo(3);
    assertThat(exported.out()).isEmpty();
    assertThat(exported.err()).contains("outside the forecast");
  }

  @Test
  void exportTakesAGlidersLastCurrentAndASubmarinesDepth() {
    Run along = Run.tideway("export", policy, "--format", "slocum");
    Run across = Run.tideway("export", policy, "--format", "slocum", "--current", "0,0.3");
    Run sub =
        Run.tideway(
            "export", policy, "--format", "mavlink", "--autopilot", "ardusub", "--altitude-m=-20");

    assertThat(along.out()).contains("<start:waypoints>\n2012.0000 1000.0000\n");
    // It will turn south into a current that is no longer there, so it is aimed to the north.
    assertThat(across.out()).containsPattern("<start:waypoints>\n\\S+ 100[1-9]\\.");
    assertThat(sub.out()).endsWith("\t10\t0\tNaN\t10.000000\t20.200000\t-20\t1\n");
  }

  @Test
  void exportAsksForTheLastCurrentOnlyWhereItChangesWithinADive() throws IOException {
    String turning =
        FORECAST
            .replace("2024-06-09", "2024-06-01T03:00:00Z")
            .replace("[[0, 0], [0, 0]]]", "[[0.2, 0.2], [0.2, 0.2]]]");
    Run planned =
        Run.tideway("plan", "--forecast", file(turning), "--mission", file(MISSION), "--json");

    assertThat(Run.tideway("export", file(planned.out()), "--format", "slocum").err())
        .contains("--current");
    assertThat(Run.tideway("export", policy, "--format", "slocum").err()).isEmpty();
  }

  @Test
  void currentsAreNoUseToAnAircraft() throws IOException {
    Run run =
        plan(
            MISSION.replace("\"speedMps\"", "\"medium\": \"air\", \"speedMps\""),
            "--solver=corridor");

    assertThat(run.code()).isEqualTo(3);
    assertThat(run.out()).contains("no forecast has winds");
  }

  @Test
  void mistakesAreExitTwoAndNameTheirCause() throws IOException {
    Run noStart = plan("{goal: {lat: 10, lon: 20.2}, speedMps: 1}", "--json");
    Run notAPolicy = Run.tideway("export", forecast, "--format", "gpx");
    Run noSuchFormat = Run.tideway("export", policy, "--format", "shp");
    Run tooMany = Run.tideway("export", policy, "--format", "sbd", "--waypoints", "26");

    assertThat(noStart.err()).contains("start is missing");
    assertThat(notAPolicy.err()).contains(forecast + ": schema is missing");
    assertThat(noSuchFormat.err()).contains("choose from slocum");
    assertThat(tooMany.err()).contains("sbd holds from 1 to 25");
    assertThat(new Run[] {noStart, notAPolicy, noSuchFormat, tooMany})
        .allMatch(run -> run.code() == 2);
  }

  @Test
  void everyFormatIsWritten() {
    for (ExportFormat format : ExportFormat.values()) {
      Path out = folder.resolve(format.fileName());

      assertThat(Run.tideway("export", policy, "--format", format, "--out", out).code()).isZero();
      assertThat(out).isNotEmptyFile();
    }
    assertThat(Run.tideway("export", policy, "--format", "slocum").out())
        .endsWith("2012.0000 1000.0000\n<end:waypoints>\n");
  }

  @Test
  void exportWarnsOfAPassageTooNarrowForWaypointsAndIsSilentAtSea() throws IOException {
    String walls =
        """
        "uncertainty": {"speedSigmaMps": 0.03, "flowSigmaMps": 0.06, "correlationS": 900},
        "avoid": {"type": "MultiPolygon", "coordinates": [
          [[[20.02, 10.003], [20.18, 10.003], [20.18, 10.5], [20.02, 10.5], [20.02, 10.003]]],
          [[[20.02, 9.5], [20.18, 9.5], [20.18, 9.997], [20.02, 9.997], [20.02, 9.5]]]]},
        "speedMps"\
        """;
    Path narrow = file(plan(MISSION.replace("\"speedMps\"", walls), "--json").out());

    Run warned = Run.tideway("export", narrow, "--format", "csv", "--waypoints", 1);

    assertThat(warned.code()).isZero();
    assertThat(warned.err()).contains("may be set onto land or into a zone from 2024-06-01 0");
    assertThat(Run.tideway("export", policy, "--format", "csv").err()).isEmpty();
  }

  @Test
  void exportSaysWhereThePolicysChartEnds() throws IOException {
    Grid cells = new Grid(19.95, 9.95, 0.001, 0.001, 301, 301);
    AnalyticField calm = new AnalyticField(cells.bounds(), 100, (lat, lon, timeS) -> Velocity.ZERO);
    List<Instant> times = List.of(Instant.parse("2024-06-01T00:00:00Z"));
    Path fine =
        Files.write(
            folder.resolve("fine.json"), ForecastJson.write(calm, cells, times, Medium.WATER));
    Path mission = file(MISSION.replace("10, \"lon\": 20.2", "10.2, \"lon\": 20.2"));
    Run planned = Run.tideway("plan", "--forecast", fine, "--mission", mission, "--json");

    Run run = Run.tideway("export", file(planned.out()), "--format", "csv");

    assertThat(run.err()).contains("chart ends before waypoint");
  }

  @Test
  void theBenchmarkSailsEveryWay() throws IOException {
    Path cases =
        file(
            "[{name: 'east', forecast: '%s', mission: %s}]"
                .formatted(forecast.getFileName(), MISSION));

    Run run =
        Run.tideway(
            "bench",
            "waypoints",
            "--cases",
            cases,
            "--flights",
            1,
            "--refresh-s",
            15_000,
            "--json");

    assertThat(Json.read(run.out()).items()).hasSize(5);
    for (JsonValue score : Json.read(run.out()).items()) {
      assertThat(score.get("arrivals").number()).isOne();
      assertThat(score.get("ratio").number()).isBetween(0.95, 1.05);
    }
  }
}
