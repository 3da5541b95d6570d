package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.mdp.Tvmdp;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Motion;
import dev.tideway.model.Objective;
import java.util.List;

/**
 * The marine model of the paper's appendix. The states are a grid's cells and one more, for a
 * flight that has failed. Time is in seconds from the start. The reward is minus the time taken,
 * with energy at the mission's price, and is not discounted.
 */
final class MarineModel implements Tvmdp {
  /** What a failed flight costs, in trips. Giving up costs the same, so no failure is sought. */
  private static final double FAILURE_TRIPS = 10;

  /** A hop that goes nowhere ends after the time to cross this many cells in still water. */
  private static final double LONGEST_HOP_CELLS = 4;

  private final GriddedProblem gridded;
  private final Grid grid;
  private final CellFlow flow;
  private final Velocity[] commands;
  private final double[] costRates;
  private final double tripCost;
  private final int failed;
  private final int[] offsets = new int[Stencil.MOVES];
  private final List<int[]> sweepOrders;
  private final int[] eliminationOrder;

  private final Hop hop;
  private int hopCell = -1;
  private int hopAction;
  private double hopStartS;

  /** The model for a trip that takes about {@code tripS}, which sets the scale of its penalties. */
  MarineModel(GriddedProblem gridded, CellFlow flow, List<Action> actions, double tripS) {
    this.gridded = gridded;
    this.flow = flow;
    grid = gridded.grid();
    failed = grid.cells();
    Mission mission = gridded.problem().mission();
    Objective objective = mission.objective();
    commands = actions.stream().map(Action::velocity).toArray(Velocity[]::new);
    costRates = actions.stream().mapToDouble(a -> objective.costRate(a.speedMps())).toArray();
    tripCost = tripS * objective.costRate(mission.vehicle().topSpeedMps());
    for (int move = 0; move < Stencil.MOVES; move++) {
      offsets[move] = Stencil.north(move) * grid.nx() + Stencil.east(move);
    }
    sweepOrders = CellOrderings.fromEachCorner(grid);
    eliminationOrder = CellOrderings.nestedDissection(grid);
    double sigmaMps = mission.uncertainty().sigmaMps();
    double correlationS = Math.min(tripS, mission.uncertainty().correlationS());
    hop = new Hop(sigmaMps * sigmaMps * correlationS, LONGEST_HOP_CELLS * gridded.crossingS());
  }

  /** What the trip costs at top speed: the scale of all values. */
  double tripCost() {
    return tripCost;
  }

  @Override
  public int states() {
    return failed + 1;
  }

  @Override
  public int actions() {
    return commands.length;
  }

  @Override
  public boolean isTerminal(int state) {
    return state == failed || gridded.isGoal(state) || !gridded.isWet(state);
  }

  @Override
  public void outcomes(int cell, int action, double time, Outcomes outcomes) {
    prepareHop(cell, action, time);
    double cost = hop.durationS() * costRates[action];
    int blocked = gridded.blockedMoves(cell, time);
    for (int move = 0; move < Stencil.MOVES; move++) {
      double probability = hop.probability(move);
      if (probability == 0) {
        continue;
      }
      if (Stencil.holds(blocked, move)) {
        outcomes.add(failed, probability, giveUpValue() - cost);
      } else {
        int target = cell + offsets[move];
        outcomes.add(target, probability, -cost - tripCost * gridded.risk(move, target, time));
      }
    }
  }

  @Override
  public double hopTime(int cell, int action, int next, double time) {
    prepareHop(cell, action, time);
    if (next == failed) {
      return hop.durationS();
    }
    int east = next % grid.nx() - cell % grid.nx();
    int north = next / grid.nx() - cell / grid.nx();
    return hop.timeS(Stencil.move(east, north));
  }

  @Override
  public double meanHopTime(int cell, int action, double time) {
    prepareHop(cell, action, time);
    return hop.durationS();
  }

  private void prepareHop(int cell, int action, double time) {
    if (cell != hopCell || action != hopAction || time != hopStartS) {
      hopCell = cell;
      hopAction = action;
      hopStartS = time;
      flow.moveTo(cell, time);
      hop.set(
          Motion.groundMps(commands[action].eastMps(), flow.eastMps()),
          Motion.groundMps(commands[action].northMps(), flow.northMps()),
          gridded.widthM(cell),
          grid.cellHeightM());
    }
  }

  @Override
  public double giveUpValue() {
    return -FAILURE_TRIPS * tripCost;
  }

  @Override
  public List<int[]> sweepOrders() {
    return sweepOrders;
  }

  @Override
  public int[] eliminationOrder() {
    return eliminationOrder;
  }
}
