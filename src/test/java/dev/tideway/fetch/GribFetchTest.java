package dev.tideway.fetch;

import static dev.tideway.fetch.Fetches.START;
import static dev.tideway.fetch.Fetches.area;
import static dev.tideway.fetch.Fetches.fetch;
import static dev.tideway.fetch.Fetches.hour;
import static dev.tideway.fetch.Fetches.load;
import static dev.tideway.fetch.Fetches.open;
import static dev.tideway.fetch.Fetches.source;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fetch.pattern.RunSchedule;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs of a global model, written and indexed by ecCodes. The wind tells the run and the step. */
class GribFetchTest {
  private static final String NOAA = "noaa/{yyyyMMdd}{HH}.f{step:3}";
  private static final String ECMWF = "ecmwf/{yyyyMMdd}{HH}-{step}h.grib2";

  @TempDir static Path site;
  @TempDir Path folder;

  @BeforeAll
  static void publish() throws IOException {
    Files.createDirectories(site.resolve("noaa"));
    Files.createDirectories(site.resolve("ecmwf"));
    for (int[] runAndStep : new int[][] {{0, 0}, {0, 6}, {0, 12}, {0, 18}, {6, 0}, {6, 6}}) {
      publish(runAndStep[0], runAndStep[1]);
    }
  }

  private static void publish(int run, int step) throws IOException {
    Path file = site.resolve("noaa/20240301%02d.f%03d".formatted(run, step));
    StringBuilder rules = new StringBuilder();
    rules.append(
        """
        set Ni = 36; set Nj = 19; set dataDate = 20240301; set dataTime = %d; set step = %d;
        set latitudeOfFirstGridPointInDegrees = 90; set latitudeOfLastGridPointInDegrees = -90;
        set longitudeOfFirstGridPointInDegrees = 0; set longitudeOfLastGridPointInDegrees = 350;
        set iDirectionIncrementInDegrees = 10; set jDirectionIncrementInDegrees = 10;
        """
            .formatted(100 * run, step));
    for (String name : List.of("2t", "10u", "msl", "10v")) {
      String values =
          IntStream.range(0, 36 * 19)
              .mapToObj(
                  k ->
                      name.equals("10u") ? run + step / 100.0 + k % 36 : 9.0 - Math.floorDiv(k, 36))
              .map(String::valueOf)
              .collect(Collectors.joining(","));
      rules.append(
          "set shortName = \"%s\"; set bitsPerValue = 24; set values = {%s}; write \"%s\";\n"
              .formatted(name, values, file));
    }
    Path template =
        Prerequisites.installed(
            "/usr/share/eccodes/samples/regular_ll_sfc_grib2.tmpl", "libeccodes-tools");
    Programs.run(
        Prerequisites.program("grib_filter"),
        Files.writeString(site.resolve("rules"), rules),
        template);
    Map<String, String> asNoaa =
        Map.of(
            "2t", "TMP:2 m above ground",
            "10u", "UGRD:10 m above ground",
            "msl", "PRMSL:mean sea level",
            "10v", "VGRD:10 m above ground");
    List<String> idx = new ArrayList<>();
    List<String> index = new ArrayList<>();
    for (String line :
        Programs.run("grib_get", "-p", "offset:i,totalLength,shortName", file).lines().toList()) {
      String[] cells = line.strip().split(" ", -1);
      idx.add(
          "%d:%s:d=20240301%02d:%s:%d hour fcst:"
              .formatted(idx.size() + 1, cells[0], run, asNoaa.get(cells[2]), step));
      index.add(
          "{\"param\": \"%s\", \"_offset\": %s, \"_length\": %s}"
              .formatted(cells[2], cells[0], cells[1]));
    }
    String other = "ecmwf/20240301%02d-%dh".formatted(run, step);
    Files.write(Path.of(file + ".idx"), idx);
    Files.copy(file, site.resolve(other + ".grib2"));
    Files.write(site.resolve(other + ".index"), index);
  }

  private static Velocity wind(Fetch.Result result, int hours) {
    return load(result.files())
        .valueAt(FlowQuery.SURFACE, new Position(40, -10), hour(hours))
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({NOAA + ", ''", ECMWF + ", ''", NOAA + ", max_ranges 0;"})
  void theWindOfTheNewestWholeRunIsTakenByRangesAndCutToTheArea(String pattern, String option)
      throws IOException {
    try (Nginx server = new Nginx(site, option)) {
      Source source = source(server.url(pattern), "0-18/6", ReadSettings.DEFAULTS);

      Fetch.Result result = fetch(source, area("30,-20,50,10"), hour(13), folder);

      assertThat(result.medium()).isEqualTo(Medium.AIR);
      assertThat(List.of(result.start(), result.end())).containsExactly(hour(6), hour(18));
      assertThat(wind(result, 12).eastMps()).as("of the run at 00").isCloseTo(35.12, within(1e-3));
      assertThat(wind(result, 12).northMps()).isCloseTo(4, within(1e-3));
      assertThat(open(result.files().get(0)).variable("u").orElseThrow().shape())
          .containsExactly(1, 7, 8);
      assertThat(server.requests())
          .filteredOn(line -> line.matches("GET \\S*(\\.f\\d+|grib2) .*"))
          .hasSize(6)
          .allMatch(line -> line.contains(option.isEmpty() ? " 206 " : " 200 "));
    }
  }

  @Test
  void aRunIsUsedOnceItHasTheStepsThatAreWanted() throws IOException {
    try (Nginx server = new Nginx(site)) {
      Source source = source(server.url(NOAA), "0-18/6", ReadSettings.DEFAULTS);
      Extent extent = new Extent(Areas.parse("30,-20,50,10"), 0, hour(7), hour(11));

      assertThat(wind(fetch(source, extent, hour(99), folder), 12).eastMps())
          .isCloseTo(41.06, within(1e-3));
      assertThatThrownBy(() -> fetch(source, area("30,-20,50,10"), hour(99), folder))
          .hasMessageContaining("no run with all the steps that are wanted was found");
    }
  }

  @Test
  void anIndexThatDoesNotFitItsFileIsRefused() throws IOException {
    Path file = Files.copy(site.resolve("noaa/2024030100.f000"), site.resolve("shifted.grib2"));
    Files.writeString(
        Path.of(file + ".idx"),
        "1:7:d=2024030100:UGRD:10 m above ground:anl:\n2:900:d=2024030100:VGRD:10 m above ground:anl:\n");
    try (Nginx server = new Nginx(site)) {
      assertThatThrownBy(() -> fetch(server.url("shifted.grib2"), area("30,-20,50,10"), folder))
          .hasMessageContaining("its index does not point at a GRIB message");
    }
  }

  @Test
  void aFieldThatTheIndexLacksIsNamedWithSomeThatItHas() {
    try (Nginx server = new Nginx(site)) {
      RunSchedule one = source(server.url("noaa/2024030100.f000")).schedule();
      Source source =
          new Source(
              "g",
              one,
              null,
              ReadSettings.DEFAULTS,
              List.of("UGRD:80 m above ground"),
              "",
              "",
              null);

      assertThatThrownBy(() -> fetch(source, area("30,-20,50,10"), START, folder))
          .hasMessageContainingAll(
              "lacks one of [UGRD:80 m above ground]", "VGRD:10 m above ground");
    }
  }
}
