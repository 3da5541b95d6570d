package dev.tideway.solver.corridor.grid;

/**
 * Distances over a lattice along its eight neighbours, by raster sweeps up and down in turn. With
 * few obstacles this is several times quicker than Dijkstra's algorithm, and gives the same result.
 */
public final class ChamferDistance {
  /**
   * The length of one cell's height. Whole numbers keep the sweeps free of floating-point minima.
   */
  static final int CELL = 64;

  public static final int FAR = 1 << 29;

  private static final int DIAGONAL = (int) Math.round(CELL * Math.sqrt(2));

  private ChamferDistance() {}

  /**
   * Spreads distances from the nodes that already have one, through everything.
   *
   * @param trueWidths whether a cell's width shrinks with latitude, or every cell counts as square
   */
  public static void spread(Lattice lattice, int[] distance, boolean trueWidths) {
    for (int direction = 1; direction >= -1; direction -= 2) {
      int nx = lattice.grid.nx();
      int behind = -direction * lattice.stride;
      for (int n = 0; n < lattice.grid.ny(); n++) {
        int j = direction > 0 ? n : lattice.grid.ny() - 1 - n;
        int across = trueWidths ? across(lattice, j) : CELL;
        int diagonal = trueWidths ? diagonal(across) : DIAGONAL;
        int node = lattice.node(direction > 0 ? 0 : nx - 1, j);
        int previous = distance[node - direction];
        for (int i = 0; i < nx; i++, node += direction) {
          int corners =
              Math.min(distance[node + behind - 1], distance[node + behind + 1]) + diagonal;
          int rest = Math.min(distance[node], Math.min(distance[node + behind] + CELL, corners));
          previous = Math.min(rest, previous + across);
          distance[node] = previous;
        }
      }
    }
  }

  /** Spreads distances through open nodes only, each step made longer by the grid's caution. */
  static void spreadThrough(ObstacleGrid obstacles, int[] distance) {
    sweep(obstacles, distance, 1);
    int direction = -1;
    while (sweep(obstacles, distance, direction)) {
      direction = -direction;
    }
  }

  private static boolean sweep(ObstacleGrid obstacles, int[] distance, int direction) {
    Lattice lattice = obstacles.lattice;
    int nx = lattice.grid.nx();
    int behind = -direction * lattice.stride;
    boolean changed = false;
    for (int n = 0; n < lattice.grid.ny(); n++) {
      int j = direction > 0 ? n : lattice.grid.ny() - 1 - n;
      int across = across(lattice, j);
      int diagonal = diagonal(across);
      int node = lattice.node(direction > 0 ? 0 : nx - 1, j);
      for (int i = 0; i < nx; i++, node += direction) {
        if (obstacles.isOpen(node)) {
          int corners =
              Math.min(distance[node + behind - 1], distance[node + behind + 1]) + diagonal;
          int sides = Math.min(distance[node + behind] + CELL, distance[node - direction] + across);
          int best = Math.min(corners, sides) + obstacles.cautionLength(node);
          if (best < distance[node]) {
            distance[node] = best;
            changed = true;
          }
        }
      }
    }
    return changed;
  }

  static int across(Lattice lattice, int j) {
    return Math.max(1, (int) Math.round(CELL * lattice.aspect(j)));
  }

  static int diagonal(int across) {
    return (int) Math.round(Math.sqrt(CELL * CELL + across * across));
  }
}
