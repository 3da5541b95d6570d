package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import org.jspecify.annotations.Nullable;

/**
 * Where a vehicle may be, apart from how the flow moves it there. It has a resolution of its own,
 * which may be far finer than the flow's. It never changes, and any thread may ask.
 */
@Internal
public interface TerrainMap {

  /** The terrain at a place. Asked at every step of every flight near a coast: no allocation. */
  Terrain at(double lat, double lon);

  /**
   * The terrain of every cell of a grid, by cell number. It is that of the centre, except that a
   * cell with any charted land in it is land: no islet is too small to show.
   */
  Terrain[] at(Grid grid);

  /** The size of the smallest feature near a place. */
  double resolutionM(double lat, double lon);

  /** Whether a straight leg is open all the way. */
  boolean isOpenBetween(Position from, Position to);

  /** This terrain with all that a chart adds to it; null if it is only a forecast's. */
  default @Nullable ChartedTerrain charted() {
    return null;
  }

  /** Whether there is a chart, but the forecast is of water that it does not know. */
  default boolean ignoresChart() {
    return false;
  }
}
