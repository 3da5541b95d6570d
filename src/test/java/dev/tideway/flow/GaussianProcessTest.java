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

import dev.tideway.flow.frames.TimeKernel;
import dev.tideway.geo.Velocity;
import java.util.Arrays;
import java.util.List;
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
    for (double at : new double[] {0.25, 2.5, 3, 4.75, 5.5, 7, 12}) {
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
  void relaxesToEachNodesMeanWithAGrowingError() {
    FlowField field =
        field(
            GP,
            FormulaForecasts.of(
                COARSE, (lat, lon, t) -> new Velocity(lon * t / HOUR / 100, 0), every(1, 11)));
    assertThat(east(field, 5, 4, 10.01)).isCloseTo(0.4, within(0.005));
    assertThat(east(field, 5, 4, 240)).isCloseTo(0.2, within(1e-5));
    assertThat(east(field, 5, 8, 240)).isCloseTo(0.4, within(1e-5));
    double[] sigmas =
        DoubleStream.of(10, 11, 13, 18, 240)
            .map(h -> field.errorSigmaMps(5, 4, h * HOUR))
            .toArray();
    assertThat(sigmas).startsWith(0).isSorted().doesNotHaveDuplicates();
    assertThat(field.errorSigmaMps(5, 8, 240 * HOUR)).isCloseTo(2 * sigmas[4], within(1e-4));
    assertThat(field.errorCorrelationS()).isBetween(HOUR, 24 * HOUR);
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
