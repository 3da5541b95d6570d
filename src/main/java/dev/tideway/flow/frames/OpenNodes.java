package dev.tideway.flow.frames;

import dev.tideway.flow.Window;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes a vehicle can be at, whatever the time. A model's node must have a value at every
 * step, since one that dries is no place to plan for. An observed node needs only one: what a radar
 * has seen flowing is water, also while it sees nothing.
 */
final class OpenNodes {
  private static final byte LAND = 0;
  private static final byte DRIES = 1;
  private static final byte OPEN = 2;

  private final Series series;
  private final StepFrames steps;
  private final Tiling tiling;
  private final double minWaterDepthM;
  private final AtomicReferenceArray<byte @Nullable []> tiles;

  OpenNodes(Series series, StepFrames steps, double minWaterDepthM) {
    this.series = series;
    this.steps = steps;
    this.tiling = steps.tiling();
    this.minWaterDepthM = minWaterDepthM;
    this.tiles = new AtomicReferenceArray<>(tiling.count());
  }

  boolean isOpen(int i, int j) {
    return kind(i, j) == OPEN;
  }

  /** Whether a node is closed only because it lacks a value at some steps. */
  boolean dries(int i, int j) {
    return kind(i, j) == DRIES;
  }

  private byte kind(int i, int j) {
    int tile = tiling.tile(i, j);
    byte[] open = tiles.get(tile);
    if (open == null) {
      open = survey(tile);
      tiles.set(tile, open);
    }
    return open[Tiling.offset(i, j) >> 1];
  }

  private byte[] survey(int tile) {
    int[] examined = series.coastSteps();
    int[] values = new int[Tiling.FRAME_LENGTH / 2];
    for (int step : examined) {
      float[] frame = steps.asRead().get(tile, step);
      for (int node = 0; node < values.length; node++) {
        values[node] += Tiling.hasValue(frame, 2 * node) ? 1 : 0;
      }
    }
    int needed = series.hasGaps() ? 1 : examined.length;
    byte[] open = new byte[values.length];
    for (int node = 0; node < open.length; node++) {
      open[node] = values[node] >= needed ? OPEN : values[node] > 0 ? DRIES : LAND;
    }
    if (minWaterDepthM > 0) {
      Window nodes = tiling.window(series.mesh(), tile, 1);
      float[] floorM = series.seaFloorM(nodes);
      for (int k = 0; k < floorM.length; k++) {
        if (floorM[k] < minWaterDepthM) {
          open[k / nodes.nx() * Tiling.NODES + k % nodes.nx()] = LAND;
        }
      }
    }
    return open;
  }
}
