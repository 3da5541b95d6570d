package dev.tideway.chart;

import java.util.List;

/**
 * What all of a chart's layers together say of one tile.
 *
 * @param sounded where the depth is known
 * @param coverages where each layer that was added decides, the finest first
 */
record ChartedTile(TileArea land, TileArea sounded, List<Coverage> coverages) {
  static final ChartedTile WATER = new ChartedTile(TileArea.NOTHING, TileArea.NOTHING, List.of());
  static final ChartedTile LAND = new ChartedTile(TileArea.ALL, TileArea.NOTHING, List.of());

  record Coverage(TileArea area, Accuracy accuracy) {}

  static ChartedTile of(TileArea land) {
    if (land.isUniform()) {
      return land.contains(0.5, 0.5) ? LAND : WATER;
    }
    return new ChartedTile(land, TileArea.NOTHING, List.of());
  }

  long bytes() {
    return land.bytes()
        + sounded.bytes()
        + coverages.stream().mapToLong(coverage -> coverage.area.bytes()).sum();
  }
}
