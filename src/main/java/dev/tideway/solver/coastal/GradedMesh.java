package dev.tideway.solver.coastal;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.coastal.Partition.Cell;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The squares that a policy is solved on. They cover the passage and a wide margin. They are small
 * only where the passage is near a shore, and grow with the distance from there.
 */
final class GradedMesh {
  private static final double CELLS_PER_TRIP = 128;
  private static final double MARGIN_TRIPS = 0.35;
  private static final double MAX_CELLS_PER_SIDE = 1000;

  /** Open water has squares of up to this many of the policy's own cells. */
  private static final int LARGEST = 4;

  /** A square is split for a point of the passage that is within this many of its sides. */
  private static final double REACH_SIDES = 3;

  /** Squares near the passage are this many times smaller than its room, or than the margin. */
  private static final double SQUARES_PER_ROOM = 3;

  /** A point of the passage, and the size of square that it calls for. */
  private record Need(double x, double y, double sizeM) {}

  final Partition partition;

  /** The policy's own grid: its corner and its cell in the plane's units. */
  final Grid grid;

  final int west;
  final int south;
  final int cellSize;

  /** The whole cells within that grid. */
  final List<Cell> cells = new ArrayList<>();

  private final TripArea trip;
  private final int largest;

  /**
   * Lays out the squares.
   *
   * @param asked may fix the policy's cell and its margin
   * @param followsFlow whether the flow is strong enough to need small squares in open water too
   * @param fineness how many times smaller than usual the squares along the passage are
   */
  GradedMesh(
      TripArea trip, Passage passage, Resolution asked, boolean followsFlow, double fineness) {
    this.trip = trip;
    DoubleSummaryStatistics xs =
        passage.squares().stream().mapToDouble(Square::middleX).summaryStatistics();
    DoubleSummaryStatistics ys =
        passage.squares().stream().mapToDouble(Square::middleY).summaryStatistics();
    double spanM =
        TripCoordinates.UNIT_M * Math.hypot(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    double tripM = Math.max(spanM, Math.max(4 * trip.room.widestMarginM(), CELLS_PER_TRIP));
    double marginM = asked.marginM() > 0 ? asked.marginM() : MARGIN_TRIPS * tripM;
    double cellM = asked.cellM() > 0 ? asked.cellM() : tripM / CELLS_PER_TRIP;
    cellSize =
        Math.min(
            trip.plane.side() / 64,
            TripCoordinates.unitsAtLeast(
                Math.max(cellM, (spanM + 2 * marginM) / MAX_CELLS_PER_SIDE)));
    largest = cellSize * (followsFlow ? LARGEST / 2 : LARGEST);
    double margin = marginM / TripCoordinates.UNIT_M;
    west = edge(xs.getMin() - margin);
    south = edge(Math.max(ys.getMin() - margin, trip.plane.y(new Position(-90, 0)) + largest));
    int east = edge(xs.getMax() + margin + largest);
    int north = edge(Math.min(ys.getMax() + margin + largest, trip.plane.y(new Position(90, 0))));
    grid =
        trip.plane.grid(
            west, south, cellSize, (east - west) / cellSize, (north - south) / cellSize);
    partition = new Partition(trip.root, cell -> false);
    refine(partition.root, needs(passage, fineness));
  }

  private int edge(double units) {
    return (int) Math.max(0, Math.min(trip.plane.side(), units)) / largest * largest;
  }

  /** No need is for more than the passage's own square, so the passage stays open. */
  private List<Need> needs(Passage passage, double fineness) {
    List<Need> needs = new ArrayList<>();
    Square last = passage.squares().get(0);
    for (Square square : passage.squares()) {
      double roomM =
          Math.min(
              square.roomM,
              Math.max(trip.room.widestMarginM(), cellSize * TripCoordinates.UNIT_M / 4));
      double sizeM =
          Math.min(square.sizeM(), Math.max(trip.finestM, roomM / SQUARES_PER_ROOM / fineness));
      int parts = (int) Math.min(64, Math.ceil(last.distanceM(square) / (REACH_SIDES * sizeM)));
      for (int part = 0; part < Math.max(1, parts); part++) {
        double back = part == 0 ? 0 : (double) part / parts;
        needs.add(
            new Need(
                square.middleX() + back * (last.middleX() - square.middleX()),
                square.middleY() + back * (last.middleY() - square.middleY()),
                sizeM));
      }
      last = square;
    }
    return needs;
  }

  private void refine(Cell cell, List<Need> needs) {
    Square square = cell.square;
    if (square.x >= west + grid.nx() * cellSize
        || square.y >= south + grid.ny() * cellSize
        || square.x + square.size <= west
        || square.y + square.size <= south) {
      return;
    }
    List<Need> near = within(square, needs);
    if (square.size > 1
        && (square.size > largest || splits(trip.room.measure(square), !near.isEmpty()))) {
      for (Cell quarter : partition.split(cell)) {
        refine(quarter, near);
      }
    } else {
      trip.room.measure(square);
      cells.add(cell);
    }
  }

  private static List<Need> within(Square square, List<Need> needs) {
    if (needs.isEmpty()) {
      return needs;
    }
    List<Need> near = new ArrayList<>();
    for (Need need : needs) {
      if (need.sizeM < square.sizeM()
          && square.distanceM(need.x, need.y) < REACH_SIDES * square.sizeM()) {
        near.add(need);
      }
    }
    return near;
  }

  private boolean splits(Square square, boolean nearPassage) {
    if (square.roomM < -square.halfDiagonalM) {
      return false;
    }
    if (trip.isTooLargeForEnds(square)) {
      return true;
    }
    return square.size > cellSize
        ? nearPassage || square.roomM < square.sizeM()
        : nearPassage && square.roomM < SeaRoom.MEASURED_SIDES * square.sizeM();
  }
}
