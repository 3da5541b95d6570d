package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.at;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static dev.tideway.format.forecast.NcFile.Type.INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Prerequisites;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** How producers split, label and pack their files. */
class ProducersHabitsTest {
  @TempDir Path folder;

  private Forecast together(NcFile... files) throws IOException {
    for (int k = 0; k < files.length; k++) {
      Files.write(folder.resolve(k + ".nc"), files[k].bytes());
    }
    return new ForecastReader().read(folder);
  }

  private static NcFile member(int number) {
    return KnownSea.file("uo", "vo", FLOAT, value -> value + number, "units", "m/s")
        .variable("realization", INT, "", at -> number);
  }

  private static NcFile only(String standardName, double value, String units) {
    return KnownSea.file()
        .without("uo", "vo")
        .variable(
            standardName,
            FLOAT,
            "time lat lon",
            at -> value,
            "standard_name",
            standardName,
            "units",
            units);
  }

  @Test
  void ofMembersInSeparateFilesTheFirstIsUsedWhateverTheirOrder() throws IOException {
    Forecast forecast =
        together(
            member(1).without("vo"),
            member(0).without("uo"),
            member(0).without("vo"),
            member(1).without("uo"),
            member(2));
    assertIsTheSea(forecast);
    assertThat(forecast.assumptions())
        .containsExactly("the files hold 3 members of an ensemble; routes follow number 0");
    assertThat(Ensemble.numbers(forecast.flows().get(0))).containsExactly(0, 1, 2);
  }

  @Test
  void membersThatAreNotNumberedOrComeAloneAreWarnedOf() throws IOException {
    Forecast forecast = together(member(1).without("realization"), KnownSea.file());
    assertIsTheSea(forecast);
    assertThat(forecast.assumptions()).singleElement().asString().contains("only the last", "1.nc");
    assertThat(KnownSea.read(member(2)).assumptions())
        .singleElement()
        .asString()
        .contains("member 2");
  }

  @Test
  void aFileOfSpeedIsPairedWithOneOfDirection() throws IOException {
    NcFile speed = only("wind_speed", 8, "m/s");
    NcFile direction = only("wind_from_direction", 90, "degrees");
    assertClose(at(together(direction, speed), 42, -8, 0), new Velocity(-8, 0));
    ComponentPairs pairs = new ComponentPairs(new ForecastReader());
    assertThat(pairs.offer(speed.bytes())).isEmpty();
    assertClose(
        at(new ForecastReader().read(pairs.offer(direction.bytes()).orElseThrow()), 42, -8, 0),
        new Velocity(-8, 0));
    assertRefused(speed.bytes(), "a speed but no direction");
  }

  @ParameterizedTest
  @CsvSource({
    "Unit, hours since 2024-1-1",
    "units, hours since 2024-01-01 00:00:00   ! NCDATE - BASE_DATE"
  })
  void findsTheUnitsOfTime(String attribute, String units) {
    assertIsTheSea(KnownSea.read(KnownSea.file().axis("time", KnownSea.HOURS, attribute, units)));
  }

  @Test
  void crocosNewLevelsAreOfTheSecondForm() {
    // With s = -0.5, C = -0.1, hc = 100 and h = 400, the lower level is at 72 m and not at 80.
    NcFile file =
        KnownSea.file()
            .dimension("s_rho", 2)
            .about("VertCoordType", "NEW", "hc", 100.0, "Cs_r", "-0.1 0")
            .variable("s_rho", FLOAT, "s_rho", at -> at.applyAsInt("s_rho") / 2.0 - 0.5)
            .variable("h", FLOAT, "lat lon", at -> 400)
            .variable(
                "uo", FLOAT, "time s_rho lat lon", at -> 1 - at.applyAsInt("s_rho"), "units", "m/s")
            .variable("vo", FLOAT, "time s_rho lat lon", at -> 0, "units", "m/s");
    assertClose(
        at(KnownSea.read(file), new FlowQuery(null, 36, false, 0), new Position(42, -8), 0),
        new Velocity(0.5, 0));
  }

  @Test
  void unpacksXz() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream xz = new XZOutputStream(packed, new LZMA2Options(1))) {
      xz.write(KnownSea.file().bytes());
    }
    assertIsTheSea(new ForecastReader().read(packed.toByteArray()));
    assertRefused(Arrays.copyOf(packed.toByteArray(), packed.size() - 20), "truncated");
  }

  @ParameterizedTest
  @CsvSource({
    "0e031301, HDF4",
    "28b52ffd, Zstandard",
    "377abcaf271c, 7-Zip",
    "42554652, BUFR",
    "6e657463646620, ncgen"
  })
  void namesAFormatThatIsNotRead(String start, String name) {
    assertRefused(Arrays.copyOf(HexFormat.of().parseHex(start), 200), name);
  }

  @Test
  void advisesNamingTheComponentsOnlyIfTwoVariablesCouldBeThem() {
    assertRefused(
        KnownSea.file("p", "q", FLOAT, value -> value, "units", "m/s").bytes(),
        "--forecast-variables");
    assertThatThrownBy(
            () -> KnownSea.read(KnownSea.file("p", "q", FLOAT, value -> value, "units", "K")))
        .hasMessageContaining("units of speed")
        .hasMessageNotContaining("--forecast");
    assertRefused(KnownSea.file("uRe", "uIm", FLOAT, value -> value).bytes(), "tidal constituents");
  }

  @ParameterizedTest
  @CsvSource({
    "globcurrent_agulhas, WATER", "wrf_moving_nest.nc, AIR", "metoffice_laea.nc, AIR",
    "s111_regular.h5, WATER", "s111_points.h5, WATER", "codar_catalonia.tuv, WATER"
  })
  void readsRealFilesAsTheyCome(String name, Medium medium) {
    assertThat(new ForecastReader().read(Prerequisites.realData("forecasts/" + name)).medium())
        .isEqualTo(medium);
  }
}
