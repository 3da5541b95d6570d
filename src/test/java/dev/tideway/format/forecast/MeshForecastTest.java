package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.Estuary.CHANNEL;
import static dev.tideway.format.forecast.Estuary.DEPTH_M;
import static dev.tideway.format.forecast.Estuary.FLAT;
import static dev.tideway.format.forecast.Estuary.ISLAND;
import static dev.tideway.format.forecast.Estuary.eastMps;
import static dev.tideway.format.forecast.Estuary.whenDry;
import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.at;
import static dev.tideway.format.forecast.NcFile.Type.CHAR;
import static dev.tideway.format.forecast.NcFile.Type.DOUBLE;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static dev.tideway.format.forecast.NcFile.Type.INT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One {@link Estuary}, as each model writes it. */
class MeshForecastTest {
  private static final Object[] MPS = {"units", "m s-1"};
  private static final String SCHISM_NODE = "nSCHISM_hgrid_node";
  private static final String SCHISM_LAYER = "nSCHISM_vgrid_layers";

  @TempDir Path folder;

  private static NcFile fvcom() {
    double[] sigma = {-0.05, -0.2, -0.5, -0.9};
    return Estuary.triangles(
            Estuary.nodes("node", "lon", "lat"), "nv", "three nele", "nele", "three")
        .dimension("siglay", 4)
        .variable("siglay", FLOAT, "siglay node", at -> sigma[at.applyAsInt("siglay")])
        .variable("h", FLOAT, "node", at -> DEPTH_M)
        .variable("wet_cells", INT, "time nele", whenDry("nele", 0, 1))
        .variable(
            "u",
            FLOAT,
            "time siglay nele",
            at -> eastMps(-DEPTH_M * sigma[at.applyAsInt("siglay")]),
            MPS)
        .variable("v", FLOAT, "time siglay nele", at -> 0.2, MPS);
  }

  private static NcFile adcircMesh() {
    return Estuary.triangles(
            Estuary.nodes("node", "x", "y", "units", "degrees"),
            "element",
            "nele nvertex",
            "nele",
            "nvertex")
        .variable("depth", DOUBLE, "node", at -> at.applyAsInt("node") == 0 ? 0.5 : DEPTH_M);
  }

  private static NcFile adcirc() {
    return adcircMesh()
        .variable("u-vel", DOUBLE, "time node", whenDry("node", 0, 0.9), MPS)
        .variable("v-vel", DOUBLE, "time node", whenDry("node", 0, 0.2), MPS);
  }

  /** The surface is 1 m above the datum, and the first of five levels is below the floor. */
  private static NcFile.Values schismLevels(DoubleUnaryOperator ofDepth) {
    double[] depthsM = {Double.NaN, 21, 12, 4, 0};
    return at ->
        at.applyAsInt(SCHISM_LAYER) == 0
            ? 9.96921e36
            : ofDepth.applyAsDouble(depthsM[at.applyAsInt(SCHISM_LAYER)]);
  }

  private static NcFile schismMesh() {
    return Estuary.squares(
            Estuary.nodes(SCHISM_NODE, "SCHISM_hgrid_node_x", "SCHISM_hgrid_node_y"),
            "SCHISM_hgrid_face_nodes",
            "nSCHISM_hgrid_face",
            1)
        .variable("depth", FLOAT, SCHISM_NODE, at -> DEPTH_M);
  }

  private static NcFile schismByLayers(String name, DoubleUnaryOperator ofDepth) {
    return Estuary.times()
        .dimension(SCHISM_NODE, Estuary.NODES)
        .dimension(SCHISM_LAYER, 5)
        .variable(name, FLOAT, "time " + SCHISM_NODE + " " + SCHISM_LAYER, schismLevels(ofDepth));
  }

  private static NcFile dflow(String layers, double[] coordinates, NcFile.Values east) {
    return Estuary.squares(
            Estuary.nodes("mesh2d_nNodes", "mesh2d_node_x", "mesh2d_node_y"),
            "links",
            "mesh2d_nFaces",
            0,
            "start_index",
            0)
        .dimension("mesh2d_nLayers", coordinates.length)
        .variable("mesh2d", INT, "", at -> 0, "face_node_connectivity", "links")
        .variable(
            layers, DOUBLE, "mesh2d_nLayers", at -> coordinates[at.applyAsInt("mesh2d_nLayers")])
        .variable("mesh2d_flowelem_bl", DOUBLE, "mesh2d_nFaces", at -> -DEPTH_M)
        .variable(
            "mesh2d_waterdepth", DOUBLE, "time mesh2d_nFaces", whenDry("mesh2d_nFaces", 0, DEPTH_M))
        .variable("mesh2d_ucx", DOUBLE, "time mesh2d_nFaces mesh2d_nLayers", east, MPS)
        .variable("mesh2d_ucy", DOUBLE, "time mesh2d_nFaces mesh2d_nLayers", at -> 0.2, MPS)
        .variable("mesh2d_ucxa", DOUBLE, "time mesh2d_nFaces", at -> 5, MPS)
        .variable("mesh2d_ucya", DOUBLE, "time mesh2d_nFaces", at -> 5, MPS);
  }

  private static FlowField field(Forecast... forecasts) {
    return ForecastReader.merge(List.of(forecasts), Interpolation.GP)
        .field(FlowQuery.SURFACE)
        .orElseThrow();
  }

  private static double timeS(double hours) {
    return Times.seconds(KnownSea.START) + 3600 * hours;
  }

  private static void assertIsTheEstuary(Forecast forecast, double surfaceMps) {
    assertClose(at(forecast, FlowQuery.SURFACE, CHANNEL, 1.5), new Velocity(surfaceMps, 0.2));
    FlowField field = field(forecast);
    assertThat(field.terrain(ISLAND.lat(), ISLAND.lon())).isEqualTo(Terrain.LAND);
    assertThat(field.dries(ISLAND.lat(), ISLAND.lon())).isFalse();
    assertThat(field.terrain(52.02, 4.07)).isEqualTo(Terrain.OUTSIDE);
    assertThat(field.terrain(FLAT.lat(), FLAT.lon())).isEqualTo(Terrain.LAND);
    assertThat(field.dries(FLAT.lat(), FLAT.lon())).isTrue();
    assertThat(
            DoubleStream.of(0, 0.5, 1.5, 2.5, 3.5)
                .mapToObj(hours -> field.isWet(FLAT.lat(), FLAT.lon(), timeS(hours))))
        .containsExactly(true, false, false, true, false);
  }

  private static void assertHasItsDepths(Forecast forecast) {
    assertClose(
        at(forecast, new FlowQuery(null, 7, false, 0), CHANNEL, 0), new Velocity(eastMps(7), 0.2));
    assertClose(
        at(forecast, new FlowQuery(null, 14, true, 0), CHANNEL, 0), new Velocity(eastMps(7), 0.2));
    assertThat(at(forecast, new FlowQuery(null, 25, false, 0), CHANNEL, 0)).isEmpty();
  }

  private Forecast together(Map<String, NcFile> files) throws IOException {
    for (Map.Entry<String, NcFile> file : files.entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue().bytes());
    }
    return new ForecastReader().read(folder);
  }

  @Test
  void fvcomHasItsFlowAtFacesOnSigmaLayers() {
    Forecast forecast = KnownSea.read(fvcom());
    assertIsTheEstuary(forecast, eastMps(1));
    assertHasItsDepths(forecast);
    assertThat(forecast.assumptions()).isEmpty();
    Mutations.assertResultOrRefusal(fvcom().bytes(), 150);
  }

  @Test
  void fvcomsTextGivesTheTimesThatAFloatCannot() {
    NcFile file =
        fvcom()
            .dimension("DateStrLen", 19)
            .variable(
                "time",
                FLOAT,
                "time",
                at -> 60310 + at.applyAsInt("time") / 144.0,
                "units",
                "days since 1858-11-17")
            .variable(
                "Times",
                CHAR,
                "time DateStrLen",
                at ->
                    "2024-01-01T00:%d0:00"
                        .formatted(at.applyAsInt("time"))
                        .charAt(at.applyAsInt("DateStrLen")));
    assertThat(KnownSea.read(file).times())
        .containsExactlyElementsOf(
            IntStream.range(0, 4).mapToObj(k -> KnownSea.START.plusSeconds(600L * k)).toList());
  }

  @Test
  void adcircDriesWhereItIsStillOrWhereItsElevationIsMissing() throws IOException {
    assertIsTheEstuary(KnownSea.read(adcirc()), 0.9);
    NcFile flowing = adcirc().variable("u-vel", DOUBLE, "time node", at -> 0.9, MPS);
    NcFile elevation =
        adcircMesh().variable("zeta", DOUBLE, "time node", whenDry("node", -99999, 0.3));
    assertIsTheEstuary(together(Map.of("fort.64.nc", flowing, "fort.63.nc", elevation)), 0.9);
  }

  @Test
  void schismHasBothComponentsInOneVariableAndItsSurfaceLast() {
    String layered = "time " + SCHISM_NODE + " " + SCHISM_LAYER;
    Forecast forecast =
        KnownSea.read(
            schismMesh()
                .dimension(SCHISM_LAYER, 5)
                .dimension("two", 2)
                .variable(
                    "time",
                    DOUBLE,
                    "time",
                    at -> 3600 * at.applyAsInt("time"),
                    "base_date",
                    " 2023 12 31 16.00 8.00")
                .variable(
                    "wetdry_elem",
                    INT,
                    "time nSCHISM_hgrid_face",
                    whenDry("nSCHISM_hgrid_face", 1, 0))
                .variable("zcor", FLOAT, layered, schismLevels(depthM -> 1 - depthM))
                .variable(
                    "hvel",
                    FLOAT,
                    layered + " two",
                    at ->
                        schismLevels(at.applyAsInt("two") == 0 ? Estuary::eastMps : depthM -> 0.2)
                            .at(at)));
    assertIsTheEstuary(forecast, 1);
    assertHasItsDepths(forecast);
  }

  @Test
  void schismsFileForEachVariableTakesTheMeshFromThatOfTheMeans() throws IOException {
    String flat = "time " + SCHISM_NODE;
    Forecast forecast =
        together(
            Map.of(
                "out2d_1.nc",
                schismMesh()
                    .variable("dryFlagNode", FLOAT, flat, whenDry(SCHISM_NODE, 1, 0))
                    .variable("elevation", FLOAT, flat, at -> 1)
                    .variable("depthAverageVelX", FLOAT, flat, at -> 5)
                    .variable("depthAverageVelY", FLOAT, flat, at -> 5),
                "horizontalVelX_1.nc",
                schismByLayers("horizontalVelX", Estuary::eastMps),
                "horizontalVelY_1.nc",
                schismByLayers("horizontalVelY", depthM -> 0.2),
                "zCoordinates_1.nc",
                schismByLayers("zCoordinates", depthM -> 1 - depthM)));
    assertThat(forecast.flows()).hasSize(1);
    assertIsTheEstuary(forecast, 1);
    assertHasItsDepths(forecast);
  }

  @Test
  void selfeWithoutHeightsGivesItsLastLayer() {
    NcFile file =
        Estuary.triangles(Estuary.nodes("node", "lon", "lat"), "ele", "nface nele", "nele", "nface")
            .dimension("nv", 4)
            .variable("h", FLOAT, "node", at -> DEPTH_M)
            .variable("zeta", FLOAT, "time node", whenDry("node", -DEPTH_M, 0))
            .variable("u", FLOAT, "time nv node", at -> at.applyAsInt("nv") / 3.0, MPS)
            .variable("v", FLOAT, "time nv node", at -> 0.2, MPS);
    Forecast forecast = KnownSea.read(file);
    assertIsTheEstuary(forecast, 1);
    assertThat(forecast.assumptions()).anyMatch(note -> note.contains("the last is taken"));
  }

  @Test
  void dflowHasSigmaLayersFromTheFloorUp() {
    double[] sigma = {-0.875, -0.625, -0.3, -0.05};
    Forecast forecast =
        KnownSea.read(
            dflow(
                "mesh2d_layer_sigma",
                sigma,
                at -> eastMps(-DEPTH_M * sigma[at.applyAsInt("mesh2d_nLayers")])));
    assertIsTheEstuary(forecast, eastMps(1));
    assertHasItsDepths(forecast);
  }

  @Test
  void dflowsLayersAboveTheTideAreNotLand() {
    double[] z = {-17, -11, -5, -1, 0.5, 3};
    NcFile.Values east =
        at ->
            at.applyAsInt("mesh2d_nLayers") > 3
                ? -999
                : eastMps(-z[at.applyAsInt("mesh2d_nLayers")]);
    Forecast forecast = KnownSea.read(dflow("mesh2d_layer_z", z, east));
    assertIsTheEstuary(forecast, eastMps(1));
    assertHasItsDepths(forecast);
  }

  /** At 60 N and 3 degrees east of its meridian, UTM's x axis is 2.6 degrees south of east. */
  @Test
  void aProjectedMeshIsPlacedAndTurnedOnceItsProjectionIsNamed() {
    NcFile file =
        dflow("mesh2d_layer_z", new double[] {-5, -1}, at -> 1)
            .variable("mesh2d_ucy", DOUBLE, "time mesh2d_nFaces mesh2d_nLayers", at -> 0, MPS)
            .variable(
                "mesh2d_node_x",
                DOUBLE,
                "mesh2d_nNodes",
                at -> 666_850 + 100 * (at.applyAsInt("mesh2d_nNodes") % 7),
                "units",
                "m")
            .variable(
                "mesh2d_node_y",
                DOUBLE,
                "mesh2d_nNodes",
                at -> 6_654_950 + 100 * Math.floorDiv(at.applyAsInt("mesh2d_nNodes"), 7),
                "units",
                "m")
            .variable(
                "projected_coordinate_system",
                INT,
                "",
                at -> 0,
                "epsg",
                0,
                "grid_mapping_name",
                "Unknown projected");
    assertRefused(file.bytes(), "projection that it does not name", "ncatted -a epsg,global");
    assertClose(
        at(KnownSea.read(file.about("epsg", 32631)), 60, 6, 0), new Velocity(0.999, -0.045));
  }

  @Test
  void aCoarserModelShowsBeyondAMeshButNotOnItsIslands() {
    FlowField still = new AnalyticField(GeoBox.WORLD, 1, (lat, lon, timeS) -> Velocity.ZERO);
    Forecast mesh = KnownSea.read(fvcom());
    FlowField field =
        field(
            mesh,
            Forecast.sampled(
                "sea", Medium.WATER, new Grid(3, 51, 1, 1, 3, 3), mesh.times(), still));
    assertThat(field.terrain(ISLAND.lat(), ISLAND.lon())).isEqualTo(Terrain.LAND);
    assertThat(field.isWet(FLAT.lat(), FLAT.lon(), timeS(2.5))).isTrue();
    assertThat(field.dries(FLAT.lat(), FLAT.lon())).isTrue();
    assertClose(field.velocity(new Position(52.02, 4.0601), KnownSea.START), Velocity.ZERO);
    assertClose(field.velocity(CHANNEL, KnownSea.START), new Velocity(eastMps(1), 0.2));
  }

  /** Enough nodes for the steps to be kept on disk, numbered without regard to where they are. */
  @Test
  void aLargeMeshInAnyOrderOfNodesIsReadRightly() {
    int side = 183;
    int nodes = side * side;
    int[] offsets = {0, 1, side + 1, side};
    IntUnaryOperator placeOf = node -> (int) (node * 7919L % nodes);
    int[] nodeAt = new int[nodes];
    IntStream.range(0, nodes).forEach(node -> nodeAt[placeOf.applyAsInt(node)] = node);
    NcFile.Values x = at -> 0.001 * (placeOf.applyAsInt(at.applyAsInt("node")) % side);
    NcFile.Values y = at -> 0.001 * Math.floorDiv(placeOf.applyAsInt(at.applyAsInt("node")), side);
    NcFile file =
        Estuary.times()
            .dimension("node", nodes)
            .dimension("face", (side - 1) * (side - 1))
            .dimension("corner", 4)
            .variable("lon", FLOAT, "node", x)
            .variable("lat", FLOAT, "node", y)
            .variable(
                "face_nodes",
                INT,
                "face corner",
                at ->
                    nodeAt[
                        at.applyAsInt("face")
                            + at.applyAsInt("face") / (side - 1)
                            + offsets[at.applyAsInt("corner")]])
            .variable("uo", FLOAT, "time node", at -> 5 * x.at(at), MPS)
            .variable("vo", FLOAT, "time node", at -> y.at(at) * at.applyAsInt("time"), MPS);
    FlowField field =
        ForecastReader.merge(List.of(KnownSea.read(file)), Interpolation.LINEAR)
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    Random random = new Random(1);
    for (int k = 0; k < 300; k++) {
      Position place = new Position(0.18 * random.nextDouble(), 0.18 * random.nextDouble());
      assertClose(
          field.velocity(place, KnownSea.START.plusSeconds(9000)),
          new Velocity(5 * place.lon(), 2.5 * place.lat()));
    }
  }

  @Test
  void anotherPartitionOfAModelFillsWhatTheFirstLeavesOut() {
    int[] corners = {9, 10, 17, 16};
    NcFile hole =
        Estuary.nodes("node", "lon", "lat")
            .dimension("face", 1)
            .dimension("corner", 4)
            .variable(
                "face_nodes",
                INT,
                "face corner",
                at -> corners[at.applyAsInt("corner")],
                "start_index",
                0)
            .variable("uo", FLOAT, "time face", at -> 0.5, MPS)
            .variable("vo", FLOAT, "time face", at -> 0, MPS);
    ForecastSet both =
        ForecastReader.merge(
            List.of(KnownSea.read(hole), KnownSea.read(fvcom())), Interpolation.LINEAR);
    assertClose(
        both.field(FlowQuery.SURFACE).orElseThrow().velocity(ISLAND, KnownSea.START),
        new Velocity(0.5, 0));
    assertClose(both.valueAt(FlowQuery.SURFACE, ISLAND, KnownSea.START), new Velocity(0.5, 0));
  }

  @Test
  void saysWhatAMeshLacks() {
    assertRefused(
        fvcom()
            .without("nv")
            .variable("lonc", FLOAT, "nele", at -> 4)
            .variable("latc", FLOAT, "nele", at -> 52)
            .bytes(),
        "no faces");
    assertRefused(fvcom().variable("nv", INT, "three nele", at -> 90).bytes(), "names node 90");
    assertRefused(fvcom().variable("nv", INT, "three nele", at -> 1).bytes(), "no face", "area");
    assertRefused(
        fvcom()
            .dimension("nEdge", 9)
            .variable("u", FLOAT, "time nEdge", at -> 1)
            .variable("v", FLOAT, "time nEdge", at -> 1)
            .bytes(),
        "edges of a mesh");
  }

  @ParameterizedTest
  @CsvSource({"fvcom_sfbofs.nc, true", "adcirc_rio.nc, false", "ugrid_pearl_harbor.nc, false"})
  void aRealMeshGivesTheStoredValueAtEachOfItsPoints(String name, boolean atFaces)
      throws IOException {
    Path path = Prerequisites.realData("forecasts/" + name);
    NetCdf file = NetCdf.open(Bytes.map(path));
    Function<String, double[]> values =
        names ->
            Stream.of(names.split(" ", -1))
                .flatMap(n -> file.variable(n).stream())
                .findFirst()
                .orElseThrow()
                .values();
    double[] lons = values.apply(atFaces ? "lonc" : "lon longitude");
    double[] lats = values.apply(atFaces ? "latc" : "lat latitude");
    double[] east = values.apply("u");
    double[] north = values.apply("v");
    Forecast forecast = new ForecastReader().read(path);
    FlowField field = field(forecast);
    // A file may list nodes that no face uses.
    int[] used = ((TriangleMesh) forecast.flows().get(0).mesh()).faces().nodes();
    for (int k :
        (atFaces ? IntStream.range(0, lons.length) : Arrays.stream(used).distinct()).toArray()) {
      assertClose(
          field.velocity(new Position(lats[k], lons[k]), forecast.start()),
          new Velocity(east[k], north[k]));
    }
  }
}
