package dev.tideway.learn;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import java.util.List;

/**
 * The flat map of one region. Its unit is the <i>length</i>: the distance over which the local part
 * of a forecast's error stays alike. The origin is the middle of the region's measurements.
 */
final class RegionProjection {
  /** How many lengths beyond its measurements a region's correction reaches. */
  static final double REACH = 20;

  /** A model gets features wrong that span a few of its cells. */
  static final double CELLS_PER_LENGTH = 4;

  /** Measurements spread wider than this many lengths stretch the length, which bounds the map. */
  private static final double WIDEST = 32;

  private final Position centre;
  private final double columnsPerDegree;
  private final double rowsPerDegree;
  private final double halfWidth;
  private final double halfHeight;
  private final double latestS;

  RegionProjection(List<PooledMeasurement> pools) {
    Position first = pools.get(0).place();
    double south = first.lat();
    double north = south;
    double west = 0;
    double east = 0;
    double cellsM = 0;
    double latest = Double.NEGATIVE_INFINITY;
    for (PooledMeasurement pool : pools) {
      double lon = Earth.wrapLon(pool.place().lon() - first.lon());
      west = Math.min(west, lon);
      east = Math.max(east, lon);
      south = Math.min(south, pool.place().lat());
      north = Math.max(north, pool.place().lat());
      cellsM += pool.cellM();
      latest = Math.max(latest, pool.timeS());
    }
    latestS = latest;
    centre = new GeoBox(south, first.lon() + west, north, first.lon() + east).centre();
    double metresPerLon = Math.max(1, Earth.metresPerLonDegree(centre.lat()));
    double extentM =
        Math.max((east - west) * metresPerLon, (north - south) * Earth.METRES_PER_DEGREE);
    double lengthM = Math.max(CELLS_PER_LENGTH * cellsM / pools.size(), extentM / WIDEST);
    columnsPerDegree = metresPerLon / lengthM;
    rowsPerDegree = Earth.METRES_PER_DEGREE / lengthM;
    halfWidth = (east - west) / 2 * columnsPerDegree;
    halfHeight = (north - south) / 2 * rowsPerDegree;
  }

  double x(double lon) {
    return Earth.wrapLon(lon - centre.lon()) * columnsPerDegree;
  }

  double y(double lat) {
    return (lat - centre.lat()) * rowsPerDegree;
  }

  double centreLat() {
    return centre.lat();
  }

  double lengthsPerLonDegree() {
    return columnsPerDegree;
  }

  /** Half the width of the box around the measurements. */
  double halfWidth() {
    return halfWidth;
  }

  double halfHeight() {
    return halfHeight;
  }

  /** The time of the newest pool. */
  double latestS() {
    return latestS;
  }

  /** How many lengths a place lies outside the box around the measurements, on either axis. */
  double beyond(double lat, double lon) {
    return Math.max(0, Math.max(Math.abs(x(lon)) - halfWidth, Math.abs(y(lat)) - halfHeight));
  }
}
