package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.model.Motion;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * How soon a vehicle without noise can be in each cell: Dijkstra's search with each move timed in
 * the flow of its moment. Where the flow or a zone bars a move, the vehicle waits and tries again.
 */
final class EarliestArrival {
  /** A move that is slower than this share of the vehicle's speed counts as barred. */
  private static final double LEAST_HEADWAY = 0.1;

  /** Each wait is this much longer than the last, so that a lasting bar costs few tries. */
  private static final double WAIT_GROWTH = 1.25;

  private record Departure(int cell, double timeS, double waitS) {}

  private final GriddedProblem gridded;
  private final CellFlow flow;
  private final double speedMps;
  private final double[] timesS;
  private final PriorityQueue<Departure> queue =
      new PriorityQueue<>(Comparator.comparingDouble(Departure::timeS));

  /** Searches up to {@code limitS} after the start. */
  EarliestArrival(GriddedProblem gridded, CellFlow flow, double limitS) {
    this.gridded = gridded;
    this.flow = flow;
    speedMps = gridded.problem().mission().vehicle().topSpeedMps();
    timesS = new double[gridded.grid().cells()];
    Arrays.fill(timesS, Double.POSITIVE_INFINITY);
    timesS[gridded.start()] = 0;
    queue.add(new Departure(gridded.start(), 0, 0));
    while (!queue.isEmpty() && queue.element().timeS() <= limitS) {
      Departure next = queue.remove();
      boolean overtaken = next.waitS() == 0 && next.timeS() > timesS[next.cell()];
      if (!overtaken && depart(next.cell(), next.timeS())) {
        double waitS = Math.max(gridded.crossingS(), WAIT_GROWTH * next.waitS());
        queue.add(new Departure(next.cell(), next.timeS() + waitS, waitS));
      }
    }
  }

  /** Tries every move out of a cell, and says whether waiting might bring a neighbour nearer. */
  private boolean depart(int cell, double timeS) {
    int closed = gridded.blockedMoves(cell, timeS);
    boolean worthWaiting = false;
    for (int move = 0; move < Stencil.MOVES; move++) {
      int target = Stencil.target(gridded.grid(), cell, move);
      if (target == Grid.OUTSIDE || !gridded.isWet(target) || timesS[target] <= timeS) {
        continue;
      }
      double headwayMps = Stencil.holds(closed, move) ? 0 : headwayMps(cell, move, timeS);
      if (headwayMps < LEAST_HEADWAY * speedMps) {
        worthWaiting = true;
        continue;
      }
      double arrivalS = timeS + gridded.lengthM(cell, move) / headwayMps;
      if (arrivalS < timesS[target]) {
        timesS[target] = arrivalS;
        queue.add(new Departure(target, arrivalS, 0));
      }
    }
    return worthWaiting;
  }

  /** The speed over the ground on the heading that keeps exactly to a move's line. */
  private double headwayMps(int cell, int move, double timeS) {
    flow.moveTo(cell, timeS);
    double east = Stencil.east(move) * gridded.widthM(cell) / gridded.lengthM(cell, move);
    double north = Stencil.north(move) * gridded.grid().cellHeightM() / gridded.lengthM(cell, move);
    double along = flow.eastMps() * east + flow.northMps() * north;
    double across = flow.eastMps() * north - flow.northMps() * east;
    return Motion.headwayMps(speedMps, along, across);
  }

  /** Seconds from the start to the first goal cell; infinite if none is reached. */
  double atGoalS() {
    double soonest = Double.POSITIVE_INFINITY;
    for (int cell = 0; cell < timesS.length; cell++) {
      soonest = gridded.isGoal(cell) ? Math.min(soonest, timesS[cell]) : soonest;
    }
    return soonest;
  }

  /** A time for each of a model's states, none later than a horizon. */
  double[] timesS(int states, double horizonS) {
    double[] times = Arrays.copyOf(timesS, states);
    Arrays.setAll(times, state -> Math.min(horizonS, times[state]));
    return times;
  }
}
