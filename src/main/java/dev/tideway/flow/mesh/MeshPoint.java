package dev.tideway.flow.mesh;

/** A fractional column and row of a mesh, in fixed point and in one long: it costs no object. */
public final class MeshPoint {
  public static final long NOWHERE = -1;

  private static final int FRACTION_BITS = 15;
  private static final int ONE = 1 << FRACTION_BITS;

  private MeshPoint() {}

  /** A fractional index, not negative, in fixed point. */
  static int fixed(double index) {
    return (int) (index * ONE + 0.5);
  }

  public static long of(int x, int y) {
    return (long) y << 32 | x;
  }

  public static int x(long spot) {
    return (int) spot;
  }

  public static int y(long spot) {
    return (int) (spot >> 32);
  }

  public static int floor(int fixed) {
    return fixed >> FRACTION_BITS;
  }

  public static int nearest(int fixed) {
    return (fixed + ONE / 2) >> FRACTION_BITS;
  }

  public static float fraction(int fixed) {
    return (fixed & (ONE - 1)) * (1f / ONE);
  }

  public static long ofNode(int column, int row) {
    return of(column << FRACTION_BITS, row << FRACTION_BITS);
  }

  /** The column at or before a point. */
  public static int column(long spot) {
    return floor(x(spot));
  }

  public static int row(long spot) {
    return floor(y(spot));
  }
}
