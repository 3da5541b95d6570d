package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.east;
import static dev.tideway.learn.MisforecastSea.hour;
import static dev.tideway.learn.MisforecastSea.measured;
import static dev.tideway.learn.MisforecastSea.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.ErrorModel;
import dev.tideway.plan.outlook.Skill;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SourceSkillTest {
  private static final Mission WARY =
      MISSION.toBuilder().forecastError(ForecastError.USUAL).build();
  private static final FlowField MODEL =
      ForecastSet.empty(Interpolation.LINEAR)
          .with("model", run(0, 1))
          .field(FlowQuery.SURFACE)
          .orElseThrow();

  /** A month of a flow that turns once in 100 hours, from some hour on. */
  private static Forecast run(int fromHour, double scale) {
    return Forecast.sampled(
        "run" + fromHour,
        Medium.WATER,
        new Grid(19, 9, 0.05, 0.05, 400, 40),
        IntStream.range(0, 120).mapToObj(k -> hour(fromHour + 6 * k)).toList(),
        new AnalyticField(
            GeoBox.WORLD, 5000, (lat, lon, t) -> Velocity.onHeading(t / 1000, 0.3 * scale)));
  }

  private static Velocity forecastAt(double hours) {
    return MODEL.velocity(HOME, hour(hours)).orElseThrow();
  }

  /** A glider that sails east, and measures for an hour in every three. */
  private static Learning sailed(int hours, UnaryOperator<Velocity> truthOfForecast) {
    Learning learning = Learning.EMPTY;
    for (int h = 3; h <= hours; h += 3) {
      Velocity met = truthOfForecast.apply(forecastAt(h - 0.5));
      learning = learning.with(measured(east(h / 2.0), h, met), only(MODEL));
    }
    return learning;
  }

  private static FlowField plannedIn(Learning learning, Position place, double hours) {
    return learning.correction(WARY, new Waypoint(place, hour(hours)), only(MODEL)).applyTo(MODEL);
  }

  /** The slow error two days ahead. */
  private static double sigmaMps(Learning learning, Position place, double hours) {
    double nowS = Times.seconds(hour(hours));
    return ErrorModel.of(plannedIn(learning, place, hours), ForecastError.USUAL, place)
        .at(place, nowS + 2 * 86_400, nowS)
        .slowMps();
  }

  private static Velocity halved(Velocity flow) {
    return new Velocity(flow.eastMps() / 2, flow.northMps() / 2);
  }

  @Test
  void untilSomethingIsLearnedTheForecastIsPlannedInAsItIs() {
    assertThat(plannedIn(Learning.EMPTY, HOME, 0)).isSameAs(MODEL);
  }

  @Test
  void aForecastThatProvesRightIsTrustedMoreNearbyAndInTimeEverywhere() {
    Learning aDay = sailed(24, flow -> flow);
    Learning weeks = sailed(480, flow -> flow);
    Position far = east(1800);

    assertThat(sigmaMps(aDay, east(12), 24)).isLessThan(0.5 * sigmaMps(Learning.EMPTY, far, 24));
    assertThat(sigmaMps(aDay, far, 24)).isGreaterThan(0.9 * sigmaMps(Learning.EMPTY, far, 24));
    assertThat(sigmaMps(weeks, far, 24)).isLessThan(0.8 * sigmaMps(Learning.EMPTY, far, 24));
    assertThat(weeks.sources().get(0).skill().realShare()).isGreaterThan(0.9);
  }

  @Test
  void aPatternThatIsHalfRealIsHalvedAheadOfTheVehicleToo() {
    Learning learning = sailed(120, SourceSkillTest::halved);

    Velocity ahead =
        plannedIn(learning, east(60), 120).velocity(east(150), hour(170)).orElseThrow();

    assertThat(ahead.minus(halved(forecastAt(170))).speedMps()).isLessThan(0.02);
    Skill skill = learning.sources().get(0).skill();
    assertThat(skill.realShare()).isBetween(0.5, 0.76);
    assertThat(skill.ratio()).isGreaterThan(0.75);
  }

  @Test
  void manyVehiclesInOneHourAreNoMoreEvidenceThanOne() {
    Learning learning = Learning.EMPTY;
    for (int k = 0; k < 30; k++) {
      learning = learning.with(measured(HOME, 1, forecastAt(0.5)), only(MODEL));
    }
    assertThat(learning.sources().get(0).measuredS()).isCloseTo(3600, within(1.0));
  }

  @Test
  void runsThatReviseEachOtherShowHowFastTheErrorGrows() {
    Learning learning = Learning.EMPTY;
    for (int day = 1; day <= 20; day++) {
      learning = learning.revised("model", run(24 * day - 24, 1.6), run(24 * day, 1));
    }
    assertThat(learning.sources().get(0).skill().dailyRevision())
        .isCloseTo(0.6, withinPercentage(10));
    assertThat(Learning.EMPTY.revised("model", run(0, 1), run(0, 2)).sources()).isEmpty();
  }

  @Test
  void theRecordOutlastsARestart() {
    Learning learning = sailed(48, SourceSkillTest::halved).revised("model", run(0, 2), run(24, 1));

    Learning restored = Learning.fromBytes(learning.toBytes());

    assertThat(restored.sources()).hasSize(1).isEqualTo(learning.sources());
    assertThat(sigmaMps(restored, east(24), 48)).isEqualTo(sigmaMps(learning, east(24), 48));
  }

  @Test
  void whatVersionOneStoredOpensWithNoRecordOfSources() {
    Learning learning =
        Learning.EMPTY.with(measured(HOME, 1, new Velocity(0.2, 0)), MisforecastSea.STILL_FORECAST);
    byte[] now = learning.toBytes();
    // Version 1 ended before the count of sources.
    byte[] old = Arrays.copyOf(now, now.length - 2);
    old[0] = 1;

    assertThat(Learning.fromBytes(old).toBytes()).isEqualTo(now);
  }
}
