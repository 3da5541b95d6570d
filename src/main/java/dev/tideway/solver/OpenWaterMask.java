package dev.tideway.solver;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Zone;
import java.util.List;

/**
 * Which parts of a policy's grid are open sea, well clear of all land and zones and smooth in their
 * flow. A flight there can take long steps with no check. Blocks are looked at when first asked
 * for; threads may race to do so, but they write the same.
 */
final class OpenWaterMask {
  private static final int BLOCK_CELLS = 4;

  /** Further than a step of a flight goes, all but always. */
  private static final int MARGIN_CELLS = 3;

  private static final int SIDE_CELLS = BLOCK_CELLS + 2 * MARGIN_CELLS;

  /**
   * Where a forecast's cell is less than this many of the policy's, long steps would skip detail.
   */
  private static final double LEAST_FORECAST_CELLS = 3;

  private static final byte UNKNOWN = 0;
  private static final byte CLEAR = 1;
  private static final byte NOT_CLEAR = 2;

  private final Grid grid;
  private final FlowField flow;
  private final TerrainMap terrain;
  private final List<Zone> zones;
  private final int blocksPerRow;
  private final byte[] blocks;

  OpenWaterMask(Grid grid, FlowField flow, List<Zone> zones) {
    this.grid = grid;
    this.flow = flow;
    this.terrain = flow.terrainMap();
    this.zones = zones;
    blocksPerRow = grid.nx() / BLOCK_CELLS + 1;
    blocks = new byte[blocksPerRow * (grid.ny() / BLOCK_CELLS + 1)];
  }

  boolean contains(double x, double y) {
    if (!(x >= 0 && y >= 0 && x < grid.nx() && y < grid.ny())) {
      return false;
    }
    int column = (int) x / BLOCK_CELLS;
    int row = (int) y / BLOCK_CELLS;
    int block = row * blocksPerRow + column;
    byte known = blocks[block];
    if (known == UNKNOWN) {
      known =
          isClear(column * BLOCK_CELLS - MARGIN_CELLS, row * BLOCK_CELLS - MARGIN_CELLS)
              ? CLEAR
              : NOT_CLEAR;
      blocks[block] = known;
    }
    return known == CLEAR;
  }

  private boolean isClear(int x0, int y0) {
    GeoBox area =
        new GeoBox(
            grid.lat(y0), grid.lon(x0), grid.lat(y0 + SIDE_CELLS), grid.lon(x0 + SIDE_CELLS));
    double cellM = Math.max(grid.cellHeightM(), grid.cellWidthM(y0));
    double forecastCells = flow.resolutionM(area.centre().lat(), area.centre().lon()) / cellM;
    if (forecastCells < LEAST_FORECAST_CELLS
        || zones.stream().anyMatch(z -> z.bounds().intersects(area))) {
      return false;
    }
    ChartedTerrain charted = terrain.charted();
    double reachM = SIDE_CELLS * cellM / Math.sqrt(2);
    if (charted != null
        && charted.shoreDistanceM(area.centre().lat(), area.centre().lon(), reachM) < reachM) {
      return false;
    }
    // Two probes to a forecast cell, so that no cell of land can lie between them.
    int gaps = (int) Math.max(2, Math.ceil(2 * SIDE_CELLS / forecastCells));
    for (int j = 0; j <= gaps; j++) {
      for (int i = 0; i <= gaps; i++) {
        double lat = area.south() + area.heightDeg() * j / gaps;
        double lon = area.west() + area.widthDeg() * i / gaps;
        if (terrain.at(lat, lon) != Terrain.OPEN
            || (charted != null && (charted.isUnforecast(lat, lon) || charted.dries(lat, lon)))) {
          return false;
        }
      }
    }
    return true;
  }
}
