package dev.tideway.solver.corridor.backup;

import dev.tideway.flow.FlowField;
import dev.tideway.solver.corridor.grid.CellBox;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/**
 * Hands a sweep the drift of its layers, last to first. A layer is too small to share between
 * threads, but the flow does not depend on the values: so a second thread samples the next batch of
 * layers while the sweep backs up this one.
 */
final class DriftPrefetcher {
  private static final int BATCH_CELLS = 24_000;

  private final GridLevel level;
  private final FlowField flow;
  private final CellBox[] boxes;
  private final int first;
  private final int last;
  private final boolean ahead;
  private final int batch;
  private final Drift[] ring;
  private @Nullable ForkJoinTask<?> sampling;

  /** The drift that the backups in some boxes need, for the layers from last down to first. */
  DriftPrefetcher(
      GridLevel level, FlowField flow, CellBox[] boxes, int first, int last, boolean ahead) {
    this.level = level;
    this.flow = flow;
    this.boxes = boxes;
    this.first = first;
    this.last = last;
    this.ahead = ahead;
    int cells = 1;
    for (int layer = first; layer <= last; layer++) {
      cells = Math.max(cells, level.reachedFrom(boxes[layer]).cells());
    }
    batch = ahead ? Math.max(1, Math.min(16, BATCH_CELLS / cells)) : 1;
    ring = new Drift[ahead ? 2 * batch : 1];
    for (int k = 0; k < ring.length; k++) {
      ring[k] = new Drift(level, cells);
    }
  }

  /** To be called for each layer in turn. What it returns is good until the next call. */
  Drift take(int layer) {
    if ((last - layer) % batch == 0) {
      ForkJoinTask<?> pending = sampling;
      if (pending == null || pending.tryUnfork()) {
        sampleBatch(layer);
      } else {
        await(pending);
      }
      boolean more = ahead && layer - batch >= first;
      sampling = more ? ForkJoinTask.adapt(() -> sampleBatch(layer - batch)).fork() : null;
    }
    return ring[(last - layer) % ring.length];
  }

  /** The wait is mostly shorter than a thread takes to sleep and wake. */
  private static void await(ForkJoinTask<?> task) {
    for (int spin = 0; spin < 5_000 && !task.isDone(); spin++) {
      Thread.onSpinWait();
    }
    task.join();
  }

  private void sampleBatch(int from) {
    for (int layer = from; layer > from - batch && layer >= first; layer--) {
      ring[(last - layer) % ring.length].fill(flow, layer, level.reachedFrom(boxes[layer]));
    }
  }
}
