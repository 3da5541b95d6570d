package dev.tideway.format.plot;

/**
 * The colours, all told apart by colour-blind eyes: Okabe and Ito's set for lines, and one hue of
 * falling lightness for speed.
 */
final class Palette {
  static final int PAPER = 0xffffffff;
  static final int INK = 0xff1f2933;
  static final int RULE = 0xffdfe3e8;
  static final int LAND = 0xffd8cdb4;
  static final int SHORE = 0xff6f6550;
  static final int SHOAL = 0xffb9d3ae;
  static final int UNKNOWN_FLOW = 0xff8fb4d1;
  static final int NO_DATA = 0xffcfcfcf;
  static final int ROUTE = 0xffd55e00;
  static final int SPREAD = 0xffe69f00;
  static final int ZONE = 0xff9c3d74;

  private static final int[] SERIES = {
    0xffd55e00, 0xff000000, 0xff009e73, 0xffe69f00, 0xffcc79a7, 0xff0072b2, 0xff56b4e9
  };
  private static final int[] SPEEDS = {0xf4f9fd, 0xc3def0, 0x8abde0, 0x5397cb, 0x2f6fb0};

  private Palette() {}

  /** The colour of a numbered line or bar; they repeat after seven. */
  static int series(int number) {
    return SERIES[number % SERIES.length];
  }

  /** The colour of a share, from 0 to 1, of the top of the speed scale. */
  static int speed(double share) {
    double place = Math.max(0, Math.min(1, share)) * (SPEEDS.length - 1);
    int below = Math.min((int) place, SPEEDS.length - 2);
    int colour = 0xff000000;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = SPEEDS[below] >> shift & 0xff;
      int to = SPEEDS[below + 1] >> shift & 0xff;
      colour |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return colour;
  }

  static int faded(int colour, double opacity) {
    return (int) (255 * opacity) << 24 | (colour & 0xffffff);
  }
}
