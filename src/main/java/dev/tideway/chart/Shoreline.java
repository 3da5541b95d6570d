package dev.tideway.chart;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * The world shoreline that is built in: GSHHG, with lakes as water and ice shelves as land. It is
 * read from the class path, a block of tiles at a time.
 */
public final class Shoreline {
  /** Names the data, so it must change whenever they do: recordings rely on it. */
  public static final String NAME = "gshhg-2.3.7";

  /** It was drawn at a scale of 1:250,000, and can be some hundred metres out. */
  public static final Accuracy ACCURACY = new Accuracy(200, 100);

  /** The two sets of files. */
  public enum Level {
    /** For planning. It has every island. */
    FULL(25, 8192),
    /** For maps of whole seas. */
    OVERVIEW(700, 512);

    /** How far simplifying may move the shore. */
    public final double toleranceM;

    /** Points are rounded to this many steps a degree. */
    public final int steps;

    Level(double toleranceM, int steps) {
      this.toleranceM = toleranceM;
      this.steps = steps;
    }
  }

  private static final LoadingCache<String, ShorelineBlock> BLOCKS =
      Caffeine.newBuilder()
          .maximumWeight(4 << 20)
          .weigher((String name, ShorelineBlock block) -> block.bytes())
          .executor(Runnable::run)
          .build(Shoreline::load);

  static final Land LAND =
      new Land(
          new TileCache(tile -> ChartedTile.of(TileArea.of(rings(Level.FULL, tile))), false),
          ACCURACY);

  private Shoreline() {}

  /** The closed rings of a tile, as x and y in turn. Land lies inside an odd number of them. */
  public static List<float[]> rings(Level level, Tile tile) {
    return BLOCKS.get(ShorelineBlock.fileName(level, tile)).rings(tile);
  }

  private static ShorelineBlock load(String name) {
    try (InputStream file = Shoreline.class.getResourceAsStream("shoreline/" + name)) {
      if (file == null) {
        throw new IllegalStateException("this build lacks the shoreline's file " + name);
      }
      return new ShorelineBlock(file.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException("the shoreline's file " + name + " cannot be read", e);
    }
  }
}
