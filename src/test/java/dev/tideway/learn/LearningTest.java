package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.STILL;
import static dev.tideway.learn.MisforecastSea.STILL_FORECAST;
import static dev.tideway.learn.MisforecastSea.T0;
import static dev.tideway.learn.MisforecastSea.correction;
import static dev.tideway.learn.MisforecastSea.east;
import static dev.tideway.learn.MisforecastSea.hour;
import static dev.tideway.learn.MisforecastSea.measured;
import static dev.tideway.learn.MisforecastSea.noise;
import static dev.tideway.learn.MisforecastSea.only;
import static dev.tideway.learn.MisforecastSea.sigmaMps;
import static dev.tideway.learn.MisforecastSea.uniform;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LearningTest {
  private static final Velocity BIAS = new Velocity(-0.12, 0.05);

  /** A day's sailing eastwards at 1 km an hour, through a flow that the forecast has as still. */
  private static Learning afterADay(Position from, Velocity flow, long seed) {
    Random random = new Random(seed);
    Learning learning = Learning.EMPTY;
    for (int h = 1; h <= 24; h++) {
      Velocity seen = flow.plus(noise(random, 0.02));
      learning = learning.with(measured(from.moved(1000 * h, 0), h, seen), STILL_FORECAST);
    }
    return learning;
  }

  private static double missMps(Learning learning, Position place, double hours, Velocity truth) {
    return correction(learning).at(place, hour(hours)).minus(truth).speedMps();
  }

  @Test
  void withNoMeasurementsTheForecastIsLeftAsItIs() {
    assertThat(correction(Learning.EMPTY).applyTo(STILL)).isSameAs(STILL);
  }

  @Test
  void aBiasIsExpectedAheadAndTomorrowButNotAnOceanAway() {
    Learning learning = afterADay(HOME, BIAS, 1);

    assertThat(missMps(learning, east(24), 24, BIAS)).isLessThan(0.02);
    assertThat(missMps(learning, east(50), 48, BIAS)).isLessThan(BIAS.speedMps() / 3);
    assertThat(missMps(learning, east(2000), 24, Velocity.ZERO)).isZero();
    assertThat(sigmaMps(learning, east(2000), 24)).isZero();
  }

  @Test
  void whatIsUnknownGrowsWithDistanceAndTime() {
    Learning learning = afterADay(HOME, BIAS, 1);

    double here = sigmaMps(learning, east(24), 24);
    assertThat(here).isBetween(0.002, 0.02);
    assertThat(sigmaMps(learning, east(100), 24)).isGreaterThan(2 * here);
    assertThat(sigmaMps(learning, east(24), 240)).isGreaterThan(2 * here);
  }

  @Test
  void noiseAroundARightForecastIsNotLearned() {
    for (int seed = 0; seed < 5; seed++) {
      Learning learning = afterADay(HOME, Velocity.ZERO, seed);

      assertThat(missMps(learning, east(30), 30, Velocity.ZERO)).isLessThan(0.008);
      assertThat(sigmaMps(learning, east(30), 30)).isLessThan(0.012);
    }
  }

  @Test
  void aMissedEddyIsMendedWhereItIsAndNowhereElse() {
    Velocity eddy = new Velocity(0, 0.2);
    Learning learning = Learning.EMPTY;
    for (int h = 1; h <= 12; h++) {
      for (int km = -60; km <= 60; km += 30) {
        learning =
            learning.with(measured(east(km), h, km == 0 ? eddy : Velocity.ZERO), STILL_FORECAST);
      }
    }

    assertThat(missMps(learning, HOME, 12, eddy)).isLessThan(0.03);
    assertThat(missMps(learning, east(45), 12, Velocity.ZERO)).isLessThan(0.02);
    assertThat(missMps(learning, HOME, 300, Velocity.ZERO)).isLessThan(0.04);
  }

  @Test
  void aMissedTideOrInertialCircleIsForetoldAndNotTakenForABias() {
    double inertialH = 11.967 / Math.sin(Math.toRadians(45));
    Map<Position, DoubleFunction<Velocity>> errors =
        Map.of(
            HOME,
            h -> new Velocity(0.3 * Math.cos(2 * Math.PI * h / 12.42), 0),
            new Position(45, 0),
            h -> Velocity.onHeading(360 * h / inertialH, 0.3),
            new Position(-45, 0),
            h -> Velocity.onHeading(-360 * h / inertialH, 0.3));
    errors.forEach(
        (place, error) -> {
          Learning learning = Learning.EMPTY;
          for (int h = 1; h <= 30; h++) {
            learning = learning.with(measured(place, h, error.apply(h - 0.5)), STILL_FORECAST);
          }

          for (int h = 31; h <= 42; h++) {
            assertThat(missMps(learning, place, h, error.apply(h))).isLessThan(0.08);
          }
        });
  }

  @Test
  void itLearnsAcrossTheDateLineAndNearThePole() {
    for (Position from : List.of(new Position(-30, 179.9), new Position(86, 179))) {
      assertThat(missMps(afterADay(from, BIAS, 2), from.moved(30_000, 0), 24, BIAS))
          .isLessThan(0.02);
    }
  }

  @Test
  void farRegionsAndOtherFlowsKeepTheirOwnErrors() {
    Velocity other = new Velocity(0.1, 0.1);
    Learning learning = afterADay(HOME, BIAS, 3);
    for (int h = 1; h <= 12; h++) {
      learning = learning.with(measured(east(900), h, other), STILL_FORECAST);
    }

    assertThat(missMps(learning, east(20), 24, BIAS)).isLessThan(0.02);
    assertThat(missMps(learning, east(900), 12, other)).isLessThan(0.02);
    assertThat(learning.correction(new FlowQuery(Medium.AIR, 0, false, 0), STILL_FORECAST))
        .isSameAs(Correction.NONE);
    assertThat(learning.correction(new FlowQuery(null, 200, true, 0), STILL_FORECAST))
        .isSameAs(Correction.NONE);
    assertThat(learning.correction(new FlowQuery(Medium.WATER, 0, false, 20), STILL_FORECAST))
        .isSameAs(correction(learning));
  }

  @Test
  void aMeasurementThatNoForecastCoversChangesNothing() {
    FlowField elsewhere =
        new AnalyticField(new GeoBox(50, 0, 51, 1), 2500, (lat, lon, timeS) -> Velocity.ZERO);
    Measurement measurement = measured(HOME, 1, BIAS);

    assertThat(Learning.EMPTY.with(measurement, only(elsewhere))).isSameAs(Learning.EMPTY);
    assertThat(Learning.EMPTY.with(measurement, query -> Optional.empty()))
        .isSameAs(Learning.EMPTY);
  }

  @Test
  void aForecastThatMendsTheBiasIsNotCorrectedTwice() {
    Learning learning = afterADay(HOME, BIAS, 4);
    FlowField mended = uniform(BIAS.eastMps(), BIAS.northMps());
    FlowField mendedFromNow =
        new AnalyticField(
            GeoBox.WORLD,
            2500,
            (lat, lon, timeS) -> timeS < Times.seconds(hour(24)) ? Velocity.ZERO : BIAS);

    Learning covering = learning.rebased(STILL_FORECAST, only(mended), T0);
    Learning following = learning.rebased(STILL_FORECAST, only(mendedFromNow), hour(24));

    assertThat(missMps(covering, east(30), 30, Velocity.ZERO)).isLessThan(0.01);
    assertThat(missMps(following, east(30), 30, Velocity.ZERO)).isLessThan(0.01);
  }

  @Test
  void aForecastThatSharesTheBiasKeepsTheCorrection() {
    Learning learning = afterADay(HOME, BIAS, 4);

    Learning rebased = learning.rebased(STILL_FORECAST, only(uniform(0, 0)), hour(24));

    assertThat(correction(rebased)).isSameAs(correction(learning));
  }

  @Test
  void aWorseForecastIsCorrectedToTheSameFlow() {
    FlowField worse = uniform(0.1, 0);

    Learning rebased = afterADay(HOME, BIAS, 4).rebased(STILL_FORECAST, only(worse), T0);

    Velocity flow = correction(rebased).applyTo(worse).velocity(east(24), hour(24)).orElseThrow();
    assertThat(flow.eastMps()).isCloseTo(BIAS.eastMps(), within(0.02));
  }

  @Test
  void aChangeMattersOnlyToRoutesThatItReaches() {
    Learning learning = afterADay(HOME, BIAS, 5);
    Correction first = correction(learning);
    Correction second = correction(learning.with(measured(east(25), 26, BIAS), STILL_FORECAST));
    List<Waypoint> near = route(24, 60);

    assertThat(first.differsAlong(Correction.NONE, near, MISSION)).isTrue();
    assertThat(first.differsAlong(Correction.NONE, route(2000, 2040), MISSION)).isFalse();
    assertThat(second).isNotSameAs(first);
    assertThat(second.differsAlong(first, near, MISSION)).isFalse();
  }

  private static List<Waypoint> route(double fromKm, double toKm) {
    return List.of(new Waypoint(east(fromKm), hour(26)), new Waypoint(east(toKm), hour(50)));
  }

  @Test
  void aLargeFleetNeedsFewFitsAndLittleMemory() {
    Random random = new Random(6);
    Learning learning = Learning.EMPTY;
    int fits = 0;
    for (int k = 0; k < 1500; k++) {
      Position place = HOME.moved(random.nextDouble(150_000), random.nextDouble(150_000));
      Correction before = correction(learning);
      Velocity seen = BIAS.plus(noise(random, 0.02));
      learning = learning.with(measured(place, 1 + k / 500.0, seen), STILL_FORECAST);
      fits += correction(learning).equals(before) ? 0 : 1;
    }

    assertThat(fits).isLessThan(100);
    assertThat(learning.toBytes().length).isLessThan(13_000);
    assertThat(missMps(learning, HOME.moved(75_000, 75_000), 4, BIAS)).isLessThan(0.01);
  }

  @Property(tries = 25, seed = "8")
  void anyMeasurementsAnywhereGiveAFiniteCorrection(@ForAll long seed) {
    Random random = new Random(seed);
    Position centre = new Position(90 * (random.nextInt(3) - 1), 180 * random.nextInt(2));
    double spreadDeg = Math.pow(10, random.nextDouble(-6, 2));
    Learning learning = Learning.EMPTY;
    for (int k = 0; k < 12; k++) {
      double lat = Math.max(-90, Math.min(90, centre.lat() + spreadDeg * random.nextGaussian()));
      Position place = new Position(lat, centre.lon() + spreadDeg * random.nextGaussian());
      double hours = Math.pow(10, random.nextDouble(-1, 3));
      Measurement measurement =
          new Measurement(
              FlowQuery.SURFACE,
              new Waypoint(place, hour(hours - 0.05)),
              new Waypoint(place, hour(hours)),
              noise(random, random.nextInt(3) * Math.pow(10, random.nextDouble(-6, 1))),
              Math.pow(10, random.nextDouble(-3.9, 1)));
      learning = learning.with(measurement, STILL_FORECAST);

      assertThat(missMps(learning, place, hours, Velocity.ZERO)).isLessThan(200);
      assertThat(sigmaMps(learning, place, hours)).isBetween(0.0, 200.0);
      assertThat(correction(learning).applyTo(STILL).errorCorrelationS()).isPositive();
    }
  }

  @Test
  void theSameForecastGetsTheSameCorrectedField() {
    Correction correction = correction(afterADay(HOME, BIAS, 7));

    assertThat(correction.applyTo(STILL)).isSameAs(correction.applyTo(STILL)).isNotSameAs(STILL);
  }
}
