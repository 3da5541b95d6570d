package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.at;
import static dev.tideway.format.forecast.KnownSea.steps;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static dev.tideway.format.forecast.NcFile.Type.INT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.format.forecast.gridded.RotatedPole;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Grids that are placed by a projection, and WRF's. */
class ProjectedGridTest {
  /** A wind of 10 m/s along x, on 3 by 3 nodes around a point of a plane. */
  private static NcFile grid(double x, double y, double step, String units, Object... mapping) {
    return new NcFile()
        .axis("time", new double[] {0}, "units", KnownSea.SINCE_START)
        .axis("y", steps(y - step, step, 3), "units", units)
        .axis("x", steps(x - step, step, 3), "units", units)
        .variable("plane", INT, "", at -> 0, mapping)
        .variable("a", FLOAT, "time y x", at -> 10, wind("grid_eastward_wind"))
        .variable("b", FLOAT, "time y x", at -> 0, wind("grid_northward_wind"));
  }

  private static Object[] wind(String name) {
    return new Object[] {"standard_name", name, "units", "m/s", "grid_mapping", "plane"};
  }

  private static Object[] attributes(String row) {
    return Arrays.stream(
            (row.matches("\\w+;.*") ? "grid_mapping_name=" + row : row)
                .replace("wgs84", "semi_major_axis=6378137;inverse_flattening=298.257223563")
                .split(";", -1))
        .flatMap(attribute -> Arrays.stream(attribute.split("=", 2)))
        .toArray();
  }

  private static Position middle(Forecast forecast) {
    Mesh mesh = forecast.flows().get(0).mesh();
    return new Position(mesh.lat(1, 1), mesh.lon(1, 1));
  }

  /** The latitudes and longitudes are those that PROJ 9.1 gives. */
  @ParameterizedTest
  @CsvSource({
    "lambert_conformal_conic;standard_parallel=30 60;longitude_of_central_meridian=-97;latitude_of_projection_origin=40;earth_radius=6370000, 900000, -700000, 33.05536, -87.20001",
    "lambert_conformal_conic;standard_parallel=63;longitude_of_central_meridian=15;latitude_of_projection_origin=63;earth_radius=6371000, -600000, 200000, 64.27218, 2.49417",
    "lambert_conformal_conic;standard_parallel=-20 -40;longitude_of_central_meridian=135;latitude_of_projection_origin=0;wgs84, 600000, -3200000, -27.83256, 141.18206",
    "polar_stereographic;straight_vertical_longitude_from_pole=58;latitude_of_projection_origin=90;standard_parallel=60;false_easting=4180000;false_northing=2570000;earth_radius=6371000, 2000000, 1000000, 64.53281, 3.76081",
    "polar_stereographic;straight_vertical_longitude_from_pole=0;latitude_of_projection_origin=-90;standard_parallel=-71;wgs84, 2000000, 1000000, -69.62867, 63.43495",
    "polar_stereographic;straight_vertical_longitude_from_pole=-45;latitude_of_projection_origin=90;scale_factor_at_projection_origin=0.933;earth_radius=6371000, 1000000, -2000000, 68.69538, -18.43495",
    "stereographic;longitude_of_projection_origin=5;latitude_of_projection_origin=52;scale_factor_at_projection_origin=0.99;wgs84, 300000, 200000, 53.72831, 9.59194",
    "mercator;longitude_of_projection_origin=-160;standard_parallel=20;earth_radius=6371200, 300000, 2000000, 18.79379, -157.12898",
    "transverse_mercator;longitude_of_central_meridian=-2;latitude_of_projection_origin=49;scale_factor_at_central_meridian=0.9996;false_easting=400000;false_northing=-100000;wgs84, 100000, 900000, 57.88780, -7.06240",
    "lambert_azimuthal_equal_area;longitude_of_projection_origin=-2.5;latitude_of_projection_origin=54.9;wgs84, -800000, 600000, 59.54593, -16.74508",
    "lambert_azimuthal_equal_area;longitude_of_projection_origin=0;latitude_of_projection_origin=90;earth_radius=6371228, -800000, 1600000, 73.85971, -153.43495",
    "albers_conical_equal_area;standard_parallel=55 65;longitude_of_central_meridian=-154;latitude_of_projection_origin=50;wgs84, -800000, 600000, 54.73447, -166.48828",
    "azimuthal_equidistant;longitude_of_projection_origin=10;latitude_of_projection_origin=55;earth_radius=6371000, -400000, 300000, 57.52350, 3.29213",
    "azimuthal_equidistant;longitude_of_projection_origin=10;latitude_of_projection_origin=55;wgs84, -400000, 300000, 57.52069, 3.31619",
    "epsg=32631, 400000, 5800000, 52.34118, 1.53212",
    "epsg=32756, 400000, 6200000, -34.33648, 151.91286",
    "epsg=28992, 60000, 450000, 52.03019, 4.00282",
    "epsg=27700, 600000, 200000, 51.66318, 0.89045",
    "epsg=3857, 600000, 7000000, 53.09182, 5.38989",
    "epsg=3413, 600000, -2000000, 70.89633, -28.30076",
    "proj4=+proj=stere +a=6378273 +b=6356889.44891 +lat_0=90 +lat_ts=70 +lon_0=-45 +units=km +no_defs, 1000000, -2000000, 69.56919, -18.43495",
    "proj4=+proj=merc +lat_ts=56.5 +ellps=GRS80, 500000, 4000000, 54.49845, 8.11888",
  })
  void placesNodesAsProjDoes(String mapping, double x, double y, double lat, double lon) {
    Forecast forecast = KnownSea.read(grid(x, y, 2000, "m", attributes(mapping)));
    assertThat(middle(forecast).distanceM(new Position(lat, lon))).isLessThan(5);
    assertThat(forecast.assumptions()).isEmpty();
  }

  @Test
  void takesKilometresAndTurnsTheComponents() {
    String polar =
        "polar_stereographic;straight_vertical_longitude_from_pole=0;standard_parallel=60;false_easting=500";
    Forecast forecast = KnownSea.read(grid(2500, 0, 2, "km", attributes(polar)));
    Position place = middle(forecast);
    // A quarter turn east of the central meridian, x points away from the pole.
    assertThat(place.lon()).isCloseTo(90, within(1e-4));
    assertClose(at(forecast, place.lat(), place.lon(), 0), new Velocity(0, -10));
    assertThat(forecast.assumptions()).singleElement().asString().contains("WGS 84 is assumed");
  }

  @Test
  void turnsARotatedGridByItsPoleAlsoAtItsEdges() {
    Forecast forecast =
        KnownSea.read(
            grid(
                0,
                30,
                20,
                "degrees",
                "grid_north_pole_latitude",
                40.0,
                "grid_north_pole_longitude",
                -170.0));
    assertThat(middle(forecast).distanceM(new Position(80, 10))).isLessThan(5);
    GriddedFlow flow = forecast.flows().get(0);
    float[] east = new float[1];
    float[] north = new float[1];
    flow.source().read(0, FlowQuery.SURFACE, new Window(2, 1, 1, 1), east, north);
    RotatedPole pole = new RotatedPole(-40, 10);
    double[] here = pole.toDegrees(20, 30);
    double[] next = pole.toDegrees(20.0001, 30);
    double angle =
        Math.atan2(next[1] - here[1], (next[0] - here[0]) * Math.cos(Math.toRadians(here[1])));
    assertThat(Math.atan2(north[0], east[0])).isCloseTo(angle, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({
    "geostationary;sweep_angle_axis=x, geostationary",
    "mercator;standard_parallel=20, no central longitude",
    "epsg=999999, EPSG:999999",
    "proj4=+proj=tmerc +nadgrids=some/file, not known"
  })
  void namesAMappingThatItCannotUse(String mapping, String words) {
    assertRefused(grid(0, 0, 2000, "m", attributes(mapping)).bytes(), words);
  }

  /** The nest rests for two steps and then moves a degree east. The wind is its column number. */
  @Test
  void aMovingWrfNestHasEachStepWhereItWasThen() {
    String surface = "Time south_north west_east";
    NcFile file =
        new NcFile()
            .dimension("Time", 3)
            .dimension("bottom_top", 2)
            .dimension("south_north", 4)
            .dimension("west_east", 5)
            .dimension("south_north_stag", 5)
            .dimension("west_east_stag", 6)
            .variable(
                "XTIME", FLOAT, "Time", at -> at.applyAsInt("Time"), "units", KnownSea.SINCE_START)
            .variable("XLAT", FLOAT, surface, at -> 20 + at.applyAsInt("south_north"))
            .variable(
                "XLONG",
                FLOAT,
                surface,
                at -> at.applyAsInt("west_east") + (at.applyAsInt("Time") == 2 ? 1 : 0))
            .variable(
                "U",
                FLOAT,
                "Time bottom_top south_north west_east_stag",
                at -> 30,
                "units",
                "m s-1")
            .variable(
                "V",
                FLOAT,
                "Time bottom_top south_north_stag west_east",
                at -> 30,
                "units",
                "m s-1")
            .variable("U10", FLOAT, surface, at -> at.applyAsInt("west_east"), "units", "m s-1")
            .variable("V10", FLOAT, surface, at -> 1, "units", "m s-1");
    Forecast forecast = KnownSea.read(file);
    assertThat(forecast.medium()).isEqualTo(Medium.AIR);
    assertThat(forecast.flows()).hasSize(2);
    assertThat(forecast.assumptions()).isEmpty();
    assertClose(at(forecast, 21, 3, 1), new Velocity(3, 1));
    assertClose(at(forecast, 21, 3, 1.5), new Velocity(2.5, 1));
    assertClose(at(forecast, 21, 3, 2), new Velocity(2, 1));
  }
}
