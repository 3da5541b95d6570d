package dev.tideway.format.forecast.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Programs;
import dev.tideway.testing.ZarrStores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZarrStoreTest {
  @TempDir Path folder;

  private static Path store(String name) {
    return ZarrStores.folder().resolve(name);
  }

  private Path copyOf(String name) {
    Programs.run("cp", "-r", store(name), folder);
    return folder.resolve(name);
  }

  private static Optional<Velocity> flowIn(Path path, double lat, double lon, double depthM) {
    return new ForecastReader()
        .load(List.of(path), Interpolation.LINEAR)
        .valueAt(
            new FlowQuery(null, depthM, false, 0),
            new Position(lat, lon),
            ZarrStores.START.plus(Duration.ofHours(18)));
  }

  @ParameterizedTest
  @CsvSource({"encodings2.zarr, 49", "encodings3.zarr, 7"})
  void everyEncodingGivesTheSameValues(String name, int atLeast) {
    List<Variable> arrays =
        ZarrStore.open(store(name)).variables().stream()
            .filter(array -> !array.name().equals("unknown"))
            .toList();
    double[] expected = IntStream.range(0, 3 * 70 * 301).mapToDouble(ZarrStores::encoded).toArray();

    assertThat(arrays).hasSizeGreaterThanOrEqualTo(atLeast);
    for (Variable array : arrays) {
      assertThat(Arrays.mismatch(array.values(), expected)).as(array.name()).isEqualTo(-1);
      assertThat(array.values(new int[] {2, 63, 255}, new int[] {1, 1, 2}))
          .containsExactly(expected[(140 + 63) * 301 + 255], expected[(140 + 63) * 301 + 256]);
    }
  }

  @Test
  void aCodecThatIsNotReadIsNamed() {
    Variable array = ZarrStore.open(store("encodings2.zarr")).variable("unknown").orElseThrow();

    assertThatThrownBy(array::values).hasMessageContaining("codec \"delta\" is not read");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ocean2.zarr", "unlisted2.zarr", "ocean2.zip", "ocean3.zarr"})
  void aStoreIsAForecast(String name) {
    Velocity found = flowIn(store(name), 10, -60, 50).orElseThrow();

    assertThat(found.eastMps()).isCloseTo(ZarrStores.flow(10, -60, 18, 50).eastMps(), within(1e-5));
    assertThat(found.northMps()).isCloseTo(ZarrStores.flow(10, -60, 0, 0).northMps(), within(1e-5));
    assertThat(flowIn(store(name), 30, 40, 0)).as("land, whose chunks are absent").isEmpty();
  }

  @Test
  void aStoreInAFolderIsFoundAndItsIdFollowsItsContent() throws IOException {
    Path copy = copyOf("unlisted2.zarr");
    String id = new ForecastReader().read(store("unlisted2.zarr")).id();
    assertThat(new ForecastReader().read(folder).id()).isEqualTo(id);

    Files.copy(
        copy.resolve("vo/0.0.0.0"),
        copy.resolve("uo/0.0.0.0"),
        StandardCopyOption.REPLACE_EXISTING);

    assertThat(new ForecastReader().read(folder).id()).isNotEqualTo(id);
  }

  @ParameterizedTest
  @ValueSource(strings = {"encodings2.zarr", "encodings3.zarr"})
  void aChunkThatIsCutShortIsRefusedInEveryEncoding(String name) throws IOException {
    Path copy = copyOf(name);
    try (Stream<Path> files = Files.walk(copy)) {
      for (Path chunk : files.filter(f -> f.toString().matches(".*/0[./]0[./]0")).toList()) {
        byte[] whole = Files.readAllBytes(chunk);
        Files.write(chunk, Arrays.copyOf(whole, whole.length - 5));
      }
    }

    for (Variable array : ZarrStore.open(copy).variables()) {
      assertThatThrownBy(array::values, array.name())
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("is damaged");
    }
  }

  @Test
  void damageToABloscChunkIsNeverAFaultOfTheReader() throws IOException {
    Random random = new Random(1);
    int refused = 0;
    for (String name : List.of("blosclz_1", "lz4_2", "zstd_0_odd", "zlib_1_odd", "snappy_1")) {
      byte[] chunk = Files.readAllBytes(store("encodings2.zarr/blosc_" + name + "/0.0.0"));
      for (int trial = 0; trial < 100; trial++) {
        byte[] damaged = chunk.clone();
        damaged[random.nextInt(trial % 2 == 0 ? 40 : chunk.length)] = (byte) random.nextInt();
        try {
          Blosc.decompress(damaged, 1 << 17);
        } catch (DamagedObjectException e) {
          refused++;
        }
      }
    }

    assertThat(refused).isGreaterThan(100);
  }

  @Test
  void aNameInTheMetadataCannotLeadOutOfTheStore() throws IOException {
    Path copy = copyOf("ocean2.zarr");
    Path metadata = copy.resolve(".zmetadata");
    Files.writeString(metadata, Files.readString(metadata).replace("\"thetao/", "\"../thetao/"));

    assertThat(ZarrStore.open(copy).variables())
        .extracting(Variable::name)
        .containsExactlyInAnyOrder("time", "elevation", "latitude", "longitude", "uo", "vo");
  }

  @Test
  void aChunkPastTheLimitIsRefusedBeforeMemoryIsTaken() throws IOException {
    Files.writeString(folder.resolve(".zgroup"), "{\"zarr_format\": 2}");
    Path array = Files.createDirectory(folder.resolve("u"));
    Files.writeString(array.resolve(".zattrs"), "{\"_ARRAY_DIMENSIONS\": [\"y\", \"x\"]}");
    Files.writeString(
        array.resolve(".zarray"),
        "{\"shape\": [2, 2], \"chunks\": [90000, 90000], \"dtype\": \"<f8\"}");

    assertThatThrownBy(ZarrStore.open(folder).variables().get(0)::values)
        .hasMessageContaining("the limit is 134,217,728");
  }
}
