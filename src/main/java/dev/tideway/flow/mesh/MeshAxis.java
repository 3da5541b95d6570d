package dev.tideway.flow.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Ascending coordinates, even or not, with a look-up whose cost does not depend on their count. */
public final class MeshAxis {
  public static final int OUTSIDE = -1;

  /** Coordinates stored as floats stray from an even spacing by less than this share of a step. */
  private static final double JITTER = 5e-3;

  /** The share of a cell by which a rounded position may miss the edge and still be inside. */
  private static final double EDGE_TOLERANCE = 2e-3;

  private static final int BUCKETS_PER_NODE = 4;
  private static final int[] EVEN = {};

  private final double[] nodes;
  private final double first;
  private final double last;
  private final double lowest;
  private final double highest;
  private final double stepsPerUnit;
  private final int[] cellOfBucket;

  MeshAxis(String name, double[] coordinates) {
    nodes = coordinates.clone();
    int cells = nodes.length - 1;
    for (int i = 0; i < cells; i++) {
      if (!(nodes[i] < nodes[i + 1]) || !Double.isFinite(nodes[i] + nodes[i + 1])) {
        throw new IllegalArgumentException(
            "the %s are not in order: %s is followed by %s"
                .formatted(name, nodes[i], nodes[i + 1]));
      }
    }
    first = nodes[0];
    last = nodes[cells];
    lowest = first - EDGE_TOLERANCE * (nodes[1] - first);
    highest = last + EDGE_TOLERANCE * (last - nodes[cells - 1]);
    stepsPerUnit = cells / (last - first);
    cellOfBucket = hasEvenSteps() ? EVEN : buckets();
  }

  boolean isEven() {
    return cellOfBucket.length == 0;
  }

  private boolean hasEvenSteps() {
    return IntStream.range(0, nodes.length)
        .allMatch(i -> Math.abs((nodes[i] - first) * stepsPerUnit - i) < JITTER);
  }

  private int[] buckets() {
    int[] cells = new int[(nodes.length - 1) * BUCKETS_PER_NODE + 1];
    for (int bucket = 1; bucket < cells.length; bucket++) {
      cells[bucket] = cellFrom(cells[bucket - 1], first + bucket / stepsPerUnit / BUCKETS_PER_NODE);
    }
    return cells;
  }

  private int cellFrom(int start, double value) {
    int cell = start;
    while (cell < nodes.length - 2 && nodes[cell + 1] <= value) {
      cell++;
    }
    return cell;
  }

  /** The fractional index of a value in {@link MeshPoint}'s fixed point, or {@link #OUTSIDE}. */
  public int index(double value) {
    if (!(value > first && value < last)) {
      return indexAtAnEnd(value);
    }
    double steps = (value - first) * stepsPerUnit;
    if (isEven()) {
      return MeshPoint.fixed(steps);
    }
    int cell = cellFrom(cellOfBucket[(int) (steps * BUCKETS_PER_NODE)], value);
    return MeshPoint.fixed(cell + (value - nodes[cell]) / (nodes[cell + 1] - nodes[cell]));
  }

  private int indexAtAnEnd(double value) {
    if (!(value >= lowest && value <= highest)) {
      return OUTSIDE;
    }
    return value <= first ? 0 : MeshPoint.fixed(nodes.length - 1);
  }

  /** The inverse of a cell's width. */
  double cellsPerUnit(int cell) {
    return isEven() ? stepsPerUnit : 1 / (nodes[cell + 1] - nodes[cell]);
  }

  double node(int i) {
    return nodes[i];
  }

  double first() {
    return first;
  }

  double last() {
    return last;
  }

  /** The least value that is not outside. */
  double lowest() {
    return lowest;
  }

  boolean hasSameNodes(MeshAxis other) {
    return Arrays.equals(nodes, other.nodes);
  }
}
