package dev.tideway.solver.coastal;

import dev.tideway.solver.coastal.Partition.Cell;
import dev.tideway.solver.corridor.grid.ActionSet;
import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * An action for every square of a mesh. A square with no way to the goal leads towards more sea
 * room, and so does one that holds land: a chart may be wrong, and a vehicle there still afloat.
 */
final class MeshAdvice {
  private final CostToGo costs;
  private final TripArea trip;
  private final ActionSet actions;
  private final Cell[][] neighbours;
  private final byte[] action;

  /**
   * For each cell, how many cells it is from an open one; and which cell it leads to in the end.
   */
  private final int[] depth;

  private final Cell[] leadsTo;

  MeshAdvice(
      TripArea trip, GradedMesh mesh, Cell[][] neighbours, CostToGo costs, ActionSet actions) {
    this.costs = costs;
    this.trip = trip;
    this.actions = actions;
    this.neighbours = neighbours;
    action = new byte[neighbours.length];
    depth = new int[neighbours.length];
    leadsTo = new Cell[neighbours.length];
    Arrays.fill(depth, Integer.MAX_VALUE);
    Arrays.fill(action, (byte) actions.idle());
    ArrayDeque<Cell> queue = new ArrayDeque<>();
    for (Cell cell : mesh.cells) {
      leadsTo[cell.id] = cell;
      if (cell.square.isOpen()) {
        depth[cell.id] = 0;
        queue.add(cell);
        if (!costs.connects(cell) && cell.square.roomM < trip.room.reachM(cell.square)) {
          steer(cell, roomiest(cell, false));
        }
      }
    }
    while (!queue.isEmpty()) {
      Cell cell = queue.remove();
      for (Cell blocked : neighbours[cell.id]) {
        if (depth[blocked.id] == Integer.MAX_VALUE && neighbours[blocked.id].length > 0) {
          depth[blocked.id] = depth[cell.id] + 1;
          queue.add(blocked);
          Cell out = roomiest(blocked, true);
          steer(blocked, out.equals(blocked) ? roomiest(blocked, false) : out);
          leadsTo[blocked.id] = leadsTo[out.id];
        }
      }
    }
  }

  private MeshAdvice(MeshAdvice like, CostToGo costs) {
    this.costs = costs;
    trip = like.trip;
    actions = like.actions;
    neighbours = like.neighbours;
    action = like.action;
    depth = like.depth;
    leadsTo = like.leadsTo;
  }

  /** The advice by another march over the same mesh. */
  MeshAdvice with(CostToGo others) {
    return new MeshAdvice(this, others);
  }

  /**
   * The neighbour towards which the room grows fastest, with no land between if this cell's centre
   * is afloat. The cell itself if there is none.
   *
   * @param outwards whether to choose among those that are nearer to open water, or those with more
   *     room
   */
  private Cell roomiest(Cell cell, boolean outwards) {
    Square here = cell.square;
    double ceiling = Double.POSITIVE_INFINITY;
    while (true) {
      Cell best = cell;
      double steepest = outwards ? Double.NEGATIVE_INFINITY : 0;
      for (Cell other : neighbours[cell.id]) {
        if (neighbours[other.id].length > 0 && (!outwards || depth[other.id] < depth[cell.id])) {
          double gain = (other.square.roomM - here.roomM) / here.distanceM(other.square);
          if (gain > steepest && gain < ceiling) {
            steepest = gain;
            best = other;
          }
        }
      }
      Square there = best.square;
      if (best.equals(cell)
          || here.roomM <= 0
          || here.roomM + there.roomM > here.distanceM(there)
          || !trip.terrain.crossesShore(here.lat, here.lon, there.lat, there.lon)) {
        return best;
      }
      ceiling = steepest;
    }
  }

  private void steer(Cell cell, Cell to) {
    if (!to.equals(cell)) {
      Square here = cell.square;
      action[cell.id] =
          (byte)
              actions.towards(here.eastToM(to.square), here.northToM(to.square), actions.topGear());
    }
  }

  /** The action of a whole cell of the mesh. */
  byte action(Cell cell) {
    return costs.connects(cell) ? (byte) costs.action(cell) : action[cell.id];
  }

  /**
   * The open cell that a vehicle comes to from a cell that is at most so many from one, or else
   * that cell itself.
   */
  Cell openCellNear(Cell cell, int cells) {
    return depth[cell.id] <= cells ? leadsTo[cell.id] : cell;
  }
}
