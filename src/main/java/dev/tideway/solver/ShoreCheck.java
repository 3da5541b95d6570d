package dev.tideway.solver;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Grid;
import java.util.Arrays;

/**
 * Whether a short move crosses a chart's shore. Flights keep close together, so the room at the
 * places that they pass is remembered, and most moves are too short to use it up. For one thread.
 */
final class ShoreCheck {
  private static final int PLACES_PER_CELL = 4;
  private static final int REMEMBERED = 1 << 10;
  private static final double REACH_CELLS = 2.5;

  private final ChartedTerrain terrain;
  private final Grid grid;
  private final int[] places = new int[REMEMBERED];
  private final float[] roomM = new float[REMEMBERED];

  ShoreCheck(ChartedTerrain terrain, Grid grid) {
    this.terrain = terrain;
    this.grid = grid;
    Arrays.fill(places, -1);
  }

  /** For a move of some length between two points, given in the grid's cells. */
  boolean crosses(double x, double y, double toX, double toY, double lengthM) {
    return lengthM >= roomM(x, y)
        && terrain.crossesShore(grid.lat(y), grid.lon(x), grid.lat(toY), grid.lon(toX));
  }

  /** No more than the distance to the shore from anywhere in the small square round a point. */
  private double roomM(double x, double y) {
    int i = (int) (PLACES_PER_CELL * x);
    int j = (int) (PLACES_PER_CELL * y);
    if (x < 0 || y < 0 || (i | j) >= 1 << 15) {
      return 0;
    }
    int place = (j << 15) | i;
    int slot = (j % 32) * 32 + i % 32;
    if (places[slot] != place) {
      double row = (j + 0.5) / PLACES_PER_CELL;
      double cellM = Math.max(grid.cellHeightM(), grid.cellWidthM(row));
      double middleM =
          terrain.shoreDistanceM(
              grid.lat(row), grid.lon((i + 0.5) / PLACES_PER_CELL), REACH_CELLS * cellM);
      places[slot] = place;
      roomM[slot] = (float) (middleM - 0.75 * cellM / PLACES_PER_CELL);
    }
    return roomM[slot];
  }
}
