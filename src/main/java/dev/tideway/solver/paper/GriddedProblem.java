package dev.tideway.solver.paper;

import dev.tideway.flow.Terrain;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import dev.tideway.solver.paper.ZoneCells.Closure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A problem laid on a grid: where the vehicle starts, where it has arrived, and what it avoids. */
final class GriddedProblem {
  /** The {@link #risk} of a cell that a zone touches, and of one within the clearance of land. */
  private static final double ZONE_RISK = 0.5;

  private static final double CLEARANCE_RISK = 0.2;

  /** That of a cell next to land or a zone. A vehicle that has just entered it is at its edge. */
  private static final double SHORE_RISK = 0.03;

  /** The time at a cell is only a mean, so a zone counts as closed this share of it either side. */
  private static final double LATENESS = 0.2;

  private static final int NEAR_CELLS = 2;

  private final Problem problem;
  private final Grid grid;
  private final ZoneCells closures;
  private final double startS;
  private final double crossingS;
  private final double[] widthsM;
  private final boolean[] wet;
  private final boolean[] goal;
  private final int[] blockedByLand;
  private final double[] landRisk;
  private final double[] seaRoomM;

  private final int start;

  GriddedProblem(Problem problem, Grid grid) {
    this.problem = problem;
    this.grid = grid;
    startS = problem.startS();
    crossingS = grid.cellHeightM() / problem.mission().vehicle().topSpeedMps();
    widthsM = IntStream.range(0, grid.ny()).mapToDouble(grid::cellWidthM).toArray();
    closures = new ZoneCells(problem.mission().avoid(), grid, startS);
    LandProbes land = new LandProbes(problem.terrain(), grid);
    wet = new boolean[grid.cells()];
    blockedByLand = new int[grid.cells()];
    landRisk = new double[grid.cells()];
    for (int cell = 0; cell < grid.cells(); cell++) {
      wet[cell] = land.isWet(cell);
      blockedByLand[cell] = land.blockedMoves(cell);
      landRisk[cell] = 1 - land.share(cell, Terrain.OPEN);
    }
    seaRoomM = measureSeaRoom();
    keepClearance(land);

    goal = findGoal();
    start = nearestTo(problem.start().position());
  }

  private double[] measureSeaRoom() {
    double[] toDanger =
        distancesM(
            cell -> landRisk[cell] > 0 || blockedByLand[cell] != 0 || closures.touches(cell));
    double[] toWater = distancesM(cell -> wet[cell] && !closures.covers(cell));
    Arrays.setAll(toDanger, cell -> toDanger[cell] - toWater[cell]);
    return toDanger;
  }

  private void keepClearance(LandProbes land) {
    double clearanceM = problem.mission().clearanceM();
    double[] toLand = distancesM(cell -> land.share(cell, Terrain.LAND) > 0);
    for (int cell = 0; cell < toLand.length; cell++) {
      double diagonalM = lengthM(cell, Stencil.move(1, 1));
      if (clearanceM > 0 && toLand[cell] < clearanceM + diagonalM) {
        landRisk[cell] += CLEARANCE_RISK;
      } else if (toLand[cell] < 1.1 * diagonalM) {
        landRisk[cell] += SHORE_RISK;
      }
    }
  }

  /** From each cell to the nearest of some, in moves of the stencil: a two-pass chamfer. */
  private double[] distancesM(IntPredicate source) {
    double farM = grid.cells() * grid.cellHeightM();
    double[] distances = new double[grid.cells()];
    Arrays.setAll(distances, cell -> source.test(cell) ? 0 : farM);
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < distances.length; k++) {
        int cell = pass == 0 ? k : distances.length - 1 - k;
        for (int move = 0; move < Stencil.MOVES; move++) {
          int other = Stencil.target(grid, cell, move);
          if (other != Grid.OUTSIDE) {
            distances[cell] = Math.min(distances[cell], distances[other] + lengthM(cell, move));
          }
        }
      }
    }
    return distances;
  }

  /** The cells centred in the goal's circle; for a circle that holds no centre, the nearest. */
  private boolean[] findGoal() {
    Goal target = problem.end();
    boolean[] cells = new boolean[grid.cells()];
    boolean found = false;
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = wet[cell] && target.contains(grid.centre(cell));
      found |= cells[cell];
    }
    if (!found) {
      cells[nearestTo(target.position())] = true;
    }
    return cells;
  }

  /** The nearest wet cell, on the same side of any land or zone if one is near. */
  private int nearestTo(Position place) {
    Obstacles obstacles = new Obstacles(problem.flow(), problem.mission().avoid());
    Waypoint from = new Waypoint(place, problem.start().time());
    double[] awayM = new double[grid.cells()];
    Arrays.setAll(awayM, cell -> wet[cell] ? place.distanceM(grid.centre(cell)) : Double.MAX_VALUE);
    double nearM = Arrays.stream(awayM).min().orElseThrow() + NEAR_CELLS * grid.cellHeightM();
    int[] nearest =
        IntStream.range(0, grid.cells())
            .filter(cell -> awayM[cell] <= nearM)
            .boxed()
            .sorted(Comparator.comparingDouble(cell -> awayM[cell]))
            .mapToInt(Integer::intValue)
            .toArray();
    return Arrays.stream(nearest)
        .filter(cell -> obstacles.isClear(from, new Waypoint(grid.centre(cell), from.time())))
        .findFirst()
        .orElse(nearest[0]);
  }

  Problem problem() {
    return problem;
  }

  Grid grid() {
    return grid;
  }

  int start() {
    return start;
  }

  /** The time to cross a cell in still water. */
  double crossingS() {
    return crossingS;
  }

  double widthM(int cell) {
    return widthsM[cell / grid.nx()];
  }

  double lengthM(int cell, int move) {
    double eastM = Stencil.east(move) * widthM(cell);
    double northM = Stencil.north(move) * grid.cellHeightM();
    return Math.sqrt(eastM * eastM + northM * northM);
  }

  boolean isWet(int cell) {
    return wet[cell];
  }

  boolean isGoal(int cell) {
    return goal[cell];
  }

  /** The distance to the nearest danger; on land or in a zone, minus that to open water. */
  double seaRoomM(int cell) {
    return seaRoomM[cell];
  }

  /** The moves out of a cell, one bit each, that end a flight some seconds after the start. */
  int blockedMoves(int cell, double elapsedS) {
    int blocked = blockedByLand[cell];
    for (Closure closure : closures.at(cell)) {
      blocked |= isClosed(closure, elapsedS) ? closure.blocked() : 0;
    }
    return blocked;
  }

  /** From 0 to about 1: how near to danger a move that is not blocked comes. */
  double risk(int move, int target, double elapsedS) {
    if (move == Stencil.STAY || goal[target]) {
      return 0;
    }
    double zoneRisk = 0;
    for (Closure closure : closures.at(target)) {
      if (isClosed(closure, elapsedS)) {
        zoneRisk = Math.max(zoneRisk, closure.touched() ? ZONE_RISK : SHORE_RISK);
      }
    }
    return landRisk[target] + zoneRisk;
  }

  private boolean isClosed(Closure closure, double elapsedS) {
    double slackS = LATENESS * elapsedS + 2 * crossingS;
    return closure.zone().closedDuring(startS + elapsedS - slackS, startS + elapsedS + slackS);
  }
}
