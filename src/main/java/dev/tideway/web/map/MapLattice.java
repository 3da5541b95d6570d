package dev.tideway.web.map;

import dev.tideway.format.BadInputException;
import dev.tideway.web.http.Exchange;
import org.locationtech.jts.geom.Coordinate;

/**
 * Points that are evenly spaced on a Web Mercator map, with its corners on those of a box. Row 0 is
 * the southern one. Longitudes are not wrapped, so the box may cross the date line.
 */
public final class MapLattice {
  /** Where Web Mercator ends, rounded up. */
  static final double MAX_LAT = 85.06;

  private static final double MAX_LON = 36_000;

  private final double west;
  private final double dLon;
  private final double southY;
  private final double dY;
  private final int nx;
  private final int ny;

  public MapLattice(double south, double west, double north, double east, int nx, int ny) {
    this.west = west;
    this.dLon = (east - west) / (nx - 1);
    this.southY = mercator(south);
    this.dY = (mercator(north) - southY) / (ny - 1);
    this.nx = nx;
    this.ny = ny;
  }

  /** The lattice that a request's query describes. */
  public static MapLattice of(Exchange request, int maxPoints) {
    double south = request.number("south", -MAX_LAT, MAX_LAT);
    double north = request.number("north", -MAX_LAT, MAX_LAT);
    double west = request.number("west", -MAX_LON, MAX_LON);
    double east = request.number("east", -MAX_LON, MAX_LON);
    if (south >= north || west >= east) {
      throw new BadInputException(
          "north must be above south, and east above west: across the date line it passes 180");
    }
    int nx = request.count("nx", 2, maxPoints);
    int ny = request.count("ny", 2, maxPoints);
    if ((long) nx * ny > maxPoints) {
      throw new BadInputException(
          "%d by %d points are over the limit of %d".formatted(nx, ny, maxPoints));
    }
    return new MapLattice(south, west, north, east, nx, ny);
  }

  /** The northing of a latitude, in the degrees of longitude that are as long on the map. */
  static double mercator(double lat) {
    double clamped = Math.max(-MAX_LAT, Math.min(MAX_LAT, lat));
    return Math.toDegrees(Math.log(Math.tan(Math.toRadians(45 + clamped / 2))));
  }

  static double latitude(double mercator) {
    return Math.toDegrees(Math.atan(Math.sinh(Math.toRadians(mercator))));
  }

  int nx() {
    return nx;
  }

  int ny() {
    return ny;
  }

  double dLon() {
    return dLon;
  }

  double lon(double i) {
    return west + i * dLon;
  }

  double lat(double j) {
    return latitude(southY + j * dY);
  }

  /** The fractional column of a longitude in the lattice's own range. */
  double x(double lon) {
    return (lon - west) / dLon;
  }

  double y(double lat) {
    return (mercator(lat) - southY) / dY;
  }

  /** A line in columns and rows, as longitudes and latitudes. */
  Coordinate[] onEarth(Coordinate[] line) {
    Coordinate[] places = new Coordinate[line.length];
    for (int k = 0; k < line.length; k++) {
      places[k] = new Coordinate(lon(line[k].x), lat(line[k].y));
    }
    return places;
  }
}
