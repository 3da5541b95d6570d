package dev.tideway.solver.corridor.grid;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.solver.Problem;
import java.util.Arrays;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Draws land, the forecast's edge and zones onto a lattice, as one byte of flags for each node. */
public final class ObstacleRaster {
  static final byte OPEN = 0;
  static final byte LAND = 1;

  /** Beyond the forecast's edge or the lattice's. */
  static final byte BARRED = 2;

  static final byte ZONE = 4;

  /** Water that the forecast calls land. It is open, but costs more. */
  static final byte UNFORECAST = 8;

  /** A flat that is open while it is wet. */
  static final byte FLAT = 16;

  /** The flags that close a node. */
  static final byte BLOCKED = LAND | BARRED | ZONE;

  private static final int MAX_PROBES = 3_000_000;

  private ObstacleRaster() {}

  /** The places at which the terrain is looked up: a whole number to each side of a cell. */
  static Grid probes(Lattice lattice, Problem problem) {
    Grid grid = lattice.grid;
    double affordable = Math.max(1, Math.sqrt((double) MAX_PROBES / grid.cells()));
    int probes =
        (int)
            Math.min(affordable, Math.max(1, Math.ceil(lattice.cellM() / forecastCellM(problem))));
    return lattice.resampled(probes * grid.nx(), probes * grid.ny());
  }

  /** A chart shows all its land on any grid, so only the forecast's needs closer probes. */
  private static double forecastCellM(Problem problem) {
    if (problem.terrain().charted() == null) {
      return resolutionM(problem);
    }
    Position start = problem.start().position();
    Position end = problem.end().position();
    FlowField flow = problem.flow();
    return Math.min(
        flow.resolutionM(start.lat(), start.lon()), flow.resolutionM(end.lat(), end.lon()));
  }

  /** Where the terrain is finer than the lattice, a cell with any land in it is land. */
  static byte[] terrain(Lattice lattice, Problem problem) {
    Grid grid = lattice.grid;
    Grid places = probes(lattice, problem);
    int rowLength = places.nx();
    int probes = rowLength / grid.nx();
    ChartedTerrain charted = problem.terrain().charted();
    Terrain[] forecasts =
        charted == null ? problem.terrain().at(places) : charted.forecastAt(places);
    Terrain[] terrain = charted == null ? forecasts : charted.at(places, forecasts);
    byte[] flags = allOpen(lattice);
    for (int row = 0; row < probes * grid.ny(); row++) {
      int first = lattice.node(0, row / probes);
      for (int column = 0; column < rowLength; column++) {
        Terrain here = terrain[row * rowLength + column];
        if (here != Terrain.OPEN) {
          flags[first + column / probes] |= here == Terrain.LAND ? LAND : BARRED;
        } else if (charted != null && forecasts[row * rowLength + column] == Terrain.LAND) {
          flags[first + column / probes] |=
              charted.dries(places.lat(row), places.lon(column)) ? FLAT : UNFORECAST;
        }
      }
    }
    return flags;
  }

  static byte[] allOpen(Lattice lattice) {
    byte[] flags = new byte[lattice.size];
    Arrays.fill(flags, BARRED);
    for (int j = 0; j < lattice.grid.ny(); j++) {
      Arrays.fill(flags, lattice.node(0, j), lattice.node(lattice.grid.nx(), j), OPEN);
    }
    return flags;
  }

  /** Bars every cell that a zone touches, so that one thinner than a cell is not lost. */
  static void bar(Lattice lattice, byte[] flags, Zone zone) {
    Grid grid = lattice.grid;
    if (!zone.bounds().intersects(grid.bounds())) {
      return;
    }
    int firstRow = (int) Math.max(0, Math.ceil(grid.y(zone.bounds().south())));
    int lastRow = (int) Math.min(grid.ny() - 1, Math.floor(grid.y(zone.bounds().north())));
    for (int j = firstRow; j <= lastRow; j++) {
      for (int i = 0; i < grid.nx(); i++) {
        if (zone.covers(grid.lat(j), grid.lon(i))) {
          flags[lattice.node(i, j)] |= ZONE;
        }
      }
    }
    Geometry rings = zone.area().getBoundary();
    for (int ring = 0; ring < rings.getNumGeometries(); ring++) {
      Coordinate[] corners = rings.getGeometryN(ring).getCoordinates();
      for (int k = 1; k < corners.length; k++) {
        barEdge(lattice, flags, corners[k - 1], corners[k]);
      }
    }
  }

  /** Walks an edge in quarter cells, and strides over the parts of it that are off the grid. */
  private static void barEdge(Lattice lattice, byte[] flags, Coordinate from, Coordinate to) {
    Grid grid = lattice.grid;
    double cells = Math.hypot((to.x - from.x) / grid.dLon(), (to.y - from.y) / grid.dLat());
    double walked = 0;
    while (walked <= cells) {
      double share = cells == 0 ? 0 : walked / cells;
      double x = grid.x(from.x + share * (to.x - from.x));
      double y = grid.y(from.y + share * (to.y - from.y));
      flags[lattice.nodeAt(x, y)] |= ZONE;
      double offGrid = Math.max(Math.max(-x, x - grid.nx()), Math.max(-y, y - grid.ny())) - 1;
      walked += Math.max(0.25, offGrid);
    }
  }

  /** A coarse cell is closed if any fine cell in it is, so that no wall is lost. */
  public static byte[] coarsened(Lattice fine, byte[] fineFlags, Lattice coarse) {
    int ratio = fine.grid.nx() / coarse.grid.nx();
    byte[] flags = allOpen(coarse);
    for (int j = 0; j < fine.grid.ny(); j++) {
      int fineRow = fine.node(0, j);
      int coarseRow = coarse.node(0, j / ratio);
      for (int i = 0; i < fine.grid.nx(); i++) {
        if (fineFlags[fineRow + i] != OPEN) {
          flags[coarseRow + i / ratio] |= fineFlags[fineRow + i];
        }
      }
    }
    return flags;
  }

  /** The finer of the terrain's resolutions at the start and at the goal. */
  public static double resolutionM(Problem problem) {
    TerrainMap terrain = problem.terrain();
    Position a = problem.start().position();
    Position b = problem.end().position();
    return Math.min(terrain.resolutionM(a.lat(), a.lon()), terrain.resolutionM(b.lat(), b.lon()));
  }
}
