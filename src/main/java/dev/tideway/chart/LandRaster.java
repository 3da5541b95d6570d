package dev.tideway.chart;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import java.util.function.IntConsumer;

/**
 * Which cells of a grid hold land and which hold water, out to their edges. A cell that the shore
 * touches holds both, so no islet or creek is too small to show.
 */
public final class LandRaster {
  private static final byte LAND = 1;
  private static final byte WATER = 2;

  private final Grid grid;
  private final byte[] cells;

  LandRaster(Grid grid, TileCache tiles) {
    this.grid = grid;
    this.cells = new byte[grid.cells()];
    GeoBox box = grid.bounds();
    for (int south = Tile.southOf(box.south()); south <= Tile.southOf(box.north()); south++) {
      for (int west = (int) Math.floor(grid.lon(-0.5)); west < grid.lon(grid.nx() - 0.5); west++) {
        draw(tiles.get(south, west).land(), grid.lon(-0.5) - west, grid.lat(-0.5) - south);
      }
    }
  }

  /** Draws one tile, in whose coordinates the grid's south-west corner is at (left, bottom). */
  private void draw(TileArea land, double left, double bottom) {
    double dx = grid.dLon();
    double dy = grid.dLat();
    int firstColumn = Math.max(0, (int) Math.floor(-left / dx));
    int endColumn = Math.min(grid.nx(), (int) Math.ceil((1 - left) / dx));
    int endRow = Math.min(grid.ny(), (int) Math.ceil((1 - bottom) / dy));
    boolean uniform = land.isUniform();
    boolean allLand = uniform && land.contains(0.5, 0.5);
    for (int j = Math.max(0, (int) Math.floor(-bottom / dy)); j < endRow; j++) {
      double y = bottom + (j + 0.5) * dy;
      for (int i = firstColumn; i < endColumn; i++) {
        // A centre beyond the tile is taken on its border, which is in the same cell.
        boolean isLand = uniform ? allLand : land.contains(left + (i + 0.5) * dx, y);
        cells[j * grid.nx() + i] |= isLand ? LAND : WATER;
      }
    }
    IntConsumer shore = cell -> cells[cell] = LAND | WATER;
    land.forEachEdgeNear(
        left,
        bottom,
        left + grid.nx() * dx,
        bottom + grid.ny() * dy,
        (x0, y0, x1, y1) ->
            Supercover.visit(
                (x0 - left) / dx,
                (y0 - bottom) / dy,
                (x1 - left) / dx,
                (y1 - bottom) / dy,
                grid.nx(),
                grid.ny(),
                shore));
  }

  public Grid grid() {
    return grid;
  }

  public boolean anyLand(int cell) {
    return (cells[cell] & LAND) != 0;
  }

  public boolean allLand(int cell) {
    return cells[cell] == LAND;
  }
}
