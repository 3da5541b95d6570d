package dev.tideway.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What one sample costs once its frames are decoded, over the same two degrees of each mesh. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class SamplingBenchmark {
  private static final int COUNT = 256;

  @Param({"small", "global", "curvilinear"})
  public String mesh = "";

  private final double[] lats = new Random(1).doubles(COUNT, 21, 23).toArray();
  private final double[] lons = new Random(2).doubles(COUNT, 1, 3).toArray();
  private final float[] east = new float[COUNT];
  private final float[] north = new float[COUNT];
  private FlowField field;
  private FlowSlice slice;

  @Setup
  public void makeField() {
    Mesh nodes =
        switch (mesh) {
          case "small" -> Mesh.rectilinear(axis(0, 100), axis(20, 100));
          case "global" -> Mesh.rectilinear(axis(-180, 9000), axis(-80, 4000));
          default -> turned();
        };
    FlowSource source = (step, query, window, u, v) -> Arrays.fill(u, step);
    GriddedFlow flow =
        new GriddedFlow(
            Medium.WATER,
            nodes,
            List.of(FormulaForecasts.hour(0), FormulaForecasts.hour(3)),
            source,
            false,
            Map.of(),
            List.of());
    field = FormulaForecasts.field(Interpolation.GP, new Forecast("", List.of(flow), 0));
    slice = field.at(4000);
  }

  private static double[] axis(double first, int count) {
    return IntStream.range(0, count).mapToDouble(k -> first + 0.04 * k).toArray();
  }

  private static Mesh turned() {
    float[] lons = new float[200 * 200];
    float[] lats = new float[lons.length];
    for (int k = 0; k < lons.length; k++) {
      int i = k % 200 - 100;
      int j = k / 200 - 100;
      lons[k] = 2 + 0.032f * i - 0.024f * j;
      lats[k] = 22 + 0.024f * i + 0.032f * j;
    }
    return Mesh.curvilinear(200, 200, lons, lats);
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public float[] row() {
    slice.sampleRow(22.01, 1, 2.0 / COUNT, COUNT, east, north, 0);
    return east;
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public float point() {
    float sum = 0;
    for (int k = 0; k < COUNT; k++) {
      slice.sample(lats[k], lons[k], east);
      sum += east[0] + east[1];
    }
    return sum;
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public int terrain() {
    int sum = 0;
    for (int k = 0; k < COUNT; k++) {
      sum += field.terrain(lats[k], lons[k]) == Terrain.OPEN ? 1 : 0;
    }
    return sum;
  }
}
