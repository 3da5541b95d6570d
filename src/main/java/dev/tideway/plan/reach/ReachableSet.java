package dev.tideway.plan.reach;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Motion;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * All the places that a vehicle can be at in one sea, step by step. Each cell keeps one exact
 * place: of those that fall in it, the one that leads the set's edge. So the edge advances at full
 * speed, however large the cells.
 */
final class ReachableSet {
  /** The nearest of 24 headings loses 0.9% at most. */
  private static final int HEADINGS = 24;

  private static final Velocity[] UNITS =
      IntStream.range(0, HEADINGS)
          .mapToObj(k -> Velocity.onHeading(360.0 * k / HEADINGS, 1))
          .toArray(Velocity[]::new);

  /** The directions of {@link Lattice#neighbours}. */
  private static final int[] EAST = {0, 1, 1, 1, 0, -1, -1, -1};

  private static final int[] NORTH = {1, 1, 0, -1, -1, -1, 0, 1};

  /** The cosine of the widest angle at which two directions count as the same. */
  private static final double AGREES = 0.7;

  /** The places that one step leads to, in cells. All the sets of a thread can share one. */
  static final class Moves {
    private float[] x = new float[1024];
    private float[] y = new float[1024];
    private int[] node = new int[1024];
    private int count;

    private void add(double toX, double toY, int toNode) {
      if (count == x.length) {
        x = Arrays.copyOf(x, 2 * count);
        y = Arrays.copyOf(y, 2 * count);
        node = Arrays.copyOf(node, 2 * count);
      }
      x[count] = (float) toX;
      y[count] = (float) toY;
      node[count++] = toNode;
    }
  }

  private final Lattice lattice;
  private final int[] neighbours;
  private final int sea;
  private final boolean[] visited;
  private final boolean[] occupied;
  private final boolean[] onEdge;
  private final float[] x;
  private final float[] y;

  /** For each occupied node: the way out of the set, and how far along it its place is. */
  private final float[] outEast;

  private final float[] outNorth;
  private final float[] lead;
  private final float[] flow = new float[2];
  private double drifterX;
  private double drifterY;

  /** It begins at a place in the lattice's cells. */
  ReachableSet(Lattice lattice, int sea, double startX, double startY) {
    this.lattice = lattice;
    this.sea = sea;
    neighbours = lattice.neighbours();
    visited = new boolean[lattice.size];
    occupied = new boolean[lattice.size];
    onEdge = new boolean[lattice.size];
    x = new float[lattice.size];
    y = new float[lattice.size];
    outEast = new float[lattice.size];
    outNorth = new float[lattice.size];
    lead = new float[lattice.size];
    drifterX = startX;
    drifterY = startY;
    int node = lattice.nodeAt(startX, startY);
    visited[node] = true;
    occupied[node] = true;
    onEdge[node] = true;
    x[node] = (float) startX;
    y[node] = (float) startY;
  }

  void advance(TrueFlows seas, ObstacleGrid obstacles, double speedMps, double stepS, Moves moves) {
    Grid grid = lattice.grid;
    double rowsPerMps = stepS / lattice.cellM();
    seas.sample(sea, grid.lat(drifterY), grid.lon(drifterX), flow);
    drifterX += flow[0] * stepS / grid.cellWidthM(drifterY);
    drifterY += flow[1] * rowsPerMps;
    moves.count = 0;
    for (int j = 0; j < grid.ny(); j++) {
      double columnsPerMps = stepS / lattice.widthM(j);
      for (int node = lattice.node(0, j); node < lattice.node(grid.nx(), j); node++) {
        if (occupied[node] && obstacles.isOpen(node)) {
          seas.sample(sea, grid.lat(y[node]), grid.lon(x[node]), flow);
          move(obstacles, node, flow[0] * columnsPerMps, flow[1] * rowsPerMps, moves);
          // Whatever lies between the edges stays between them, so only an edge has to steer.
          for (int k = 0; k < (onEdge[node] || obstacles.room(node) < 2 ? HEADINGS : 0); k++) {
            double eastMps = Motion.groundMps(speedMps * UNITS[k].eastMps(), flow[0]);
            double northMps = Motion.groundMps(speedMps * UNITS[k].northMps(), flow[1]);
            move(obstacles, node, eastMps * columnsPerMps, northMps * rowsPerMps, moves);
          }
        }
      }
    }
    settle(obstacles, moves);
  }

  private void move(ObstacleGrid obstacles, int from, double columns, double rows, Moves moves) {
    double toX = x[from] + columns;
    double toY = y[from] + rows;
    int to = lattice.nodeAt(toX, toY);
    if (obstacles.isOpen(to) && obstacles.isClear(from, (float) columns, (float) rows)) {
      moves.add(toX, toY, to);
    }
  }

  /** Makes the ends of the moves the new set. */
  private void settle(ObstacleGrid obstacles, Moves moves) {
    Arrays.fill(occupied, false);
    for (int k = 0; k < moves.count; k++) {
      occupied[moves.node[k]] = true;
    }
    for (int j = 0; j < lattice.grid.ny(); j++) {
      for (int i = 0; i < lattice.grid.nx(); i++) {
        if (occupied[lattice.node(i, j)]) {
          findWayOut(obstacles, i, j);
        }
      }
    }
    for (int k = 0; k < moves.count; k++) {
      int node = moves.node[k];
      float east = moves.x[k] - Lattice.nearest(moves.x[k]);
      float north = moves.y[k] - Lattice.nearest(moves.y[k]);
      // An inner cell keeps the place nearest to its middle, so that few fall empty.
      float along =
          onEdge[node]
              ? east * outEast[node] + north * outNorth[node]
              : -east * east - north * north;
      if (along > lead[node]) {
        lead[node] = along;
        x[node] = moves.x[k];
        y[node] = moves.y[k];
        // A cell on the edge counts once the edge is past its middle.
        visited[node] |= along >= 0 || !onEdge[node];
      }
    }
  }

  /**
   * Empty neighbours show the way out only roughly. In open water it is exactly away from where the
   * vehicle would have drifted, so that is taken wherever the two agree.
   */
  private void findWayOut(ObstacleGrid obstacles, int i, int j) {
    int node = lattice.node(i, j);
    int east = 0;
    int north = 0;
    int empty = 0;
    for (int n = 0; n < neighbours.length; n++) {
      if (!occupied[node + neighbours[n]] && obstacles.isOpen(node + neighbours[n])) {
        east += EAST[n];
        north += NORTH[n];
        empty++;
      }
    }
    double awayEast = i - drifterX;
    double awayNorth = j - drifterY;
    double lengths =
        Math.sqrt((awayEast * awayEast + awayNorth * awayNorth) * (east * east + north * north));
    boolean agree = awayEast * east + awayNorth * north >= AGREES * lengths;
    onEdge[node] = empty > 0;
    outEast[node] = (float) (agree ? awayEast : east);
    outNorth[node] = (float) (agree ? awayNorth : north);
    lead[node] = Float.NEGATIVE_INFINITY;
    // While the set is smaller than a cell, it has no edge to speak of.
    visited[node] |= empty >= neighbours.length - 1;
  }

  /** Whether the vehicle can have been in a cell at some time so far. */
  boolean hasVisited(int i, int j) {
    return visited[lattice.node(i, j)];
  }
}
