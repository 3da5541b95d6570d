package dev.tideway.solver.coastal;

import dev.tideway.solver.coastal.Partition.Cell;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Finds the way through still water, with sea room, by A* on a quadtree.
 *
 * <p>Resolving every shore finely would cost too much, so the search is lazy. A square that holds
 * both land and water counts as passable. Those that the way then uses are split, and the search
 * runs again, until the way lies in open squares alone.
 */
final class PassageSearch {
  /**
   * Open squares, and mixed ones, are this small beside the way from the start by them to the goal.
   */
  private static final double OPEN_PER_TRIP = 16;

  private static final double MIXED_PER_TRIP = 100;

  /** Near an end, mixed squares are this small beside their distance from it. */
  private static final double MIXED_PER_APPROACH = 4;

  /** A mixed square costs this much more than it might, and more again each round. */
  private static final double DOUBT = 1.25;

  /** Paths between the squares' centres are longer than straight ones by about this. */
  private static final double HEURISTIC_WEIGHT = 1.08;

  private static final int MAX_ROUNDS = 16;
  private static final int SMALL_WATER_CELLS = 2000;
  private static final int MAX_CELLS = 400_000;

  private final TripArea trip;
  private final Partition partition;

  private double[] costM = {};
  private int[] previous = {};
  private int expanded;

  private PassageSearch(TripArea trip) {
    this.trip = trip;
    this.partition = new Partition(trip.root, this::splits);
  }

  /** The open squares from the start to the goal; empty if land or zones cut it off. */
  static Optional<Passage> find(TripArea trip) {
    return trip.holdsEnds() ? new PassageSearch(trip).run() : Optional.empty();
  }

  private Optional<Passage> run() {
    for (int round = 1; round <= MAX_ROUNDS; round++) {
      trip.problem.checkCancelled();
      boolean last = round == MAX_ROUNDS || Math.max(partition.count(), expanded) > MAX_CELLS / 2;
      if (round > 2 && isGoalEnclosed()) {
        break;
      }
      List<Cell> way = search(last ? Double.POSITIVE_INFINITY : Math.pow(DOUBT, round));
      if (way.isEmpty()) {
        break;
      }
      List<Cell> doubtful = way.stream().skip(1).filter(cell -> !cell.square.isOpen()).toList();
      if (doubtful.isEmpty()) {
        return Optional.of(new Passage(way.stream().map(cell -> cell.square).toList(), expanded));
      }
      for (Cell cell : doubtful) {
        splitAround(cell, round);
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the goal is in a small body of water of its own. The search would flood all the sea.
   */
  private boolean isGoalEnclosed() {
    Cell start = partition.at(trip.startX, trip.startY);
    List<Cell> found = new ArrayList<>(List.of(partition.at(trip.goalX, trip.goalY)));
    BitSet seen = new BitSet();
    for (int k = 0; k < found.size(); k++) {
      if (found.get(k).equals(start) || k == SMALL_WATER_CELLS) {
        return false;
      }
      for (Cell next : partition.neighbours(found.get(k))) {
        // The goal's circle may reach across land to other water.
        boolean inGoal = trip.toGoalM(next.square) < trip.radiusM + next.square.halfDiagonalM;
        if (!seen.get(next.id)
            && (inGoal || next.equals(start) || Double.isFinite(rate(next.square, 1)))) {
          seen.set(next.id);
          found.add(next);
        }
      }
    }
    return true;
  }

  private boolean splits(Cell cell) {
    Square square = cell.square;
    double toStartM = trip.toStartM(square);
    double toGoalM = trip.toGoalM(square);
    double tripM = Math.max(toStartM + toGoalM, OPEN_PER_TRIP * trip.finestM);
    if (square.sizeM() > tripM / OPEN_PER_TRIP) {
      return true;
    }
    double mixedM =
        Math.min(tripM / MIXED_PER_TRIP, Math.min(toStartM, toGoalM) / MIXED_PER_APPROACH);
    return trip.isTooLargeForEnds(trip.room.measure(square))
        || (square.isMixed() && square.sizeM() > Math.max(trip.finestM, mixedM));
  }

  /**
   * The next way would most likely try the same shore a little further on, so that is split too.
   */
  private void splitAround(Cell cell, int round) {
    Square square = cell.square;
    int reach = Math.min(round, 6);
    for (int j = -reach; j <= reach; j++) {
      for (int i = -reach; i <= reach; i++) {
        Cell near = partition.at(cell, square.x + i * square.size, square.y + j * square.size);
        if (near != null && near.square.size >= square.size) {
          splitMixed(near, square.size / 4);
        }
      }
    }
  }

  private void splitMixed(Cell cell, int size) {
    if (cell.square.size > size && isDoubtful(trip.room.measure(cell.square))) {
      partition.split(cell).forEach(quarter -> splitMixed(quarter, size));
    }
  }

  private boolean isDoubtful(Square square) {
    return square.isMixed() && square.sizeM() > trip.finestM;
  }

  /** The cheapest way when a mixed square costs so many times more; empty if there is none. */
  private List<Cell> search(double doubt) {
    Arrays.fill(costM, Double.POSITIVE_INFINITY);
    BitSet settled = new BitSet();
    CellQueue queue = new CellQueue();
    Cell start = partition.at(trip.startX, trip.startY);
    reach(queue, start, start, 0);
    while (!queue.isEmpty() && partition.count() < MAX_CELLS) {
      Cell cell = partition.cell(queue.remove());
      if (settled.get(cell.id)) {
        continue;
      }
      settled.set(cell.id);
      expanded++;
      if (trip.toGoalM(cell.square) <= Math.max(trip.radiusM, TripCoordinates.UNIT_M)) {
        return wayTo(cell);
      }
      double rate = cell.equals(start) ? 1 : rate(cell.square, doubt);
      for (Cell next : partition.neighbours(cell)) {
        if (!settled.get(next.id)) {
          // Each of the two has the part of the step that lies in it.
          double share = (double) cell.square.size / (cell.square.size + next.square.size);
          double mean = share * rate + (1 - share) * rate(next.square, doubt);
          reach(queue, next, cell, costM[cell.id] + mean * cell.square.distanceM(next.square));
        }
      }
    }
    return List.of();
  }

  private double rate(Square square, double doubt) {
    if (trip.room.measure(square).isOpen()) {
      return trip.room.hopefulCostRate(square);
    }
    return isDoubtful(square)
        ? doubt * trip.room.hopefulCostRate(square)
        : Double.POSITIVE_INFINITY;
  }

  private void reach(CellQueue queue, Cell cell, Cell from, double atCostM) {
    if (cell.id >= costM.length) {
      int known = costM.length;
      costM = Arrays.copyOf(costM, 2 * partition.count());
      previous = Arrays.copyOf(previous, costM.length);
      Arrays.fill(costM, known, costM.length, Double.POSITIVE_INFINITY);
    }
    if (atCostM < costM[cell.id]) {
      costM[cell.id] = atCostM;
      previous[cell.id] = from.id;
      double leftM = Math.max(0, trip.toGoalM(cell.square) - trip.radiusM);
      queue.add(atCostM + HEURISTIC_WEIGHT * leftM, cell.id);
    }
  }

  private List<Cell> wayTo(Cell end) {
    List<Cell> way = new ArrayList<>(List.of(end));
    for (int id = end.id; previous[id] != id; id = previous[id]) {
      way.add(partition.cell(previous[id]));
    }
    Collections.reverse(way);
    return way;
  }
}
