package dev.tideway.flow;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;

/** A field's own coast and edge, which are as fine as its cells. */
final class ForecastTerrain implements TerrainMap {
  private static final int PROBES_PER_CELL = 32;
  private static final int MAX_PROBES = 100_000;

  private final FlowField field;

  ForecastTerrain(FlowField field) {
    this.field = field;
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
    double cellM = Math.min(resolutionM(from.lat(), from.lon()), resolutionM(to.lat(), to.lon()));
    int probes = (int) Math.min(MAX_PROBES, 1 + PROBES_PER_CELL * from.distanceM(to) / cellM);
    for (int k = 0; k <= probes; k++) {
      Position probe = from.towards(to, (double) k / probes);
      if (at(probe.lat(), probe.lon()) != Terrain.OPEN) {
        return false;
      }
    }
    return true;
  }
}
