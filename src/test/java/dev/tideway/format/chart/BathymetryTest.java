package dev.tideway.format.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.chart.Chart;
import dev.tideway.chart.DepthLayer;
import dev.tideway.chart.Land;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.Programs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BathymetryTest {
  /** In the open Atlantic, across a tile's corner: a rock, a bank of 4 m, and a gap. */
  private static final String BANK =
      """
      NCOLS 3
      NROWS 2
      XLLCORNER -40.15
      YLLCORNER 30.92
      CELLSIZE 0.1
      NODATA_value -32767
      2 -4 -50
      -60 -70 -32767
      """;

  @TempDir Path folder;

  private static DepthLayer layer(Path file) throws IOException {
    return (DepthLayer) ChartReader.read(file).get(0).layers().get(0);
  }

  private static Chart chart(Path file) throws IOException {
    return ChartReader.overlay(Chart.builtIn(), ChartReader.read(file));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aShoalIsLandOnlyForAVehicleThatNeedsMoreWater() throws IOException {
    Chart chart = chart(file("bank.asc", BANK));
    assertThat(chart.land(0).contains(31.07, -40.1)).isTrue();
    assertThat(chart.land(3).contains(31.07, -40)).isFalse();
    Land deep = chart.land(5);
    assertThat(deep.contains(31.07, -40)).isTrue();
    assertThat(deep.shoreDistanceM(31.01, -40, 1e4)).isCloseTo(1112, within(1.0));
    assertThat(deep.knowsDepth(30.97, -40)).isTrue();
    assertThat(deep.knowsDepth(30.97, -39.9)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0.01, true", "0.0005, false"})
  void onlyAFineGridTakesLandAway(double cell, boolean stays) throws IOException {
    String overBermuda =
        "ncols 2\nnrows 2\nxllcenter -64.76\nyllcenter 32.3\ncellsize " + cell + "\n-9 -9 -9 -9";
    assertThat(chart(file("b.asc", overBermuda)).land(0).contains(32.3, -64.76)).isEqualTo(stays);
  }

  @ParameterizedTest
  @CsvSource({
    "' -32767\\n$', '',       'has 5 values, but its header promises 6'",
    "-4 ,           'four ',  not a number",
    "CELLSIZE 0.1,  '',       lacks cellsize",
    "NCOLS 3,       NCOLS 3e8, truncated",
    "30.92,         3400000,  must name its projection",
    "-(?=[567]0|4 ), '',      turn their sign",
  })
  void refusesWithTheCause(String pattern, String replacement, String cause) {
    assertThatThrownBy(
            () -> ChartReader.read(file("bad.asc", BANK.replaceAll(pattern, replacement))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void readsAPlainBigEndianGeoTiff() throws IOException {
    int[][] tags = {
      {256, 4, 1, 2},
      {257, 4, 1, 1},
      {258, 4, 1, 32},
      {273, 4, 1, 200},
      {279, 4, 1, 8},
      {339, 4, 1, 3},
      {33550, 12, 3, 208},
      {33922, 12, 6, 232}
    };
    ByteBuffer tiff =
        ByteBuffer.allocate(280).putInt(0x4d4d002a).putInt(8).putShort((short) tags.length);
    for (int[] tag : tags) {
      tiff.putChar((char) tag[0]).putChar((char) tag[1]).putInt(tag[2]).putInt(tag[3]);
    }
    tiff.position(200).putFloat(-7.5f).putFloat(-20);
    tiff.asDoubleBuffer().put(new double[] {0.1, 0.1, 0, 0, 0, 0, -40, 31, 0});
    DepthLayer layer = layer(Files.write(folder.resolve("a.tif"), tiff.array()));
    assertThat(layer.depthM(new Position(30.91, -39.91))).isEqualTo(7.5);
    assertThat(layer.depthM(new Position(30.99, -39.89))).isEqualTo(20);
    Path cut = Files.write(folder.resolve("cut.tif"), Arrays.copyOf(tiff.array(), 204));
    assertThatThrownBy(() -> ChartReader.read(cut)).hasMessageContaining("truncated");
  }

  @Test
  void readsDepthsInFeetWithTheAxesSwapped() throws IOException {
    Path cdl =
        file(
            "a.cdl",
            """
            netcdf a { dimensions: lon = 3; lat = 2;
            variables: float lon(lon); float lat(lat); float depth(lon, lat); depth:units = "feet";
            data: lon = 179.9, -180, -179.9; lat = 41, 40.9; depth = 10, 20, 30, 40, 50, 60; }
            """);
    Programs.run(Prerequisites.program("ncgen"), "-o", folder.resolve("a.nc"), cdl);
    assertThat(ChartReader.recognises(folder.resolve("a.nc"))).isTrue();
    assertThat(layer(folder.resolve("a.nc")).depthM(new Position(41, -179.9)))
        .isCloseTo(15.24, within(1e-4));
    Land land = chart(folder.resolve("a.nc")).land(10);
    assertThat(land.contains(41, -179.99)).isTrue();
    assertThat(land.contains(40.9, -179.99)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "a.tif, -ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG",
    "a.tif, -ot Float64 -co COMPRESS=LZW -co BLOCKYSIZE=70",
    "a.tif, -ot Float32 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=48",
    "a.tif, -co COMPRESS=ZSTD -co BIGTIFF=YES -b 1 -b 1 -mo AREA_OR_POINT=Point",
    "a.tif, -ot UInt16 -scale -2000 0 0 4000 -a_scale 0.5 -a_offset -2000",
    "a.nc,  -co FORMAT=NC4 -co WRITE_BOTTOMUP=NO",
  })
  void readsWhatGdalWrites(String name, String options) throws IOException {
    int[] depths = new Random(1).ints(100 * 90, 1, 2000).toArray();
    StringBuilder grid =
        new StringBuilder("ncols 100\nnrows 90\nxllcenter -40\nyllcenter 30\ncellsize 0.01\n");
    Arrays.stream(depths).forEach(depth -> grid.append(-depth).append(' '));
    List<Object> command =
        new ArrayList<>(List.of(Prerequisites.program("gdal_translate"), "-a_srs", "EPSG:4326"));
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(List.of(file("source.asc", grid.toString()), folder.resolve(name)));
    Programs.run(command.toArray());
    DepthLayer layer = layer(folder.resolve(name));
    for (int k = 0; k < depths.length; k += 7) {
      int row = k / 100;
      Position offCentre = new Position(30.894 - 0.01 * row, -40.004 + 0.01 * (k % 100));
      assertThat(layer.depthM(offCentre)).isEqualTo(depths[k]);
    }
  }

  @ParameterizedTest
  @CsvSource({"EPSG:32624", "EPSG:3857"})
  void aProjectedGridKeepsItsShoalsInPlace(String crs) throws IOException {
    Path made = folder.resolve("a.tif");
    Programs.run(
        Prerequisites.program("gdalwarp"),
        "-s_srs",
        "EPSG:4326",
        "-t_srs",
        crs,
        "-tr",
        100,
        100,
        file("bank.asc", BANK),
        made);
    Land land = chart(made).land(5);
    assertThat(land.contains(31.07, -40)).isTrue();
    assertThat(land.shoreDistanceM(31.01, -40, 1e4)).isBetween(900.0, 1170.0);
  }

  /** The values are those that GDAL's gdallocationinfo gives. */
  @ParameterizedTest
  @CsvSource({
    "gebco_scotland.nc, 59.303, -10.857, 1731",
    "gebco_scotland.tif, 30.503, -42.903, 3155",
    "gebco_california.asc, 33.402, -119.002, 652"
  })
  void readsGebco(String name, double lat, double lon, double depthM) throws IOException {
    assertThat(layer(Prerequisites.realData("charts/" + name)).depthM(new Position(lat, lon)))
        .isEqualTo(depthM);
  }
}
