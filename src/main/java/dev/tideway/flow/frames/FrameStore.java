package dev.tideway.flow.frames;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Frames by tile and number, made when first read and kept while the budget allows. A frame that
 * was dropped is made again, the same, so no result depends on what is kept. A hit takes no lock.
 */
final class FrameStore {
  @FunctionalInterface
  interface Maker {
    float[] make(int tile, int number);
  }

  /** All the frames of one tile, which are dropped together. */
  final class Tile {
    private final int index;
    private final AtomicReferenceArray<float @Nullable []> frames =
        new AtomicReferenceArray<>(framesPerTile);
    private FrameBudget.@Nullable Account account;

    /** Only a hint for eviction, so a stale value does no harm. */
    private boolean read;

    private Tile(int index) {
      this.index = index;
    }

    boolean wasReadSinceLastAsked() {
      boolean was = read;
      read = false;
      return was;
    }

    void drop() {
      tiles.compareAndSet(index, this, null);
    }
  }

  private final AtomicReferenceArray<@Nullable Tile> tiles;
  private final int framesPerTile;
  private final FrameBudget budget;
  private final Maker maker;

  FrameStore(Tiling tiling, int framesPerTile, FrameBudget budget, Maker maker) {
    this.tiles = new AtomicReferenceArray<>(tiling.count());
    this.framesPerTile = framesPerTile;
    this.budget = budget;
    this.maker = maker;
  }

  float[] get(int tile, int number) {
    Tile kept = tiles.get(tile);
    if (kept != null) {
      float[] frame = kept.frames.get(number);
      if (frame != null) {
        if (!kept.read) {
          kept.read = true;
        }
        return frame;
      }
    }
    return make(tile, number);
  }

  private synchronized float[] make(int tile, int number) {
    Tile kept = tiles.get(tile);
    float[] frame = kept == null ? null : kept.frames.get(number);
    if (frame == null) {
      frame = maker.make(tile, number);
      put(tile, number, frame);
    }
    return frame;
  }

  /** Keeps a frame that came as a by-product of making another. */
  synchronized void put(int tile, int number, float[] frame) {
    Tile kept = tiles.get(tile);
    if (kept == null) {
      kept = new Tile(tile);
      tiles.set(tile, kept);
    }
    long bytes = (long) Float.BYTES * frame.length;
    if (kept.account == null) {
      kept.account = budget.open(kept);
      bytes += (long) Integer.BYTES * framesPerTile;
    }
    if (kept.frames.compareAndSet(number, null, frame)) {
      budget.charge(kept.account, bytes);
    }
  }
}
