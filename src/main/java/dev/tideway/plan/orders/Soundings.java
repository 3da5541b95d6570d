package dev.tideway.plan.orders;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Waypoint;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The terrain around a route, probed at most half a forecast cell apart, so that no cell of land
 * can hide between the probes. A chart's land shows in the sounding nearest to it, however small.
 * Immutable.
 */
public final class Soundings {
  private static final int MAX_SOUNDINGS = 40_000;
  private static final int LEAST_ACROSS = 56;
  private static final double MOST_REFINEMENT = 3;
  private static final double MARGIN = 0.2;
  private static final double MARGIN_CELLS = 3;

  /**
   * Each point of a square that is two spacings wide lies within 1 + 1/sqrt(2) spacings of a
   * sounding inside it, however the square is turned. Its corners are the worst.
   */
  private static final double REACH = 1.75;

  /** A chart has detail at every scale, so a route near its shore gets this many soundings. */
  private static final int CHARTED_SOUNDINGS = 90_000;

  private static final byte LAND = 1;
  private static final byte PARTLY_LAND = 2;

  private final Grid grid;
  private final byte[] land;

  /** Whether each stands for its whole cell, and not only for the centre. */
  private final boolean wholeCells;

  /**
   * One byte for the centre of each cell: 0 where it is open, 1 on land or beyond the forecast. It
   * is 2 where the centre is open but not all of the cell; if any is 2, then 0 means all open.
   */
  public Soundings(Grid grid, byte[] land) {
    if (land.length != grid.cells()) {
      throw new IllegalArgumentException(
          "there are " + land.length + " soundings, but their grid has " + grid.cells());
    }
    this.grid = grid;
    this.land = land.clone();
    this.wholeCells = IntStream.range(0, land.length).anyMatch(cell -> land[cell] == PARTLY_LAND);
  }

  /**
   * Sounds the area of a route, or of as much of its beginning as the limit on soundings allows. A
   * route that passes close to land gets closer soundings, which leave less of its water in doubt.
   */
  static Soundings along(List<Waypoint> route, double goalRadiusM, FlowField flow) {
    Soundings coarse = on(gridFor(route, route.size() - 1, goalRadiusM, flow), flow);
    if (!coarse.isInshore(route)) {
      return coarse;
    }
    ChartedTerrain charted = flow.terrainMap().charted();
    double cells = coarse.grid.cells();
    return charted == null
        ? on(finer(coarse.grid, Math.min(MOST_REFINEMENT, Math.sqrt(MAX_SOUNDINGS / cells))), flow)
        : on(finer(coarse.grid, Math.sqrt(CHARTED_SOUNDINGS / cells)), charted);
  }

  /** Whether the route passes within reach of a sounding of land. */
  private boolean isInshore(List<Waypoint> route) {
    for (int k = 1; k < route.size(); k++) {
      Position from = route.get(k - 1).position();
      Position to = route.get(k).position();
      int probes = 1 + (int) Math.min(grid.cells(), from.distanceM(to) / grid.cellHeightM());
      for (int probe = 0; probe <= probes; probe++) {
        Position place = from.towards(to, (double) probe / probes);
        if (hasLandNear(grid.x(place.lon()), grid.y(place.lat()))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The same area with so many times as many soundings along each side. */
  private static Grid finer(Grid grid, double times) {
    return new Grid(
        grid.lon0(),
        grid.lat0(),
        grid.dLon() / times,
        grid.dLat() / times,
        (int) (grid.nx() * times),
        (int) (grid.ny() * times));
  }

  private static Soundings on(Grid grid, FlowField flow) {
    Terrain[] terrain = flow.terrainMap().at(grid);
    byte[] land = new byte[terrain.length];
    for (int cell = 0; cell < land.length; cell++) {
      land[cell] = terrain[cell] == Terrain.OPEN ? (byte) 0 : (byte) 1;
    }
    return new Soundings(grid, land);
  }

  /** A forecast's land is known only at the centres, so it may reach into the cells beside them. */
  private static Soundings on(Grid grid, ChartedTerrain charted) {
    Terrain[] terrain = charted.at(grid);
    byte[] land = new byte[terrain.length];
    for (int cell = 0; cell < land.length; cell++) {
      if (terrain[cell] == Terrain.OPEN) {
        continue;
      }
      int i = cell % grid.nx();
      int j = cell / grid.nx();
      if (charted.chartHasLand(grid.lat(j), grid.lon(i))) {
        land[cell] = LAND;
      } else if (charted.limitsAt(grid.lat(j), grid.lon(i)) == Terrain.OPEN) {
        land[cell] = PARTLY_LAND;
      } else {
        land[cell] = LAND;
        for (int near : around(grid, i, j)) {
          land[near] = land[near] == 0 ? PARTLY_LAND : land[near];
        }
      }
    }
    return new Soundings(grid, land);
  }

  /** A cell and its neighbours. */
  private static int[] around(Grid grid, int i, int j) {
    int[] cells = new int[9];
    for (int k = 0; k < cells.length; k++) {
      int column = Math.max(0, Math.min(grid.nx() - 1, i + k % 3 - 1));
      cells[k] = Math.max(0, Math.min(grid.ny() - 1, j + k / 3 - 1)) * grid.nx() + column;
    }
    return cells;
  }

  private static Grid gridFor(
      List<Waypoint> route, double legs, double goalRadiusM, FlowField flow) {
    Position last = route.get(0).position();
    GeoBox box = GeoBox.spanning(last, last);
    double cellM = flow.resolutionM(last.lat(), last.lon());
    for (int leg = 0; leg < legs; leg++) {
      Position next = last.towards(route.get(leg + 1).position(), Math.min(1, legs - leg));
      box = box.union(GeoBox.spanning(last, next));
      cellM = Math.min(cellM, flow.resolutionM(next.lat(), next.lon()));
      last = next;
    }
    double widestLat = Math.max(box.south(), Math.min(box.north(), 0));
    double metresPerLon = Math.max(1, Earth.metresPerLonDegree(widestLat));
    double spanM =
        Math.max(box.widthDeg() * metresPerLon, box.heightDeg() * Earth.METRES_PER_DEGREE);
    // Room for the goal's centre, and for waypoints well to the side of a short route.
    double nearM = Math.min(MARGIN_CELLS * cellM, 1.5 * (spanM + goalRadiusM));
    double marginM = Math.max(MARGIN * spanM, nearM);
    double spacingM = Math.max(0.1, Math.min(cellM / 2, (spanM + 2 * marginM) / LEAST_ACROSS));
    box = box.widened(marginM + 2 * spacingM);
    double dLon = spacingM / metresPerLon;
    double dLat = spacingM / Earth.METRES_PER_DEGREE;
    double nx = Math.floor(box.widthDeg() / dLon) + 1;
    double ny = Math.floor(box.heightDeg() / dLat) + 1;
    return nx * ny > MAX_SOUNDINGS
        ? gridFor(route, 0.75 * legs, goalRadiusM, flow)
        : new Grid(box.west(), box.south(), dLon, dLat, (int) nx, (int) ny);
  }

  /** Whether a place is open for certain: its whole cell is, or all the soundings near it are. */
  boolean isOpen(double lat, double lon) {
    double x = grid.x(lon);
    double y = grid.y(lat);
    boolean charted =
        x > REACH - 1 && y > REACH - 1 && x + REACH < grid.nx() && y + REACH < grid.ny();
    return charted
        && (wholeCells
            ? land[(int) (Math.round(y) * grid.nx() + Math.round(x))] == 0
            : !hasLandNear(x, y));
  }

  private boolean hasLandNear(double x, double y) {
    int east = (int) Math.min(grid.nx() - 1, Math.floor(x + REACH));
    int north = (int) Math.min(grid.ny() - 1, Math.floor(y + REACH));
    for (int j = (int) Math.max(0, Math.ceil(y - REACH)); j <= north; j++) {
      for (int i = (int) Math.max(0, Math.ceil(x - REACH)); i <= east; i++) {
        if (land[j * grid.nx() + i] != 0
            && (i - x) * (i - x) + (j - y) * (j - y) <= REACH * REACH) {
          return true;
        }
      }
    }
    return false;
  }

  /** The best guess at a place. Beyond the soundings no land is known. */
  boolean isNearestToLand(double lat, double lon) {
    long i = Math.round(grid.x(lon));
    long j = Math.round(grid.y(lat));
    if (i < 0 || j < 0 || i >= grid.nx() || j >= grid.ny()) {
      return false;
    }
    byte here = land[(int) (j * grid.nx() + i)];
    if (here != PARTLY_LAND) {
      return here != 0;
    }
    // Beside land it is the fringe of that. Alone, it is an islet that may be anywhere in the cell.
    return Arrays.stream(around(grid, (int) i, (int) j)).noneMatch(near -> land[near] == LAND);
  }

  public Grid grid() {
    return grid;
  }

  /** A copy of the soundings, row by row from the south-west. */
  public byte[] land() {
    return land.clone();
  }
}
