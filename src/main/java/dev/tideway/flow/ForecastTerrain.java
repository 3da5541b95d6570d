package dev.tideway.flow;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;

/** A field's own coast and edge, which are as fine as its cells. */
final class ForecastTerrain implements TerrainMap {
  private static final int PROBES_PER_CELL = 32;
  private static final int MAX_PROBES = 100_000;

  private final FlowField field;
  private final boolean ignoresChart;

  ForecastTerrain(FlowField field, boolean ignoresChart) {
    this.field = field;
    this.ignoresChart = ignoresChart;
  }

  @Override
  public boolean ignoresChart() {
    return ignoresChart;
  }

  @Override
  public Terrain at(double lat, double lon) {
    return field.terrain(lat, lon);
  }

  @Override
  public Terrain[] at(Grid grid) {
    return field.terrain(grid);
  }

  @Override
  public double resolutionM(double lat, double lon) {
    return field.resolutionM(lat, lon);
  }

  @Override
  public boolean isOpenBetween(Position from, Position to) {
    return isOpenBetween(from, to, cellM(field, from, to), this::at);
  }

  /** The terrain by some rule. */
  interface Rule {
    Terrain at(double lat, double lon);
  }

  /** The smaller of a field's cells at the ends of a leg. */
  static double cellM(FlowField field, Position from, Position to) {
    return Math.min(
        field.resolutionM(from.lat(), from.lon()), field.resolutionM(to.lat(), to.lon()));
  }

  /** Probes a leg through terrain whose features have a size. */
  static boolean isOpenBetween(Position from, Position to, double cellM, Rule rule) {
    int probes = (int) Math.min(MAX_PROBES, 1 + PROBES_PER_CELL * from.distanceM(to) / cellM);
    for (int k = 0; k <= probes; k++) {
      Position probe = from.towards(to, (double) k / probes);
      if (rule.at(probe.lat(), probe.lon()) != Terrain.OPEN) {
        return false;
      }
    }
    return true;
  }
}
