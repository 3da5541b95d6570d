package dev.tideway.solver;

import java.util.Random;

/**
 * Standard normal numbers, addressed by flight and draw instead of taken in turn. So a flight meets
 * the same errors whichever others fly with it, and two policies are compared on equal luck.
 */
final class SeededNormals {
  private static final int BITS = 13;
  private static final float[] NORMAL = table();

  private SeededNormals() {}

  /** Mirrored and rescaled, so that the mean is exactly 0 and the variance exactly 1. */
  private static float[] table() {
    Random random = new Random(2018);
    float[] table = new float[1 << BITS];
    double squares = 0;
    for (int k = 0; k < table.length; k += 2) {
      table[k] = (float) random.nextGaussian();
      table[k + 1] = -table[k];
      squares += 2.0 * table[k] * table[k];
    }
    float scale = (float) Math.sqrt(table.length / squares);
    for (int k = 0; k < table.length; k++) {
      table[k] *= scale;
    }
    return table;
  }

  /** A key that stands for one pair of independent numbers; the mix is SplitMix64's. */
  static long key(int flight, long draw) {
    long mixed = ((draw << 20) + flight) * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
    return (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
  }

  static float east(long key) {
    return NORMAL[(int) (key >>> (64 - BITS))];
  }

  static float north(long key) {
    return NORMAL[(int) (key >>> (64 - 2 * BITS)) & (NORMAL.length - 1)];
  }
}
