package dev.tideway.solver.corridor.backup;

import dev.tideway.model.Policy;
import dev.tideway.solver.corridor.grid.CellBox;
import java.util.Arrays;

/**
 * What a sweep found: for each layer of a level, the box that it backed up, the actions there, and
 * for some layers the values. Never changed once swept, so later solutions share its arrays.
 */
public final class ValueLayers {
  public static final byte NO_ADVICE = (byte) Policy.NO_ADVICE;

  private static final byte[] NO_ACTIONS = {};
  private static final float[] NO_VALUES = {};

  public final GridLevel level;
  public final CellBox[] boxes;
  public final byte[][] actions;

  /** The values of the box and of the ring of nodes round it, row by row; empty if not kept. */
  private final float[][] values;

  /** Layers with nothing in them yet. */
  public ValueLayers(GridLevel level) {
    this.level = level;
    int count = level.clock.layers() + 1;
    boxes = new CellBox[count];
    actions = new byte[count][];
    values = new float[count][];
    Arrays.fill(boxes, CellBox.EMPTY);
    Arrays.fill(actions, NO_ACTIONS);
    Arrays.fill(values, NO_VALUES);
  }

  /** New layers that share these from one layer on, and have nothing before it. */
  public ValueLayers from(int first) {
    ValueLayers rest = new ValueLayers(level);
    int count = boxes.length - first;
    System.arraycopy(boxes, first, rest.boxes, first, count);
    System.arraycopy(actions, first, rest.actions, first, count);
    System.arraycopy(values, first, rest.values, first, count);
    return rest;
  }

  /** Makes room for a layer, before the sweep that fills it. */
  void allocate(int layer, CellBox box, boolean withValues) {
    boxes[layer] = box;
    actions[layer] = new byte[box.cells()];
    values[layer] = withValues ? new float[box.widened(1).cells()] : NO_VALUES;
  }

  /** Whether a sweep can go on backwards from a layer. */
  boolean canResumeFrom(int layer) {
    return boxes[layer].isEmpty() || values[layer].length > 0;
  }

  /** Copies a layer's values out of a whole lattice, if they are to be kept. */
  void store(int layer, float[] lattice) {
    CellBox box = values[layer].length > 0 ? boxes[layer].widened(1) : CellBox.EMPTY;
    for (int j = box.y0(); j < box.y1(); j++) {
      System.arraycopy(
          lattice,
          level.lattice.node(box.x0(), j),
          values[layer],
          box.offset(box.x0(), j),
          box.width());
    }
  }

  void restore(int layer, float[] lattice) {
    CellBox box = boxes[layer].widened(1);
    for (int j = box.y0(); j < box.y1(); j++) {
      System.arraycopy(
          values[layer],
          box.offset(box.x0(), j),
          lattice,
          level.lattice.node(box.x0(), j),
          box.width());
    }
  }

  /** A layer's kept values, laid out as its box widened by one. */
  float[] values(int layer) {
    return values[layer];
  }

  public float value(int layer, int i, int j) {
    CellBox box = boxes[layer];
    return values[layer][(j - box.y0() + 1) * (box.width() + 2) + i - box.x0() + 1];
  }

  public int action(int layer, int i, int j) {
    return actions[layer][boxes[layer].offset(i, j)] & 0xff;
  }

  public long bytes() {
    long bytes = 0;
    for (int layer = 0; layer < boxes.length; layer++) {
      bytes += 80 + actions[layer].length + 4L * values[layer].length;
    }
    return bytes;
  }
}
