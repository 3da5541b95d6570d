package dev.tideway.chart;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The tiles that have been asked for, up to a size; the oldest go first. A hit is one read of an
 * array, since a plan asks millions of times.
 */
final class TileCache {
  private static final long MAX_BYTES = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  private record Held(int number, long bytes) {}

  private final Function<Tile, ChartedTile> loader;
  private final boolean mayHaveSeams;
  private final AtomicReferenceArray<@Nullable ChartedTile> tiles =
      new AtomicReferenceArray<>(Tile.COUNT);
  private final Queue<Held> held = new ArrayDeque<>();
  private long bytes;

  TileCache(Function<Tile, ChartedTile> loader, boolean mayHaveSeams) {
    this.loader = loader;
    this.mayHaveSeams = mayHaveSeams;
  }

  /** Whether a shore may run exactly along a whole degree, as one that was typed can. */
  boolean mayHaveSeams() {
    return mayHaveSeams;
  }

  ChartedTile get(int south, int west) {
    int number = Tile.number(south, west);
    ChartedTile tile = tiles.get(number);
    return tile != null ? tile : keep(number, loader.apply(new Tile(south, west)));
  }

  private synchronized ChartedTile keep(int number, ChartedTile tile) {
    if (tiles.compareAndSet(number, null, tile)) {
      held.add(new Held(number, tile.bytes()));
      bytes += tile.bytes();
      // A place on a corner needs four tiles at once, however large they are.
      while (bytes > MAX_BYTES && held.size() > 4) {
        Held oldest = held.remove();
        tiles.set(oldest.number, null);
        bytes -= oldest.bytes;
      }
    }
    return tile;
  }
}
