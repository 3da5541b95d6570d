package dev.tideway.solver.corridor.refine;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Policy;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Routes;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.Occupancy;
import dev.tideway.solver.corridor.grid.CellBox;
import java.util.Arrays;
import java.util.List;

/**
 * For each fine layer, the box of cells where the vehicle may be. Backups run in that box and a
 * margin round it, so that the values from outside have faded by the time they reach the box.
 */
public final class Corridor {
  private static final int MARGIN_CELLS = 3;

  /** A route lies safely in a corridor if it keeps this far from the edge. */
  private static final int LEEWAY_CELLS = 4;

  /** A corridor that a route has left is grown to this far round the route. */
  private static final int GROWTH_CELLS = 9;

  /** Noisy tracks show their own spread, so they need less room. */
  static final int TUBE_CELLS = 7;

  /** How long the corridor lingers at the goal for late flights, as a share of the trip. */
  private static final double LINGER = 0.1;

  private static final int MAX_SPREAD_CELLS = 12;
  private static final int ROUTE_PROBES = 24;

  private final GridLevel level;
  private final CellBox[] boxes;

  private Corridor(GridLevel level, CellBox[] boxes) {
    this.level = level;
    this.boxes = boxes;
  }

  /** The occupied cells of a coarse pass, widened by any spread that its chain does not show. */
  public static Corridor of(Occupancy occupancy, GridLevel fine, Problem problem) {
    CellBox[] coarse = occupancy.boxes;
    int ratio = fine.clock.layers() / (coarse.length - 1);
    CellBox[] boxes = none(fine);
    int first = fine.clock.layerBefore(problem.startS());
    int last = first;
    for (int layer = first; layer < fine.clock.layers(); layer++) {
      CellBox before = coarse[layer / ratio].scaled(ratio);
      CellBox after = coarse[layer / ratio + 1].scaled(ratio);
      // The first box is where the vehicle is at its start, which may be late in that layer.
      CellBox box =
          layer / ratio == first / ratio
              ? before.union(after)
              : between(before, after, (double) (layer % ratio) / ratio);
      if (!box.isEmpty()) {
        boxes[layer] = box.widened(spreadCells(problem, fine, layer));
        last = layer;
      }
    }
    linger(boxes, first, last);
    return new Corridor(fine, boxes);
  }

  private static CellBox[] none(GridLevel level) {
    CellBox[] boxes = new CellBox[level.clock.layers() + 1];
    Arrays.fill(boxes, CellBox.EMPTY);
    return boxes;
  }

  private static CellBox between(CellBox a, CellBox b, double share) {
    if (a.isEmpty() || b.isEmpty()) {
      return a.union(b);
    }
    return new CellBox(
        a.x0() + (int) Math.floor(share * (b.x0() - a.x0())),
        a.y0() + (int) Math.floor(share * (b.y0() - a.y0())),
        a.x1() + (int) Math.ceil(share * (b.x1() - a.x1())),
        a.y1() + (int) Math.ceil(share * (b.y1() - a.y1())));
  }

  private static int spreadCells(Problem problem, GridLevel fine, int layer) {
    Uncertainty noise = problem.mission().uncertainty();
    double timeS = fine.clock.timeS(layer);
    double elapsedS = Math.max(0, timeS - problem.startS());
    Position goal = problem.end().position();
    double lastingMps =
        Math.hypot(
            noise.persistentSigmaMps(),
            problem.flow().errorSigmaMps(goal.lat(), goal.lon(), timeS));
    double noiseM =
        noise.sigmaMps() * Math.sqrt(Math.min(noise.correlationS(), elapsedS) * elapsedS);
    return (int)
        Math.min(
            MAX_SPREAD_CELLS, Math.hypot(noiseM, lastingMps * elapsedS) / fine.lattice.cellM());
  }

  private static void linger(CellBox[] boxes, int first, int last) {
    int end = Math.min(boxes.length - 2, last + 2 + (int) (LINGER * (last - first)));
    for (int layer = last + 1; layer <= end; layer++) {
      boxes[layer] = boxes[layer].union(boxes[last]);
    }
  }

  /** A tube round some tracks that start together. */
  public static Corridor round(List<List<Waypoint>> tracks, GridLevel level) {
    return round(tracks, level, TUBE_CELLS);
  }

  private static Corridor round(List<List<Waypoint>> tracks, GridLevel level, int cells) {
    TimeSteps clock = level.clock;
    CellBox[] boxes = none(level);
    int first = clock.layerBefore(Times.seconds(tracks.get(0).get(0).time()));
    int last = first;
    for (List<Waypoint> track : tracks) {
      int end = clock.layerBefore(Times.seconds(track.get(track.size() - 1).time()));
      end = Math.min(end, clock.layers() - 1);
      for (int layer = first; layer <= end; layer++) {
        CellBox near = cellsAt(level.lattice.grid, track, clock.timeS(layer)).widened(cells);
        boxes[layer] = boxes[layer].union(near);
      }
      last = Math.max(last, end);
    }
    linger(boxes, first, last);
    return new Corridor(level, boxes);
  }

  /** This corridor together with a tube round a route. */
  Corridor grownRound(List<Waypoint> route) {
    CellBox[] grown = round(List.of(route), level, GROWTH_CELLS).boxes;
    Arrays.setAll(grown, layer -> grown[layer].union(boxes[layer]));
    return new Corridor(level, grown);
  }

  /**
   * Whether a route keeps well inside a policy's layers. One that never arrives may outlast them.
   */
  public static boolean holds(Policy policy, Flights flights) {
    List<Waypoint> route = flights.route();
    List<Policy.Layer> layers = policy.layers();
    if (layers.isEmpty()) {
      return false;
    }
    Grid grid = policy.grid();
    CellBox all = new CellBox(0, 0, grid.nx(), grid.ny());
    double stepS = Times.seconds(layers.get(0).to()) - Times.seconds(layers.get(0).from());
    double endS = Times.seconds(route.get(route.size() - 1).time());
    if (!flights.routeArrives()) {
      endS = Math.min(endS, Times.seconds(layers.get(layers.size() - 1).from()));
    }
    for (double timeS = Times.seconds(route.get(0).time()); timeS <= endS; timeS += stepS) {
      int index = policy.layerAt(timeS);
      if (index < 0) {
        return false;
      }
      Policy.Layer layer = layers.get(index);
      CellBox box =
          new CellBox(layer.x0(), layer.y0(), layer.x0() + layer.nx(), layer.y0() + layer.ny());
      if (!box.contains(cellsAt(grid, route, timeS).widened(LEEWAY_CELLS).clippedTo(all))) {
        return false;
      }
    }
    return true;
  }

  /** Whether every place on a route is backed up at some time, if not at the same one. */
  public boolean passesAllOf(List<Waypoint> route) {
    double fromS = Times.seconds(route.get(0).time());
    double spanS = Times.seconds(route.get(route.size() - 1).time()) - fromS;
    CellBox[] backedUp = withMargin();
    for (int probe = 1; probe <= ROUTE_PROBES; probe++) {
      CellBox cells = cellsAt(level.lattice.grid, route, fromS + spanS * probe / ROUTE_PROBES);
      if (Arrays.stream(backedUp).noneMatch(box -> box.contains(cells))) {
        return false;
      }
    }
    return true;
  }

  /** The cells round the place where a route is at a time. */
  private static CellBox cellsAt(Grid grid, List<Waypoint> route, double timeS) {
    Position place = Routes.positionAt(route, timeS);
    return CellBox.around(grid.x(place.lon()), grid.y(place.lat()));
  }

  /** The first layer from which on earlier backups cover this corridor. */
  int coveredFrom(ValueLayers fine) {
    int layer = boxes.length;
    while (layer > 0 && fine.boxes[layer - 1].contains(core(layer - 1))) {
      layer--;
    }
    return Math.min(layer, level.clock.layers());
  }

  private CellBox core(int layer) {
    return boxes[layer].widened(MARGIN_CELLS / 2).clippedTo(level.lattice.all);
  }

  /** The boxes to back up. */
  public CellBox[] withMargin() {
    CellBox[] wide = new CellBox[boxes.length];
    Arrays.setAll(wide, layer -> boxes[layer].widened(MARGIN_CELLS).clippedTo(level.lattice.all));
    return wide;
  }
}
