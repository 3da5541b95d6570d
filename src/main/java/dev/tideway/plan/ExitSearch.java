package dev.tideway.plan;

import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Motion;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/**
 * The quickest way from every node of a small square grid to the nearest exit, by Dijkstra's
 * algorithm in a flow that stands still. Passing beside an obstacle costs extra.
 */
final class ExitSearch {
  /** Nodes from the centre to an edge. */
  private static final int REACH = 24;

  private static final int SIDE = 2 * REACH + 1;
  private static final int CENTRE = REACH * SIDE + REACH;
  private static final int NOWHERE = -1;
  private static final double INSHORE_PENALTY = 3;

  /** Up to three nodes each way gives 32 directions, so a way is at most 1.3% too long. */
  private static final List<Hop> HOPS = hops(3);

  private record Hop(int east, int north) {}

  private record Arrival(int node, double costS) {}

  private final Grid grid;
  private final double cellM;
  private final double speedMps;
  private final Velocity[] flow = new Velocity[SIDE * SIDE];
  private final boolean[] passable = new boolean[SIDE * SIDE];
  private final double[] costS = new double[SIDE * SIDE];
  private final int[] next = new int[SIDE * SIDE];

  /**
   * Searches.
   *
   * @param isPassable where the vehicle may be on its way, exits included
   * @param isClear whether it may go straight from one such place to another
   */
  ExitSearch(
      Position centre,
      double reachM,
      double speedMps,
      FlowSlice slice,
      Predicate<Position> isExit,
      Predicate<Position> isPassable,
      BiPredicate<Position, Position> isClear) {
    this.speedMps = speedMps;
    cellM = reachM / REACH;
    double dLat = cellM / Earth.METRES_PER_DEGREE;
    double dLon = cellM / Math.max(1, Earth.metresPerLonDegree(centre.lat()));
    grid =
        new Grid(centre.lon() - REACH * dLon, centre.lat() - REACH * dLat, dLon, dLat, SIDE, SIDE);
    Arrays.fill(costS, Double.POSITIVE_INFINITY);
    Arrays.fill(next, NOWHERE);
    PriorityQueue<Arrival> open =
        new PriorityQueue<>(
            Comparator.comparingDouble(Arrival::costS).thenComparingInt(Arrival::node));
    float[] sample = new float[2];
    for (int node = 0; node < passable.length; node++) {
      int row = node / SIDE;
      passable[node] = Math.abs(grid.lat(row)) < 90 && isPassable.test(place(node));
      if (passable[node]) {
        slice.sample(place(node).lat(), place(node).lon(), sample);
        flow[node] = new Velocity(sample[0], sample[1]);
        if (node != CENTRE && isExit.test(place(node))) {
          costS[node] = 0;
          open.add(new Arrival(node, 0));
        }
      }
    }
    while (!open.isEmpty()) {
      Arrival settled = open.remove();
      if (settled.costS() == costS[settled.node()]) {
        reachBack(settled.node(), isExit, isClear, open);
      }
    }
  }

  private static List<Hop> hops(int longest) {
    List<Hop> hops = new ArrayList<>();
    for (int east = -longest; east <= longest; east++) {
      for (int north = -longest; north <= longest; north++) {
        if (BigInteger.valueOf(east).gcd(BigInteger.valueOf(north)).intValue() == 1) {
          hops.add(new Hop(east, north));
        }
      }
    }
    return List.copyOf(hops);
  }

  private void reachBack(
      int to,
      Predicate<Position> isExit,
      BiPredicate<Position, Position> isClear,
      PriorityQueue<Arrival> open) {
    double weight = isInshore(to) ? INSHORE_PENALTY : 1;
    for (Hop hop : HOPS) {
      int from = nodeAt(to % SIDE - hop.east(), to / SIDE - hop.north());
      if (from != NOWHERE && passable[from] && costS[from] > costS[to]) {
        double share = costS[to] == 0 ? shareInside(from, to, isExit) : 1;
        double totalS = costS[to] + weight * share * hopS(from, to);
        if (totalS < costS[from] && isClear.test(place(from), place(to))) {
          costS[from] = totalS;
          next[from] = to;
          open.add(new Arrival(from, totalS));
        }
      }
    }
  }

  /** How much of a hop to an exit lies before the edge, by bisection. */
  private double shareInside(int from, int to, Predicate<Position> isExit) {
    double share = 1;
    for (double step = 0.5; step > 0.02; step /= 2) {
      share -= isExit.test(place(from).towards(place(to), share - step)) ? step : 0;
    }
    return share;
  }

  private boolean isInshore(int node) {
    for (int k = 0; k < 9; k++) {
      int beside = nodeAt(node % SIDE + k % 3 - 1, node / SIDE + k / 3 - 1);
      if (beside != NOWHERE && !passable[beside]) {
        return true;
      }
    }
    return false;
  }

  private static int nodeAt(int i, int j) {
    return i >= 0 && i < SIDE && j >= 0 && j < SIDE ? j * SIDE + i : NOWHERE;
  }

  /** Infinite where the flow is too strong to make good that course. */
  private double hopS(int from, int to) {
    double eastM = (to % SIDE - from % SIDE) * cellM;
    int rows = to / SIDE - from / SIDE;
    double northM = rows * cellM;
    double lengthM = Math.sqrt(eastM * eastM + northM * northM);
    double along = (flow[from].eastMps() * eastM + flow[from].northMps() * northM) / lengthM;
    double across = (flow[from].northMps() * eastM - flow[from].eastMps() * northM) / lengthM;
    double groundMps = Motion.headwayMps(speedMps, along, across);
    return groundMps > 0 ? lengthM / groundMps : Double.POSITIVE_INFINITY;
  }

  private Position place(int node) {
    return grid.centre(node);
  }

  Velocity flowAtCentre() {
    return flow[CENTRE];
  }

  Grid grid() {
    return grid;
  }

  /** The time from the centre, with its penalties; infinite if no exit can be reached. */
  double costS() {
    return costS[CENTRE];
  }

  /** How far the vehicle could get in that time, were the flow all in its favour. */
  double rangeM() {
    double fastestMps = 0;
    for (Velocity velocity : flow) {
      fastestMps = velocity == null ? fastestMps : Math.max(fastestMps, velocity.speedMps());
    }
    return costS() * (speedMps + fastestMps);
  }

  /** A place on the way out, and the seconds from the centre to it. */
  record Stage(Position place, double afterS) {}

  /** The way from the centre, which it leaves out, to an exit. */
  List<Stage> way() {
    List<Stage> way = new ArrayList<>();
    double afterS = 0;
    for (int node = CENTRE; next[node] != NOWHERE; node = next[node]) {
      afterS += hopS(node, next[node]);
      way.add(new Stage(place(next[node]), afterS));
    }
    return way;
  }

  /** What to make through the water at a place; empty at an exit, and where none is in reach. */
  Optional<Velocity> command(Position place) {
    int node = grid.cellAt(place);
    if (node == Grid.OUTSIDE || next[node] == NOWHERE) {
      return Optional.empty();
    }
    double groundMps = place(node).distanceM(place(next[node])) / hopS(node, next[node]);
    return Optional.of(
        Velocity.onHeading(place(node).bearingDeg(place(next[node])), groundMps).minus(flow[node]));
  }
}
