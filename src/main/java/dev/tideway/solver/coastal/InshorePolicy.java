package dev.tideway.solver.coastal;

import dev.tideway.geo.Grid;
import dev.tideway.model.Policy;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.coastal.Partition.Cell;
import dev.tideway.solver.corridor.grid.ActionSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A passage solved on its graded mesh, and that solution as a policy's grid and patches. */
final class InshorePolicy {
  /** A patch is cut from a block of this many squares a side. */
  private static final int PATCH_SIDE = 128;

  /** A flow above this share of the vehicle's speed shapes the route. */
  private static final double NOTICEABLE_FLOW = 0.15;

  /** If the trip takes this share more or less than it was marched for, it is marched again. */
  private static final double OFF_SCHEDULE = 0.06;

  private record Block(int size, int column, int row) {}

  final TripArea trip;
  final Passage passage;
  final GradedMesh mesh;
  final CostToGo costs;

  /** How strong the flow along the passage gets, as a share of the vehicle's speed. */
  final double flowShare;

  private final ActionSet actions;
  private final MeshAdvice advice;

  InshorePolicy(TripArea trip, Passage passage, Resolution asked, double fineness) {
    this.trip = trip;
    this.passage = passage;
    Problem problem = trip.problem;
    actions = new ActionSet(problem.mission(), asked.headings());
    PassageFlow flow = PassageFlow.along(passage, problem);
    flowShare = flow.strongMps() / problem.mission().vehicle().topSpeedMps();
    mesh = new GradedMesh(trip, passage, asked, flowShare > NOTICEABLE_FLOW, fineness);
    Cell[][] neighbours = new Cell[mesh.partition.count()][];
    Arrays.fill(neighbours, new Cell[0]);
    mesh.cells.forEach(cell -> neighbours[cell.id] = mesh.partition.neighbours(cell));
    problem.checkCancelled();
    CostToGo first = new CostToGo(trip, mesh, neighbours, actions, flow.tripS());
    double tripS = first.timeToGoS(start());
    boolean again =
        flowShare > NOTICEABLE_FLOW
            && first.connects(start())
            && Math.abs(tripS - flow.tripS()) > OFF_SCHEDULE * tripS;
    costs = again ? new CostToGo(trip, mesh, neighbours, actions, tripS) : first;
    advice = new MeshAdvice(trip, mesh, neighbours, costs, actions);
  }

  Cell start() {
    return mesh.partition.at(trip.startX, trip.startY);
  }

  /** How long the trip is expected to take. */
  double tripS() {
    return Math.max(
        costs.timeToGoS(start()),
        passage.lengthM() / trip.problem.mission().vehicle().topSpeedMps());
  }

  /** The whole solution. It has no layers. */
  Policy policy() {
    Grid grid = mesh.grid;
    byte[] base = new byte[grid.cells()];
    double[] roomM = new double[grid.cells()];
    Arrays.fill(roomM, Double.NEGATIVE_INFINITY);
    // A vehicle that knows no patches gets the advice of the roomiest part of each cell.
    for (Cell cell : mesh.cells) {
      Square square = cell.square;
      int side = Math.max(1, square.size / mesh.cellSize);
      int corner =
          (square.y - mesh.south) / mesh.cellSize * grid.nx()
              + (square.x - mesh.west) / mesh.cellSize;
      for (int k = 0; k < side * side; k++) {
        int at = corner + k / side * grid.nx() + k % side;
        if (square.roomM > roomM[at]) {
          roomM[at] = square.roomM;
          base[at] = advice.action(cell);
        }
      }
    }
    return new Policy(grid, actions.actions, base, List.of())
        .withPatches(patches(cell -> cell.square.size < mesh.cellSize));
  }

  /** The open cell that a vehicle in a cell at the shore comes to first. */
  Cell afloatFrom(Cell cell) {
    return advice.openCellNear(cell, 4);
  }

  /**
   * Patches with the advice of some cells and no others, the finest first. They do not overlap in
   * their advice.
   */
  List<Policy> patches(Predicate<Cell> wanted) {
    Map<Block, List<Cell>> blocks = new LinkedHashMap<>();
    for (Cell cell : mesh.cells) {
      if (wanted.test(cell)) {
        Square square = cell.square;
        Block block =
            new Block(
                square.size,
                square.x / square.size / PATCH_SIDE,
                square.y / square.size / PATCH_SIDE);
        blocks.computeIfAbsent(block, unused -> new ArrayList<>()).add(cell);
      }
    }
    return blocks.values().stream()
        .sorted(Comparator.comparingInt(cells -> cells.get(0).square.size))
        .map(this::patch)
        .toList();
  }

  private Policy patch(List<Cell> cells) {
    int size = cells.get(0).square.size;
    IntSummaryStatistics xs = cells.stream().mapToInt(cell -> cell.square.x).summaryStatistics();
    IntSummaryStatistics ys = cells.stream().mapToInt(cell -> cell.square.y).summaryStatistics();
    int nx = (xs.getMax() - xs.getMin()) / size + 1;
    int ny = (ys.getMax() - ys.getMin()) / size + 1;
    byte[] base = new byte[nx * ny];
    Arrays.fill(base, (byte) Policy.NO_ADVICE);
    for (Cell cell : cells) {
      base[(cell.square.y - ys.getMin()) / size * nx + (cell.square.x - xs.getMin()) / size] =
          advice.action(cell);
    }
    return new Policy(
        trip.plane.grid(xs.getMin(), ys.getMin(), size, nx, ny), actions.actions, base, List.of());
  }
}
