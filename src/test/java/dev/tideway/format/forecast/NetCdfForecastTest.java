package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.HOURS;
import static dev.tideway.format.forecast.KnownSea.LATS;
import static dev.tideway.format.forecast.KnownSea.LONS;
import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.read;
import static dev.tideway.format.forecast.KnownSea.steps;
import static dev.tideway.format.forecast.NcFile.Type.BYTE;
import static dev.tideway.format.forecast.NcFile.Type.CHAR;
import static dev.tideway.format.forecast.NcFile.Type.DOUBLE;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static dev.tideway.format.forecast.NcFile.Type.SHORT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetCdfForecastTest {
  private static final DoubleUnaryOperator SAME = DoubleUnaryOperator.identity();

  private static DoubleUnaryOperator packed(double scale, double offset, double onLand) {
    return value -> Double.isNaN(value) ? onLand : (value - offset) / scale;
  }

  @ParameterizedTest
  @CsvSource({"1, ''", "1, time", "2, time", "5, time"})
  void readsEveryClassicFormatAndRefusesItCutShort(int version, String recordDimension) {
    byte[] file = KnownSea.file().version(version).growingAlong(recordDimension).bytes();
    Forecast forecast = new ForecastReader().read(file);
    assertIsTheSea(forecast);
    assertThat(forecast.assumptions()).isEmpty();
    assertRefused(Arrays.copyOf(file, file.length - 1), "truncated");
    assertRefused(Arrays.copyOf(file, 90), "truncated");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-knc4", "-knc7 -d4 -s", "-knc4 -d1 -ctime/2,lat/3,lon/5", "-knc4 -Fuo,3"})
  void readsNetCdf4WithLongHistories(String options, @TempDir Path folder) throws Exception {
    Object[] prose =
        IntStream.range(0, 24)
            .mapToObj(k -> k % 2 == 0 ? "note" + k : "x".repeat(1 + k % 5 * 1700))
            .toArray();
    Path classic = Files.write(folder.resolve("classic"), KnownSea.file().about(prose).bytes());
    Path copy = folder.resolve("copy");
    KnownSea.run(
        "nccopy",
        Stream.concat(Stream.of(options.split(" ", -1)), Stream.of(classic, copy)).toArray());
    byte[] file = Files.readAllBytes(copy);
    assertIsTheSea(new ForecastReader().read(file));
    assertRefused(Arrays.copyOf(file, file.length - 10), "truncated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"time lon lat", "lon lat time", "lat time lon"})
  void takesDimensionsInAnyOrder(String order) {
    assertIsTheSea(read(KnownSea.file(LONS, LATS, order)));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "descending, -6 -7 -8 -9, -7.5, 0",
    "uneven, 1 1.1 2 5, 3, 6",
    "0..360, 280 281 282 283, -79.5, 100",
    "wrapping at 0, 358 359 0 1, -0.5, 180",
    "wrapping at 180, 178 179 -180 -179, 179.5, 0",
    "sorted around a cut, 0 1 2 357 358 359, -0.5, 180"
  })
  void takesLongitudesAsTheyCome(String kind, String list, double inside, double outside) {
    double[] lons = Arrays.stream(list.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    double[] lats = {44, 43, 41.5, 41};
    Forecast forecast = read(KnownSea.file(lons, lats, "time lat lon"));
    assertIsTheSea(forecast, lons, lats);
    assertThat(KnownSea.at(forecast, 41, inside, 0)).as(kind).isPresent();
    assertThat(KnownSea.at(forecast, 41, outside, 0)).as(kind).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 180", "-180, 181", "20, 200"})
  void aGlobalGridHasNoSeam(double first, int count) {
    Forecast forecast = read(KnownSea.file(steps(first, 2, count), LATS, "time lat lon"));
    assertClose(KnownSea.at(forecast, 42, first - 0.1, 3), KnownSea.flow(42, first - 0.1, 3));
    assertThat(forecast.bounds().widthDeg()).isEqualTo(360);
  }

  @Test
  void unpacksValuesAndFindsLandHoweverItIsMarked() {
    List.of(
            KnownSea.file(
                "u",
                "v",
                SHORT,
                packed(-0.001, 0.5, -30000),
                "scale_factor",
                -0.001f,
                "add_offset",
                0.5f,
                "_FillValue",
                -30000f),
            KnownSea.file(
                "u",
                "v",
                SHORT,
                packed(0.001, 0, 9000),
                "scale_factor",
                0.001,
                "valid_min",
                (short) -3000,
                "valid_max",
                (short) 3000),
            KnownSea.file(
                "u",
                "v",
                SHORT,
                packed(0.001, 0, 9000),
                "scale_factor",
                0.001,
                "valid_min",
                -3f,
                "valid_max",
                3f),
            KnownSea.file(
                "u",
                "v",
                SHORT,
                packed(0.001, 0, 9000),
                "scale_factor",
                0.001,
                "valid_min",
                -3000f,
                "valid_max",
                3000f),
            KnownSea.file(
                "u",
                "v",
                SHORT,
                packed(0.001, 0, 9000),
                "scale_factor",
                0.001,
                "valid_min",
                (short) -3,
                "valid_max",
                (short) 3),
            KnownSea.file(
                "u",
                "v",
                BYTE,
                packed(0.005, -0.5, 255),
                "scale_factor",
                0.005,
                "add_offset",
                -0.5,
                "_Unsigned",
                "true",
                "_FillValue",
                (byte) -1),
            KnownSea.file("u", "v", FLOAT, packed(1, 0, -99.9), "missing_value", -99.9),
            KnownSea.file("u", "v", FLOAT, packed(1, 0, 9.96921e36)),
            KnownSea.file("u", "v", FLOAT, packed(0.01, 0, -9999), "units", "cm/s"))
        .forEach(file -> assertIsTheSea(read(file)));
  }

  @ParameterizedTest
  @CsvSource({"land_binary_mask, 1", "sea_binary_mask, 0", "'', 1", "'', 0"})
  void aMaskOverridesWhatLandUnpacksTo(String standardName, int onLand) {
    NcFile.Values mask =
        at -> at.applyAsInt("lon") == 2 && at.applyAsInt("lat") == 1 ? onLand : 1 - onLand;
    assertIsTheSea(
        read(
            KnownSea.file("uo", "vo", FLOAT, packed(1, 0, 0.341))
                .variable("mask", BYTE, "lat lon", mask, "standard_name", standardName)));
  }

  @ParameterizedTest
  @CsvSource({
    "water_u, water_v, WATER",
    "EWCT, NSCT, WATER",
    "u10, v10, AIR",
    "x_wind_10m, y_wind_10m, AIR",
    "eastward_ekman_current_velocity, northward_ekman_current_velocity, WATER"
  })
  void knowsTheUsualNames(String east, String north, Medium medium) {
    Forecast forecast = read(KnownSea.file(east, north, FLOAT, SAME, "units", "m s-1"));
    assertIsTheSea(forecast);
    assertThat(forecast.medium()).isEqualTo(medium);
  }

  private static NcFile withDecoys(NcFile file, String name, String standardName) {
    return file.variable(
            "u" + name,
            FLOAT,
            "time lat lon",
            at -> 2,
            "standard_name",
            standardName.replace("*", "eastward"),
            "units",
            "m/s")
        .variable(
            "v" + name,
            FLOAT,
            "time lat lon",
            at -> 3,
            "standard_name",
            standardName.replace("*", "northward"),
            "units",
            "m/s");
  }

  @Test
  void takesTheWholeCurrentAmongOtherVelocitiesAndTheWindBesideIt() {
    NcFile file = withDecoys(KnownSea.file(), "si", "*_sea_ice_velocity");
    withDecoys(file, "t", "*_sea_water_velocity_due_to_tides");
    withDecoys(file, "e", "*_sea_water_velocity standard_error");
    Forecast forecast = read(withDecoys(file, "w", "*_wind"));
    assertIsTheSea(forecast);
    assertClose(
        KnownSea.at(forecast, new FlowQuery(Medium.AIR, 0, false, 0), new Position(41, -8), 0),
        new Velocity(2, 3));
  }

  @Test
  void turnsSpeedAndDirectionIntoComponents() {
    NcFile file =
        KnownSea.file()
            .without("uo", "vo")
            .variable(
                "ff",
                FLOAT,
                "time lat lon",
                at -> 10,
                "standard_name",
                "wind_speed",
                "units",
                "knots")
            .variable(
                "dd", FLOAT, "time lat lon", at -> 270, "standard_name", "wind_from_direction");
    assertClose(KnownSea.at(read(file), 41, -8, 0), new Velocity(5.144, 0));
  }

  @Test
  void warnsOfWhatItAssumesAndRefusesWhatDisprovesIt() {
    assertThat(read(KnownSea.file("uo", "vo", FLOAT, SAME)).assumptions())
        .singleElement()
        .asString()
        .contains("no units");
    byte[] inCentimetres = KnownSea.file("uo", "vo", FLOAT, value -> 100 * value).bytes();
    assertRefused(inCentimetres, "m/s is assumed", "--forecast-units");
    assertIsTheSea(
        new ForecastReader(new ReadSettings(null, "cm/s", null, null, null)).read(inCentimetres));
  }

  @Test
  void listsWhatItSawWhenItCannotTell() {
    byte[] obscure = KnownSea.file("foo", "bar", FLOAT, SAME).bytes();
    assertRefused(obscure, "foo", "bar", "--forecast-variables");
    assertIsTheSea(
        new ForecastReader(new ReadSettings("foo,bar", null, null, Medium.WATER, null))
            .read(obscure));
    NcFile twoWinds =
        withDecoys(withDecoys(KnownSea.file().without("uo", "vo"), "a", "*_wind"), "b", "*_wind");
    assertRefused(twoWinds.bytes(), "ua and va", "ub and vb", "--forecast-variables");
  }

  @Test
  void refusesWhatIsNoWholeFlow() {
    assertRefused(KnownSea.file().without("vo").bytes(), "component is missing", "uo");
    assertRefused(
        withDecoys(KnownSea.file().without("vo"), "bar", "barotropic_*_sea_water_velocity").bytes(),
        "component is missing");
    assertRefused(
        KnownSea.file("uo", "vo", FLOAT, value -> Double.NaN).bytes(), "every value is missing");
    assertRefused(KnownSea.file("uo", "vo", FLOAT, SAME, "units", "degC").bytes(), "degC");
    assertRefused(KnownSea.file().without("lon").bytes(), "no longitudes");
    assertRefused(KnownSea.file().axis("time", HOURS, "units", "hours").bytes(), "hours since");
    assertRefused(
        KnownSea.file(LONS, LATS, "time band lat lon").dimension("band", 2).bytes(), "band");
    assertRefused(KnownSea.file().variable("lon", FLOAT, "lat", at -> 1).bytes(), "no faces");
  }

  @Test
  void leavesOutAnEmptyStepRatherThanMakeAllOfItLand() {
    NcFile.Values east = at -> at.applyAsInt("time") == 2 ? Double.NaN : 1;
    Forecast forecast =
        read(KnownSea.file().variable("uo", FLOAT, "time lat lon", east, "units", "m/s"));
    assertThat(forecast.times()).hasSize(2);
    assertThat(forecast.assumptions()).singleElement().asString().contains("1 of its 3 steps");
  }

  @Test
  void findsTimeHoweverItIsKept() {
    String texts = "2024-01-01_00:00:002024-01-01_03:00:002024-01-01_09:00:00";
    List.of(
            KnownSea.file().axis("time", HOURS, "units", KnownSea.SINCE_START, "_FillValue", 0.0),
            KnownSea.file()
                .variable(
                    "time",
                    FLOAT,
                    "time",
                    at -> 1_704_067_200 + 3600 * HOURS[at.applyAsInt("time")],
                    "units",
                    "s since 1970-1-1"),
            KnownSea.file()
                .variable(
                    "time",
                    DOUBLE,
                    "time",
                    at -> 20240101 + HOURS[at.applyAsInt("time")] / 24,
                    "units",
                    "day as %Y%m%d.%f"),
            KnownSea.file()
                .axis("time", HOURS, "units", "hours", "standard_name", "forecast_period")
                .variable(
                    "run",
                    DOUBLE,
                    "",
                    at -> 0,
                    "units",
                    KnownSea.SINCE_START,
                    "standard_name",
                    "forecast_reference_time"),
            KnownSea.file()
                .without("time")
                .dimension("letters", 19)
                .variable(
                    "Times",
                    CHAR,
                    "time letters",
                    at -> texts.charAt(19 * at.applyAsInt("time") + at.applyAsInt("letters"))))
        .forEach(file -> assertThat(read(file).times()).isEqualTo(read(KnownSea.file()).times()));
  }

  @Test
  void tellsARadarsGapsFromLand() {
    assertThat(read(KnownSea.file().about("source", "CODAR SeaSonde")).flows().get(0).hasGaps())
        .isTrue();
    assertThat(
            read(KnownSea.file().about("source", "ROMS, assimilating HF radar"))
                .flows()
                .get(0)
                .hasGaps())
        .isFalse();
  }

  @Test
  void refusesADeclaredSizeBeforeAllocatingIt(@TempDir Path folder) throws Exception {
    String cdl =
        """
        netcdf huge { dimensions: time = 1; y = 60000; x = 60000;
        variables: float lon(y, x), lat(y, x), uo(time, y, x), vo(time, y, x);
        uo:_ChunkSizes = 1, 100, 100; vo:_ChunkSizes = 1, 100, 100; }""";
    KnownSea.run(
        "ncgen",
        "-knc4",
        "-x",
        "-o",
        folder.resolve("huge"),
        Files.writeString(folder.resolve("cdl"), cdl));
    assertRefused(Files.readAllBytes(folder.resolve("huge")), "60,000 by 60,000", "limit");
  }
}
