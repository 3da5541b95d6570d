package dev.tideway.format.forecast;

import dev.tideway.Internal;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a flow holds at the surface, found by reading it: all of it if that is within a budget, and
 * otherwise some steps and areas, evenly spread.
 */
public final class Survey {
  private static final int SAMPLE_SIDE = 512;
  private static final int MAX_WINDOW_NODES = 1 << 21;
  private static final int FEWEST_STEPS = 3;

  private final Mesh mesh;
  private final FlowSource source;
  private final int stepCount;
  private final BitSet stepsRead = new BitSet();
  private final BitSet stepsWithValues = new BitSet();
  private @Nullable Window withValues;
  private boolean complete;
  private long nodes;
  private long never;
  private long sometimes;
  private long still;
  private long values;
  private double sumMps;
  private double minMps = Double.POSITIVE_INFINITY;
  private double maxMps;

  private Survey(Mesh mesh, FlowSource source, int stepCount) {
    this.mesh = mesh;
    this.source = source;
    this.stepCount = stepCount;
  }

  /** Reads at most about {@code budget} values of each component. */
  public static Survey of(GriddedFlow flow, long budget) {
    return of(flow.mesh(), flow.times().size(), flow.source(), budget);
  }

  @Internal
  public static Survey of(Mesh mesh, int stepCount, FlowSource source, long budget) {
    Survey survey = new Survey(mesh, source, stepCount);
    long meshNodes = (long) mesh.nx() * mesh.ny();
    survey.complete = meshNodes * stepCount <= budget;
    int[] steps = spread(stepCount, Math.max(FEWEST_STEPS, budget / meshNodes));
    if (survey.complete) {
      windows(mesh, mesh.nx(), MAX_WINDOW_NODES / mesh.nx()).forEach(w -> survey.read(w, steps));
      return survey;
    }
    List<Window> squares = windows(mesh, SAMPLE_SIDE, SAMPLE_SIDE);
    long affordable = squares.size() * budget / steps.length / meshNodes;
    for (int square : spread(squares.size(), Math.max(FEWEST_STEPS, affordable))) {
      survey.read(squares.get(square), steps);
    }
    for (int square = 0; survey.isEmpty() && square < squares.size(); square++) {
      survey.read(squares.get(square), new int[] {stepCount / 2});
    }
    return survey;
  }

  /** Up to {@code most} of the numbers below {@code count}, the first and the last among them. */
  private static int[] spread(int count, long most) {
    int taken = (int) Math.min(count, most);
    return IntStream.range(0, taken)
        .map(k -> (int) ((long) k * (count - 1) / Math.max(1, taken - 1)))
        .toArray();
  }

  private static List<Window> windows(Mesh mesh, int width, int height) {
    List<Window> windows = new ArrayList<>();
    for (int y = 0; y < mesh.ny(); y += height) {
      for (int x = 0; x < mesh.nx(); x += width) {
        windows.add(
            new Window(x, y, Math.min(width, mesh.nx() - x), Math.min(height, mesh.ny() - y)));
      }
    }
    return windows;
  }

  private void read(Window window, int[] steps) {
    float[] east = new float[window.size()];
    float[] north = new float[window.size()];
    int[] present = new int[window.size()];
    boolean[] moves = new boolean[window.size()];
    for (int step : steps) {
      source.read(step, FlowQuery.SURFACE, window, east, north);
      long before = values;
      tally(east, north, present, moves);
      stepsRead.set(step);
      if (values > before) {
        stepsWithValues.set(step);
        withValues = window;
      }
    }
    // An unstructured mesh leaves a few places in its table of points unused.
    long unused =
        mesh instanceof TriangleMesh triangles
            ? Arrays.stream(triangles.pointsIn(window))
                .filter(point -> point == TriangleMesh.NO_POINT)
                .count()
            : 0;
    nodes += present.length - unused;
    never -= unused;
    for (int k = 0; k < present.length; k++) {
      never += present[k] == 0 ? 1 : 0;
      sometimes += present[k] > 0 && present[k] < steps.length ? 1 : 0;
      still += present[k] > 0 && !moves[k] ? 1 : 0;
    }
  }

  private void tally(float[] east, float[] north, int[] present, boolean[] moves) {
    for (int k = 0; k < east.length; k++) {
      double speed = Math.sqrt((double) east[k] * east[k] + (double) north[k] * north[k]);
      if (Double.isFinite(speed)) {
        present[k]++;
        moves[k] |= speed > 0;
        values++;
        sumMps += speed;
        minMps = speed < minMps ? speed : minMps;
        maxMps = speed > maxMps ? speed : maxMps;
      }
    }
  }

  @Internal
  public boolean isEmpty() {
    return values == 0;
  }

  /** The steps that are not empty. All are looked at once one of those sampled turns out to be. */
  @Internal
  public int[] stepsWithValues() {
    if (stepsRead.equals(stepsWithValues) || withValues == null) {
      return IntStream.range(0, stepCount).toArray();
    }
    read(withValues, IntStream.range(0, stepCount).filter(k -> !stepsRead.get(k)).toArray());
    return stepsWithValues.stream().toArray();
  }

  /** Whether every value was read. */
  public boolean isComplete() {
    return complete;
  }

  /** The share of the nodes that never have a value. */
  public double landShare() {
    return (double) never / nodes;
  }

  /** Of the nodes that ever have a value, the share that do not always. */
  public double intermittentShare() {
    return (double) sometimes / Math.max(1, nodes - never);
  }

  @Internal
  public double stillShare() {
    return (double) still / nodes;
  }

  public double minSpeedMps() {
    return minMps;
  }

  public double meanSpeedMps() {
    return sumMps / values;
  }

  public double maxSpeedMps() {
    return maxMps;
  }
}
