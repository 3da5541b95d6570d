package dev.tideway.cli.inspect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.cli.Run;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.track.TrackReader;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectCommandTest {
  private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");

  @TempDir Path folder;
  private Path forecast;
  private Path track;

  /** Two days of a tide, hourly, with land east of 1.45°E. The names mislead on purpose. */
  @BeforeEach
  void writeFiles() throws IOException {
    FlowField tide =
        new AnalyticField(
            GeoBox.WORLD,
            1,
            (lat, lon, t) -> new Velocity(Math.cos((t - Times.seconds(START)) / 7116), 0.25),
            (lat, lon) -> lon > 1.45);
    List<Instant> times =
        IntStream.range(0, 48).mapToObj(k -> START.plusSeconds(3600L * k)).toList();
    forecast =
        Files.write(
            folder.resolve("a.csv"),
            ForecastJson.write(tide, new Grid(1, 50, 0.1, 0.1, 10, 5), times, Medium.WATER));
    track =
        Files.writeString(
            folder.resolve("b.nc"),
            "time,lat,lon\n2024-01-01T01:00Z,50.2,1.2\n2024-01-01T00:00Z,50.1,1.1\nsoon,50,1\n");
  }

  @Test
  void givesOneSampleForEachPlaceAndNullOnLandOrOutside() {
    Run run =
        Run.tideway(
            "inspect",
            forecast,
            "--json",
            "--at=50.2,1.2,2024-01-01T01:00+01:00",
            "--at=50.2,1.8",
            "--at=-50,1.2",
            "--at=50.2,1.2,2030-01-01",
            "--at=50.2,1.2,2024-01-20");
    List<JsonValue> samples = Json.read(run.out()).get("samples").items();
    assertThat(samples)
        .extracting(JsonValue::isObject)
        .containsExactly(true, false, false, false, true);
    assertThat(samples.get(0).get("eastMps").number()).isEqualTo(1);
    assertThat(samples.get(0).get("northMps").number()).isEqualTo(0.25);
    assertThat(samples.get(4).get("beyondForecast").flag()).isTrue();
    assertThat(samples.get(4).get("errorSigmaMps").number()).isPositive();
  }

  @Test
  void tellsAPersonWhatWasUnderstood() {
    Run run = Run.tideway("inspect", forecast, track, "--at=50.2,1.8", "--depth-m", 50);
    assertThat(run.out())
        .contains(
            "10 x 5 nodes",
            "lon 1.000 to 1.900",
            "48 steps from 2024-01-01T00:00:00Z",
            "every 1 h",
            "50.0% of the nodes",
            "to 1.03 m/s",
            "only one level",
            ": land",
            "2 fixes",
            "Skipped");
  }

  @Test
  void summarisesATrackAsJson() {
    Run run = Run.tideway("inspect", track, "--json");
    JsonValue vehicle = Json.read(run.out()).get("vehicles").items().get(0);
    assertThat(vehicle.get("fixes").number()).isEqualTo(2);
    assertThat(vehicle.get("first").get("time").time()).isEqualTo(START);
    assertThat(run.err()).contains("skipped 1");
  }

  @Test
  void aMapsTitleHasItsTime() throws IOException {
    Path map = folder.resolve("map.svg");
    Run.tideway("inspect", forecast, "--plot", map, "--plot-time", "2024-01-01T07:00+01:00");
    assertThat(Files.readString(map)).contains(">Flow at 2024-01-01T06:00:00Z in a.csv<");
  }

  @Test
  void aTableWithoutPositionsIsToldWhatATrackNeeds() throws IOException {
    Run run = Run.tideway("inspect", Files.writeString(track, "t,y,x\n1,2,3\n"));
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("not a forecast", "a time, a latitude and a longitude");
  }

  @Test
  void aGlobalGridIsBoundedByTheDateLine() throws IOException {
    FlowField calm = new AnalyticField(GeoBox.WORLD, 1, (lat, lon, t) -> Velocity.ZERO);
    Files.writeString(
        forecast,
        new String(
                ForecastJson.write(calm, new Grid(0, 0, 90, 1, 4, 2), List.of(START), Medium.AIR),
                UTF_8)
            .replace("-180.0,-90.0", "180,270"));
    JsonValue bounds =
        Json.read(Run.tideway("inspect", forecast, "--json").out())
            .get("forecasts")
            .items()
            .get(0)
            .get("bounds");
    assertThat(bounds.get("west").number()).isEqualTo(-180);
    assertThat(bounds.get("east").number()).isEqualTo(180);
  }

  /** Each first member is a text that would pass for a table, or starts as NetCDF-4 does. */
  @ParameterizedTest
  @ValueSource(strings = {"\ntime, lat, lon\n", "\211HDF\r\n\032\n"})
  void anUncompressedArchiveIsNotTakenForATrack(String start) throws IOException {
    Path archive = folder.resolve("archive");
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(archive))) {
      for (byte[] member : List.of(start.getBytes(ISO_8859_1), Files.readAllBytes(forecast))) {
        TarArchiveEntry entry = new TarArchiveEntry("member" + member.length);
        entry.setSize(member.length);
        tar.putArchiveEntry(entry);
        tar.write(member);
        tar.closeArchiveEntry();
      }
    }
    assertThat(TrackReader.recognises(archive)).isFalse();
  }

  @Test
  void drawsAMap() throws IOException {
    Path map = folder.resolve("map.png");
    assertThat(Run.tideway("inspect", forecast, track, "--plot", map).code()).isZero();
    assertThat(ImageIO.read(map.toFile()).getWidth()).isGreaterThan(400);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--at=50 | LAT,LON",
        "--at=95,1 | --at",
        "--depth-m=-1 | depthM",
        "--plot-time=noon | --plot-time",
        "--medium=air | no wind",
        "--forecast-units=parsecs | parsecs"
      })
  void refusesAMistakeWithItsCause(String flag, String words) {
    Run run = Run.tideway("inspect", forecast, flag);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  @Test
  void theInterpolationBenchShowsGpAheadOnATide() {
    List<JsonValue> trials =
        Json.read(Run.tideway("bench", "interpolation", forecast, "--json").out())
            .get("trials")
            .items();
    JsonValue everyThird = trials.get(1);
    assertThat(everyThird.get("trial").text()).isEqualTo("steps every 3 h");
    // A chord misses a unit wave by about 2/9 of half its squared phase step, times the wave.
    assertThat(everyThird.get("linearErrorMps").number()).isCloseTo(0.17, within(0.02));
    assertThat(everyThird.get("gpErrorMps").number()).isLessThan(0.03);
  }
}
