package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.east;
import static dev.tideway.learn.MisforecastSea.hour;
import static dev.tideway.learn.MisforecastSea.measured;
import static dev.tideway.learn.MisforecastSea.noise;
import static dev.tideway.learn.MisforecastSea.only;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastLagTest {
  private static final Waypoint NOW = new Waypoint(east(24), hour(24));
  private static final FlowField FORECAST =
      new AnalyticField(
          GeoBox.WORLD, 2500, (lat, lon, timeS) -> told((timeS - Times.seconds(hour(0))) / 3600));

  /** A tide, and weather that turns in two days. */
  private static Velocity told(double hours) {
    return Velocity.onHeading(360 * hours / 47, 0.25)
        .plus(new Velocity(0.15 * Math.sin(2 * Math.PI * hours / 12.42), 0));
  }

  private static Learning aDayIn(DoubleFunction<Velocity> truth, long seed) {
    Random dice = new Random(seed);
    Learning learning = Learning.EMPTY;
    for (int h = 2; h <= 24; h += 2) {
      Velocity met = truth.apply(h - 0.5).plus(noise(dice, 0.02));
      learning = learning.with(measured(east(h), h, met), only(FORECAST));
    }
    return learning;
  }

  @ParameterizedTest
  @CsvSource({"12, false", "-5, false", "12, true", "2, true"})
  void aMistimedForecastIsPutRightForTheDaysAhead(double lateH, boolean expectsError) {
    Mission mission =
        MISSION.toBuilder().forecastError(expectsError ? ForecastError.USUAL : null).build();

    FlowField flow =
        aDayIn(h -> told(h + lateH), 1).correction(mission, NOW, only(FORECAST)).applyTo(FORECAST);

    assertThat(IntStream.range(25, 72))
        .allSatisfy(
            h -> {
              Velocity planned = flow.velocity(east(h), hour(h)).orElseThrow();
              assertThat(planned.minus(told(h + lateH)).speedMps()).isLessThan(0.05);
            });
  }

  @Test
  void noLagIsSeenInNoiseInABiasOrInAFlowThatIsMerelyWeaker() {
    List<DoubleFunction<Velocity>> truths =
        List.of(
            ForecastLagTest::told,
            h -> told(h).plus(new Velocity(0.2, -0.1)),
            h -> PooledMeasurement.mix(Velocity.ZERO, told(h), 0.5));
    for (int seed = 0; seed < 12; seed++) {
      Learning learning = aDayIn(truths.get(seed % truths.size()), seed);

      assertThat(learning.correction(MISSION, NOW, only(FORECAST)))
          .isSameAs(learning.correction(FlowQuery.SURFACE, only(FORECAST)));
    }
  }
}
