package dev.tideway.flow;

import static dev.tideway.flow.FlowQuery.SURFACE;
import static dev.tideway.flow.FormulaForecasts.COARSE;
import static dev.tideway.flow.FormulaForecasts.FINE;
import static dev.tideway.flow.FormulaForecasts.HOUR;
import static dev.tideway.flow.FormulaForecasts.TILE;
import static dev.tideway.flow.FormulaForecasts.east;
import static dev.tideway.flow.FormulaForecasts.every;
import static dev.tideway.flow.FormulaForecasts.field;
import static dev.tideway.flow.FormulaForecasts.hour;
import static dev.tideway.flow.FormulaForecasts.steady;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.frames.FrameBudget;
import dev.tideway.flow.merge.LayerStack;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastSetTest {
  private static final ForecastSet EMPTY = ForecastSet.empty(Interpolation.LINEAR);
  private static final ForecastSet BASE = EMPTY.with("a", steady(1, COARSE, every(2, 6)));

  private static double[] eastAt(ForecastSet set, double lat, double lon, double... hours) {
    return Arrays.stream(hours).map(h -> east(field(set), lat, lon, h)).toArray();
  }

  private static List<String> ids(ForecastSet set) {
    return set.held().stream().map(held -> held.forecast().id()).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "b"})
  void aTileReplacesOnlyItsOwnAreaAndTimes(String source) {
    ForecastSet set = BASE.with(source, steady(3, TILE, 4, 6));
    assertThat(eastAt(set, 5, 5, 0, 2, 3, 4, 5, 6, 7, 8, 50))
        .containsExactly(1, 1, 2, 3, 3, 3, 2, 1, 1);
    assertThat(eastAt(set, 5, 7, 5)).containsExactly(1);
    assertThat(set.newestId(SURFACE, new GeoBox(4, 4, 5, 5))).contains("3");
    assertThat(set.newestId(SURFACE, new GeoBox(0, 0, 1, 1))).contains("1");
    assertThat(set.newestId(SURFACE, new GeoBox(4, 4, 5, 5), hour(8), hour(10))).contains("1");
    assertThat(set.newestId(SURFACE, new GeoBox(40, 40, 50, 50))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "b"})
  void singleStepsReplaceAStepOrExtendTheForecast(String source) {
    ForecastSet set = BASE.with(source, steady(3, COARSE, 4)).with("c", steady(5, COARSE, 14));
    assertThat(eastAt(set, 5, 5, 2, 3, 4, 5, 6, 10, 12, 14, 99))
        .containsExactly(1, 2, 3, 2, 1, 1, 3, 5, 5);
    assertThat(field(set).endS(5, 5)).isEqualTo(14 * HOUR);
    assertThat(set.newestId(SURFACE, new GeoBox(4, 4, 5, 5), hour(20), hour(30))).contains("5");
  }

  @Test
  void aShortUpdateDoesNotLeakIntoALongStep() {
    ForecastSet set =
        EMPTY.with("a", steady(1, COARSE, 0, 240)).with("a", steady(3, COARSE, 24, 25));
    assertThat(eastAt(set, 5, 5, 22, 24.5, 27, 100)).containsExactly(1, 3, 1, 1);
  }

  @Test
  void stepsSentOneByOneGiveTheFieldOfOneFile() {
    AnalyticField.Formula wave = (lat, lon, t) -> new Velocity(Math.sin(t / 7000 + lon), 0);
    ForecastSet set = ForecastSet.empty(Interpolation.GP);
    for (double hours : every(1, 12)) {
      set = set.with("a", FormulaForecasts.of(COARSE, wave, hours));
    }
    FlowField whole = field(Interpolation.GP, FormulaForecasts.of(COARSE, wave, every(1, 12)));
    assertThat(eastAt(set, 5, 5, 3.3, 14))
        .containsExactly(east(whole, 5, 5, 3.3), east(whole, 5, 5, 14));
  }

  @Test
  void aFinerSourceStaysOnTopWithItsIslandsUntilItEnds() {
    Forecast local =
        FormulaForecasts.of(
            "local", FINE, (lat, lon, t) -> new Velocity(7, 0), (lat, lon) -> lon > 5.75, 0, 2, 4);
    ForecastSet set = EMPTY.with("local", local).with("global", steady(1, COARSE, every(2, 6)));
    assertThat(eastAt(set, 5, 5, 3, 5, 6)).containsExactly(7, 4, 1);
    assertThat(field(set).terrain(5, 5.9)).isEqualTo(Terrain.LAND);
    assertThat(field(set).terrain(5, 6.1)).isEqualTo(Terrain.OPEN);
    assertThat(field(set).resolutionM(5, 5)).isLessThan(field(set).resolutionM(1, 1) / 9);
    assertThat(set.newestId(SURFACE, new GeoBox(4.5, 4.5, 5, 5), hour(0), hour(4)))
        .contains("local");
  }

  @Test
  void aSourcesOwnUpdateReplacesItsFinerForecast() {
    ForecastSet set = EMPTY.with("a", steady(7, FINE, 0, 2)).with("a", steady(1, COARSE, 0, 2));
    assertThat(ids(set)).containsExactly("1");
  }

  @Test
  void theNewestForecastDrawsTheCoast() {
    Forecast withLand =
        FormulaForecasts.of(
            "", COARSE, (lat, lon, t) -> Velocity.ZERO, (lat, lon) -> lon > 5, 2, 4);
    assertThat(field(BASE.with("a", withLand)).terrain(5, 8)).isEqualTo(Terrain.LAND);
    assertThat(field(EMPTY.with("a", withLand).with("a", steady(1, COARSE, 4, 6))).terrain(5, 8))
        .isEqualTo(Terrain.OPEN);
  }

  /** Sees 7 m/s west of 5°E, but at its second step nothing south of 5°N. */
  private static Forecast radar() {
    FlowSource view =
        (step, query, window, east, north) -> {
          for (int k = 0; k < east.length; k++) {
            east[k] = k % 21 > 10 || (step == 1 && k / 21 < 10) ? Float.NaN : 7;
          }
        };
    return FormulaForecasts.withSource(steady(7, FINE, 0, 2, 4), view, true);
  }

  @Test
  void aRadarsGapsAreFilledByAnotherSource() {
    ForecastSet set = BASE.with("radar", radar());
    assertThat(field(set).terrain(4.5, 5.5)).isEqualTo(Terrain.OPEN);
    assertThat(eastAt(set, 4.5, 5.5, 0)).containsExactly(1);
    assertThat(eastAt(set, 4.5, 4.5, 0, 2, 4)).containsExactly(7, 1, 7);
    assertThat(east(field(set), 4.5, 5.04, 0))
        .as("at the edge of its view")
        .isCloseTo(7, within(1e-4));
  }

  @Test
  void aRadarAloneBridgesItsGapsInTime() {
    ForecastSet set = EMPTY.with("radar", radar());
    assertThat(field(set).terrain(4.5, 4.5)).isEqualTo(Terrain.OPEN);
    assertThat(field(set).terrain(4.5, 5.5)).isEqualTo(Terrain.LAND);
    assertThat(eastAt(set, 4.5, 4.5, 2)).containsExactly(7);
    assertThat(set.valueAt(SURFACE, new Position(4.5, 4.5), hour(2))).isEmpty();
  }

  @Test
  void windLeavesTheCurrentsFieldTheSameInstance() {
    FlowField still = new AnalyticField(GeoBox.WORLD, 1, (lat, lon, t) -> new Velocity(9, 0));
    Forecast wind = Forecast.sampled("wind", Medium.AIR, COARSE, List.of(hour(0)), still);
    ForecastSet currents = BASE.with("b", steady(3, TILE, 4));
    ForecastSet both = currents.with("a", wind);
    FlowQuery air = new FlowQuery(Medium.AIR, 0, false, 0);
    assertThat(field(both)).isSameAs(field(currents));
    assertThat(east(both.field(air).orElseThrow(), 5, 5, 0)).isEqualTo(9);
    assertThat(currents.field(air)).isEmpty();
    assertThat(eastAt(EMPTY.with("a", wind), 5, 5, 0)).containsExactly(9);
  }

  @Test
  void saysWhatAQueryAsksForInVain() {
    FlowQuery glider = new FlowQuery(null, 200, true, 30);
    assertThat(BASE.shortfalls(SURFACE)).isEmpty();
    assertThat(BASE.shortfalls(glider)).hasSize(2);
    assertThat(BASE.field(glider)).containsSame(field(BASE));
  }

  @Test
  void expiryKeepsWhatGivesTheFlowFromTheCutoffOn() {
    ForecastSet set = EMPTY;
    for (int run = 0; run < 5; run++) {
      set = set.with("a", steady(run, COARSE, 4 * run, 4 * run + 2, 4 * run + 4, 4 * run + 6));
    }
    set = set.with("tile", steady(9, TILE, 0, 1));
    ForecastSet later = set.expiredBefore(hour(11));
    assertThat(ids(later)).containsExactly("2", "3", "4");
    assertThat(eastAt(later, 5, 5, 11, 15)).isEqualTo(eastAt(set, 5, 5, 11, 15));
    assertThat(later.expiredBefore(hour(11))).isSameAs(later);
    assertThat(ids(set.expiredBefore(hour(1e5)))).containsExactly("4");
  }

  @Test
  void neitherTilesNorBytesPileUpWithoutEnd() {
    ForecastSet tiles = EMPTY;
    ForecastSet heavy = ForecastSet.empty(Interpolation.LINEAR, FrameBudget.SHARED, 350);
    for (int k = 0; k < 100; k++) {
      tiles = tiles.with("a", steady(k, new Grid(k, 0, 1, 1, 2, 2), 0));
      heavy = heavy.with("a", new Forecast("" + k, steady(k, COARSE, k).flows(), 100));
    }
    assertThat(ids(tiles)).hasSize(LayerStack.MAX_LAYERS).endsWith("99");
    assertThat(ids(heavy)).containsExactly("97", "98", "99");
  }

  @Test
  void aListOfFilesKeepsEveryTile() {
    ForecastSet tiles = ForecastSet.unbounded(Interpolation.LINEAR);
    for (int k = 1; k <= 100; k++) {
      tiles = tiles.with("a", steady(k, new Grid(k, 0, 1, 1, 2, 2), 0));
    }
    assertThat(ids(tiles)).hasSize(100);
    assertThat(east(field(tiles), 0.5, 1.25, 0)).isEqualTo(1);
  }

  /** The plain rule, on one cell size: at a step, the last forecast with data there and then. */
  @Property(tries = 300, seed = "4")
  void anySequenceOfUpdatesObeysTheRuleAndCanBeRebuiltFromWhatIsHeld(@ForAll long seed) {
    Random random = new Random(seed);
    List<Forecast> sent = new ArrayList<>();
    ForecastSet set = EMPTY;
    for (int k = 1; k <= 10; k++) {
      Grid grid = random.nextBoolean() ? COARSE : new Grid(random.nextInt(5), 0, 1, 1, 7, 11);
      int first = random.nextInt(8);
      sent.add(
          steady(
              k,
              grid,
              IntStream.rangeClosed(first, first + random.nextInt(4)).asDoubleStream().toArray()));
      set = set.with(random.nextBoolean() ? "a" : "b", sent.get(k - 1));
    }
    ForecastSet rebuilt = EMPTY;
    for (ForecastSet.Held held : set.held()) {
      rebuilt = rebuilt.with(held.source(), held.forecast());
    }
    float[] east = new float[11];
    for (int hours = 0; hours < 11; hours++) {
      field(set).at(hours * HOUR).sampleRow(5, 0, 1, 11, east, new float[11], 0);
      for (int lon = 0; lon < 11; lon++) {
        int expected = 0;
        for (Forecast forecast : sent) {
          if (forecast.bounds().contains(5, lon) && forecast.times().contains(hour(hours))) {
            expected = Integer.parseInt(forecast.id());
          }
        }
        if (expected > 0) {
          assertThat(
                  new double[] {
                    east[lon], east(field(set), 5, lon, hours), east(field(rebuilt), 5, lon, hours)
                  })
              .as("at %d°E, %d h", lon, hours)
              .containsOnly(expected);
        }
      }
    }
  }

  /** A member whose flow, and id, is its number plus ten. */
  private static Forecast member(int number, double... hours) {
    Forecast alone = steady(10 + number, COARSE, hours);
    return new Forecast(alone.id(), List.of(Ensemble.numbered(alone.flows().get(0), number)), 100);
  }

  private static double[] departures(ForecastSet set, double hours) {
    return field(set).provenance(5, 5).departures().stream()
        .mapToDouble(member -> east(member, 5, 5, hours))
        .toArray();
  }

  @Test
  void membersThatComeApartJoinTheirRunAndTheLowestIsTheFlow() {
    ForecastSet set = EMPTY;
    for (int number : new int[] {2, 0, 5, 2}) {
      set = set.with("a", member(number, 0, 6));
    }

    assertThat(eastAt(set, 5, 5, 3)).containsExactly(10);
    assertThat(departures(set, 3)).containsExactly(0, 2, 5);
    assertThat(ids(set)).containsExactly("10", "15", "12");
    assertThat(ids(set.with("b", member(1, 0, 6)))).as("another source's").containsExactly("11");
    assertThat(ids(set.with("a", member(1, 0, 6, 12)))).as("another run's").containsExactly("11");
  }

  @Test
  void membersMayComeAStepAtATime() {
    ForecastSet set = EMPTY;
    for (Forecast step : List.of(member(0, 0), member(0, 6), member(4, 6), member(2, 0))) {
      set = set.with("a", step);
    }

    assertThat(eastAt(set, 5, 5, 0, 6)).containsExactly(10, 10);
    assertThat(departures(set, 0)).containsExactly(0, 2, 0);
    assertThat(departures(set, 6)).containsExactly(0, 0, 4);
  }

  @Test
  void gatheredMembersDoNotOutgrowTheHeap() {
    ForecastSet set = ForecastSet.empty(Interpolation.LINEAR, FrameBudget.SHARED, 350);
    for (int number = 0; number < 9; number++) {
      set = set.with("a", member(number, 0, 6));
    }

    assertThat(ids(set)).containsExactly("16", "17", "18");
    assertThat(departures(set, 3)).containsExactly(0, 1, 2);
  }

  private static ForecastSet weighed(ForecastSet set) {
    return set.weighed((source, medium) -> source.equals("a") ? 3 : 1);
  }

  @Test
  void weighedSourcesAreAveragedWhereAndWhenBothHaveData() {
    ForecastSet set = weighed(weighed(BASE).with("b", steady(5, TILE, 4, 6, 20)));

    assertThat(eastAt(set, 5, 5, 2, 4, 10, 12, 50)).containsExactly(1, 2, 2, 5, 5);
    assertThat(eastAt(set, 1, 1, 5)).containsExactly(1);
    assertThat(field(set).provenance(5, 5).source()).isEqualTo("a");
    assertThat(weighed(set)).isSameAs(set);
  }

  @Test
  void aWeighedSourceIsReplacedOnlyByItself() {
    ForecastSet set = weighed(weighed(BASE).with("b", steady(5, COARSE, every(2, 6))));
    ForecastSet later = weighed(set.with("a", steady(9, COARSE, every(2, 7))));

    assertThat(ids(set)).containsExactly("1", "5");
    assertThat(ids(later)).containsExactly("5", "9");
    assertThat(eastAt(later, 5, 5, 3)).containsExactly(8);
  }

  @Test
  void aFarCoarserSourceIsNotWeighedIn() {
    ForecastSet set = weighed(weighed(BASE).with("b", steady(5, FINE, 0, 10)));

    assertThat(eastAt(set, 5, 5, 3)).containsExactly(5);
    assertThat(field(set).provenance(5, 5).source()).isEqualTo("b");
  }
}
