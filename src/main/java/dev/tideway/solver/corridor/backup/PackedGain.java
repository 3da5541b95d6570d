package dev.tideway.solver.corridor.backup;

/**
 * What a move gains over idling, and which move it is, in one int. The gain is a float whose last
 * byte is given up to the move. Positive floats are ordered as their bits are, so one integer
 * maximum finds both the best gain and its move. A loss is negative and never beats {@link #IDLE}.
 * Of equal gains, the earlier move wins.
 */
final class PackedGain {
  static final int GAIN_BITS = ~0xff;
  static final int IDLE = 0xff;

  private PackedGain() {}

  static int of(float gain, int move) {
    return (Float.floatToRawIntBits(gain) & GAIN_BITS) | (IDLE - move);
  }

  /** Good to 3 parts in 100,000. */
  static float gain(int bid) {
    return Float.intBitsToFloat(bid & GAIN_BITS);
  }

  static int move(int bid) {
    return IDLE - (bid & ~GAIN_BITS);
  }
}
