package dev.tideway.chart;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.List;
import java.util.Optional;

/**
 * Where a {@link Chart} says that a vehicle would be aground: dry land, and water that is too
 * shallow for it. It never changes, and any thread may ask. Tiles are read when first needed, so
 * memory follows the places asked about. Longitudes may be in any range.
 */
public final class Land {
  /** How far from the shore {@link #nearestWater} steps, so that rounding leaves it afloat. */
  private static final double OFF_SHORE_M = 2;

  private static final int BEARINGS = 32;

  private final TileCache tiles;
  private final Accuracy elsewhere;

  Land(TileCache tiles, Accuracy elsewhere) {
    this.tiles = tiles;
    this.elsewhere = elsewhere;
  }

  /** Whether a place is on land. Exact, and quick enough for each step of each flight. */
  public boolean contains(double lat, double lon) {
    int south = Tile.southOf(lat);
    int west = (int) Math.floor(lon);
    return tiles.get(south, west).land().contains(lon - west, lat - south);
  }

  public boolean contains(Position place) {
    return contains(place.lat(), place.lon());
  }

  /** Whether any of a leg, straight in lon/lat and the short way round, is on land. Exact. */
  public boolean touches(double lat0, double lon0, double lat1, double lon1) {
    double dLon = Earth.wrapLon(lon1 - lon0);
    double dLat = lat1 - lat0;
    int lastSouth = Tile.southOf(Math.max(lat0, lat1));
    for (int south = Tile.southOf(Math.min(lat0, lat1)); south <= lastSouth; south++) {
      double y = lat0 - south;
      double rowFrom = Math.max(0, enters(y, dLat));
      double rowTo = Math.min(1, leaves(y, dLat));
      double lonFrom = lon0 + rowFrom * dLon;
      double lonTo = lon0 + rowTo * dLon;
      int firstWest = (int) Math.floor(Math.min(lonFrom, lonTo));
      for (int west = firstWest; west <= Math.max(lonFrom, lonTo); west++) {
        double x = lon0 - west;
        double from = Math.max(rowFrom, enters(x, dLon));
        double to = Math.min(rowTo, leaves(x, dLon));
        TileArea land = tiles.get(south, west).land();
        if (land.touches(x + from * dLon, y + from * dLat, x + to * dLon, y + to * dLat)) {
          return true;
        }
      }
    }
    return false;
  }

  public boolean touches(Position from, Position to) {
    return touches(from.lat(), from.lon(), to.lat(), to.lon());
  }

  /** The share of a step at which one coordinate comes into the range from 0 to 1. */
  private static double enters(double start, double step) {
    return step == 0 ? 0 : ((step > 0 ? 0 : 1) - start) / step;
  }

  private static double leaves(double start, double step) {
    return step == 0 ? 1 : ((step > 0 ? 1 : 0) - start) / step;
  }

  /** The land in each cell of a grid. It costs a point test a cell, and a little for each edge. */
  public LandRaster rasterise(Grid grid) {
    return new LandRaster(grid, tiles);
  }

  /**
   * The distance to the shore, from the water or from the land.
   *
   * @param atMostM how far to look, and the answer if there is no shore so near
   */
  public double shoreDistanceM(double lat, double lon, double atMostM) {
    return Math.min(atMostM, new ShoreSearch(tiles, lat, lon, atMostM).distanceM());
  }

  /** The place itself if it is on water, or else one just off the nearest shore within reach. */
  public Optional<Position> nearestWater(Position place, double withinM) {
    if (!contains(place)) {
      return Optional.of(place);
    }
    ShoreSearch search = new ShoreSearch(tiles, place.lat(), place.lon(), withinM);
    if (search.distanceM() >= withinM) {
      return Optional.empty();
    }
    Position shore = search.nearest();
    // The nearest point may be the head of a narrow creek, so every way out of it is tried.
    for (double stepM = OFF_SHORE_M; stepM < 100; stepM *= 3) {
      Position best = null;
      double mostRoomM = 0;
      for (int k = 0; k < BEARINGS; k++) {
        double angle = 2 * Math.PI * k / BEARINGS;
        Position off = shore.moved(stepM * Math.sin(angle), stepM * Math.cos(angle));
        double roomM = contains(off) ? 0 : shoreDistanceM(off.lat(), off.lon(), stepM);
        if (roomM > mostRoomM) {
          mostRoomM = roomM;
          best = off;
        }
      }
      if (best != null) {
        return Optional.of(best);
      }
    }
    return Optional.empty();
  }

  /** That of the layer which decides at a place. */
  public Accuracy accuracy(double lat, double lon) {
    int south = Tile.southOf(lat);
    int west = (int) Math.floor(lon);
    List<ChartedTile.Coverage> coverages = tiles.get(south, west).coverages();
    for (int k = 0; k < coverages.size(); k++) {
      if (coverages.get(k).area().contains(lon - west, lat - south)) {
        return coverages.get(k).accuracy();
      }
    }
    return elsewhere;
  }

  /** Whether a layer has a depth at a place. Never, if no depth of water was asked for. */
  public boolean knowsDepth(double lat, double lon) {
    int south = Tile.southOf(lat);
    int west = (int) Math.floor(lon);
    return tiles.get(south, west).sounded().contains(lon - west, lat - south);
  }

  ChartedTile tile(Tile tile) {
    return tiles.get(tile.south(), tile.west());
  }
}
