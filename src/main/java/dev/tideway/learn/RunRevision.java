package dev.tideway.learn;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Window;
import dev.tideway.geo.Times;
import dev.tideway.learn.SourceRecord.Sums;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * How much a run changes the one before it, where they overlap. Only a few steps of the middle of
 * the grid are read, so a global forecast costs no more than a small one.
 */
final class RunRevision {
  private static final int SIDE_NODES = 48;
  private static final int STEPS = 4;
  private static final double DAY_S = 86_400;

  /** A forecast that starts sooner after the last is a correction of it, not another run. */
  private static final double LEAST_APART_S = 3000;

  private RunRevision() {}

  /** Scaled to runs a day apart. Empty unless they are successive runs on one grid. */
  static Optional<Sums> between(GriddedFlow older, GriddedFlow newer) {
    double issuedS = Times.seconds(newer.times().get(0));
    double apartS = issuedS - Times.seconds(older.times().get(0));
    Instant end = older.times().get(older.times().size() - 1);
    int shared = (int) newer.times().stream().filter(time -> !time.isAfter(end)).count();
    if (apartS < LEAST_APART_S
        || shared == 0
        || newer.hasGaps()
        || older.medium() != newer.medium()
        || !control(older).equals(control(newer))
        || !older.mesh().equals(newer.mesh())) {
      return Optional.empty();
    }
    int nx = Math.min(SIDE_NODES, newer.mesh().nx());
    int ny = Math.min(SIDE_NODES, newer.mesh().ny());
    Window middle = new Window((newer.mesh().nx() - nx) / 2, (newer.mesh().ny() - ny) / 2, nx, ny);
    double changes = 0;
    double squares = 0;
    int count = 0;
    int steps = Math.min(STEPS, shared);
    for (int k = 0; k < steps; k++) {
      int step = k * shared / steps;
      float[] now = read(newer, step, middle);
      float[] before = interpolated(older, newer.times().get(step), middle);
      for (int at = 0; at < now.length; at++) {
        double change = now[at] - before[at];
        if (Double.isFinite(change)) {
          changes += change * change;
          squares += now[at] * now[at];
          count++;
        }
      }
    }
    // Revisions add up like the steps of a random walk.
    return squares > 0
        ? Optional.of(
            new Sums(
                Math.min(1, apartS / DAY_S),
                issuedS,
                changes / count * DAY_S / apartS,
                squares / count,
                0,
                0))
        : Optional.empty();
  }

  /** Two members differ by more than a revision. */
  private static Integer control(GriddedFlow flow) {
    return Ensemble.numbers(flow).iterator().next();
  }

  /** The time is after the flow's first, and not after its last. */
  private static float[] interpolated(GriddedFlow flow, Instant time, Window window) {
    List<Instant> times = flow.times();
    int next = (int) times.stream().filter(time::isAfter).count();
    float[] values = read(flow, next, window);
    double nextS = Times.seconds(times.get(next));
    double back = (nextS - Times.seconds(time)) / (nextS - Times.seconds(times.get(next - 1)));
    if (back > 0) {
      float[] earlier = read(flow, next - 1, window);
      for (int at = 0; at < values.length; at++) {
        values[at] += (float) back * (earlier[at] - values[at]);
      }
    }
    return values;
  }

  /** All the eastward values, and then all the northward. */
  private static float[] read(GriddedFlow flow, int step, Window window) {
    float[] east = new float[window.size()];
    float[] north = new float[window.size()];
    flow.source().read(step, FlowQuery.SURFACE, window, east, north);
    float[] both = new float[2 * window.size()];
    System.arraycopy(east, 0, both, 0, east.length);
    System.arraycopy(north, 0, both, east.length, north.length);
    return both;
  }
}
