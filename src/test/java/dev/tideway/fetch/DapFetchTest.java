package dev.tideway.fetch;

import static dev.tideway.fetch.Fetches.START;
import static dev.tideway.fetch.Fetches.area;
import static dev.tideway.fetch.Fetches.assertFlow;
import static dev.tideway.fetch.Fetches.fetch;
import static dev.tideway.fetch.Fetches.hour;
import static dev.tideway.fetch.Fetches.load;
import static dev.tideway.fetch.Fetches.open;
import static dev.tideway.fetch.Fetches.source;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.OutsideCoverageException;
import dev.tideway.flow.FlowQuery;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.LibDap;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.Programs;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import dev.tideway.testing.ScriptedServer.Request;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DapFetchTest {
  private static LibDap ocean;

  @TempDir Path folder;
  private final ScriptedServer server = new ScriptedServer(ocean);
  private final String url = server.url("thredds/dodsC/ocean");

  @BeforeAll
  static void describe() {
    ocean = new LibDap(GlobalOcean.run(START));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private List<String> askedOf(String variable) {
    return server.requests().stream()
        .map(request -> URLDecoder.decode(request.target(), UTF_8))
        .filter(target -> target.contains("?" + variable))
        .map(target -> target.substring(target.indexOf('?') + 1))
        .toList();
  }

  @Test
  void onlyTheAreaDepthsAndTimesThatAreWantedAreAskedFor() throws IOException {
    Extent extent = new Extent(Areas.parse("10,-60,14,-55"), 30, hour(7), hour(20));

    Fetch.Result result = fetch(url, extent, folder);

    assertThat(askedOf("water"))
        .containsExactly(
            "water_u[1:1:4][0:1:2][38:1:46][298:1:307]",
            "water_v[1:1:4][0:1:2][38:1:46][298:1:307]");
    assertThat(List.of(result.start(), result.end())).containsExactly(hour(6), hour(24));
    assertFlow(result, 10, -60, 7, 30);
    assertFlow(result, 14, -55, 20, 0);
  }

  @ParameterizedTest
  @CsvSource({"'0,-4,5,3', -4, 3", "'0,0,5,3', 0, 3", "'0,176,5,-177', 176, -177"})
  void anAreaMayLieAcrossTheSeamOrTheDateLine(String box, int west, int east) throws IOException {
    Fetch.Result result = fetch(url, area(box), folder);

    assertFlow(result, 0, west, 12, 200);
    assertFlow(result, 5, east, 12, 0);
    assertThat(open(result.files().get(0)).variable("lon").orElseThrow().size()).isLessThan(13);
  }

  @Test
  void netCdfsOwnToolsReadWhatIsWritten() throws IOException {
    Path file = fetch(url, area("24,0,27,1"), folder).files().get(0);

    assertThat(Programs.run(Prerequisites.program("ncdump"), "-v", "lat", file))
        .contains("short water_u(time, depth, lat, lon)", "water_u:_FillValue = -30000s")
        .contains("lat = 22, 23, 24, 25, 26, 27, 28, 29 ;")
        .doesNotContain("water_temp");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"any/path.nc", "any/path", "thredds/dodsC/x.nc.html", "erddap/griddap/x.graph"})
  void theProtocolIsFoundFromTheAddressOrTheServer(String path) throws IOException {
    assertFlow(fetch(server.url(path), area("0,0,2,2"), folder), 1, 1, 6, 0);
  }

  static Stream<UnaryOperator<Reply>> faults() {
    return Stream.of(
        Reply::broken,
        Reply::endedEarly,
        reply -> Reply.of(Arrays.copyOf(reply.body(), reply.body().length - 4)),
        reply -> Reply.of(200, "<!DOCTYPE html><title>Down for maintenance</title>"),
        reply -> Reply.of(200, "Error {\n code = 500;\n message = \"NetCDF: I/O failure\";\n};"),
        reply -> Reply.of(200, ""),
        reply -> ocean.apply(new Request("GET", "x.dods?water_v[0][0][0][0]", null)));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aBadReplyIsNeverTakenForDataAndAFetchGoesOnWhereItStopped(UnaryOperator<Reply> fault)
      throws IOException {
    server.play(
        request ->
            request.target().contains("water_v")
                ? fault.apply(ocean.apply(request))
                : ocean.apply(request));
    assertThatThrownBy(() -> fetch(url, area("0,10,5,15"), folder))
        .isInstanceOf(FetchException.class)
        .hasMessageStartingWith(url + ".dods: ");
    assertThat(askedOf("water_v")).hasSize(Fetches.QUICK.attempts());

    server.play(ocean);

    assertFlow(fetch(url, area("0,10,5,15"), folder), 5, 15, 66, 50);
    assertThat(askedOf("water_u")).hasSize(1);
  }

  @Test
  void anArchiveOfYearsGivesItsPresentInRequestsOfAFewSteps() throws IOException {
    List<Variable> variables = new ArrayList<>();
    variables.add(counting("time", "hours since 2024-03-01", List.of("time"), 30_000));
    variables.add(counting("lat", "degrees_north", List.of("lat"), 2));
    variables.add(counting("lon", "degrees_east", List.of("lon"), 2));
    for (String name : List.of("water_u", "water_v")) {
      variables.add(counting(name, "mm/s", List.of("time", "lat", "lon"), 30_000, 2, 2));
    }
    server.play(new LibDap(new NetCdf("", new Attributes(), variables)));

    Fetch.Result result = fetch(source(url), area("0,0,1,1"), hour(29_700), folder);

    assertThat(List.of(result.start(), result.end())).containsExactly(hour(29_694), hour(29_999));
    assertThat(askedOf("water_u"))
        .containsExactly(
            "water_u[29694:1:29949][0:1:1][0:1:1]", "water_u[29950:1:29999][0:1:1][0:1:1]");
  }

  /** An axis that counts its indexes, or a field of ones. */
  private static Variable counting(String name, String units, List<String> axes, int... shape) {
    return new Variable(
        name,
        axes,
        shape,
        new Attributes().with(Map.of("units", units)),
        ValueType.DOUBLE,
        (origin, count, into) -> Arrays.setAll(into, k -> shape.length == 1 ? origin[0] + k : 1),
        null);
  }

  @Test
  void twoRunsAreNeverMixed() throws IOException {
    LibDap next = new LibDap(GlobalOcean.run(hour(-6)));
    server.play(request -> (askedOf("water_v").isEmpty() ? ocean : next).apply(request));
    assertThatThrownBy(() -> fetch(url, area("0,10,5,15"), folder))
        .hasMessageContaining("changed while it was being fetched");

    assertThat(fetch(url, area("0,10,5,15"), folder).end()).isEqualTo(hour(60));
    assertThat(askedOf("water_u")).as("nothing of the other run is used again").hasSize(2);
  }

  @Test
  void whatCannotBeHadIsRefusedBeforeAnyFlowIsAskedFor() {
    assertThatThrownBy(() -> fetch(url, area("50,0,55,5"), folder))
        .isInstanceOf(OutsideCoverageException.class)
        .hasMessageContaining("which lies within lat -30.00 to 30.00");
    assertThatThrownBy(() -> fetch(url, new Extent(GeoBox.WORLD, 0, hour(99), null), folder))
        .hasMessageContaining("runs from 2024-03-01T00:00:00Z to 2024-03-03T18:00:00Z");
    Fetcher frugal = new Fetcher(Fetches.QUICK, Clock.systemUTC(), 1_000_000, 1L << 30);
    Fetch all = frugal.prepare(source(url), area("-30,0,30,360"), new Progress() {});
    assertThatThrownBy(() -> all.run(folder))
        .hasMessageContaining("it would take 8.4 MB, and the limit is 1.0 MB");

    assertThat(askedOf("water")).isEmpty();
  }

  @Test
  void anAreaOfLandIsSaidToBeSo() {
    assertThatThrownBy(() -> fetch(url, area("28,0,30,5"), folder))
        .isInstanceOf(BadInputException.class)
        .hasMessage(url + ": it holds no flow: every value is missing");
  }

  @Test
  void whatIsTooLargeForOneFileIsSplitByTime() throws IOException {
    Fetcher small = new Fetcher(Fetches.QUICK, Clock.systemUTC(), 1L << 30, 8000);

    Fetch.Result result =
        small.prepare(source(url), area("0,10,5,15"), new Progress() {}).run(folder);

    assertThat(result.files()).hasSizeGreaterThan(2).allMatch(f -> f.toFile().length() <= 8000);
    IntStream.of(0, 15, 33, 66).forEach(hours -> assertFlow(result, 2, 12, hours, 10));
  }

  @Test
  void whatTheUserSaidOfTheVariablesIsWrittenIntoTheFile() throws IOException {
    ReadSettings said = new ReadSettings("water_temp,water_v", "knots", null, null, null);

    Fetch.Result result = fetch(source(url, "", said), area("0,10,5,15"), START, folder);

    assertThat(
            load(result.files())
                .valueAt(FlowQuery.SURFACE, new Position(1, 11), START)
                .orElseThrow()
                .eastMps())
        .isCloseTo(2 * 1852 / 3600.0, within(1e-4));
  }
}
