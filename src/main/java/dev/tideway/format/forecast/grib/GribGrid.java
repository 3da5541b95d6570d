package dev.tideway.format.forecast.grib;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.grib.Projection.Point;
import dev.tideway.format.forecast.gridded.RotatedPole;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a field's points are. Columns and rows are numbered in the directions of the scan. */
public final class GribGrid {
  /** The most points of one field, which is decoded whole. */
  public static final int MAX_POINTS = 16_000_000;

  private static final int WESTWARDS = 0x80;
  private static final int NORTHWARDS = 0x40;
  private static final int COLUMN_BY_COLUMN = 0x20;
  private static final int BACK_AND_FORTH = 0x10;
  private static final int STAGGERED = 0x0e;
  private static final int ALONG_GRID_AXES = 0x08;

  /** What every template has: the counts of points, the scanning mode and the component flags. */
  record Scan(long columns, long rows, int mode, int componentFlags) {
    Scan {
      if (columns == 0xffff || columns == 0xffff_ffffL || rows == 0xffff || rows == 0xffff_ffffL) {
        throw new BadInputException(
            "its grid is reduced, with rows of different lengths; ask for a regular grid");
      }
      if (Math.min(columns, rows) < 2 || (double) columns * rows > MAX_POINTS) {
        throw new BadInputException(
            "its grid has %,d by %,d points; it needs 2 on each side, and the limit is %,d in all"
                .formatted(columns, rows, MAX_POINTS));
      }
      if ((mode & STAGGERED) != 0) {
        throw new BadInputException("its rows are offset from one another, which is not read");
      }
    }

    /** Evenly spaced longitudes. The last point fixes the step, which is itself often rounded. */
    double[] longitudes(double first, double last) {
      int sign = (mode & WESTWARDS) == 0 ? 1 : -1;
      double span = sign * (last - first);
      return even(first, sign * (span > 0 ? span : 360 + span % 360) / (columns - 1), columns);
    }

    double[] latitudes(double first, double last) {
      return even(first, (last - first) / (rows - 1), rows);
    }

    /** Some of the 2N latitudes of a Gaussian grid: the roots of a Legendre polynomial. */
    double[] gaussianLatitudes(double first, double last, long fromPoleToEquator) {
      if (fromPoleToEquator > 8000 || 2 * fromPoleToEquator < rows) {
        throw GribFile.damaged("its Gaussian grid has an impossible number");
      }
      int degree = 2 * (int) fromPoleToEquator;
      double spacing = Math.PI / (degree + 0.5);
      long firstRoot = Math.round(Math.toRadians(90 - first) / spacing - 0.75);
      double[] lats = new double[(int) rows];
      Arrays.setAll(
          lats, j -> legendreRoot(degree, (firstRoot + (last < first ? j : -j) + 0.75) * spacing));
      return lats;
    }
  }

  private final String kind;
  private final Scan scan;
  private final double[] xs;
  private final double[] ys;
  private final @Nullable Projection projection;

  /** A grid at the crossings of two axes: of a projection's plane or, without one, of degrees. */
  GribGrid(String kind, Scan scan, double[] xs, double[] ys, @Nullable Projection projection) {
    this.kind = kind;
    this.scan = scan;
    this.xs = xs;
    this.ys = ys;
    this.projection = projection;
  }

  /** A grid of even steps in metres, from its first point. */
  static GribGrid projected(
      String kind, Scan scan, Projection.Conformal projection, Point first, double dx, double dy) {
    Point origin = projection.toPlane(first.y(), first.x());
    return new GribGrid(
        kind,
        scan,
        even(origin.x(), (scan.mode & WESTWARDS) == 0 ? dx : -dx, scan.columns),
        even(origin.y(), (scan.mode & NORTHWARDS) == 0 ? -dy : dy, scan.rows),
        projection);
  }

  private static double[] even(double first, double step, long count) {
    return IntStream.range(0, (int) count).mapToDouble(k -> first + k * step).toArray();
  }

  private static double legendreRoot(int degree, double guessedColatitude) {
    double x = Math.cos(guessedColatitude);
    for (int round = 0; round < 3; round++) {
      double lower = 1;
      double value = x;
      for (int n = 2; n <= degree; n++) {
        double next = ((2 * n - 1) * x * value - (n - 1) * lower) / n;
        lower = value;
        value = next;
      }
      x -= value * (1 - x * x) / (degree * (lower - x * value));
    }
    return Math.toDegrees(Math.asin(x));
  }

  /** The name of its projection. */
  public String kind() {
    return kind;
  }

  public int nx() {
    return xs.length;
  }

  public int ny() {
    return ys.length;
  }

  /** Whether each column has one longitude, and each row one latitude. */
  public boolean isRectilinear() {
    return projection == null || projection instanceof Projection.Mercator;
  }

  /** The longitude and the latitude of a point. */
  public double[] lonLat(int i, int j) {
    Point place = projection == null ? new Point(xs[i], ys[j]) : projection.toDegrees(xs[i], ys[j]);
    return new double[] {place.x(), place.y()};
  }

  /** Whether u and v lie along the projection's x and y, rather than east and north. */
  public boolean hasComponentsAlongAxes() {
    return (scan.componentFlags & ALONG_GRID_AXES) != 0;
  }

  /** Whether the columns are numbered against the projection's x. */
  public boolean runsAgainstX() {
    return (scan.mode & WESTWARDS) != 0;
  }

  Optional<RotatedPole> pole() {
    return projection instanceof Projection.Rotated rotated
        ? Optional.of(rotated.pole())
        : Optional.empty();
  }

  int points() {
    return nx() * ny();
  }

  /** Values in the order of the scan, put row by row. */
  float[] rowByRow(float[] scanned) {
    if ((scan.mode & (COLUMN_BY_COLUMN | BACK_AND_FORTH)) == 0) {
      return scanned;
    }
    boolean byColumn = (scan.mode & COLUMN_BY_COLUMN) != 0;
    int lineLength = byColumn ? ny() : nx();
    float[] ordered = new float[scanned.length];
    for (int k = 0; k < scanned.length; k++) {
      int line = k / lineLength;
      boolean back = (scan.mode & BACK_AND_FORTH) != 0 && line % 2 == 1;
      int along = back ? lineLength - 1 - k % lineLength : k % lineLength;
      ordered[byColumn ? along * nx() + line : line * nx() + along] = scanned[k];
    }
    return ordered;
  }
}
