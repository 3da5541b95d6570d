package dev.tideway.chart;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;

/**
 * Finds the point of the shore that is nearest to a place. Lengths are those of the plane that
 * touches the Earth there, which serves for some tens of kilometres.
 */
final class ShoreSearch implements TileArea.NearestEdge {
  private final double lat;
  private final double lon;
  private final double metresPerLon;

  // The place, in the coordinates of the tile that is being searched.
  private double x;
  private double y;

  private double leastSquareM2;
  private double eastM;
  private double northM;

  ShoreSearch(TileCache tiles, double lat, double lon, double withinM) {
    this.lat = lat;
    this.lon = lon;
    this.metresPerLon = Math.max(1, Earth.metresPerLonDegree(lat));
    this.leastSquareM2 = withinM * withinM;
    int south = Tile.southOf(lat);
    int west = (int) Math.floor(lon);
    // Rings of tiles, outwards, until one lies wholly beyond the best so far.
    boolean inReach = true;
    for (int ring = 0; inReach && ring <= 180; ring++) {
      inReach = false;
      for (int j = Math.max(-ring, -90 - south); j <= Math.min(ring, 89 - south); j++) {
        for (int i = -ring; i <= ring; i += Math.abs(j) == ring ? 1 : 2 * ring) {
          inReach |= search(tiles, south + j, west + i);
        }
      }
    }
  }

  private boolean search(TileCache tiles, int south, int west) {
    x = lon - west;
    y = lat - south;
    if (!mayImprove(0, 0, 1)) {
      return false;
    }
    TileArea land = tiles.get(south, west).land();
    land.search(this);
    if (tiles.mayHaveSeams()) {
      if (mayImprove(-1, 0, 1)) {
        land.forEachSeam(0, tiles.get(south, west - 1).land(), this);
      }
      if (south > -90 && mayImprove(0, -1, 1)) {
        land.forEachSeam(1, tiles.get(south - 1, west).land(), this);
      }
    }
    return true;
  }

  @Override
  public double x() {
    return x;
  }

  @Override
  public double y() {
    return y;
  }

  @Override
  public boolean mayImprove(double west, double south, double size) {
    double east = gap(x - west, size) * metresPerLon;
    double north = gap(y - south, size) * Earth.METRES_PER_DEGREE;
    return east * east + north * north < leastSquareM2;
  }

  private static double gap(double offset, double size) {
    return offset < 0 ? offset : offset > size ? offset - size : 0;
  }

  @Override
  public void visit(double x0, double y0, double x1, double y1) {
    double fromEast = (x0 - x) * metresPerLon;
    double fromNorth = (y0 - y) * Earth.METRES_PER_DEGREE;
    double alongEast = (x1 - x0) * metresPerLon;
    double alongNorth = (y1 - y0) * Earth.METRES_PER_DEGREE;
    double length2 = alongEast * alongEast + alongNorth * alongNorth;
    double share = length2 > 0 ? -(fromEast * alongEast + fromNorth * alongNorth) / length2 : 0;
    share = share < 0 ? 0 : share > 1 ? 1 : share;
    double east = fromEast + share * alongEast;
    double north = fromNorth + share * alongNorth;
    if (east * east + north * north < leastSquareM2) {
      leastSquareM2 = east * east + north * north;
      eastM = east;
      northM = north;
    }
  }

  /** The distance that was searched, if there is no shore within it. */
  double distanceM() {
    return Math.sqrt(leastSquareM2);
  }

  Position nearest() {
    return new Position(
        Math.max(-90, Math.min(90, lat + northM / Earth.METRES_PER_DEGREE)),
        lon + eastM / metresPerLon);
  }
}
