package dev.tideway.solver.coastal;

import dev.tideway.geo.Position;
import org.jspecify.annotations.Nullable;

/**
 * A square of the quadtree over the {@link TripCoordinates}, and what {@link SeaRoom} has measured
 * there. Its quarters are made when first asked for, so the tree is only as large as the searches
 * make it.
 */
final class Square {
  final int x;
  final int y;
  final int size;
  final @Nullable Square parent;
  final double lat;
  final double lon;
  final double unitWidthM;
  final double halfDiagonalM;

  /** From the centre to the nearest obstacle, or minus that to open water; NaN until measured. */
  double roomM = Double.NaN;

  /** The same for the chart's shore alone. */
  double shoreM = Double.NaN;

  /** Whether the forecast has no say anywhere near, and whether no zone is near. */
  boolean chartAlone;

  boolean zonesFar;

  /** The margin to keep from obstacles here, and the chart's share in that. */
  double marginM;

  double errorM;

  boolean unforecast;

  private final TripCoordinates plane;
  private Square @Nullable [] quarters;

  Square(TripCoordinates plane) {
    this(plane, null, 0, 0, plane.side());
  }

  private Square(TripCoordinates plane, @Nullable Square parent, int x, int y, int size) {
    this.plane = plane;
    this.parent = parent;
    this.x = x;
    this.y = y;
    this.size = size;
    lat = plane.lat(middleY());
    lon = plane.lon(middleX());
    unitWidthM = plane.unitWidthM(middleY());
    halfDiagonalM =
        0.5
            * size
            * Math.sqrt(unitWidthM * unitWidthM + TripCoordinates.UNIT_M * TripCoordinates.UNIT_M);
  }

  /** One of its quarters, numbered row by row from the south-west. */
  Square quarter(int k) {
    if (quarters == null) {
      int half = size / 2;
      quarters = new Square[4];
      for (int n = 0; n < 4; n++) {
        quarters[n] = new Square(plane, this, x + n % 2 * half, y + n / 2 * half, half);
      }
    }
    return quarters[k];
  }

  double middleX() {
    return x + 0.5 * size;
  }

  double middleY() {
    return y + 0.5 * size;
  }

  double sizeM() {
    return size * TripCoordinates.UNIT_M;
  }

  Position centre() {
    return new Position(Math.max(-90, Math.min(90, lat)), lon);
  }

  boolean contains(int px, int py) {
    return px >= x && py >= y && px - x < size && py - y < size;
  }

  double eastToM(Square other) {
    return (other.middleX() - middleX()) * unitWidthM;
  }

  double northToM(Square other) {
    return (other.middleY() - middleY()) * TripCoordinates.UNIT_M;
  }

  double distanceM(Square other) {
    return distanceM(other.middleX(), other.middleY());
  }

  /** From the centre to a point of the plane. */
  double distanceM(double px, double py) {
    double eastM = (px - middleX()) * unitWidthM;
    double northM = (py - middleY()) * TripCoordinates.UNIT_M;
    return Math.sqrt(eastM * eastM + northM * northM);
  }

  /**
   * Whether the circle round it is open water. The circles of two squares that touch overlap, so
   * the line between two open centres is open too.
   */
  boolean isOpen() {
    return roomM > halfDiagonalM;
  }

  /** Whether it may hold both water and an obstacle. */
  boolean isMixed() {
    return Math.abs(roomM) <= halfDiagonalM;
  }
}
