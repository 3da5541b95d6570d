package dev.tideway.flow;

import static dev.tideway.flow.FormulaForecasts.COARSE;
import static dev.tideway.flow.FormulaForecasts.HOUR;
import static dev.tideway.flow.FormulaForecasts.east;
import static dev.tideway.flow.FormulaForecasts.every;
import static dev.tideway.flow.FormulaForecasts.field;
import static dev.tideway.flow.Interpolation.GP;
import static dev.tideway.flow.Interpolation.LINEAR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.AnalyticField.Formula;
import dev.tideway.flow.frames.TimeKernel;
import dev.tideway.geo.Velocity;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GaussianProcessTest {
  private static double tide(double lon, double hours) {
    return 0.3 + 0.5 * Math.sin(2 * Math.PI * hours / 12.42 + lon);
  }

  private static Forecast tides(double... hours) {
    return FormulaForecasts.of(
        COARSE, (lat, lon, t) -> new Velocity(tide(lon, t / HOUR), 0), hours);
  }

  private static double worstError(FlowField field, double fromHours, double toHours) {
    return DoubleStream.iterate(fromHours, hours -> hours < toHours, hours -> hours + 0.37)
        .map(hours -> Math.abs(east(field, 5, 5, hours) - tide(5, hours)))
        .max()
        .orElseThrow();
  }

  @Test
  void equalsTheTextbookFormula() {
    double[] hours = {0, 1, 2, 4, 5};
    // Too few steps to fit a kernel to: the length scale is twice the median step.
    TimeKernel kernel = new TimeKernel(2 * HOUR, 5 * HOUR, 0, 0, 1);
    DMatrixRMaj correlations = new DMatrixRMaj(5, 5);
    DMatrixRMaj anomalies = new DMatrixRMaj(5, 1);
    double mean = Arrays.stream(hours).map(h -> tide(5, h)).average().orElseThrow();
    for (int i = 0; i < 5; i++) {
      anomalies.set(i, 0, tide(5, hours[i]) - mean);
      for (int j = 0; j < 5; j++) {
        correlations.set(
            i, j, (i == j ? 1e-4 : 0) + kernel.correlation((hours[i] - hours[j]) * HOUR));
      }
    }
    DMatrixRMaj weights = new DMatrixRMaj(5, 1);
    CommonOps_DDRM.solve(correlations, anomalies, weights);
    FlowField field = field(GP, tides(hours));
    for (double at : new double[] {0.25, 2.5, 3, 4.75}) {
      double expected =
          mean
              + IntStream.range(0, 5)
                  .mapToDouble(i -> weights.get(i) * kernel.correlation((at - hours[i]) * HOUR))
                  .sum();
      assertThat(east(field, 5, 5, at)).as("at %s h", at).isCloseTo(expected, within(3e-4));
    }
  }

  @Test
  void passesThroughEveryStep() {
    FlowField field = field(GP, tides(every(3, 20)));
    for (double hours : every(3, 20)) {
      assertThat(east(field, 5, 5, hours)).isCloseTo(tide(5, hours), within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {24, 500})
  void followsATideFarBetterThanStraightLines(int steps) {
    Forecast forecast = tides(every(3, steps));
    double end = 3 * (steps - 1);
    assertThat(worstError(field(LINEAR, forecast), 0, end)).isGreaterThan(0.12);
    assertThat(worstError(field(GP, forecast), 0, end)).isLessThan(0.03);
    assertThat(worstError(field(GP, forecast), end, end + 12)).isLessThan(0.15);
  }

  @Test
  void aTrendIsHeldAndNotCarriedOnAndItsErrorGrows() {
    FlowField field =
        field(
            GP,
            FormulaForecasts.of(
                COARSE, (lat, lon, t) -> new Velocity(lon * t / HOUR / 100, 0), every(1, 11)));
    // The drift's closed form: from the last step to the mean, by a factor of e in 72 hours.
    for (double after : new double[] {0.01, 3, 12, 72, 1000}) {
      double expected = 0.2 + 0.2 * Math.exp(-after / 72);
      assertThat(east(field, 5, 4, 10 + after)).isCloseTo(expected, within(0.001));
      assertThat(east(field, 5, 8, 10 + after)).isCloseTo(2 * expected, within(0.002));
    }
    double[] sigmas =
        DoubleStream.of(10, 11, 13, 18, 240)
            .map(h -> field.errorSigmaMps(5, 4, h * HOUR))
            .toArray();
    assertThat(sigmas).startsWith(0).isSorted().doesNotHaveDuplicates();
    assertThat(field.errorSigmaMps(5, 8, 240 * HOUR)).isCloseTo(2 * sigmas[4], within(1e-4));
    assertThat(field.errorCorrelationS()).isCloseTo(72 * HOUR, within(HOUR));
  }

  @Test
  void pastTheEndOfEddiesThatWanderItIsNoWorseThanHoldingAndItsBandHolds() {
    Random dice = new Random(4);
    double[][] walks = new double[11 * 11][72];
    for (double[] walk : walks) {
      double rate = 0;
      for (int hour = 1; hour < walk.length; hour++) {
        rate = 0.4 * rate + 0.01 * dice.nextGaussian();
        walk[hour] = 0.99 * walk[hour - 1] + rate;
      }
    }
    Formula wandering =
        (lat, lon, t) -> {
          double mps = walks[(int) Math.round(11 * lat + lon)][(int) Math.round(t / HOUR)];
          return new Velocity(mps, mps);
        };
    FlowField field = field(GP, FormulaForecasts.of(COARSE, wandering, every(1, 60)));

    double squares = 0;
    double holding = 0;
    int within = 0;
    for (int node = 0; node < walks.length; node++) {
      int lat = node / 11;
      double error = east(field, lat, node % 11, 71) - walks[node][71];
      squares += error * error;
      holding += Math.pow(walks[node][59] - walks[node][71], 2);
      within += Math.abs(error) < 1.28 * field.errorSigmaMps(lat, node % 11, 71 * HOUR) ? 1 : 0;
    }
    assertThat(squares).isLessThan(1.03 * holding);
    assertThat(100 * within / walks.length).isBetween(70, 92);
  }

  @Test
  void aSteadyFlowStaysAsItIs() {
    for (double[] hours : List.of(every(1, 1), every(1, 2), every(1, 30))) {
      FlowField field = field(GP, FormulaForecasts.steady(2, COARSE, hours));
      assertThat(DoubleStream.of(-5, 0.3, 40, 1e4).map(h -> east(field, 5, 5, h)))
          .containsOnly(2.0);
      assertThat(field.errorSigmaMps(5, 5, 1e6)).isZero();
    }
  }
}
