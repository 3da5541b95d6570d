package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.GribMessages.NORTHWARDS;
import static dev.tideway.format.forecast.GribMessages.sea;
import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GribForecastTest {
  /** ecCodes needs new values once the grid has been changed. */
  private static final String RAMP =
      IntStream.range(0, 56)
          .mapToObj(k -> String.valueOf(k / 64.0))
          .collect(Collectors.joining(",", "set bitmapPresent=0; set values={", "};"));

  private static final HexFormat HEX = HexFormat.of();

  private final ForecastReader reader = new ForecastReader();
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "1, 0x00", "1, 0x40", "1, 0x80", "1, 0xe0", "2, 0x00", "2, 0x40", "2, 0xa0", "2, 0x50"
  })
  void readsEveryScanOrderWithABitmapAndFieldsInAnyOrder(int edition, int scan) {
    assertIsTheSea(reader.read(sea(edition, scan).bytes()));
  }

  @Test
  void passesOverBulletinHeadersAndPadding() {
    assertIsTheSea(
        reader.read(
            GribMessages.join(
                GribMessages.ascii("HUXA10 KWBC\r\n"), sea(1, 0).bytes(), new byte[100])));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void refusesAFileCutWithinOrBetweenMessages(int edition) {
    byte[] whole = sea(edition, 0).bytes();
    assertRefused(Arrays.copyOf(whole, whole.length - 20), "truncated");
    assertRefused(Arrays.copyOf(whole, whole.length / 7 * 6 + 3), "truncated");
    assertRefused(Arrays.copyOf(whole, whole.length / 7 * 6), "has v but no u", "09:00");
    assertRefused(new GribMessages(edition, 0).add(20, 0, 0, 1).bytes(), "no wind or current");
  }

  @Test
  void readsDepths() {
    GribMessages messages =
        new GribMessages(2, 0).add(0, 0, 100, 0).add(1, 0, 100, 0).add(0, 0, 0, 1).add(1, 0, 0, 1);
    Velocity surface = KnownSea.flow(42, -8, 0);
    assertClose(
        KnownSea.at(
            reader.read(messages.bytes()),
            new FlowQuery(null, 75, false, 0),
            new Position(42, -8),
            0),
        new Velocity(surface.eastMps() / 4, surface.northMps() / 4));
  }

  @Test
  void joinsAFolderOfOneFileForEachComponentAndStep() throws IOException {
    for (int k = 0; k < 6; k++) {
      Files.write(
          folder.resolve("part" + k),
          new GribMessages(2, 0).add(k % 2, (int) KnownSea.HOURS[k % 3], 0, 1).bytes());
    }
    assertIsTheSea(reader.read(folder));
  }

  private Path rewritten(byte[] messages, String rules) throws IOException, InterruptedException {
    Path out = folder.resolve("out");
    KnownSea.run(
        "grib_filter",
        "-o",
        out,
        Files.writeString(folder.resolve("rules"), rules + "write;"),
        Files.write(folder.resolve("in"), messages));
    return out;
  }

  /** Holds what was read against the positions and values that ecCodes lists for the file. */
  private void assertAgreesWithEcCodes(Path file, BiFunction<Position, Velocity, Velocity> toEarth)
      throws IOException, InterruptedException {
    List<String[]> rows =
        KnownSea.run("grib_get_data", "-m", "NaN", "-L", "%.6f %.6f", file)
            .lines()
            .filter(line -> !line.contains("Value"))
            .map(line -> line.strip().split("\\s+", -1))
            .toList();
    ForecastSet set = reader.load(List.of(file), Interpolation.LINEAR);
    assertThat(rows.size()).isGreaterThanOrEqualTo(2 * 56);
    for (int k = 0; k < rows.size() / 2; k++) {
      Position place =
          new Position(Double.parseDouble(rows.get(k)[0]), Double.parseDouble(rows.get(k)[1]));
      double u = Double.parseDouble(rows.get(k)[2]);
      Optional<Velocity> got = set.valueAt(FlowQuery.SURFACE, place, KnownSea.START);
      if (Double.isNaN(u)) {
        assertThat(got).isEmpty();
      } else {
        assertClose(
            got,
            toEarth.apply(
                place, new Velocity(u, Double.parseDouble(rows.get(k + rows.size() / 2)[2]))));
      }
    }
  }

  private static byte[] oneStep(int edition) {
    return new GribMessages(edition, NORTHWARDS).add(0, 0, 0, 1).add(1, 0, 0, 1).bytes();
  }

  /**
   * Noise, a ramp, a calm with a few ripples and then land: each takes other paths in a decoder.
   */
  static String packedAs(String packing, int bits) {
    Random random = new Random(5);
    String values =
        IntStream.range(0, 40 * 30)
            .mapToDouble(
                k ->
                    k >= 1190
                        ? 9999
                        : k < 500
                            ? random.nextDouble(-2, 2)
                            : k < 700 ? k / 400.0 : k > 1000 && k % 7 == 0 ? 0.02 : 0)
            .mapToObj(value -> String.format(Locale.ROOT, "%.4f", value))
            .collect(Collectors.joining(","));
    return "set Ni=40; set Nj=30; set longitudeOfLastGridPointInDegrees=9.5; set latitudeOfLastGridPointInDegrees=54.5;"
        + "set decimalScaleFactor=0; set bitsPerValue=%d; set values={%s}; set packingType=\"grid_%s\";"
            .formatted(bits, values, packing);
  }

  @ParameterizedTest
  @CsvSource({
    "complex, 12",
    "complex_spatial_differencing, 16",
    "jpeg, 8",
    "jpeg, 16",
    "png, 8",
    "png, 24",
    "ccsds, 8",
    "ccsds, 20",
    "ieee, 16"
  })
  void unpacksAsEcCodesDoes(String packing, int bits) throws Exception {
    Path file = rewritten(oneStep(2), packedAs(packing, bits));
    assertThat(KnownSea.run("grib_get", "-p", "packingType", file)).startsWith("grid_" + packing);
    assertAgreesWithEcCodes(file, (place, flow) -> flow);
    Mutations.assertResultOrRefusal(Files.readAllBytes(file), 40);
  }

  @Test
  void aJpegImageMayBeLargerThanItsSamples() throws Exception {
    assertIsTheSea(reader.read(rewritten(sea(2, 0).bytes(), "set packingType=\"grid_jpeg\";")));
  }

  /** Each row overwrites bytes after a marker: SIZ (ff51), COD (ff52) or SOT (ff90). */
  @ParameterizedTest
  @CsvSource({
    "ff51, 6, 7fff00080000000700000000, not the size",
    "ff51, 6, 7fff0028000000077fff0020, coding",
    "ff51, 22, 00000000, coding",
    "ff51, 41, 02, coding",
    "ff52, 6, ffff, coding",
    "ff52, 9, ff, coding",
    "ff52, 10, 0000, coding",
    "ff90, 6, 00ffffff, cut short",
    "ff90, 6, 00000001, coding"
  })
  void refusesAJpegHeaderThatAsksForNeedlessWork(
      String marker, int offset, String bytes, String words) throws Exception {
    byte[] file = Files.readAllBytes(rewritten(oneStep(2), packedAs("jpeg", 8)));
    int at = new String(file, ISO_8859_1).indexOf(new String(HEX.parseHex(marker), ISO_8859_1));
    System.arraycopy(HEX.parseHex(bytes), 0, file, at + offset, bytes.length() / 2);
    assertRefused(file, "JPEG 2000", words);
  }

  /** On a cone, the grid's x is turned from east by the cone constant times the longitude. */
  @ParameterizedTest
  @CsvSource({
    "1, lambert, 0.5, set LoVInDegrees=15; set Latin1InDegrees=30; set Latin2InDegrees=30;",
    "2, lambert, 0.6305, set LoVInDegrees=15; set Latin1InDegrees=33; set Latin2InDegrees=45; set LaDInDegrees=33;",
    "1, polar_stereographic, 1, set orientationOfTheGridInDegrees=20;",
    "2, polar_stereographic, -1, set orientationOfTheGridInDegrees=20; set LaDInDegrees=-60; set projectionCentreFlag=128; set latitudeOfFirstGridPointInDegrees=-65;"
  })
  void placesAndTurnsProjectedGrids(int edition, String grid, double cone, String rules)
      throws Exception {
    int step = edition == 1 ? 20_000 : 20_000_000;
    String common =
        "set gridType=\"%s\"; set Nx=8; set Ny=7; set Dx=%d; set Dy=%d; set jScansPositively=1; set resolutionAndComponentFlags=8;"
            .formatted(grid, step, step);
    double centralLon = grid.equals("lambert") ? 15 : 20;
    assertAgreesWithEcCodes(
        rewritten(oneStep(edition), common + rules + RAMP),
        (place, flow) ->
            Velocity.onHeading(
                flow.headingDeg() + cone * (place.lon() - centralLon), flow.speedMps()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void placesRotatedGrids(int edition) throws Exception {
    String rules =
        "set gridType=\"rotated_ll\"; set latitudeOfSouthernPoleInDegrees=-70; set longitudeOfSouthernPoleInDegrees=10;";
    assertAgreesWithEcCodes(rewritten(oneStep(edition), rules + RAMP), (place, flow) -> flow);
  }
}
