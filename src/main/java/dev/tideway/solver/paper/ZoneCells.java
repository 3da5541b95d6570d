package dev.tideway.solver.paper;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/**
 * A mission's zones as a grid sees them: which cells each one comes near, and which moves it bars.
 */
final class ZoneCells {
  private static final int ALL_MOVES = (1 << Stencil.MOVES) - 1;

  /**
   * What one zone does to a cell that it touches or lies next to.
   *
   * @param blocked the moves out of the cell that it bars, one bit each
   */
  record Closure(Zone zone, int blocked, boolean touched) {}

  private final Grid grid;
  private final Closure[][] byCell;

  /** Leaves out the zones that have opened for good by {@code startS}. */
  ZoneCells(List<Zone> zones, Grid grid, double startS) {
    this.grid = grid;
    byCell = new Closure[grid.cells()][];
    Arrays.fill(byCell, new Closure[0]);
    for (Zone zone : zones) {
      if (zone.closedDuring(startS, Double.MAX_VALUE) && zone.bounds().intersects(grid.bounds())) {
        add(zone);
      }
    }
  }

  /** The array is shared, since every outcome of every hop asks: do not change it. */
  Closure[] at(int cell) {
    return byCell[cell];
  }

  /** Whether a cell's centre is in a zone that is closed now or later. */
  boolean covers(int cell) {
    return Arrays.stream(at(cell))
        .anyMatch(closure -> Stencil.holds(closure.blocked(), Stencil.STAY));
  }

  /** Whether any part of a cell is. */
  boolean touches(int cell) {
    return Arrays.stream(at(cell)).anyMatch(Closure::touched);
  }

  private void add(Zone zone) {
    BitSet touched = touchedCells(zone);
    BitSet near = new BitSet();
    touched.stream()
        .forEach(
            cell -> {
              for (int move = 0; move < Stencil.MOVES; move++) {
                int target = Stencil.target(grid, cell, move);
                near.set(target == Grid.OUTSIDE ? cell : target);
              }
            });
    near.stream()
        .forEach(
            cell -> {
              int count = byCell[cell].length;
              byCell[cell] = Arrays.copyOf(byCell[cell], count + 1);
              byCell[cell][count] = closure(zone, cell, touched);
            });
  }

  private Closure closure(Zone zone, int cell, BitSet touched) {
    Position centre = grid.centre(cell);
    if (zone.covers(centre.lat(), centre.lon())) {
      return new Closure(zone, ALL_MOVES, true);
    }
    int blocked = 0;

    for (int move = 0; move < Stencil.MOVES; move++) {
      int target = Stencil.target(grid, cell, move);
      if (target != Grid.OUTSIDE) {

        blocked |= target != cell && zone.touches(centre, grid.centre(target)) ? 1 << move : 0;
      }
    }
    return new Closure(zone, blocked, touched.get(cell));
  }

  /** An outline that enters a cell has a corner in it, or crosses one of its diagonals. */
  private BitSet touchedCells(Zone zone) {
    BitSet touched = new BitSet();
    for (Coordinate corner : zone.area().getCoordinates()) {
      int cell = grid.cellAt(place(corner.y, corner.x));
      if (cell != Grid.OUTSIDE) {
        touched.set(cell);
      }
    }
    GeoBox box = zone.bounds();
    GeoBox reach =
        new GeoBox(
            box.south() - grid.dLat(),
            box.west() - grid.dLon(),
            box.north() + grid.dLat(),
            box.east() + grid.dLon());
    for (int j = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i++) {
        if (reach.contains(grid.lat(j), grid.lon(i))
            && (zone.touches(corner(i - 0.5, j - 0.5), corner(i + 0.5, j + 0.5))
                || zone.touches(corner(i - 0.5, j + 0.5), corner(i + 0.5, j - 0.5)))) {
          touched.set(j * grid.nx() + i);
        }
      }
    }
    return touched;
  }

  private Position corner(double x, double y) {
    return place(grid.lat(y), grid.lon(x));
  }

  private static Position place(double lat, double lon) {
    return new Position(Math.max(-90, Math.min(90, lat)), lon);
  }
}
