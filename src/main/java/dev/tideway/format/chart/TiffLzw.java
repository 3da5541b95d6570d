package dev.tideway.format.chart;

import java.util.Arrays;

/** TIFF's variant of LZW: codes of 9 to 12 bits, the high bit first, that widen one code early. */
final class TiffLzw {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_FREE = 258;
  private static final int CODES = 4096;

  private TiffLzw() {}

  /** At most {@code size} bytes; fewer if the data end or are damaged. */
  static byte[] decode(byte[] packed, int size) {
    byte[] out = new byte[size];
    // Each code stands for a run of what has been written: from its start to the next's, and one
    // more.
    int[] starts = new int[CODES + 1];
    int written = 0;
    int free = FIRST_FREE;
    int held = 0;
    int heldBits = 0;
    for (int at = 0; written < size && at < packed.length; ) {
      held = (held << 8) | (packed[at++] & 0xff);
      heldBits += 8;
      int width = Math.min(12, Integer.SIZE - Integer.numberOfLeadingZeros(free));
      if (heldBits < width) {
        continue;
      }
      heldBits -= width;
      int code = (held >> heldBits) & ((1 << width) - 1);
      if (code == CLEAR) {
        free = FIRST_FREE;
        continue;
      }
      if (code == END || code >= free) {
        break;
      }
      if (free <= CODES) {
        starts[free++] = written;
      }
      if (code < CLEAR) {
        out[written++] = (byte) code;
      } else {
        for (int k = starts[code]; k <= starts[code + 1] && written < size; k++) {
          out[written++] = out[k];
        }
      }
    }
    return written == size ? out : Arrays.copyOf(out, written);
  }
}
