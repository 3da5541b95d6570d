package dev.tideway.solver.corridor.grid;

import java.util.Arrays;

/** Where a vehicle may be on a lattice, how much room it has there, and what being there costs. */
public final class ObstacleGrid {
  /** Room and caution are kept in bytes, in eighths. */
  private static final int EIGHTHS = 8;

  private static final int MOST = 255;

  /** No point of a cell is further than this from its node. */
  private static final float HALF_DIAGONAL = 0.71f;

  private static final float[] SURELY_CLEAR_SQUARED = surelyClearSquaredByRoom();

  public final Lattice lattice;

  private final byte[] room;
  private final byte[] caution;

  /** The blocked nodes that have an open neighbour, and where each row of them begins. */
  private final int[] shore;

  private final int[] shoreOfRow;

  ObstacleGrid(Lattice lattice, byte[] flags, ClearanceCost clearance) {
    this.lattice = lattice;
    int[] distance = distanceTo(sealed(flags), ObstacleRaster.BLOCKED, false);
    room = new byte[lattice.size];
    caution = new byte[lattice.size];
    int unforecast = Math.max(1, eighths(clearance.unforecastSurcharge()));
    int[] cautionOfRoom = new int[MOST + 1];
    for (int eighths = EIGHTHS; eighths < MOST; eighths++) {
      cautionOfRoom[eighths] = eighths(clearance.cost((double) eighths / EIGHTHS, lattice.cellM()));
    }
    for (int node = 0; node < lattice.size; node++) {
      int eighths = Math.min(MOST, distance[node] / (ChamferDistance.CELL / EIGHTHS));
      room[node] = (byte) eighths;
      int more = (flags[node] & ObstacleRaster.UNFORECAST) == 0 ? 0 : unforecast;
      caution[node] = (byte) Math.min(MOST, cautionOfRoom[eighths] + more);
    }
    if (clearance.singlesOutLand(lattice.cellM())) {
      addClearance(flags, clearance);
    }
    shoreOfRow = new int[lattice.grid.ny() + 3];
    shore = findShore();
  }

  /** Closes the gap wherever two blocked cells meet only at a corner. */
  private byte[] sealed(byte[] flags) {
    byte[] sealed = new byte[flags.length];
    for (int node = 0; node < sealed.length; node++) {
      sealed[node] = (byte) (flags[node] & ObstacleRaster.BLOCKED);
    }
    int up = lattice.stride;
    for (int node = lattice.node(0, 0); node < lattice.node(0, lattice.grid.ny()); node++) {
      if (sealed[node] != ObstacleRaster.OPEN && sealed[node + up] == ObstacleRaster.OPEN) {
        boolean left =
            sealed[node + up - 1] != ObstacleRaster.OPEN && sealed[node - 1] == ObstacleRaster.OPEN;
        boolean right =
            sealed[node + up + 1] != ObstacleRaster.OPEN && sealed[node + 1] == ObstacleRaster.OPEN;
        if (left || right) {
          sealed[node + up] = ObstacleRaster.BARRED;
        }
      }
    }
    return sealed;
  }

  private int[] distanceTo(byte[] flags, int kinds, boolean trueWidths) {
    int[] distance = new int[lattice.size];
    for (int node = 0; node < distance.length; node++) {
      distance[node] = (flags[node] & kinds) == 0 ? ChamferDistance.FAR : 0;
    }
    ChamferDistance.spread(lattice, distance, trueWidths);
    return distance;
  }

  private void addClearance(byte[] flags, ClearanceCost clearance) {
    int[] toLand = distanceTo(flags, ObstacleRaster.LAND, true);
    for (int node = 0; node < lattice.size; node++) {
      double cost =
          clearance.clearanceCost((double) toLand[node] / ChamferDistance.CELL, lattice.cellM());
      caution[node] = (byte) eighths(caution(node) + cost);
    }
  }

  private static int eighths(double value) {
    return (int) Math.min(MOST, Math.round(value * EIGHTHS));
  }

  private int[] findShore() {
    int[] found = new int[1024];
    int count = 0;
    int up = lattice.stride;
    for (int j = -1; j <= lattice.grid.ny(); j++) {
      shoreOfRow[j + 1] = count;
      for (int node = lattice.node(-1, j); node <= lattice.node(lattice.grid.nx(), j); node++) {
        if (!isOpen(node) && (anyOpen(node - up) || anyOpen(node) || anyOpen(node + up))) {
          found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
          found[count++] = node;
        }
      }
    }
    shoreOfRow[lattice.grid.ny() + 2] = count;
    return Arrays.copyOf(found, count);
  }

  private boolean anyOpen(int middle) {
    return (room[middle - 1] | room[middle] | room[middle + 1]) != 0;
  }

  public boolean isOpen(int node) {
    return room[node] != 0;
  }

  /** The distance in cells to the nearest blocked node, up to about 32. */
  public float room(int node) {
    return (room[node] & MOST) * (1f / EIGHTHS);
  }

  /** What a step from here costs beyond its time, in steps. */
  public float caution(int node) {
    return (caution[node] & MOST) * (1f / EIGHTHS);
  }

  public boolean callsForCaution(int node) {
    return caution[node] != 0;
  }

  /** The caution in {@link ChamferDistance}'s units, for a step of one cell. */
  int cautionLength(int node) {
    return (caution[node] & MOST) * (ChamferDistance.CELL / EIGHTHS);
  }

  /** Whether a straight leg from an open node, in cells, stays in open cells all the way. */
  public boolean isClear(int node, float dx, float dy) {
    return dx * dx + dy * dy < SURELY_CLEAR_SQUARED[room[node] & MOST]
        || marchesClear(node, dx, dy);
  }

  /** For each node, the square of a length such that any shorter leg from it is clear. */
  public void surelyClearSquared(float[] into) {
    for (int node = 0; node < room.length; node++) {
      into[node] = SURELY_CLEAR_SQUARED[room[node] & MOST];
    }
  }

  private static float[] surelyClearSquaredByRoom() {
    float[] squares = new float[MOST + 1];
    for (int eighths = EIGHTHS; eighths <= MOST; eighths++) {
      // A chamfer distance is up to 8% more than the true one.
      float free = 0.92f * eighths / EIGHTHS - HALF_DIAGONAL;
      squares[eighths] = free * free;
    }
    return squares;
  }

  private boolean marchesClear(int node, float dx, float dy) {
    float columns = Math.abs(dx);
    float rows = Math.abs(dy);
    int steps = 1 + (int) (2 * (columns > rows ? columns : rows));
    float stepX = dx / steps;
    float stepY = dy / steps;
    for (int k = 1; k <= steps; k++) {
      if (!isOpen(
          node + Lattice.nearest(k * stepY) * lattice.stride + Lattice.nearest(k * stepX))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Gives each blocked node beside the water the worst value of its open neighbours in a box. Then
   * interpolation near a coast reads neither the failure penalty nor a better value from across it.
   */
  public void extendAshore(float[] value, CellBox box) {
    int up = lattice.stride;
    for (int j = box.y0() - 1; j <= box.y1(); j++) {
      int rowStart = lattice.node(0, j);
      int firstRow = Math.max(box.y0(), j - 1) - j;
      int lastRow = Math.min(box.y1() - 1, j + 1) - j;
      for (int k = shoreOfRow[j + 1]; k < shoreOfRow[j + 2]; k++) {
        int node = shore[k];
        int i = node - rowStart;
        if (i < box.x0() - 1 || i > box.x1()) {
          continue;
        }
        int firstColumn = Math.max(box.x0(), i - 1) - i;
        int lastColumn = Math.min(box.x1() - 1, i + 1) - i;
        float worst = -1;
        for (int row = firstRow; row <= lastRow; row++) {
          for (int near = node + row * up + firstColumn;
              near <= node + row * up + lastColumn;
              near++) {
            if (isOpen(near) && value[near] > worst) {
              worst = value[near];
            }
          }
        }
        if (worst >= 0) {
          value[node] = worst;
        }
      }
    }
  }

  public long bytes() {
    return 2L * lattice.size + 4L * (shore.length + shoreOfRow.length);
  }
}
