package dev.tideway.flow;

import static dev.tideway.flow.FormulaForecasts.COARSE;
import static dev.tideway.flow.FormulaForecasts.east;
import static dev.tideway.flow.FormulaForecasts.field;
import static dev.tideway.flow.FormulaForecasts.hour;
import static dev.tideway.flow.Interpolation.GP;
import static dev.tideway.flow.Interpolation.LINEAR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.frames.FrameBudget;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class SeriesFieldTest {
  private static final Grid ACROSS_THE_DATE_LINE = new Grid(175, -5, 0.1, 0.1, 101, 97);
  private static final FlowField PLANE =
      field(
          LINEAR,
          FormulaForecasts.of(
              ACROSS_THE_DATE_LINE,
              (lat, lon, t) -> new Velocity(plane(lat, lon, t / 3600), lat),
              0,
              1,
              4));

  private static double plane(double lat, double lon, double hours) {
    return 0.1 * (lon - 180) - 0.2 * lat + 0.05 * hours;
  }

  @Property(tries = 200, seed = "1")
  void isExactForAFlowThatIsLinearInSpaceAndTime(
      @ForAll @DoubleRange(min = -5, max = 4.6) double lat,
      @ForAll @DoubleRange(min = 175, max = 185) double lon,
      @ForAll @DoubleRange(min = 0, max = 4) double hours) {
    assertThat(east(PLANE, lat, Earth.wrapLon(lon), hours))
        .isCloseTo(plane(lat, lon, hours), within(1e-5));
  }

  @Property(tries = 100, seed = "2")
  void aRowIsItsPoints(
      @ForAll @DoubleRange(min = -6, max = 6) double lat,
      @ForAll @DoubleRange(min = -190, max = -175) double lon0,
      @ForAll @DoubleRange(min = 0.01, max = 9) double dLon) {
    FlowSlice slice = PLANE.at(5000);
    float[] east = new float[62];
    float[] north = new float[62];
    slice.sampleRow(lat, lon0, dLon, 60, east, north, 1);
    float[] flow = new float[2];
    for (int i = 0; i < 60; i++) {
      slice.sample(lat, lon0 + i * dLon, flow);
      assertThat(new float[] {east[i + 1], north[i + 1]}).containsExactly(flow, within(1e-5f));
    }
    assertThat(new float[] {east[0], east[61]}).containsOnly(0);
  }

  @Property(tries = 20, seed = "3")
  void scatteredPlacesAreTheirPoints(@ForAll long seed) {
    Random random = new Random(seed);
    Places places = new Places(50);
    Arrays.setAll(places.lat, k -> random.nextDouble(-6, 6));
    Arrays.setAll(places.lon, k -> random.nextDouble(-190, -172));
    FlowSlice slice = PLANE.at(5000);
    slice.sampleEach(places, 50);
    float[] flow = new float[2];
    for (int k = 0; k < 50; k++) {
      slice.sample(places.lat[k], places.lon[k], flow);
      assertThat(new float[] {places.east[k], places.north[k]}).containsExactly(flow);
    }
  }

  @Property(tries = 20, seed = "4")
  void theTerrainOfAGridIsThatOfItsCells(@ForAll long seed) {
    Random random = new Random(seed);
    Grid mesh = new Grid(175, -5, 0.2, 0.2, 50, 50);
    FlowField islands =
        new AnalyticField(
            mesh.bounds(),
            20_000,
            (lat, lon, timeS) -> Velocity.ZERO,
            (lat, lon) -> Math.sin(3 * lat) * Math.sin(2 * lon) > 0.5);
    FlowField field =
        ForecastSet.empty(Interpolation.LINEAR)
            .with("a", Forecast.sampled("1", Medium.WATER, mesh, List.of(Instant.EPOCH), islands))
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    double step = random.nextDouble(0.05, 0.4);
    Grid grid = new Grid(random.nextDouble(173, 180), random.nextDouble(-7, 0), step, step, 40, 40);

    Terrain[] terrain = field.terrain(grid);
    for (int cell = 0; cell < grid.cells(); cell++) {
      Position centre = grid.centre(cell);
      assertThat(terrain[cell]).isEqualTo(field.terrain(centre.lat(), centre.lon()));
    }
  }

  @Test
  void linearHoldsTheFirstAndLastSteps() {
    assertThat(east(PLANE, 0, 180, -50)).isCloseTo(0, within(1e-5));
    assertThat(east(PLANE, 0, 180, 500)).isCloseTo(0.2, within(1e-5));
    assertThat(PLANE.errorSigmaMps(0, 180, 500 * 3600)).isZero();
  }

  @Test
  void landIsTheNearestNodeAndCountsAsStillWater() {
    FlowField field =
        field(
            LINEAR,
            FormulaForecasts.of(
                "", COARSE, (lat, lon, t) -> new Velocity(1, 0), (lat, lon) -> lon >= 6, 0));
    assertThat(field.terrain(5, 5.49)).isEqualTo(Terrain.OPEN);
    assertThat(field.terrain(5, 5.51)).isEqualTo(Terrain.LAND);
    assertThat(east(field, 5, 5.25, 0)).isEqualTo(0.75);
  }

  @Test
  void stillWaterIsNotLandWhateverTheSignOfItsZero() {
    FlowField field =
        field(LINEAR, FormulaForecasts.of(COARSE, (lat, lon, t) -> new Velocity(-0.0, -0.0), 0));
    assertThat(field.terrain(5, 5)).isEqualTo(Terrain.OPEN);
  }

  @Test
  void endsAtTheOutermostNodes() {
    FlowField field = field(LINEAR, FormulaForecasts.steady(1, COARSE, 0));
    assertThat(field.terrain(10, 10)).isEqualTo(Terrain.OPEN);
    assertThat(field.terrain(10.01, 5)).isEqualTo(Terrain.OUTSIDE);
    assertThat(field.terrain(5, -0.01)).isEqualTo(Terrain.OUTSIDE);
    assertThat(field.terrain(Double.NaN, 5)).isEqualTo(Terrain.OUTSIDE);
    assertThat(east(field, 5, 10.01, 0)).isZero();
  }

  @Test
  void aBankThatDriesIsLandToAPlanButHasItsValueWhileWet() {
    FlowSource drying =
        (step, query, window, east, north) -> {
          Arrays.fill(east, 1);
          east[0] = step == 1 ? Float.NaN : 1;
        };
    ForecastSet set =
        ForecastSet.empty(GP)
            .with(
                "a",
                FormulaForecasts.withSource(
                    FormulaForecasts.steady(1, COARSE, 0, 1, 2), drying, false));
    assertThat(field(set).terrain(0, 0)).isEqualTo(Terrain.LAND);
    assertThat(set.valueAt(FlowQuery.SURFACE, new Position(0, 0), hour(2)))
        .contains(new Velocity(1, 0));
    assertThat(set.valueAt(FlowQuery.SURFACE, new Position(0, 0), hour(1))).isEmpty();
  }

  @Test
  void readsOnlyThePartThatIsSampledAndThatOnce() {
    AtomicLong read = new AtomicLong();
    Forecast global =
        FormulaForecasts.steady(
            1, new Grid(0, -80, 0.04, 0.04, 9000, 4000), FormulaForecasts.every(3, 40));
    FlowField field =
        field(
            LINEAR,
            FormulaForecasts.withSource(
                global,
                (step, query, window, east, north) -> read.addAndGet(window.size()),
                false));
    east(field, 10, 100, 4);
    long first = read.get();
    east(field, 10.1, 100.1, 5);
    assertThat(first).isBetween(1L, 2L * 257 * 257);
    assertThat(read).hasValue(first);
  }

  @Test
  void aTightBudgetBoundsMemoryAndChangesNoValue() {
    Forecast forecast =
        FormulaForecasts.of(
            new Grid(0, 0, 0.1, 0.1, 70, 40),
            (lat, lon, t) -> new Velocity(Math.sin(lon + t / 9000), lat),
            FormulaForecasts.every(1, 8));
    FrameBudget tight = new FrameBudget(300_000);
    FlowField starved = field(ForecastSet.empty(GP, tight, Long.MAX_VALUE).with("a", forecast));
    FlowField roomy = field(GP, forecast);
    double[][] places =
        new Random(3)
            .doubles(60)
            .mapToObj(r -> new double[] {4 * (r * 97 % 1), 7 * r, 12 * (r * 13 % 1)})
            .toArray(double[][]::new);

    double[] got =
        Arrays.stream(places)
            .parallel()
            .mapToDouble(p -> east(starved, p[0], p[1], p[2]))
            .toArray();

    assertThat(got)
        .isEqualTo(Arrays.stream(places).mapToDouble(p -> east(roomy, p[0], p[1], p[2])).toArray());
    assertThat(tight.spentBytes()).isBetween(1L, 300_000L);
  }
}
