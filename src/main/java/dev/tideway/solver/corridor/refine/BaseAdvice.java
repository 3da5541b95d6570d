package dev.tideway.solver.corridor.refine;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Policy;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.CellSizeRule;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.ChamferDistance;
import dev.tideway.solver.corridor.grid.GoalApproach;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import dev.tideway.solver.corridor.grid.StillWaterDistance;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The part of a policy that holds at any time, for a vehicle that has left the corridor. In open
 * water it is the coarse pass's advice for the time when a vehicle on schedule would be that far
 * along. Near a coast, which the coarse pass sees too coarsely, it is the way through still water.
 * Every blocked cell points to the nearest open one, for it may hold some water.
 */
final class BaseAdvice {
  private static final int[] EAST = {0, 1, 1, 1, 0, -1, -1, -1};
  private static final int[] NORTH = {1, 1, 0, -1, -1, -1, 0, 1};

  private final GridLevel fine;
  private final Lattice lattice;
  private final ObstacleGrid obstacles;
  private final ActionSet actionSet;
  private final int[] neighbours;
  private final int[] towardsNeighbour = new int[EAST.length];

  /** For each action, the offset of the node about a cell and a half ahead. */
  private final int[] ahead;

  /** The advice of the blocked cells, which does not depend on the flow. */
  private final byte[] ashore;

  BaseAdvice(GridLevel fine) {
    this(fine, null);
  }

  /** With a chart, no blocked cell whose centre is afloat points across its land. */
  BaseAdvice(GridLevel fine, @Nullable ChartedTerrain charted) {
    this.fine = fine;
    lattice = fine.lattice;
    actionSet = fine.actionSet;
    // Advice without a time has to respect every zone that is ever closed.
    obstacles = fine.schedule.during(fine.clock.startS(), fine.clock.endS());
    neighbours = lattice.neighbours();
    Arrays.setAll(towardsNeighbour, n -> actionSet.towards(EAST[n], NORTH[n], actionSet.topGear()));
    ahead = new int[actionSet.actions.size()];
    for (int action = 0; action < actionSet.idle(); action++) {
      Velocity unit =
          Velocity.onHeading(actionSet.actions.get(action).headingDeg(), Lattice.MAX_MOVE_CELLS);
      ahead[action] =
          (int) (Math.round(unit.northMps()) * lattice.stride + Math.round(unit.eastMps()));
    }
    ashore = escapes(charted);
  }

  private byte[] escapes(@Nullable ChartedTerrain charted) {
    int[] toWater = new int[lattice.size];
    for (int node = 0; node < toWater.length; node++) {
      toWater[node] = obstacles.isOpen(node) ? 0 : ChamferDistance.FAR;
    }
    ChamferDistance.spread(lattice, toWater, false);
    byte[] cells = new byte[lattice.grid.cells()];
    for (int j = 0; j < lattice.grid.ny(); j++) {
      for (int i = 0; i < lattice.grid.nx(); i++) {
        if (!obstacles.isOpen(lattice.node(i, j))) {
          int action = escape(toWater, lattice.node(i, j));
          cells[lattice.all.offset(i, j)] =
              (byte) (charted == null ? action : offShore(charted, i, j, action));
        }
      }
    }
    return cells;
  }

  /** The heading nearest to an action's that is clear of the shore for a cell; idle if none is. */
  private int offShore(ChartedTerrain charted, int i, int j, int action) {
    Grid grid = lattice.grid;
    if (charted.chartHasLand(grid.lat(j), grid.lon(i))) {
      return action;
    }
    int first = actionSet.topGear() * actionSet.headings;
    int stride = actionSet.coarseSkip();
    for (int tried = 0; tried * stride < actionSet.headings; tried++) {
      int turn = (tried + 1) / 2 * stride * (tried % 2 == 0 ? 1 : -1);
      int other = first + Math.floorMod(action - first + turn, actionSet.headings);
      Velocity step = Velocity.onHeading(actionSet.actions.get(other).headingDeg(), 1);
      double toLon = grid.lon(i + step.eastMps() / lattice.aspect(j));
      if (!charted.crossesShore(grid.lat(j), grid.lon(i), grid.lat(j + step.northMps()), toLon)) {
        return other;
      }
    }
    return actionSet.idle();
  }

  /** Square to the coast if the cell is on one, and else towards the nearest water. */
  private int escape(int[] toWater, int node) {
    int nearest = 0;
    int east = 0;
    int north = 0;
    for (int n = 0; n < neighbours.length; n++) {
      int there = toWater[node + neighbours[n]];
      nearest = there < toWater[node + neighbours[nearest]] ? n : nearest;
      east += there == 0 ? EAST[n] : 0;
      north += there == 0 ? NORTH[n] : 0;
    }
    return east == 0 && north == 0
        ? towardsNeighbour[nearest]
        : actionSet.towards(east, north, actionSet.topGear());
  }

  /**
   * The advice of every cell, for a vehicle that is at a node of the coarse pass at one time and
   * home at another.
   */
  byte[] cells(ValueLayers coarsePass, int entry, double startS, double arrivalS) {
    byte[] cells = ashore.clone();
    GridLevel coarse = coarsePass.level;
    int ratio = lattice.grid.nx() / coarse.lattice.grid.nx();
    int first = Math.min(coarse.clock.layerBefore(startS), coarse.clock.layers() - 1);
    // At the goal's edge the arrival is the first layer's own time, which may round to the one
    // before.
    int last =
        Math.max(first, Math.min(coarse.clock.layerBefore(arrivalS), coarse.clock.layers() - 1));
    float whole =
        Math.max(
            1, coarsePass.value(first, coarse.lattice.column(entry), coarse.lattice.row(entry)));
    for (int row = 0; row < coarse.lattice.grid.ny(); row++) {
      for (int column = 0; column < coarse.lattice.grid.nx(); column++) {
        float done = Math.max(0, 1 - coarsePass.value(first, column, row) / whole);
        int action = coarsePass.action(first + Math.round(done * (last - first)), column, row);
        boolean useful =
            action < actionSet.idle()
                && coarse.stillWater.connects(coarse.lattice.node(column, row));
        fillBlock(cells, ratio * column, ratio * row, ratio, useful ? action : Policy.NO_ADVICE);
      }
    }
    aimAtGoal(cells);
    return cells;
  }

  /** Advice that knows nothing of the flow: the way to the goal through still water. */
  byte[] homingCells() {
    byte[] cells = ashore.clone();
    for (int j = 0; j < lattice.grid.ny(); j++) {
      for (int i = 0; i < lattice.grid.nx(); i++) {
        fillBlock(cells, i, j, 1, Policy.NO_ADVICE);
      }
    }
    aimAtGoal(cells);
    return cells;
  }

  private void fillBlock(byte[] cells, int x0, int y0, int side, int coarseAdvice) {
    for (int j = y0; j < y0 + side; j++) {
      for (int i = x0; i < x0 + side; i++) {
        int node = lattice.node(i, j);
        if (obstacles.isOpen(node)) {
          boolean safe = coarseAdvice != Policy.NO_ADVICE && keepsOff(node, coarseAdvice);
          cells[lattice.all.offset(i, j)] = (byte) (safe ? coarseAdvice : homing(node, j));
        }
      }
    }
  }

  /** Inshore, the coarse pass's advice must lead no nearer to the coast. */
  private boolean keepsOff(int node, int action) {
    return obstacles.room(node) >= CellSizeRule.INSHORE_CELLS
        || (obstacles.room(node + ahead[action]) >= obstacles.room(node)
            && obstacles.caution(node) == 0);
  }

  private int homing(int node, int j) {
    int next = fine.stillWater.downhill(node, j);
    if (next != StillWaterDistance.NOWHERE && obstacles.isOpen(node + neighbours[next])) {
      return towardsNeighbour[next];
    }
    int roomiest = 0;
    for (int n = 1; n < neighbours.length; n++) {
      roomiest =
          obstacles.room(node + neighbours[n]) > obstacles.room(node + neighbours[roomiest])
              ? n
              : roomiest;
    }
    return obstacles.room(node + neighbours[roomiest]) > obstacles.room(node)
        ? towardsNeighbour[roomiest]
        : actionSet.idle();
  }

  /** Blocked cells too: a goal may lie at a quay. */
  private void aimAtGoal(byte[] cells) {
    GoalApproach approach = fine.approach;
    for (int k = 0; k < approach.nodes.length; k++) {
      int node = approach.nodes[k];
      if (approach.isOpen(k, obstacles, fine.schedule.lasting)) {
        cells[lattice.all.offset(lattice.column(node), lattice.row(node))] =
            (byte) approach.action(k, 0, 0, actionSet, actionSet.topGear());
      }
    }
  }
}
