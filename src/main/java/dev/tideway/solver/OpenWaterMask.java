package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import java.util.List;

/**
 * Which parts of a policy's grid, and of the sea round it, are open sea, well clear of all land and
 * zones and smooth in their flow. A flight there can take long steps with no check, and elsewhere
 * needs only the checks for what is near. Blocks are looked at when first asked for; threads may
 * race to do so, but they write the same.
 */
@Internal
public final class OpenWaterMask {
  private static final int BLOCK_CELLS = 4;

  /** The margins round its two ends cover a step of a flight, all but always. */
  public static final int MARGIN_CELLS = 3;

  private static final int SIDE_CELLS = BLOCK_CELLS + 2 * MARGIN_CELLS;

  /**
   * Where a forecast's cell is less than this many of the policy's, long steps would skip detail.
   */
  private static final double LEAST_FORECAST_CELLS = 3;

  /** What may be near a place: nothing, or any of the flags that follow. */
  public static final int CLEAR = 0;

  /** A chart's shore. */
  public static final int SHORE = 1;

  /** The forecast's own land, which a chart may make water or a flat. */
  public static final int FORECAST_LAND = 2;

  /** The forecast's edge. */
  public static final int EDGE = 4;

  /** A zone, or detail in the flow. */
  private static final int OTHER = 8;

  private static final int ANYTHING = SHORE | FORECAST_LAND | EDGE | OTHER;
  private static final int KNOWN = 16;

  /** A flight in a sea of its own may stray this far off the grid and still go at full speed. */
  private static final int BEYOND_CELLS = 96;

  private final Grid grid;
  private final FlowField flow;
  private final TerrainMap terrain;
  private final List<Zone> zones;
  private final int columns;
  private final int rows;
  private final int blocksPerRow;
  private final byte[] blocks;

  public OpenWaterMask(Grid grid, FlowField flow, List<Zone> zones) {
    this.grid = grid;
    this.flow = flow;
    this.terrain = flow.terrainMap();
    this.zones = zones;
    columns = grid.nx() + 2 * BEYOND_CELLS;
    rows = grid.ny() + 2 * BEYOND_CELLS;
    blocksPerRow = columns / BLOCK_CELLS + 1;
    blocks = new byte[blocksPerRow * (rows / BLOCK_CELLS + 1)];
  }

  /** The flags of what is near a place. */
  public int near(double gridX, double gridY) {
    double x = gridX + BEYOND_CELLS;
    double y = gridY + BEYOND_CELLS;
    if (!(x >= 0 && y >= 0 && x < columns && y < rows)) {
      return ANYTHING;
    }
    int column = (int) x / BLOCK_CELLS;
    int row = (int) y / BLOCK_CELLS;
    int block = row * blocksPerRow + column;
    int known = blocks[block];
    if (known == 0) {
      int back = BEYOND_CELLS + MARGIN_CELLS;
      known = KNOWN | survey(column * BLOCK_CELLS - back, row * BLOCK_CELLS - back);
      blocks[block] = (byte) known;
    }
    return known & ANYTHING;
  }

  private int survey(int x0, int y0) {
    if (grid.lat(y0) < -90 || grid.lat(y0 + SIDE_CELLS) > 90) {
      return ANYTHING;
    }
    GeoBox area =
        new GeoBox(
            grid.lat(y0), grid.lon(x0), grid.lat(y0 + SIDE_CELLS), grid.lon(x0 + SIDE_CELLS));
    Position centre = area.centre();
    double cellM = Math.max(grid.cellHeightM(), grid.cellWidthM(y0));
    double forecastCells = flow.resolutionM(centre.lat(), centre.lon()) / cellM;
    if (forecastCells < LEAST_FORECAST_CELLS) {
      return ANYTHING;
    }
    int flags = zones.stream().anyMatch(zone -> zone.bounds().intersects(area)) ? OTHER : CLEAR;
    ChartedTerrain charted = terrain.charted();
    double reachM = SIDE_CELLS * cellM / Math.sqrt(2);
    if (charted != null
        && (charted.shoreDistanceM(centre.lat(), centre.lon(), reachM) < reachM
            || charted.isChartedLand(centre.lat(), centre.lon()))) {
      flags |= SHORE;
    }
    // Two probes to a forecast cell, so that no cell of land can lie between them.
    int gaps = (int) Math.max(2, Math.ceil(2 * SIDE_CELLS / forecastCells));
    double apart = (double) SIDE_CELLS / gaps;
    Grid probes =
        new Grid(
            grid.lon(x0),
            grid.lat(y0),
            apart * grid.dLon(),
            apart * grid.dLat(),
            gaps + 1,
            gaps + 1);
    for (Terrain probed : charted == null ? terrain.at(probes) : charted.forecastAt(probes)) {
      flags |= probed == Terrain.OPEN ? CLEAR : probed == Terrain.LAND ? FORECAST_LAND : EDGE;
    }
    return flags;
  }
}
