package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.archive.Unpacker;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.Schemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastReaderTest {
  private static final String JSON =
      """
      {"lons": [-97, -96], "lats": [21, 22], "times": ["2024-01-01T00:00:00Z"],
       "eastMps": [[[0.25, 0.5], [null, 0.75]]], "northMps": [[[0, 0], [null, -0.5]]]}""";

  private final ForecastReader reader = new ForecastReader();
  @TempDir Path folder;

  private static byte[] jsonOfTheSea(double... hours) {
    FlowField sea =
        new AnalyticField(
            GeoBox.WORLD,
            1,
            (lat, lon, t) -> KnownSea.flow(lat, lon, (t - Times.seconds(KnownSea.START)) / 3600),
            (lat, lon) -> lat == 40.5 && lon == -9);
    List<Instant> times =
        Arrays.stream(hours).mapToObj(h -> KnownSea.START.plusSeconds((long) (3600 * h))).toList();
    return ForecastJson.write(sea, new Grid(-10, 40, 0.5, 0.5, 8, 7), times, Medium.WATER);
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  @Test
  void readsTheJsonThatItWrites() {
    byte[] payload = jsonOfTheSea(KnownSea.HOURS);
    assertIsTheSea(reader.read(payload));
    assertThat(Schemas.faults("forecast", payload)).isEmpty();
  }

  @Test
  void anIdIsTheStartOfTheSha256() throws IOException {
    byte[] payload = gzip(JSON.getBytes(UTF_8));
    assertThat(ForecastReader.idOf("abc".getBytes(UTF_8))).isEqualTo("ba7816bf8f01");
    assertThat(reader.read(payload).id()).isEqualTo(ForecastReader.idOf(payload));
    assertThat(reader.read(Files.write(folder.resolve("f"), payload)).id())
        .isEqualTo(ForecastReader.idOf(payload));
  }

  @Test
  void readsJsonAsPeopleSaveIt() {
    Stream.of(
            JSON.getBytes(StandardCharsets.UTF_16),
            ("\uFEFF" + JSON.replace("\n", "\r\n")).getBytes(UTF_8),
            JSON.replace("0.75", "\"0.75\"")
                .replace("null", "NaN")
                .replace("-96", "\"-96\"")
                .getBytes(UTF_8),
            JSON.replace("\"2024-01-01T00:00:00Z\"", "1.7040672e9")
                .replace("[-97, -96]", "[263, 264]")
                .getBytes(UTF_8),
            JSON.replace("{", "{\"other\": {\"lons\": [1]}, \"medium\": \"Water\",")
                .getBytes(UTF_8))
        .map(reader::read)
        .forEach(
            forecast -> {
              assertThat(forecast.times()).containsExactly(KnownSea.START);
              assertThat(KnownSea.at(forecast, 22, -96, 0)).contains(new Velocity(0.75, -0.5));
              assertThat(KnownSea.at(forecast, 22, -97, 0)).isEmpty();
            });
  }

  @Test
  void threeColumnsMaySpanTheGlobe() {
    String json =
        "{lons: [-180, 0, 180], lats: [0, 1], times: ['2024-01-01'],"
            + " eastMps: [[[1, 0, 1], [1, 0, 1]]], northMps: [[[0, 0, 0], [0, 0, 0]]]}";
    Forecast forecast = reader.read(json.getBytes(UTF_8));
    assertThat(KnownSea.at(forecast, 0, -45, 0)).contains(new Velocity(0.25, 0));
    assertThat(KnownSea.at(forecast, 0, 135, 0)).contains(new Velocity(0.75, 0));
  }

  @Test
  void twoColumnsMaySpanTheGlobe() {
    Forecast forecast = reader.read(JSON.replace("[-97, -96]", "[-180, 180]").getBytes(UTF_8));
    assertThat(KnownSea.at(forecast, 21, 0, 0)).contains(new Velocity(0.375, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "northMps | nordMps | missing northMps",
        "[21, 22] | [21, 22, 23] | lats has 3",
        "[21, 22] | [21, 21] | latitudes are not in order",
        "[21, 22] | [21, 95] | from -90 to 90",
        "[0, 0] | [0] | northMps[0][1] has 2 items",
        "0.75 | -9999 | eastMps[0][1][1]",
        "0.75 | true | eastMps[0][1][1]",
        "2024-01-01T00:00:00Z | soon | times[0]",
        "{ | {'medium': 'ice', | air",
        "{ | {'lats': [1, 2], | twice",
        "]]]} | ]] | cut off"
      })
  void namesWhatIsWrongInJson(String good, String bad, String words) {
    assertRefused(JSON.replace(good, bad).getBytes(UTF_8), words);
  }

  @Test
  void unpacksGzipBzip2AndTar() throws IOException {
    byte[] plain = KnownSea.file().bytes();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(new BZip2CompressorOutputStream(packed))) {
      TarArchiveEntry entry = new TarArchiveEntry("../outside");
      entry.setSize(plain.length);
      tar.putArchiveEntry(entry);
      tar.write(plain);
      tar.closeArchiveEntry();
    }
    assertIsTheSea(reader.read(packed.toByteArray()));
    assertIsTheSea(reader.read(gzip(plain)));
    assertRefused(Arrays.copyOf(gzip(plain), 300), "truncated");
    Mutations.assertResultOrRefusal(GribMessages.join(gzip(plain), new byte[2000]), 50);
  }

  @ParameterizedTest
  @ValueSource(ints = {ZipEntry.STORED, ZipEntry.DEFLATED})
  void refusesAZipThatIsDamagedOrCutBetweenMembers(int method) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(packed)) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (double hours : KnownSea.HOURS) {
        byte[] step = jsonOfTheSea(hours);
        ZipEntry entry = new ZipEntry("step" + hours);
        entry.setMethod(method);
        if (method == ZipEntry.STORED) {
          CRC32 checksum = new CRC32();
          checksum.update(step);
          entry.setCrc(checksum.getValue());
          entry.setSize(step.length);
        }
        zip.putNextEntry(entry);
        zip.write(step);
      }
    }
    assertIsTheSea(reader.read(packed.toByteArray()));
    String whole = packed.toString(ISO_8859_1);
    assertRefused(Arrays.copyOf(packed.toByteArray(), whole.lastIndexOf("PK\3\4")), "truncated");
    assertRefused(whole.replace("2024", "2025").getBytes(ISO_8859_1), "step0.0", "checksum");
  }

  @Test
  void stopsUnpackingAtItsLimits() throws IOException {
    byte[] bomb = gzip(Arrays.copyOf(KnownSea.file().bytes(), 3_000_000));
    assertThatThrownBy(() -> Unpacker.unpack(Bytes.of(bomb), 1_000_000, start -> true))
        .hasMessageContaining("limit of 1,000,000");
    assertRefused(gzip(gzip(gzip(bomb))), "packed more than");
  }

  @Test
  void aFolderOfStepsIsOneForecastWhateverTheirNames() throws IOException {
    for (double hours : KnownSea.HOURS) {
      Files.write(folder.resolve("step" + (9 - hours)), jsonOfTheSea(hours));
    }
    Files.writeString(folder.resolve("README"), "Currents");
    Files.writeString(folder.resolve("mission.json"), "{\"speedMps\": 1}");
    Files.writeString(folder.resolve(".partial"), "CDF\1");
    assertIsTheSea(reader.read(folder));
  }

  @Test
  void namesTheFileAndTheCause() throws IOException {
    Path page = Files.writeString(folder.resolve("currents.nc"), "<html>404</html>");
    assertThatThrownBy(() -> reader.read(page)).hasMessageContainingAll("currents.nc", "web page");
    assertThatThrownBy(() -> reader.read(folder)).hasMessageContaining("holds no forecast");
    assertThatThrownBy(() -> reader.read(folder.resolve("absent")))
        .hasMessageContainingAll("absent", "no such file");
    assertRefused(new byte[0], "empty");
  }

  @Test
  void damagedFilesGiveAResultOrACause() {
    Mutations.assertResultOrRefusal(JSON.getBytes(UTF_8), 200);
    Mutations.assertResultOrRefusal(KnownSea.file().growingAlong("time").bytes(), 250);
    Mutations.assertResultOrRefusal(KnownSea.file().version(5).bytes(), 100);
    Mutations.assertResultOrRefusal(ModelGridTest.roms(1).bytes(), 100);
    Mutations.assertResultOrRefusal(GribMessages.sea(1, 0).bytes(), 200);
    Mutations.assertResultOrRefusal(GribMessages.sea(2, 0).bytes(), 200);
  }

  @Test
  void damagedNetCdf4GivesAResultOrACause() throws Exception {
    KnownSea.run(
        "nccopy",
        "-knc4",
        "-d1",
        Files.write(folder.resolve("in"), KnownSea.file().bytes()),
        folder.resolve("out"));
    Mutations.assertResultOrRefusal(Files.readAllBytes(folder.resolve("out")), 100);
  }

  /** The values were read with netCDF4-python and ecCodes, and turned with NumPy. */
  @ParameterizedTest
  @CsvSource({
    "arctic20_northsea_hourly.nc, 54.15691, 0.57406, 2017-02-01T01:00:00Z, -0.597, 1.027",
    "arome_metcoop_lambert.nc, 61.05637, 4.13090, 2016-01-14T01:00:00Z, -6.542, 13.788",
    "era5_5d_hourly.nc, 9.15700, -50.48639, 2025-01-01T01:00:00Z, -7.555, -3.324",
    "gfs_natlantic_grib1.grb, 40.00000, -61.00000, 2023-03-12T12:00:00Z, -18.963, -11.129",
    "hfradar_maracoos_6km.nc, 34.62762, -75.23452, 2019-01-01T01:00:00Z, 0.998, 1.749",
    "hycom_gom_hourly_4d.nc4, 22.36000, -96.76001, 2020-11-01T13:00:00Z, 0.209, 0.555",
    "mohid_arousa_300m.nc4, 42.62093, -8.79227, 2024-02-02T01:00:00Z, -0.482, -0.316",
    "natlantic_currents_grib1.grb, 34.72000, -75.50226, 2023-02-15T12:00:00Z, 1.058, 1.454",
    "roms_doppio_maine.nc, 43.76419, -69.36928, 2017-11-01T01:00:00Z, 0.250, -0.214",
    "roms_nordic4_native.nc, 66.98994, 13.06720, 2016-02-03T12:00:00Z, 0.214, 0.159",
    "rtofs_washington_8d.nc, 48.07781, -125.51308, 2024-10-28T06:00:00Z, -0.294, 0.386"
  })
  void readsRealForecasts(
      String name, double lat, double lon, Instant time, double east, double north) {
    ForecastSet set =
        reader.load(List.of(Prerequisites.realData("forecasts/" + name)), Interpolation.GP);
    Velocity wanted = new Velocity(east, north);
    Velocity got = set.valueAt(FlowQuery.SURFACE, new Position(lat, lon), time).orElseThrow();
    assertThat(got.minus(wanted).speedMps()).isLessThan(0.002 + 0.01 * wanted.speedMps());
  }
}
