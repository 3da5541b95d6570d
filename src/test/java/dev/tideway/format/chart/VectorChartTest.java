package dev.tideway.format.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.format.BadInputException;
import dev.tideway.testing.Prerequisites;
import dev.tideway.testing.Programs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorChartTest {
  /** An atoll in the open Atlantic. */
  private static final String ATOLL =
      "{'type': 'Polygon', 'coordinates': [%s, %s]}"
          .formatted(ring(30.9, -40.1, 31.1, -39.9), ring(30.95, -40.05, 31.05, -39.95));

  @TempDir Path folder;

  private static String ring(double south, double west, double north, double east) {
    return "[[%2$s,%1$s],[%4$s,%1$s],[%4$s,%3$s],[%2$s,%3$s],[%2$s,%1$s]]"
        .formatted(south, west, north, east);
  }

  private static String feature(String properties, double... box) {
    return "{'type': 'Feature', 'geometry': {'coordinates': [%s], 'type': 'Polygon'}, 'properties': {%s}}"
        .formatted(ring(box[0], box[1], box[2], box[3]), properties);
  }

  private static String collection(String... features) {
    return "{'type': 'FeatureCollection', 'features': [" + String.join(",", features) + "]}";
  }

  private Path file(String name, String json) throws IOException {
    return Files.writeString(folder.resolve(name), json.replace('\'', '"'));
  }

  private static Chart chart(Path file) throws IOException {
    return ChartReader.overlay(Chart.builtIn(), ChartReader.read(file));
  }

  private static void assertIsTheAtoll(Land land) {
    assertThat(land.contains(30.92, -40)).isTrue();
    assertThat(land.contains(31, -40)).isFalse();
    assertThat(land.shoreDistanceM(30.89, -40.02, 5000)).isBetween(1100.0, 1125.0);
  }

  @Test
  void polygonsThatSayNothingAreLandWithAWarning() throws IOException {
    Path file = file("survey.json", ATOLL);
    assertThat(ChartReader.recognises(file)).isTrue();
    assertThat(ChartReader.read(file).get(0).warnings())
        .singleElement()
        .asString()
        .contains("taken for land");
    assertIsTheAtoll(chart(file).land(0));
  }

  @Test
  void twoBreakwatersDoNotWipeOutTheIslandBetweenThem() throws IOException {
    String walls =
        collection(
            feature("'kind': 'land'", 32.2, -65, 32.21, -64.99),
            feature("'kind': 'land'", 32.4, -64.6, 32.41, -64.59));
    Land land = chart(file("walls.geojson", walls)).land(0);
    assertThat(land.contains(32.205, -64.995)).isTrue();
    assertThat(land.contains(32.30, -64.76)).as("Bermuda").isTrue();

    String complete = walls.replaceFirst("\\{", "{'bbox': [-65.2, 32, -64.4, 32.6], ");
    land = chart(file("complete.geojson", complete)).land(0);
    assertThat(land.contains(32.30, -64.76)).isFalse();
    assertThat(land.accuracy(32.3, -64.7).errorM()).isEqualTo(20);
    assertThat(land.accuracy(32.7, -64.7).errorM()).isEqualTo(200);
  }

  @Test
  void waterOpensACanalAndItsHolesAreIslands() throws IOException {
    Land land =
        chart(file("water_canal.geojson", feature("", 32.25, -64.761, 32.35, -64.759))).land(0);
    assertThat(land.touches(32.26, -64.76, 32.34, -64.76)).isFalse();
    assertThat(land.contains(32.30, -64.765)).isTrue();
    assertThat(chart(file("water.geojson", ATOLL)).land(0).contains(31, -40)).isTrue();
  }

  @Test
  void landMayCrossTheDateLine() throws IOException {
    Land land = chart(file("land.geojson", feature("", 40, 179.9, 40.1, -179.9))).land(0);
    assertThat(land.contains(40.05, 179.95)).isTrue();
    assertThat(land.contains(40.05, -179.95)).isTrue();
    assertThat(land.contains(40.05, -179.85)).isFalse();
    assertThat(land.shoreDistanceM(40.05, 180, 1e5)).isBetween(5500.0, 5600.0);
  }

  @Test
  void zonesKeepTheirTimesAndAreNoLand() throws IOException {
    String lanes =
        collection(
            feature("'to': '2030-01-01T00:00Z'", 30, -40, 31, -39),
            "{'type': 'Point', 'coordinates': [-45, 30], 'radiusM': 500}");
    Chart chart = chart(file("shipping-lanes.geojson", lanes));
    assertThat(chart.zones()).hasSize(2);
    assertThat(chart.zones().get(0).to()).isEqualTo("2030-01-01T00:00:00Z");
    assertThat(chart.zones().get(1).covers(30.004, -45)).isTrue();
    assertThat(chart.land(0).contains(30.5, -39.5)).isFalse();
  }

  @Test
  void anEncGivesLandDepthsRocksAndBreakwaters() throws IOException {
    String point =
        "{'type': 'Feature', 'properties': {%s}, 'geometry': {'type': 'Point', 'coordinates': [%s, 30.05]}}";
    String enc =
        String.join(
            "\n\036",
            "\036{'type': 'Feature', 'properties': {'DSID_EXPP': 1}, 'geometry': null}",
            feature("'OBJL': 302, 'CATCOV': 1", 30, -40, 30.1, -39.6),
            feature("'OBJL': 71", 30, -40, 30.1, -39.9),
            feature("'OBJL': 42, 'DRVAL1': -1.5", 30, -39.9, 30.1, -39.85),
            feature("'OBJL': 42, 'DRVAL1': 2", 30, -39.85, 30.1, -39.8),
            feature("'OBJL': 42, 'DRVAL1': 10", 30, -39.8, 30.1, -39.6),
            feature("'OBJL': 119", 30, -40, 30.1, -39.6),
            point.formatted("'OBJL': 153, 'VALSOU': 3", -39.7),
            point.formatted("'OBJL': 75", -39.65),
            "{'type': 'Feature', 'properties': {'OBJL': 122}, 'geometry': {'type': 'LineString', 'coordinates': [[-39.75, 30], [-39.75, 30.02]]}}");
    Chart chart = chart(file("cell.geojsons", enc));
    double[] lons = {-39.95, -39.87, -39.82, -39.77, -39.7, -39.65};
    assertThat(Arrays.stream(lons).mapToObj(lon -> chart.land(0).contains(30.05, lon)))
        .containsExactly(true, true, false, false, false, false);
    assertThat(Arrays.stream(lons).mapToObj(lon -> chart.land(5).contains(30.05, lon)))
        .containsExactly(true, true, true, false, true, false);
    assertThat(chart.land(0).touches(30.01, -39.76, 30.01, -39.74)).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type': 'LineString', 'coordinates': [[0,0],[1,1]]}                       | a line has no inside
          {'type': 'Polygon', 'coordinates': [[[5e5,6e6],[6e5,6e6],[6e5,7e6]]]}      | must name its projection
          {'type': 'Polygon', 'coordinates': [[0,0],[1,0],[1,1]]}                    | list of rings
          {'type': 'Polygon', 'kind': 'reef', 'coordinates': [[[0,0],[1,0],[1,1]]]}  | land, water, coverage or zone
          {'crs': {'properties': {'name': 'urn:ogc:def:crs:EPSG::27700'}}}           | EPSG:27700
          {'type': 'FeatureCollection', 'features': []}                              | no polygon
          {'type': 'Polygon', 'coordinates': [[[0,0],                                | ends too soon
          {'goal': {'lat': 1, 'lon': 2}}                                             | not GeoJSON
          lat,lon                                                                    | not a chart
          """)
  void refusesWithTheCause(String json, String cause) {
    assertThatThrownBy(() -> ChartReader.read(file("bad.json", json)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("bad.json")
        .hasMessageContaining(cause);
  }

  private static byte[] atollAsShapefile() {
    double[] points = {
      -40.1, 30.9, -40.1, 31.1, -39.9, 31.1, -39.9, 30.9, -40.1, 30.9,
      -40.05, 30.95, -39.95, 30.95, -39.95, 31.05, -40.05, 31.05, -40.05, 30.95
    };
    ByteBuffer file = ByteBuffer.allocate(100 + 8 + 52 + 160);
    file.putInt(0, 9994).putInt(24, file.capacity() / 2).position(100).putInt(1).putInt(106);
    file.order(ByteOrder.LITTLE_ENDIAN).putInt(5);
    file.putDouble(-40.1).putDouble(30.9).putDouble(-39.9).putDouble(31.1);
    file.putInt(2).putInt(10).putInt(0).putInt(5).asDoubleBuffer().put(points);
    return file.array();
  }

  @Test
  void aShapefileIsReadUnlessItIsCutShortOrOnAnOldDatum() throws IOException {
    Path file = Files.write(folder.resolve("land.shp"), atollAsShapefile());
    assertIsTheAtoll(chart(file).land(0));
    assertIsTheAtoll(chart(folder).land(0));
    Path cut = Files.write(folder.resolve("cut.shp"), Arrays.copyOf(atollAsShapefile(), 200));
    assertThatThrownBy(() -> ChartReader.read(cut)).hasMessageContaining("truncated");
    Files.writeString(
        folder.resolve("land.prj"),
        "GEOGCS[\"ED50\",DATUM[\"European_Datum_1950\",TOWGS84[-87,-98,-121]]]",
        StandardCharsets.UTF_16);
    assertThatThrownBy(() -> ChartReader.read(file)).hasMessageContaining("ED50");
  }

  @ParameterizedTest
  @CsvSource({
    "a.shp.zip, ESRI Shapefile, EPSG:3857",
    "a.shp,     ESRI Shapefile, EPSG:32624",
    "a.geojson, GeoJSON,        EPSG:3857"
  })
  void readsWhatGdalWrites(String name, String format, String crs) throws IOException {
    String atoll = "{'type': 'Feature', 'properties': {'kind': 'land'}, 'geometry': " + ATOLL + "}";
    Path source =
        file("source.geojson", collection(atoll, feature("'kind': 'zone'", 30, -40, 30.1, -39.9)));
    Path made = folder.resolve(name);
    Programs.run(Prerequisites.program("ogr2ogr"), "-f", format, "-t_srs", crs, made, source);
    assertThat(ChartReader.recognises(made)).isTrue();
    assertIsTheAtoll(chart(made).land(0));
    assertThat(chart(made).zones()).hasSize(1);
  }
}
