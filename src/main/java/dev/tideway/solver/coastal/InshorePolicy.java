package dev.tideway.solver.coastal;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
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
import java.util.Objects;
import java.util.function.Predicate;

/** A passage solved on its graded mesh, and that solution as a policy's grid and patches. */
final class InshorePolicy {
  /** A patch is cut from a block of this many squares a side. */
  private static final int PATCH_SIDE = 128;

  /** A flow above this share of the vehicle's speed shapes the route. */
  private static final double NOTICEABLE_FLOW = 0.15;

  /** If the trip takes this share more or less than it was marched for, it is marched again. */
  private static final double OFF_SCHEDULE = 0.06;

  /**
   * Without patches, a vehicle is turned away within so many cells of a shore, and at most this
   * strongly.
   */
  private static final double UNPATCHED_ROOM_CELLS = 2;

  private static final double UNPATCHED_TURN = 1.5;

  private record Block(int size, int column, int row) {}

  final TripArea trip;
  final Passage passage;
  final GradedMesh mesh;
  final CostToGo costs;

  /** How strong the flow along the passage gets, as a share of the vehicle's speed. */
  final double flowShare;

  private final ActionSet actions;
  private final Cell[][] neighbours;
  private final MeshAdvice advice;

  InshorePolicy(TripArea trip, Passage passage, Resolution asked, double fineness) {
    this.trip = trip;
    this.passage = passage;
    Problem problem = trip.problem;
    actions = new ActionSet(problem.mission(), asked.headings());
    PassageFlow flow = PassageFlow.along(passage, problem);
    flowShare = flow.strongMps() / problem.mission().vehicle().topSpeedMps();
    mesh = new GradedMesh(trip, passage, asked, flowShare > NOTICEABLE_FLOW, fineness);
    neighbours = new Cell[mesh.partition.count()][];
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

  private InshorePolicy(InshorePolicy like, double tripS) {
    trip = like.trip;
    passage = like.passage;
    mesh = like.mesh;
    flowShare = like.flowShare;
    actions = like.actions;
    neighbours = like.neighbours;
    costs = new CostToGo(trip, mesh, neighbours, actions, tripS);
    advice = like.advice.with(costs);
  }

  /** The same passage, marched for a trip that takes another time. */
  InshorePolicy retimed(double tripS) {
    return new InshorePolicy(this, tripS);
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
    Map<Square, List<Cell>> parts = new LinkedHashMap<>();
    for (Cell cell : mesh.cells) {
      Square square = cell.square;
      while (square.size < mesh.cellSize) {
        square = Objects.requireNonNull(square.parent);
      }
      if (square.equals(cell.square)) {
        fill(base, square, advice.action(cell));
      } else {
        parts.computeIfAbsent(square, unused -> new ArrayList<>()).add(cell);
      }
    }
    parts.forEach((square, cells) -> fill(base, square, unpatched(square, cells)));
    return new Policy(grid, actions.actions, base, List.of())
        .withPatches(patches(cell -> cell.square.size < mesh.cellSize));
  }

  private void fill(byte[] base, Square square, byte action) {
    int side = square.size / mesh.cellSize;
    int column = (square.x - mesh.west) / mesh.cellSize;
    for (int j = 0; j < side; j++) {
      int first = ((square.y - mesh.south) / mesh.cellSize + j) * mesh.grid.nx() + column;
      Arrays.fill(base, first, first + side, action);
    }
  }

  /**
   * One action for a cell that patches divide, for a vehicle that knows no patches. It is that of
   * the roomiest part, turned away from the shore the more, the nearer that is.
   */
  private byte unpatched(Square whole, List<Cell> parts) {
    Cell roomiest = parts.get(0);
    double east = 0;
    double north = 0;
    for (Cell part : parts) {
      Square square = part.square;
      roomiest = square.roomM > roomiest.square.roomM ? part : roomiest;
      // The least-squares slope of the room; a side squared over 12 is the offsets' variance.
      double weight =
          12 * square.roomM * square.size * square.size / Math.pow(whole.size * whole.sizeM(), 2);
      east += weight * whole.eastToM(square);
      north += weight * whole.northToM(square);
    }
    Action best = actions.actions.get(advice.action(roomiest) & 0xff);
    double nearness = Math.min(1, UNPATCHED_ROOM_CELLS - whole.roomM / whole.sizeM());
    if (nearness <= 0 || best.speedMps() == 0) {
      return advice.action(roomiest);
    }
    Velocity ahead = Velocity.onHeading(best.headingDeg(), 1 / (UNPATCHED_TURN * nearness));
    return (byte)
        actions.towards(ahead.eastMps() + east, ahead.northMps() + north, actions.topGear());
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
