package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.HOURS;
import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.read;
import static dev.tideway.format.forecast.KnownSea.steps;
import static dev.tideway.format.forecast.NcFile.Type.DOUBLE;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Turned, staggered and layered grids, on 12 by 10 cells of 2 km across the date line. */
class ModelGridTest {
  private static final Position ORIGIN = new Position(45, 179.95);
  private static final double TURN = Math.toRadians(40);
  private static final double FLOOR_M = 200;

  private static Position place(double i, double j) {
    return ORIGIN.moved(
        2000 * (i * Math.cos(TURN) - j * Math.sin(TURN)),
        2000 * (i * Math.sin(TURN) + j * Math.cos(TURN)));
  }

  private static boolean isLand(double i, double j) {
    return i > 7 && j > 6;
  }

  /** The flow falls linearly with depth, to nothing at 400 m. */
  private static Velocity flow(double i, double j, double hours, double depthM) {
    double share = 1 - depthM / 400;
    return new Velocity(share * (0.2 + 0.05 * i + 0.01 * hours), share * (0.4 - 0.04 * j));
  }

  private static double alongAxis(boolean x, Velocity flow) {
    double angle = x ? TURN : TURN + Math.PI / 2;
    return flow.eastMps() * Math.cos(angle) + flow.northMps() * Math.sin(angle);
  }

  private static NcFile times() {
    return new NcFile().axis("time", HOURS, "units", KnownSea.SINCE_START);
  }

  private static NcFile positions(
      NcFile file, String lon, String lat, String y, String x, double di, double dj) {
    return file.variable(
            lon,
            DOUBLE,
            y + " " + x,
            at -> place(at.applyAsInt(x) + di, at.applyAsInt(y) + dj).lon())
        .variable(
            lat,
            DOUBLE,
            y + " " + x,
            at -> place(at.applyAsInt(x) + di, at.applyAsInt(y) + dj).lat());
  }

  private static void assertIsTheFlow(Forecast forecast, FlowQuery query, double asAtDepthM) {
    for (int k = 0; k < 12; k++) {
      int j = 1 + k % 5;
      assertClose(
          KnownSea.at(forecast, query, place(1 + k * 0.75, j), 3),
          flow(1 + k * 0.75, j, 3, asAtDepthM));
    }
    assertThat(KnownSea.at(forecast, query, place(9, 8), 3)).isEmpty();
  }

  private static void assertIsTheFlow(Forecast forecast) {
    assertIsTheFlow(forecast, FlowQuery.SURFACE, 0);
  }

  private static NcFile projected(boolean alongAxes, String eastName, String northName) {
    NcFile file =
        positions(times().dimension("y", 10).dimension("x", 12), "lon", "lat", "y", "x", 0, 0);
    for (boolean east : List.of(true, false)) {
      NcFile.Values values =
          at -> {
            Velocity flow =
                flow(at.applyAsInt("x"), at.applyAsInt("y"), HOURS[at.applyAsInt("time")], 0);
            double value =
                alongAxes ? alongAxis(east, flow) : east ? flow.eastMps() : flow.northMps();
            return isLand(at.applyAsInt("x"), at.applyAsInt("y")) ? Double.NaN : value;
          };
      file.variable(
          east ? "u" : "v",
          FLOAT,
          "time y x",
          values,
          "standard_name",
          east ? eastName : northName);
    }
    return file;
  }

  @Test
  void onlyComponentsAlongTheGridAreTurned() {
    assertIsTheFlow(read(projected(true, "x_sea_water_velocity", "y_sea_water_velocity")));
    assertIsTheFlow(
        read(projected(false, "eastward_sea_water_velocity", "northward_sea_water_velocity")));
  }

  @Test
  void asksWhenNothingSaysWhichWayTheyPoint() {
    byte[] file = projected(true, "", "").bytes();
    assertRefused(file, "--forecast-axes");
    assertIsTheFlow(
        new ForecastReader(new ReadSettings(null, null, ReadSettings.Axes.GRID, null, null))
            .read(file));
  }

  private static double s(int level) {
    return level / 5.0 - 1;
  }

  /** Six s-levels, the surface last, with what land unpacks to left in the closed faces. */
  static NcFile roms(int fewerFaces) {
    NcFile file =
        times()
            .dimension("eta_rho", 10)
            .dimension("xi_rho", 12)
            .dimension("eta_u", 10)
            .dimension("xi_u", 12 - fewerFaces)
            .dimension("eta_v", 10 - fewerFaces)
            .dimension("xi_v", 12)
            .axis("s_rho", steps(-1, 0.2, 6), "standard_name", "ocean_s_coordinate_g2")
            .variable("Cs_r", DOUBLE, "s_rho", at -> -Math.pow(s(at.applyAsInt("s_rho")), 2))
            .variable("hc", DOUBLE, "", at -> 20)
            .variable("h", FLOAT, "eta_rho xi_rho", at -> FLOOR_M)
            .variable("angle", FLOAT, "eta_rho xi_rho", at -> TURN);
    for (String at : List.of("rho", "u", "v")) {
      double di = at.equals("u") ? 0.5 : 0;
      double dj = at.equals("v") ? 0.5 : 0;
      String plane = "eta_" + at + " xi_" + at;
      NcFile.Values mask =
          index ->
              isLand(index.applyAsInt("xi_" + at) + di, index.applyAsInt("eta_" + at) + dj) ? 0 : 1;
      positions(file, "lon_" + at, "lat_" + at, "eta_" + at, "xi_" + at, di, dj)
          .variable("mask_" + at, FLOAT, plane, mask);
      NcFile.Values values =
          index -> {
            double s = s(index.applyAsInt("s_rho"));
            double depthM = -FLOOR_M * (20 * s - FLOOR_M * s * s) / (20 + FLOOR_M);
            Velocity flow =
                flow(
                    index.applyAsInt("xi_" + at) + di,
                    index.applyAsInt("eta_" + at) + dj,
                    HOURS[index.applyAsInt("time")],
                    depthM);
            return mask.at(index) == 0 ? 0.341 : alongAxis(di > 0, flow);
          };
      file.variable(at, FLOAT, "time s_rho " + plane, values, "units", "meter second-1");
    }
    return file.without("rho");
  }

  @ParameterizedTest
  @CsvSource({"1, ''", "0, ''", "1, angle", "0, lon_u lon_v", "1, mask_u mask_v"})
  void readsRomsWithOrWithoutItsHelpers(int fewerFaces, String absent) {
    Forecast forecast = read(roms(fewerFaces).without(absent.split(" ", -1)));
    assertIsTheFlow(forecast);
    // Beside the coast, the closed face carries nothing.
    double open = alongAxis(true, flow(6.5, 8, 0, 0));
    assertThat(
            alongAxis(true, KnownSea.at(forecast, FlowQuery.SURFACE, place(7, 8), 0).orElseThrow()))
        .isCloseTo(open / 2, within(0.005));
  }

  /** A subset cut at the same indexes on every grid keeps the faces beyond its last centres. */
  @ParameterizedTest
  @CsvSource({"0, 11", "1, 10.5"})
  void theLastColumnUsesTheFacesThatThereAre(int fewerFaces, double asAtColumn) {
    Velocity got =
        KnownSea.at(read(roms(fewerFaces)), FlowQuery.SURFACE, place(11, 2), 0).orElseThrow();
    assertThat(alongAxis(true, got))
        .isCloseTo(alongAxis(true, flow(asAtColumn, 2, 0, 0)), within(1e-3));
  }

  @Test
  void takesTheGridFromAnotherFile(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve("grid"), roms(1).without("u", "v").bytes());
    Files.write(
        folder.resolve("history"),
        roms(1)
            .without("lon_rho", "lon_u", "lon_v", "mask_rho", "mask_u", "mask_v", "angle")
            .bytes());
    assertIsTheFlow(new ForecastReader().read(folder));
  }

  @Test
  void givesTheFlowAtADepthAndTheMeanDownToOne() {
    Forecast forecast = read(roms(1));
    assertIsTheFlow(forecast, new FlowQuery(null, 70, false, 0), 70);
    assertIsTheFlow(forecast, new FlowQuery(null, 120, true, 0), 60);
    assertIsTheFlow(forecast, new FlowQuery(null, 1000, true, 0), FLOOR_M / 2);
    assertThat(KnownSea.at(forecast, new FlowQuery(null, 201, false, 0), place(3, 3), 0)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"199, OPEN", "201, LAND"})
  void waterThatIsTooShallowIsLand(double minWaterDepthM, Terrain expected) {
    FlowField field =
        ForecastReader.merge(List.of(read(roms(1))), Interpolation.LINEAR)
            .field(new FlowQuery(null, 0, false, minWaterDepthM))
            .orElseThrow();
    assertThat(field.terrain(place(3, 3).lat(), place(3, 3).lon())).isEqualTo(expected);
  }

  /** One of NEMO's two files: z-levels, zeros on land, and the positions of its own faces only. */
  private static byte[] nemo(boolean isU) {
    double di = isU ? 0.5 : 0;
    double[] depthsM = {0, 10, 100, 300};
    NcFile.Values values =
        at -> {
          double i = at.applyAsInt("x") + di;
          double j = at.applyAsInt("y") + 0.5 - di;
          double depthM = depthsM[at.applyAsInt("z")];
          return isLand(i, j) || depthM > FLOOR_M
              ? 0
              : alongAxis(isU, flow(i, j, HOURS[at.applyAsInt("time")], depthM));
        };
    return positions(
            times().dimension("y", 10).dimension("x", 12),
            "nav_lon",
            "nav_lat",
            "y",
            "x",
            di,
            0.5 - di)
        .axis("z", depthsM, "units", "m")
        .variable(isU ? "vozocrtx" : "vomecrty", FLOAT, "time z y x", values, "units", "m/s")
        .bytes();
  }

  @Test
  void pairsNemosFilesAndReadsItsLevels(@TempDir Path folder) throws IOException {
    List<Path> files =
        List.of(
            Files.write(folder.resolve("V"), nemo(false)),
            Files.write(folder.resolve("U"), nemo(true)));
    List<Forecast> forecasts = new ForecastReader().readAll(files);
    assertThat(forecasts).hasSize(1);
    assertIsTheFlow(forecasts.get(0));
    assertIsTheFlow(forecasts.get(0), new FlowQuery(null, 40, false, 0), 40);
    assertIsTheFlow(forecasts.get(0), new FlowQuery(null, 250, true, 0), 50);
    assertThat(KnownSea.at(forecasts.get(0), new FlowQuery(null, 250, false, 0), place(3, 3), 0))
        .isEmpty();
    assertRefused(nemo(true), "component is missing", "vozocrtx");
  }

  @Test
  void joinsFilesThatArriveApartIntoOnePayload() {
    ComponentPairs pairs = new ComponentPairs(new ForecastReader());
    byte[] whole = KnownSea.file().bytes();
    assertThat(pairs.offer(nemo(false))).isEmpty();
    assertThat(pairs.offer(whole)).containsSame(whole);
    assertThatThrownBy(pairs::requireAllPaired).hasMessageContaining("only one component");
    byte[] payload = pairs.offer(nemo(true)).orElseThrow();
    assertIsTheFlow(new ForecastReader().read(payload));
    assertThat(pairs.offer(nemo(true))).isEmpty();
    assertThat(pairs.offer(nemo(false)).orElseThrow()).isEqualTo(payload);
    pairs.requireAllPaired();
  }
}
