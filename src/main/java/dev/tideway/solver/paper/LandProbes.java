package dev.tideway.solver.paper;

import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;

/** Land and the forecast's edge as a grid sees them, from a finer lattice of probes. */
final class LandProbes {
  /** Probes from a cell's centre to its edge; with more, a lattice would outgrow the solve. */
  private static final int MAX_REACH = 4;

  private final Grid grid;
  private final int reach;
  private final int side;
  private final Terrain[] probes;

  LandProbes(TerrainMap terrain, Grid grid) {
    this.grid = grid;
    Position middle = grid.bounds().centre();
    double features = grid.cellHeightM() / terrain.resolutionM(middle.lat(), middle.lon());
    reach = (int) Math.max(1, Math.min(MAX_REACH, Math.ceil(features)));
    side = 2 * reach + 1;
    double dLon = grid.dLon() / side;
    double dLat = grid.dLat() / side;
    probes =
        terrain.at(
            new Grid(
                grid.lon0() - reach * dLon,
                grid.lat0() - reach * dLat,
                dLon,
                dLat,
                grid.nx() * side,
                grid.ny() * side));
  }

  private Terrain probe(int cell, int east, int north) {
    int x = cell % grid.nx() * side + reach + east;
    int y = cell / grid.nx() * side + reach + north;
    return probes[y * grid.nx() * side + x];
  }

  /** Whether a cell's centre is in open water. */
  boolean isWet(int cell) {
    return probe(cell, 0, 0) == Terrain.OPEN;
  }

  /** The share of a cell that has a terrain. */
  double share(int cell, Terrain terrain) {
    int count = 0;
    for (int north = -reach; north <= reach; north++) {
      for (int east = -reach; east <= reach; east++) {
        count += probe(cell, east, north) == terrain ? 1 : 0;
      }
    }
    return (double) count / (side * side);
  }

  /** The moves, one bit each, that leave the grid or touch land between centre and centre. */
  int blockedMoves(int cell) {
    int blocked = 0;
    for (int move = 0; move < Stencil.MOVES; move++) {
      if (Stencil.target(grid, cell, move) == Grid.OUTSIDE
          || crossesLand(cell, Stencil.east(move), Stencil.north(move))) {
        blocked |= 1 << move;
      }
    }
    return blocked;
  }

  private boolean crossesLand(int cell, int east, int north) {
    for (int k = 1; k <= side; k++) {
      // A diagonal must not slip between two probes of land that meet at a corner.
      if (probe(cell, k * east, k * north) != Terrain.OPEN
          || (probe(cell, (k - 1) * east, k * north) != Terrain.OPEN
              && probe(cell, k * east, (k - 1) * north) != Terrain.OPEN)) {
        return true;
      }
    }
    return false;
  }
}
