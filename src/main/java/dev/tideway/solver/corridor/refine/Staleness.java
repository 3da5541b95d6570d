package dev.tideway.solver.corridor.refine;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Grid;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.grid.CellBox;
import java.util.Arrays;

/**
 * For each layer, how far the flow has moved since the layer was backed up. A value depends only on
 * the flow at later times, so every layer after the last one that changed is still good. Small
 * changes add up here, so that a long run of them is not ignored for ever.
 */
public final class Staleness {
  /** A change below this share of the vehicle's speed is left alone. */
  private static final double TOLERANCE = 0.005;

  private final float[] changeMps;

  /** The layers before this one are stale from changes that are no longer news. */
  private final int excusedBefore;

  private Staleness(float[] changeMps, int excusedBefore) {
    this.changeMps = changeMps;
    this.excusedBefore = excusedBefore;
  }

  public static Staleness none(GridLevel level) {
    return new Staleness(new float[level.clock.layers()], 0);
  }

  /** Adds a change of the flow, from the last layer back to the first that it makes stale. */
  public Staleness plus(ValueLayers layers, FlowField old, FlowField now, int first, int skip) {
    float[] sum = changeMps.clone();
    // Earlier layers go unchecked, and a copy of this solver may yet be asked for an earlier start.
    Arrays.fill(sum, 0, first, Float.POSITIVE_INFINITY);
    float[][] rows = new float[4][layers.level.lattice.grid.nx()];
    for (int layer = sum.length - 1; layer >= first; layer--) {
      sum[layer] += largestChange(layers, layer, old, now, skip, rows);
      if (sum[layer] > toleranceMps(layers.level)) {
        break;
      }
    }
    return new Staleness(sum, excusedBefore);
  }

  /** Looks at one row and one column in every {@code skip}. */
  private static float largestChange(
      ValueLayers layers, int layer, FlowField old, FlowField now, int skip, float[][] rows) {
    CellBox box = layers.boxes[layer];
    Grid grid = layers.level.lattice.grid;
    TimeSteps clock = layers.level.clock;
    int count = (box.width() + skip - 1) / skip;
    float largest = 0;
    for (int sample = 0; sample < clock.flowSamples() && count > 0; sample++) {
      FlowSlice before = old.at(clock.sampleS(layer, sample));
      FlowSlice after = now.at(clock.sampleS(layer, sample));
      for (int j = box.y0(); j < box.y1(); j += skip) {
        before.sampleRow(
            grid.lat(j), grid.lon(box.x0()), skip * grid.dLon(), count, rows[0], rows[1], 0);
        after.sampleRow(
            grid.lat(j), grid.lon(box.x0()), skip * grid.dLon(), count, rows[2], rows[3], 0);
        for (int i = 0; i < count; i++) {
          float change = Math.abs(rows[0][i] - rows[2][i]) + Math.abs(rows[1][i] - rows[3][i]);
          largest = change > largest ? change : largest;
        }
      }
    }
    return largest;
  }

  private static double toleranceMps(GridLevel level) {
    return TOLERANCE * level.actionSet.speedMps(level.actionSet.topGear());
  }

  /** The first layer from which on all are still good. */
  public int freshFrom(GridLevel level) {
    return Math.max(excusedBefore, unchangedFrom(level));
  }

  /** The same, but for changes that have been {@link #excused}. */
  int unchangedFrom(GridLevel level) {
    int layer = changeMps.length;
    while (layer > 0 && changeMps[layer - 1] <= toleranceMps(level)) {
      layer--;
    }
    return layer;
  }

  /** What is left once the layers before one have been backed up again. */
  public Staleness clearedBefore(int layer) {
    float[] left = changeMps.clone();
    Arrays.fill(left, 0, layer, 0);
    return new Staleness(left, layer < excusedBefore ? excusedBefore : 0);
  }

  /** What is left once the changes are known not to matter, though nothing was backed up. */
  Staleness excused(GridLevel level) {
    return new Staleness(clearedBefore(unchangedFrom(level)).changeMps, freshFrom(level));
  }
}
