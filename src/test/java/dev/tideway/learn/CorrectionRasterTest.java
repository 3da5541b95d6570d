package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.STILL_FORECAST;
import static dev.tideway.learn.MisforecastSea.correction;
import static dev.tideway.learn.MisforecastSea.hour;
import static dev.tideway.learn.MisforecastSea.measured;
import static dev.tideway.learn.MisforecastSea.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Places;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.CovarianceSearch.Candidate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** The fast forms against the textbook's. */
class CorrectionRasterTest {
  private static List<PooledMeasurement> randomPools(Random random) {
    return IntStream.range(0, 1 + random.nextInt(20))
        .mapToObj(
            k ->
                new PooledMeasurement(
                    HOME.moved(random.nextDouble(60_000), random.nextDouble(60_000)),
                    random.nextDouble(86_400),
                    3600,
                    new Velocity(0.05, 0).plus(noise(random, 0.08)),
                    1 / (0.03 * 0.03),
                    2500))
        .toList();
  }

  private static PooledMeasurement point(Position place, double timeS) {
    return new PooledMeasurement(place, timeS, 0, Velocity.ZERO, 1, 1);
  }

  /** The 2 by 2 covariance of east and north at one place and time with those at another. */
  private static DMatrixRMaj covariance(
      ErrorCovariance kernel, RegionProjection frame, PooledMeasurement a, PooledMeasurement b) {
    double squared =
        Math.pow(frame.x(a.place().lon()) - frame.x(b.place().lon()), 2)
            + Math.pow(frame.y(a.place().lat()) - frame.y(b.place().lat()), 2);
    double apartS = Math.abs(a.timeS() - b.timeS());
    ErrorPeriod rhythm = kernel.rhythm();
    double plain =
        kernel.biasVariance() * Math.exp(-squared / 200 - apartS / ErrorCovariance.BIAS_MEMORY_S)
            + kernel.localVariance() * Math.exp(-squared / 2 - apartS / kernel.localMemoryS());
    double swing =
        kernel.swingVariance()
            * Math.exp(-squared / 18 - apartS / ErrorCovariance.SWING_MEMORY_S)
            * rhythm.survives(a.spanS())
            * rhythm.survives(b.spanS());
    double angle = rhythm.radiansPerS() * (a.timeS() - b.timeS());
    double same = plain + swing * Math.cos(angle);
    double turned = swing * rhythm.spin() * Math.sin(angle);
    return new DMatrixRMaj(new double[][] {{same, turned}, {-turned, same}});
  }

  private static DMatrixRMaj covariance(
      ErrorCovariance kernel,
      RegionProjection frame,
      List<PooledMeasurement> a,
      List<PooledMeasurement> b) {
    DMatrixRMaj matrix = new DMatrixRMaj(2 * a.size(), 2 * b.size());
    for (int i = 0; i < a.size(); i++) {
      for (int j = 0; j < b.size(); j++) {
        CommonOps_DDRM.insert(covariance(kernel, frame, a.get(i), b.get(j)), matrix, 2 * i, 2 * j);
      }
    }
    return matrix;
  }

  private static DMatrixRMaj inverse(
      ErrorCovariance kernel, RegionProjection frame, List<PooledMeasurement> pools) {
    DMatrixRMaj matrix = covariance(kernel, frame, pools, pools);
    for (int k = 0; k < matrix.numRows; k++) {
      matrix.add(k, k, 1 / pools.get(k / 2).weight() + ErrorRegression.NUGGET * kernel.variance());
    }
    CommonOps_DDRM.invert(matrix);
    return matrix;
  }

  private static DMatrixRMaj errors(List<PooledMeasurement> pools) {
    return new DMatrixRMaj(
        pools.stream()
            .map(PooledMeasurement::error)
            .flatMapToDouble(error -> DoubleStream.of(error.eastMps(), error.northMps()))
            .toArray());
  }

  @Property(tries = 20, seed = "1")
  void complexRegressionMatchesAPlainRealInverse(@ForAll long seed) {
    List<PooledMeasurement> pools = randomPools(new Random(seed));
    RegionProjection frame = new RegionProjection(pools);
    ErrorCovariance kernel =
        new ErrorCovariance(0.01, 0.004, 40_000, 0.02, ErrorPeriod.inertial(40));
    DMatrixRMaj inverse = inverse(kernel, frame, pools);
    DMatrixRMaj weights = CommonOps_DDRM.mult(inverse, errors(pools), null);

    ErrorRegression.Solved solved = new ErrorRegression(pools, frame).solve(kernel);

    assertThat(solved.weights()).containsExactly(weights.data, within(1e-8));
    double fit = CommonOps_DDRM.dot(errors(pools), weights);
    assertThat(solved.logEvidence())
        .isCloseTo((Math.log(CommonOps_DDRM.det(inverse)) - fit) / 2, within(1e-6));
  }

  @Property(tries = 15, seed = "2")
  void theRasterHoldsTheMeanAndVarianceOfItsKernel(@ForAll long seed) {
    Random random = new Random(seed);
    List<PooledMeasurement> pools = randomPools(random);
    RegionProjection frame = new RegionProjection(pools);
    ErrorPeriod rhythm = random.nextBoolean() ? ErrorPeriod.inertial(-50) : ErrorPeriod.TIDAL;
    ErrorCovariance kernel = new ErrorCovariance(0.004, 0.002, 40_000, 0.004, rhythm);
    ErrorRegression regression = new ErrorRegression(pools, frame);
    Candidate only = new Candidate(regression.solve(kernel), 1);
    CorrectionRaster patch = new CorrectionRaster(new ErrorPosterior(regression, List.of(only)));
    Position place = HOME.moved(random.nextDouble(60_000), random.nextDouble(60_000));
    double timeS = frame.latestS() + random.nextDouble(40_000);

    DMatrixRMaj shared = covariance(kernel, frame, List.of(point(place, timeS)), pools);
    DMatrixRMaj gain = CommonOps_DDRM.mult(shared, inverse(kernel, frame, pools), null);
    DMatrixRMaj mean = CommonOps_DDRM.mult(gain, errors(pools), null);
    double explained = CommonOps_DDRM.multTransB(gain, shared, null).get(0, 0);

    float[] flow = new float[2];
    patch.addTo(place.lat(), place.lon(), patch.factors(timeS), flow);
    assertThat(new double[] {flow[0], flow[1]}).containsExactly(mean.data, within(0.008));
    assertThat(patch.variance(place.lat(), place.lon(), timeS) - kernel.unseenVariance())
        .isCloseTo(kernel.variance() - explained, within(0.08 * kernel.variance()));
  }

  @Property(tries = 30, seed = "3")
  void aRowEqualsItsPoints(@ForAll long seed) {
    Random random = new Random(seed);
    Position place = new Position(40, 179.8);
    Learning learning = Learning.EMPTY;
    for (int k = 0; k < 4; k++) {
      Position at = place.moved(random.nextDouble(40_000), random.nextDouble(40_000));
      learning = learning.with(measured(at, 1, noise(random, 0.2)), STILL_FORECAST);
    }
    FlowSlice slice =
        correction(learning).applyTo(MisforecastSea.uniform(0.1, 0)).at(Times.seconds(hour(2)));
    int count = 200;
    double dLon = Math.pow(10, random.nextDouble(-3, 0.4));
    double lon0 = 180 - random.nextDouble(count * dLon) + 360 * (random.nextInt(3) - 1);
    float[] east = new float[count + 3];
    float[] north = new float[count + 3];

    Places places = new Places(count);
    Arrays.fill(places.lat, 40.1);
    Arrays.setAll(places.lon, i -> lon0 + i * dLon);

    slice.sampleRow(40.1, lon0, dLon, count, east, north, 3);
    slice.sampleEach(places, count);

    float[] flow = new float[2];
    for (int i = 0; i < count; i++) {
      slice.sample(40.1, lon0 + i * dLon, flow);
      assertThat(east[3 + i]).isCloseTo(flow[0], within(1e-5f));
      assertThat(north[3 + i]).isCloseTo(flow[1], within(1e-5f));
      assertThat(new float[] {places.east[i], places.north[i]}).containsExactly(flow);
    }
  }

  @Test
  void oneTermAloneKeepsItsOwnMemory() {
    assertThat(new ErrorCovariance(0, 0.01, 20_000, 0, ErrorPeriod.TIDAL).correlationS(0, 0))
        .isCloseTo(20_000, within(300.0));
    assertThat(new ErrorCovariance(0.01, 0, 20_000, 0, ErrorPeriod.TIDAL).correlationS(0.01, 0))
        .isCloseTo(ErrorCovariance.BIAS_MEMORY_S, within(0.02 * ErrorCovariance.BIAS_MEMORY_S));
  }
}
