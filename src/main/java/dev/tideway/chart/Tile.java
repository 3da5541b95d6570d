package dev.tideway.chart;

import dev.tideway.geo.GeoBox;

/**
 * A square of one degree, named by its south-west corner. Charts are read and kept by tile. A
 * tile's own coordinates, x and y, are degrees east and north of that corner.
 */
public record Tile(int south, int west) {
  static final int COUNT = 180 * 360;

  public Tile {
    west = Math.floorMod(west + 180, 360) - 180;
  }

  /** The row of tiles that holds a latitude. The north pole belongs to the last. */
  static int southOf(double lat) {
    return Math.max(-90, Math.min(89, (int) Math.floor(lat)));
  }

  static int number(int south, int west) {
    return (south + 90) * 360 + Math.floorMod(west + 180, 360);
  }

  GeoBox bounds() {
    return new GeoBox(south, west, south + 1, west + 1);
  }
}
