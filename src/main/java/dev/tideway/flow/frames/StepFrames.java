package dev.tideway.flow.frames;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import java.util.Arrays;

/** The steps of a series at one depth, as frames. Only the tiles and steps asked for are read. */
final class StepFrames {
  /** How much one block of tiles may take over all steps. */
  private static final long BLOCK_BYTES = 24 << 20;

  private static final int MAX_BLOCK_SIDE = 8;

  /** How many steps away a value is sought for a node that was not observed. */
  private static final int GAP_REACH = 48;

  private final Series series;
  private final FlowQuery depth;
  private final Tiling tiling;
  private final int blockSide;
  private final FrameStore asRead;
  private final FrameStore filled;

  StepFrames(Series series, FlowQuery depth, FrameBudget budget) {
    this.series = series;
    this.depth = depth;
    tiling = Tiling.of(series.mesh());
    long tileBytes = (long) Float.BYTES * Tiling.FRAME_LENGTH * series.size();
    // The reader of an unstructured mesh keeps whole steps, so its tiles are cheap one by one.
    int mostTiles = series.mesh() instanceof TriangleMesh ? 1 : MAX_BLOCK_SIDE;
    blockSide = (int) Math.max(1, Math.min(mostTiles, Math.sqrt((double) BLOCK_BYTES / tileBytes)));
    asRead = new FrameStore(tiling, series.size(), budget, this::readBlock);
    filled =
        series.hasGaps() ? new FrameStore(tiling, series.size(), budget, this::fillGaps) : asRead;
  }

  Tiling tiling() {
    return tiling;
  }

  /** The frames as the forecast has them. */
  FrameStore asRead() {
    return asRead;
  }

  /** The frames with each gap in a node's observations bridged by the values before and after. */
  FrameStore filled() {
    return filled;
  }

  /**
   * Reads the tiles around the one asked for as well: a compressed field is decoded whole, however
   * little of it is wanted.
   */
  private float[] readBlock(int tile, int step) {
    int firstX = tile % tiling.tilesX() / blockSide * blockSide;
    int firstY = tile / tiling.tilesX() / blockSide * blockSide;
    Window block = tiling.window(series.mesh(), firstY * tiling.tilesX() + firstX, blockSide);
    float[] east = new float[block.size()];
    float[] north = new float[block.size()];
    series.read(step, depth, block, east, north);
    for (int y = firstY; y < Math.min(firstY + blockSide, tiling.tilesY()); y++) {
      for (int x = firstX; x < Math.min(firstX + blockSide, tiling.tilesX()); x++) {
        int other = y * tiling.tilesX() + x;
        if (other != tile) {
          asRead.put(other, step, cut(other, block, east, north));
        }
      }
    }
    return cut(tile, block, east, north);
  }

  private float[] cut(int tile, Window block, float[] east, float[] north) {
    Window nodes = tiling.window(series.mesh(), tile, 1);
    float[] frame = new float[Tiling.FRAME_LENGTH];
    Arrays.fill(frame, Tiling.NO_VALUE);
    for (int j = 0; j < nodes.ny(); j++) {
      int from = (nodes.y0() - block.y0() + j) * block.nx() + nodes.x0() - block.x0();
      for (int i = 0; i < nodes.nx(); i++) {
        if (Float.isFinite(east[from + i] + north[from + i])) {
          // Adding zero turns a negative zero, which would mean no value, into a positive one.
          frame[j * Tiling.ROW + 2 * i] = east[from + i] + 0f;
          frame[j * Tiling.ROW + 2 * i + 1] = north[from + i];
        }
      }
    }
    return frame;
  }

  private float[] fillGaps(int tile, int step) {
    float[] frame = asRead.get(tile, step).clone();
    int[] before = nearestValues(tile, step, -1);
    int[] after = nearestValues(tile, step, 1);
    for (int node = 0; node < before.length; node++) {
      int from = before[node] >= 0 ? before[node] : after[node];
      int to = after[node] >= 0 ? after[node] : before[node];
      if (from >= 0) {
        double spanS = series.timeS(to) - series.timeS(from);
        float share = from == to ? 0 : (float) ((series.timeS(step) - series.timeS(from)) / spanS);
        float[] a = asRead.get(tile, from);
        float[] b = asRead.get(tile, to);
        for (int k = 2 * node; k < 2 * node + 2; k++) {
          frame[k] = a[k] + share * (b[k] - a[k]);
        }
      }
    }
    return frame;
  }

  /** For each node, the nearest step in one direction, this one included, with a value; or -1. */
  private int[] nearestValues(int tile, int step, int direction) {
    int[] nearest = new int[Tiling.FRAME_LENGTH / 2];
    Arrays.fill(nearest, -1);
    for (int away = GAP_REACH; away >= 0; away--) {
      int other = step + direction * away;
      if (other >= 0 && other < series.size()) {
        float[] frame = asRead.get(tile, other);
        for (int node = 0; node < nearest.length; node++) {
          if (Tiling.hasValue(frame, 2 * node)) {
            nearest[node] = other;
          }
        }
      }
    }
    return nearest;
  }
}
