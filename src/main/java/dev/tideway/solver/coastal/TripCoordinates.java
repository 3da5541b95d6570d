package dev.tideway.solver.coastal;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;

/**
 * A plane of whole numbers over a trip's waters: longitude and latitude, scaled to be square at the
 * middle. They run from 0 up to {@code side}, which is a power of two.
 */
record TripCoordinates(double west, double south, double lonPerUnit, int side) {
  /** The length of a unit: squares are 25 m times a power of two. */
  static final double UNIT_M = 25.0 / 32;

  static final double LAT_PER_UNIT = UNIT_M / Earth.METRES_PER_DEGREE;

  private static final int MAX_SIDE = 1 << 25;

  /** The plane that reaches at least some distance from a place. */
  static TripCoordinates around(Position middle, double reachM) {
    int side = Math.min(MAX_SIDE, unitsAtLeast(2 * reachM));
    double lonPerUnit = UNIT_M / Math.max(1000, Earth.metresPerLonDegree(middle.lat()));
    return new TripCoordinates(
        middle.lon() - 0.5 * side * lonPerUnit,
        middle.lat() - 0.5 * side * LAT_PER_UNIT,
        lonPerUnit,
        side);
  }

  /** The least power of two, in units, that is as long as some metres. */
  static int unitsAtLeast(double lengthM) {
    int units = (int) Math.min(1 << 29, Math.ceil(lengthM / UNIT_M));
    return units <= 1 ? 1 : 2 * Integer.highestOneBit(units - 1);
  }

  double lat(double y) {
    return south + y * LAT_PER_UNIT;
  }

  double lon(double x) {
    return west + x * lonPerUnit;
  }

  double x(Position place) {
    return 0.5 * side + Earth.wrapLon(place.lon() - lon(0.5 * side)) / lonPerUnit;
  }

  double y(Position place) {
    return (place.lat() - south) / LAT_PER_UNIT;
  }

  /** How wide a unit is in a row. */
  double unitWidthM(double y) {
    return lonPerUnit * Math.max(1, Earth.metresPerLonDegree(lat(y)));
  }

  /** The grid of so many squares of a size, from a south-west corner on. */
  Grid grid(int x, int y, int size, int nx, int ny) {
    return new Grid(
        lon(x + 0.5 * size), lat(y + 0.5 * size), size * lonPerUnit, size * LAT_PER_UNIT, nx, ny);
  }
}
