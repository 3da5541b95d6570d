package dev.tideway.solver.corridor.domain;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Policy;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.util.Arrays;

/**
 * The temporal channel: where the vehicle may be at each layer, by the forward Kolmogorov equation
 * under a coarse pass's policy. Read by cell instead of by layer, it is each cell's window of time.
 */
public final class Occupancy {
  /** A cell with more probability than this is occupied. */
  private static final float OCCUPIED = 1e-3f;

  /** One with less than this is not followed any further. */
  private static final float NEGLIGIBLE = 2e-5f;

  private static final double EDGE_CELLS = 2;
  private static final double LAST_STRETCH = 0.85;

  /** The box of the occupied cells in each layer. */
  public final CellBox[] boxes;

  private final ValueLayers coarsePass;
  private final GridLevel level;
  private final Lattice lattice;
  private final Velocity[] commands;
  private final FlowSlice[] slices;
  private final float[] sample = new float[2];
  private float[] mass;
  private float[] next;
  private CellBox likely = CellBox.EMPTY;
  private double arrived;
  private double arrivedLast;
  private double failed;
  private double arrivalLayers;

  /** Follows a vehicle that is at a point of the coarse pass's lattice at a time. */
  public Occupancy(ValueLayers coarsePass, FlowField flow, double x, double y, double startS) {
    this.coarsePass = coarsePass;
    level = coarsePass.level;
    lattice = level.lattice;
    commands = level.actionSet.actions.stream().map(a -> a.velocity()).toArray(Velocity[]::new);
    slices = new FlowSlice[level.clock.flowSamples()];
    boxes = new CellBox[coarsePass.boxes.length];
    Arrays.fill(boxes, CellBox.EMPTY);
    mass = new float[lattice.size];
    next = new float[lattice.size];

    TimeSteps clock = level.clock;
    int first = clock.layerBefore(startS);
    deposit(level.obstacles(first), lattice.nodeAt(x, y), x, y, 1);
    CellBox held = take(first, CellBox.around(x, y).clippedTo(lattice.all));
    for (int layer = first; layer < clock.layers() && !held.isEmpty(); layer++) {
      for (int k = 0; k < slices.length; k++) {
        slices[k] = flow.at(clock.sampleS(layer, k));
      }
      held = take(layer + 1, advance(layer, held, Math.min(1, layer + 1 - clock.layer(startS))));
    }
  }

  /** Moves all mass on by a share of a step, and returns a box that holds it. */
  private CellBox advance(int layer, CellBox held, double share) {
    Grid grid = lattice.grid;
    ObstacleGrid obstacles = level.obstacles(layer + 1);
    double stepS = share * level.clock.stepS();
    int longest = 0;
    for (int j = held.y0(); j < held.y1(); j++) {
      double columnsPerMps = stepS / lattice.widthM(j);
      double rowsPerMps = stepS / lattice.cellM();
      for (int i = held.x0(); i < held.x1(); i++) {
        int node = lattice.node(i, j);
        float here = mass[node];
        mass[node] = 0;
        if (here < NEGLIGIBLE || leaves(layer, i, j, here)) {
          continue;
        }
        Velocity command = commands[coarsePass.action(layer, i, j)];
        double x = i + command.eastMps() * columnsPerMps;
        double y = j + command.northMps() * rowsPerMps;
        float dx = 0;
        float dy = 0;
        for (FlowSlice slice : slices) {
          slice.sample(grid.lat(y), grid.lon(x), sample);
          dx += (float) (sample[0] * columnsPerMps / slices.length);
          dy += (float) (sample[1] * rowsPerMps / slices.length);
        }
        // Mass that the flow would carry ashore, or over a spit, waits on the near side.
        if (obstacles.isClear(node, (float) (x - i) + dx, (float) (y - j) + dy)) {
          x += dx;
          y += dy;
        }
        deposit(obstacles, node, x, y, here);
        longest = Math.max(longest, (int) Math.max(Math.abs(x - i), Math.abs(y - j)));
      }
    }
    return held.widened(Math.min(longest, lattice.size) + 1).clippedTo(lattice.all);
  }

  /** Whether the mass at a node has arrived, or is doomed; it is then counted so. */
  private boolean leaves(int layer, int i, int j, float here) {
    float toGo = coarsePass.value(layer, i, j);
    if (toGo <= 1 && level.approach.box.contains(i, j)) {
      arrived += here;
      arrivalLayers += here * (layer + toGo);
      arrivedLast += layer >= LAST_STRETCH * level.clock.layers() ? here : 0;
      return true;
    }
    if (coarsePass.action(layer, i, j) == Policy.NO_ADVICE) {
      failed += here;
      return true;
    }
    return false;
  }

  /** Shares mass among the open nodes round a point. If there are none, it stays where it was. */
  private void deposit(ObstacleGrid obstacles, int from, double x, double y, float amount) {
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    if (i < -1 || j < -1 || i >= lattice.grid.nx() || j >= lattice.grid.ny()) {
      next[from] += amount;
      return;
    }
    int corner = lattice.node(i, j);
    int above = corner + lattice.stride;
    float east = (float) (x - i);
    float north = (float) (y - j);
    float southWest = obstacles.isOpen(corner) ? (1 - east) * (1 - north) : 0;
    float southEast = obstacles.isOpen(corner + 1) ? east * (1 - north) : 0;
    float northWest = obstacles.isOpen(above) ? (1 - east) * north : 0;
    float northEast = obstacles.isOpen(above + 1) ? east * north : 0;
    float total = southWest + southEast + northWest + northEast;
    if (total < 1e-6f) {
      next[from] += amount;
      return;
    }
    float scale = amount / total;
    next[corner] += scale * southWest;
    next[corner + 1] += scale * southEast;
    next[above] += scale * northWest;
    next[above + 1] += scale * northEast;
  }

  /** Makes the deposited mass a layer's, and returns the box of all that is still followed. */
  private CellBox take(int layer, CellBox within) {
    float[] emptied = mass;
    mass = next;
    next = emptied;
    boxes[layer] = boxAbove(OCCUPIED, within);
    likely = likely.union(boxAbove(20 * OCCUPIED, boxes[layer]));
    return boxAbove(0, within);
  }

  private CellBox boxAbove(float threshold, CellBox within) {
    int x0 = within.x1();
    int y0 = within.y1();
    int x1 = within.x0();
    int y1 = within.y0();
    for (int j = within.y0(); j < within.y1(); j++) {
      int row = lattice.node(0, j);
      for (int i = within.x0(); i < within.x1(); i++) {
        if (mass[row + i] > threshold) {
          x0 = Math.min(x0, i);
          x1 = Math.max(x1, i + 1);
          y0 = Math.min(y0, j);
          y1 = j + 1;
        }
      }
    }
    return x0 < x1 ? new CellBox(x0, y0, x1, y1) : CellBox.EMPTY;
  }

  /** The probability of arriving before the horizon. */
  public double arrived() {
    return arrived;
  }

  /** The probability of being still under way at the horizon. */
  double late() {
    return 1 - arrived - failed;
  }

  /** Whether the horizon cuts off arrivals, as against a remnant that is stuck and never will. */
  public boolean isCutShort() {
    return late() > 0.03 && (arrived < 0.7 || arrivedLast > 0.01);
  }

  /** The mean time of those arrivals, in epoch seconds; the horizon if there are none. */
  public double arrivalS() {
    return arrived > 0 ? level.clock.timeS(arrivalLayers / arrived) : level.clock.endS();
  }

  /**
   * Whether the vehicle is likely to come near an edge of the lattice that the forecast goes on
   * past.
   */
  public boolean nearsEdge(Problem problem) {
    GeoBox covered = lattice.grid.bounds();
    GeoBox wanted = Domain.within(problem, area(), EDGE_CELLS * lattice.cellM());
    return !likely.isEmpty()
        && Domain.sideM(covered.union(wanted)) > (1 + 1e-6) * Domain.sideM(covered);
  }

  /** The area that the vehicle is likely to pass through. */
  public GeoBox area() {
    Grid grid = lattice.grid;
    CellBox box = likely.isEmpty() ? lattice.all : likely;
    return new GeoBox(
        grid.lat(box.y0()), grid.lon(box.x0()), grid.lat(box.y1() - 1), grid.lon(box.x1() - 1));
  }
}
