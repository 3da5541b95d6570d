package dev.tideway.solver.corridor.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The way to the goal through still water, round land and zones, from every node of a grid. */
public final class StillWaterDistance {
  /** What {@link #downhill} answers at the goal, and where there is no way to it. */
  public static final int NOWHERE = -1;

  private final Lattice lattice;
  private final int[] distance;
  private final int[] neighbours;
  private final int[] across;
  private final int[] diagonal;

  public StillWaterDistance(ObstacleGrid obstacles, GoalApproach approach) {
    lattice = obstacles.lattice;
    neighbours = lattice.neighbours();
    across = new int[lattice.grid.ny()];
    diagonal = new int[lattice.grid.ny()];
    Arrays.setAll(across, j -> ChamferDistance.across(lattice, j));
    Arrays.setAll(diagonal, j -> ChamferDistance.diagonal(across[j]));
    distance = new int[lattice.size];
    Arrays.fill(distance, ChamferDistance.FAR);
    for (int k = 0; k < approach.nodes.length; k++) {
      if (obstacles.isOpen(approach.nodes[k])) {
        distance[approach.nodes[k]] =
            (int) (approach.gapM(k) / lattice.cellM() * ChamferDistance.CELL);
      }
    }
    ChamferDistance.spreadThrough(obstacles, distance);
  }

  public boolean connects(int node) {
    return distance[node] < ChamferDistance.FAR;
  }

  /** The length of the way, with the grid's caution added; infinite if there is none. */
  public double costM(int node) {
    return connects(node)
        ? distance[node] * lattice.cellM() / ChamferDistance.CELL
        : Double.POSITIVE_INFINITY;
  }

  /** Which of {@link Lattice#neighbours} comes next from a node in row j. */
  public int downhill(int node, int j) {
    int best = NOWHERE;
    int least = ChamferDistance.FAR;
    for (int n = 0; n < neighbours.length; n++) {
      int there = distance[node + neighbours[n]];
      int through =
          there + (n % 2 == 1 ? diagonal[j] : n % 4 == 0 ? ChamferDistance.CELL : across[j]);
      if (there < distance[node] && through < least) {
        least = through;
        best = n;
      }
    }
    return best;
  }

  /** The nodes of the way from a node on the grid, itself first. */
  public List<Integer> path(int from) {
    List<Integer> path = new ArrayList<>(List.of(from));
    int node = from;
    for (int n = downhill(node, lattice.row(node));
        n != NOWHERE;
        n = downhill(node, lattice.row(node))) {
      node += neighbours[n];
      path.add(node);
    }
    return path;
  }

  /** The true length of that way; infinite if there is none. */
  public double lengthM(int from) {
    if (!connects(from)) {
      return Double.POSITIVE_INFINITY;
    }
    List<Integer> path = path(from);
    double lengthM = costM(path.get(path.size() - 1));
    for (int k = 1; k < path.size(); k++) {
      lengthM += lattice.position(path.get(k - 1)).distanceM(lattice.position(path.get(k)));
    }
    return lengthM;
  }

  /** Whether the goal's waters reach the edge of the lattice, so that they may go on beyond it. */
  public boolean reachesEdge() {
    int nx = lattice.grid.nx();
    int ny = lattice.grid.ny();
    for (int j = 0; j < ny; j++) {
      for (int i = 0; i < nx; i += j == 0 || j == ny - 1 ? 1 : nx - 1) {
        if (connects(lattice.node(i, j))) {
          return true;
        }
      }
    }
    return false;
  }
}
