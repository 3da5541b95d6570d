package dev.tideway.flow.frames;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;

/**
 * Cuts a mesh into square tiles. A <i>frame</i> is one tile at one time: east and north by turns,
 * row by row. It repeats the first column and row of the next tiles, so that any cell's four
 * corners are in one frame.
 *
 * <p>A node without a value holds negative zero, which no value does. So land needs no test when
 * interpolating, and can still be told from still water.
 */
record Tiling(int tilesX, int tilesY) {
  static final int BITS = 5;
  static final int CELLS = 1 << BITS;
  static final int NODES = CELLS + 1;

  /** From a node to the one above it, in a frame. */
  static final int ROW = 2 * NODES;

  static final int FRAME_LENGTH = ROW * NODES;
  static final float NO_VALUE = -0f;

  static Tiling of(Mesh mesh) {
    return new Tiling((mesh.nx() - 1) / CELLS + 1, (mesh.ny() - 1) / CELLS + 1);
  }

  int count() {
    return tilesX * tilesY;
  }

  int tile(int i, int j) {
    return (j >> BITS) * tilesX + (i >> BITS);
  }

  /** Where a node's eastward value is in its tile's frames. */
  static int offset(int i, int j) {
    return (j & (CELLS - 1)) * ROW + 2 * (i & (CELLS - 1));
  }

  static boolean hasValue(float[] frame, int offset) {
    return Float.floatToRawIntBits(frame[offset]) != Integer.MIN_VALUE;
  }

  /** The nodes of a square of tiles, {@code side} across, whose south-west tile is given. */
  Window window(Mesh mesh, int tile, int side) {
    int x0 = tile % tilesX * CELLS;
    int y0 = tile / tilesX * CELLS;
    int nodes = side * CELLS + 1;
    return new Window(x0, y0, Math.min(nodes, mesh.nx() - x0), Math.min(nodes, mesh.ny() - y0));
  }
}
