package dev.tideway.chart;

import dev.tideway.geo.Earth;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Douglas and Peucker's simplification of a tile's rings. Points on the tile's border stay, so that
 * neighbouring tiles still meet.
 */
public final class RingSimplifier {
  /** On a map, a speck is left out where there is other shore within this many tolerances. */
  private static final double SPECK_SPACING = 8;

  private final double metresPerX;
  private final double toleranceM;

  public RingSimplifier(Tile tile, double toleranceM) {
    this.metresPerX =
        Earth.metresPerLonDegree(Math.min(Math.abs(tile.south()), Math.abs(tile.south() + 1)));
    this.toleranceM = toleranceM;
  }

  /** A ring within the tolerance. A small one is held to a share of its size, to keep its shape. */
  public float[] simplify(float[] ring) {
    return simplify(ring, Math.min(toleranceM, extentM(ring) / 8));
  }

  /** Rings for a map: specks too small to see are left out, but not one that lies alone. */
  public List<float[]> generalise(List<float[]> rings) {
    List<float[]> kept = new ArrayList<>();
    Set<Long> shoreCells = new HashSet<>();
    double[] extentsM = rings.stream().mapToDouble(this::extentM).toArray();
    List<Integer> largestFirst =
        IntStream.range(0, rings.size())
            .boxed()
            .sorted(Comparator.comparingDouble(r -> -extentsM[r]))
            .toList();
    for (int r : largestFirst) {
      float[] ring = rings.get(r);
      if (extentsM[r] > 3 * toleranceM
          || touchesBorder(ring)
          || !shoreCells.contains(cell(ring, 0))) {
        float[] simple = simplify(ring, Math.min(toleranceM, extentsM[r] / 4));
        kept.add(simple);
        for (int k = 0; k < simple.length; k += 2) {
          shoreCells.add(cell(simple, k));
        }
      }
    }
    return kept;
  }

  private long cell(float[] ring, int k) {
    double sideM = SPECK_SPACING * toleranceM;
    return ((long) (ring[k] * metresPerX / sideM) << 32)
        + (long) (ring[k + 1] * Earth.METRES_PER_DEGREE / sideM);
  }

  private static boolean touchesBorder(float[] ring) {
    for (float coordinate : ring) {
      if (isBorder(coordinate)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isBorder(float coordinate) {
    return coordinate == 0 || coordinate == 1;
  }

  /** How far the ring reaches from its first point: at least half its diameter. */
  private double extentM(float[] ring) {
    double most = 0;
    for (int k = 2; k < ring.length; k += 2) {
      most = Math.max(most, squareDistance(ring, k, 0, 0));
    }
    return Math.sqrt(most);
  }

  private float[] simplify(float[] ring, double withinM) {
    BitSet keep = new BitSet();
    keep.set(0);
    for (int from = 0, to = 2; to < ring.length; to += 2) {
      if (to == ring.length - 2 || isBorder(ring[to]) || isBorder(ring[to + 1])) {
        // One point between is always kept, lest a small cape be laid flat along the border.
        split(ring, from, to, 0, withinM, keep);
        keep.set(to);
        from = to;
      }
    }
    float[] simple = new float[2 * keep.cardinality()];
    for (int k = 0, at = 0; k >= 0; k = keep.nextSetBit(k + 1), at += 2) {
      simple[at] = ring[k];
      simple[at + 1] = ring[k + 1];
    }
    return simple;
  }

  private void split(float[] ring, int from, int to, double hereM, double belowM, BitSet keep) {
    int farthest = -1;
    double most = hereM * hereM;
    for (int k = from + 2; k < to; k += 2) {
      double distance = squareDistance(ring, k, from, to);
      if (distance > most) {
        most = distance;
        farthest = k;
      }
    }
    if (farthest >= 0) {
      keep.set(farthest);
      split(ring, from, farthest, belowM, belowM, keep);
      split(ring, farthest, to, belowM, belowM, keep);
    }
  }

  private double squareDistance(float[] ring, int point, int from, int to) {
    double x = (ring[point] - ring[from]) * metresPerX;
    double y = (ring[point + 1] - ring[from + 1]) * Earth.METRES_PER_DEGREE;
    double dx = (ring[to] - ring[from]) * metresPerX;
    double dy = (ring[to + 1] - ring[from + 1]) * Earth.METRES_PER_DEGREE;
    double length2 = dx * dx + dy * dy;
    double share = length2 > 0 ? Math.max(0, Math.min(1, (x * dx + y * dy) / length2)) : 0;
    return (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
  }
}
