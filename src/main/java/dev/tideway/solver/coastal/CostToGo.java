package dev.tideway.solver.coastal;

import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Position;
import dev.tideway.model.Motion;
import dev.tideway.model.Objective;
import dev.tideway.solver.coastal.Partition.Cell;
import dev.tideway.solver.corridor.grid.ActionSet;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The cost to the goal from each open square, and the heading that attains it, by fast marching.
 *
 * <p>It marches backwards from a time of arrival, so each square meets the flow of the time at
 * which a vehicle on schedule is there: one time for each place, as in the paper's method. That
 * holds while the vehicle can stem the flow. A stronger flow is taken as if it could just be
 * stemmed, and it is for the flights to show whether that will do.
 */
final class CostToGo {
  private static final double STRONGEST_FLOW = 0.75;
  private static final int SLICES = 48;

  private final TripArea trip;
  private final GradedMesh mesh;
  private final ActionSet actions;
  private final double arrivalS;
  private final double sliceS;
  private final double[] gearRate;
  private final @Nullable FlowSlice[] slices = new FlowSlice[2 * SLICES];

  private final Cell[][] neighbours;
  private final BitSet settled = new BitSet();
  private final double[] cost;
  private final double[] timeS;
  private final int[] next;
  private final byte[] gear;
  private final float[] headingEast;
  private final float[] headingNorth;
  private final float[] flowEast;
  private final float[] flowNorth;

  /** What a second in each open cell costs; zero until the march first comes to it. */
  private final float[] rate;

  private final float[] sample = new float[2];
  private final CellQueue queue = new CellQueue();

  /** Marches for a trip that is expected to take some time. */
  CostToGo(TripArea trip, GradedMesh mesh, Cell[][] neighbours, ActionSet actions, double tripS) {
    this.trip = trip;
    this.mesh = mesh;
    this.neighbours = neighbours;
    this.actions = actions;
    arrivalS = trip.problem.startS() + tripS;
    sliceS = Math.max(1e-3, tripS / SLICES);
    Objective objective = trip.problem.mission().objective();
    gearRate = new double[actions.topGear() + 1];
    Arrays.setAll(gearRate, k -> objective.costRate(actions.speedMps(k)));
    int count = mesh.partition.count();
    cost = new double[count];
    Arrays.fill(cost, Double.POSITIVE_INFINITY);
    timeS = new double[count];
    next = new int[count];
    gear = new byte[count];
    headingEast = new float[count];
    headingNorth = new float[count];
    flowEast = new float[count];
    flowNorth = new float[count];
    rate = new float[count];
    mesh.cells.forEach(this::seed);
    march();
  }

  /** A cell in the goal heads for its centre, or drifts if land lies between and it has arrived. */
  private void seed(Cell cell) {
    Square square = cell.square;
    double awayM = trip.toGoalM(square);
    if (!square.isOpen() || awayM > Math.max(trip.radiusM, TripCoordinates.UNIT_M)) {
      return;
    }
    Position goal = trip.problem.end().position();
    if (awayM + square.halfDiagonalM > trip.radiusM
        || !trip.terrain.crossesShore(square.lat, square.lon, goal.lat(), goal.lon())) {
      headingEast[cell.id] = (float) ((trip.goalX - square.middleX()) * square.unitWidthM);
      headingNorth[cell.id] = (float) ((trip.goalY - square.middleY()) * TripCoordinates.UNIT_M);
    }
    int top = actions.topGear();
    gear[cell.id] = (byte) top;
    next[cell.id] = cell.id;
    cost[cell.id] = awayM / actions.speedMps(top) * gearRate[top];
    queue.add(cost[cell.id], cell.id);
    rate[cell.id] = -1;
  }

  private void march() {
    while (!queue.isEmpty()) {
      int id = queue.remove();
      if (settled.get(id)) {
        continue;
      }
      settled.set(id);
      Cell from = mesh.partition.cell(id);
      for (Cell cell : neighbours[id]) {
        if (!settled.get(cell.id)
            && rate[cell.id] >= 0
            && neighbours[cell.id].length > 0
            && cell.square.isOpen()) {
          update(cell, from);
        }
      }
    }
  }

  /** Tries the ways from a cell to one that has just been settled, and to either side of that. */
  private void update(Cell cell, Cell to) {
    if (rate[cell.id] == 0) {
      prepare(cell, timeS[to.id]);
    }
    double before = cost[cell.id];
    Cell[] ring = neighbours[cell.id];
    int at = 0;
    while (!ring[at].equals(to)) {
      at++;
    }
    Cell left = ring[at + 1 == ring.length ? 0 : at + 1];
    Cell right = ring[at == 0 ? ring.length - 1 : at - 1];
    double flowSquared =
        flowEast[cell.id] * flowEast[cell.id] + flowNorth[cell.id] * flowNorth[cell.id];
    for (int k = actions.topGear(); k >= 0; k--) {
      double mostMps = STRONGEST_FLOW * actions.speedMps(k);
      if (k < actions.topGear() && flowSquared > mostMps * mostMps) {
        break;
      }
      straightTo(cell, to, k);
      if (settled.get(left.id)) {
        between(cell, to, left, k);
      }
      if (settled.get(right.id)) {
        between(cell, to, right, k);
      }
    }
    if (cost[cell.id] < before) {
      queue.add(cost[cell.id], cell.id);
    }
  }

  private void prepare(Cell cell, double toGoS) {
    int index = (int) Math.min(slices.length - 1, toGoS / sliceS);
    FlowSlice slice = slices[index];
    if (slice == null) {
      slice =
          trip.problem
              .flow()
              .at(Math.max(trip.problem.startS(), arrivalS - (index + 0.5) * sliceS));
      slices[index] = slice;
    }
    slice.sample(cell.square.lat, cell.square.lon, sample);
    double speedMps = Math.sqrt(sample[0] * sample[0] + sample[1] * sample[1]);
    double mostMps = STRONGEST_FLOW * actions.speedMps(actions.topGear());
    float kept = speedMps > mostMps ? (float) (mostMps / speedMps) : 1;
    flowEast[cell.id] = kept * sample[0];
    flowNorth[cell.id] = kept * sample[1];
    rate[cell.id] = (float) trip.room.costRate(cell.square);
  }

  private void straightTo(Cell cell, Cell to, int inGear) {
    int id = cell.id;
    double eastM = cell.square.eastToM(to.square);
    double northM = cell.square.northToM(to.square);
    double lengthM = Math.sqrt(eastM * eastM + northM * northM);
    double along = (flowEast[id] * eastM + flowNorth[id] * northM) / lengthM;
    double across = (flowEast[id] * northM - flowNorth[id] * eastM) / lengthM;
    double seconds = lengthM / Motion.headwayMps(actions.speedMps(inGear), along, across);
    double total = cost[to.id] + rate[id] * gearRate[inGear] * seconds;
    if (total < cost[id]) {
      take(id, total, timeS[to.id] + seconds, to, inGear);
      headingEast[id] = (float) (eastM / seconds - flowEast[id]);
      headingNorth[id] = (float) (northM / seconds - flowNorth[id]);
    }
  }

  /**
   * The way to the line between two settled cells. Across that triangle the cost is linear, with a
   * gradient g = q - u r if this cell's is u more than the first one's. The best heading is down
   * the gradient, and then rate + flow . g = speed |g|, which is a quadratic in u.
   */
  private void between(Cell cell, Cell a, Cell b, int inGear) {
    int id = cell.id;
    double ax = cell.square.eastToM(a.square);
    double ay = cell.square.northToM(a.square);
    double bx = cell.square.eastToM(b.square);
    double by = cell.square.northToM(b.square);
    double inverse = 1 / (ax * by - ay * bx);
    double rise = cost[b.id] - cost[a.id];
    double qx = -ay * rise * inverse;
    double qy = ax * rise * inverse;
    double rx = (by - ay) * inverse;
    double ry = (ax - bx) * inverse;
    double speedMps = actions.speedMps(inGear);
    double squared = speedMps * speedMps;
    double constant = rate[id] * gearRate[inGear] + flowEast[id] * qx + flowNorth[id] * qy;
    double slope = flowEast[id] * rx + flowNorth[id] * ry;
    double first = squared * (rx * rx + ry * ry) - slope * slope;
    double half = squared * (qx * rx + qy * ry) - constant * slope;
    double last = squared * (qx * qx + qy * qy) - constant * constant;
    double u = (half + Math.sqrt(half * half - first * last)) / first;
    if (!(u > 0 && cost[a.id] + u < cost[id] && constant > u * slope)) {
      return;
    }
    double gx = qx - u * rx;
    double gy = qy - u * ry;
    double scale = -speedMps / Math.sqrt(gx * gx + gy * gy);
    double eastMps = Motion.groundMps(scale * gx, flowEast[id]);
    double northMps = Motion.groundMps(scale * gy, flowNorth[id]);
    double towardsA = (eastMps * by - northMps * bx) * inverse;
    double towardsB = (ax * northMps - ay * eastMps) * inverse;
    if (towardsA >= 0 && towardsB >= 0) {
      double seconds =
          (1 + towardsA * timeS[a.id] + towardsB * timeS[b.id]) / (towardsA + towardsB);
      take(id, cost[a.id] + u, seconds, towardsA >= towardsB ? a : b, inGear);
      headingEast[id] = (float) (scale * gx);
      headingNorth[id] = (float) (scale * gy);
    }
  }

  private void take(int id, double total, double seconds, Cell to, int inGear) {
    cost[id] = total;
    timeS[id] = seconds;
    next[id] = to.id;
    gear[id] = (byte) inGear;
  }

  /** Whether open squares lead from a cell to the goal. The rest holds only if they do. */
  boolean connects(Cell cell) {
    return settled.get(cell.id);
  }

  int connected() {
    return settled.cardinality();
  }

  double cost(Cell cell) {
    return cost[cell.id];
  }

  double timeToGoS(Cell cell) {
    return timeS[cell.id];
  }

  /** The neighbour that its way leads most nearly to; in the goal, itself. */
  Cell next(Cell cell) {
    return mesh.partition.cell(next[cell.id]);
  }

  int action(Cell cell) {
    float east = headingEast[cell.id];
    float north = headingNorth[cell.id];
    return east == 0 && north == 0 ? actions.idle() : actions.towards(east, north, gear[cell.id]);
  }
}
