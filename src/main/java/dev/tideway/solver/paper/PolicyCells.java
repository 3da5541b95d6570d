package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.mdp.Values;
import dev.tideway.model.Action;
import dev.tideway.model.Goal;
import dev.tideway.solver.Obstacles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * Turns values into the cells of a policy, with advice in every one. Where the values have no
 * action, the advice seeks sea room; round the goal, it homes in. A goal that is smaller than a
 * cell gets a policy grid finer than the solver's, or a vehicle could only hit it by luck.
 */
final class PolicyCells {
  private static final int MAX_REFINEMENT = 8;
  private static final int MAX_POLICY_CELLS = 8_000_000;
  private static final double HOMING_CELLS = 1.5;

  /** With this many cells of sea room, a vehicle without a route heads for the goal after all. */
  private static final double ENOUGH_ROOM_CELLS = 4;

  /** What a metre towards the goal is worth, in metres of sea room. */
  private static final double PROGRESS_WORTH = 0.05;

  /** A cell of the policy that steers for the goal, which lies in a direction of unit length. */
  private record Homing(int policyCell, int cell, Velocity direction) {}

  private final GriddedProblem gridded;
  private final Grid grid;
  private final CellFlow flow;
  private final List<Velocity> commands;
  private final Goal goal;
  private final int refinement;
  private final Grid policyGrid;
  private final List<Homing> homing = new ArrayList<>();

  /** Advice for a policy with this many layers, which bound how fine its grid can be. */
  PolicyCells(
      GriddedProblem gridded, CellFlow flow, List<Action> actions, int layers, boolean mayRefine) {
    this.gridded = gridded;
    this.flow = flow;
    grid = gridded.grid();
    commands = actions.stream().map(Action::velocity).toList();
    goal = gridded.problem().end();
    double wanted = Math.min(MAX_REFINEMENT, Math.ceil(grid.cellHeightM() / goal.radiusM()));
    double affordable = Math.sqrt((double) MAX_POLICY_CELLS / layers / grid.cells());
    refinement = mayRefine ? (int) Math.max(1, Math.min(wanted, affordable)) : 1;
    double corner = 0.5 / refinement - 0.5;
    policyGrid =
        new Grid(
            grid.lon(corner),
            grid.lat(corner),
            grid.dLon() / refinement,
            grid.dLat() / refinement,
            grid.nx() * refinement,
            grid.ny() * refinement);
    findHomingCells();
  }

  private void findHomingCells() {
    Obstacles land = new Obstacles(gridded.problem().flow(), List.of());
    for (int cell = 0; cell < grid.cells(); cell++) {
      boolean near =
          refinement > 1
              && grid.centre(cell).distanceM(goal.position()) < HOMING_CELLS * grid.cellHeightM()
              && gridded.blockedMoves(cell, 0) == 0
              && !land.crossesLand(grid.centre(cell), goal.position());
      if (near || gridded.isGoal(cell)) {
        for (int k = 0; k < refinement * refinement; k++) {
          int part = firstPart(cell) + k / refinement * policyGrid.nx() + k % refinement;
          homing.add(new Homing(part, cell, towardsGoal(policyGrid.centre(part))));
        }
      }
    }
  }

  private int firstPart(int cell) {
    return (cell / grid.nx() * policyGrid.nx() + cell % grid.nx()) * refinement;
  }

  private Velocity towardsGoal(Position from) {
    return Velocity.onHeading(from.bearingDeg(goal.position()), 1);
  }

  Grid policyGrid() {
    return policyGrid;
  }

  /** One action for each cell of the policy's grid, given when the vehicle is in each cell. */
  byte[] cells(Values values, IntToDoubleFunction timeS) {
    byte[] cells = new byte[policyGrid.cells()];
    for (int cell = 0; cell < grid.cells(); cell++) {
      int action = values.action(cell);
      if (action == Values.NO_ACTION) {
        action = stayAfloat(cell, timeS.applyAsDouble(cell));
      }
      for (int k = 0; k < refinement * refinement; k++) {
        cells[firstPart(cell) + k / refinement * policyGrid.nx() + k % refinement] = (byte) action;
      }
    }
    for (Homing part : homing) {
      flow.moveTo(part.cell(), timeS.applyAsDouble(part.cell()));
      cells[part.policyCell()] = (byte) best(ground -> closing(ground, part.direction()));
    }
    return cells;
  }

  /** Speed towards the goal, less the speed across that way. */
  private static double closing(Velocity ground, Velocity direction) {
    double across =
        ground.eastMps() * direction.northMps() - ground.northMps() * direction.eastMps();
    return along(ground, direction) - Math.abs(across);
  }

  private static double along(Velocity ground, Velocity direction) {
    return ground.eastMps() * direction.eastMps() + ground.northMps() * direction.northMps();
  }

  private int stayAfloat(int cell, double timeS) {
    flow.moveTo(cell, timeS);
    double speedMps = gridded.problem().mission().vehicle().topSpeedMps();
    double aheadS = grid.cellHeightM() / (speedMps + Math.hypot(flow.eastMps(), flow.northMps()));
    Velocity direction = towardsGoal(grid.centre(cell));
    int column = cell % grid.nx();
    int row = cell / grid.nx();
    return best(
        ground -> {
          double x = column + ground.eastMps() * aheadS / gridded.widthM(cell);
          double y = row + ground.northMps() * aheadS / grid.cellHeightM();
          return seaRoomM(x, y) + PROGRESS_WORTH * aheadS * along(ground, direction);
        });
  }

  /** The action whose velocity over the ground scores highest, in the flow last looked up. */
  private int best(ToDoubleFunction<Velocity> score) {
    Velocity drift = new Velocity(flow.eastMps(), flow.northMps());
    int best = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int action = 0; action < commands.size(); action++) {
      double value = score.applyAsDouble(commands.get(action).plus(drift));
      if (value > highest) {
        highest = value;
        best = action;
      }
    }
    return best;
  }

  private double seaRoomM(double x, double y) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    double p = x - i;
    double q = y - j;
    return (1 - q) * ((1 - p) * cellRoomM(i, j) + p * cellRoomM(i + 1, j))
        + q * ((1 - p) * cellRoomM(i, j + 1) + p * cellRoomM(i + 1, j + 1));
  }

  /** Beyond the grid's edge, room falls off as it does inland. */
  private double cellRoomM(int i, int j) {
    int column = Math.max(0, Math.min(grid.nx() - 1, i));
    int row = Math.max(0, Math.min(grid.ny() - 1, j));
    double roomM = gridded.seaRoomM(row * grid.nx() + column);
    int beyond = Math.abs(i - column) + Math.abs(j - row);
    return Math.min(roomM, ENOUGH_ROOM_CELLS * grid.cellHeightM()) - beyond * grid.cellHeightM();
  }
}
