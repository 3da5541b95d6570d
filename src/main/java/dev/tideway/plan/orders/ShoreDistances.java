package dev.tideway.plan.orders;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import java.util.HashMap;
import java.util.Map;

/** Distances from a chart's shore, between nodes that are each measured once, when first needed. */
final class ShoreDistances {
  private final ChartedTerrain terrain;
  private final Position origin;
  private final double dLat;
  private final double dLon;
  private final double atMostM;
  private final Map<Long, double[]> cells = new HashMap<>();
  private final Map<Long, Double> nodes = new HashMap<>();
  private long lastCell;
  private double[] corners = {};

  ShoreDistances(ChartedTerrain terrain, Position origin, double spacingM, double atMostM) {
    this.terrain = terrain;
    this.origin = origin;
    this.atMostM = atMostM;
    dLat = spacingM / Earth.METRES_PER_DEGREE;
    dLon = spacingM / Math.max(1, Earth.metresPerLonDegree(origin.lat()));
  }

  /** Zero or less on land. Beside an islet it may be too much, by up to 0.71 of the spacing. */
  double at(double lat, double lon) {
    double x = Earth.wrapLon(lon - origin.lon()) / dLon;
    double y = (lat - origin.lat()) / dLat;
    int i = (int) Math.floor(x);
    int j = (int) Math.floor(y);
    // A flight takes several steps in a cell.
    if (corners.length == 0 || key(i, j) != lastCell) {
      lastCell = key(i, j);
      corners = corners(i, j);
    }
    double south = corners[0] + (x - i) * (corners[1] - corners[0]);
    double north = corners[2] + (x - i) * (corners[3] - corners[2]);
    return south + (y - j) * (north - south);
  }

  private double[] corners(int i, int j) {
    double[] found = cells.get(key(i, j));
    if (found == null) {
      found = new double[] {node(i, j), node(i + 1, j), node(i, j + 1), node(i + 1, j + 1)};
      cells.put(key(i, j), found);
    }
    return found;
  }

  private double node(int i, int j) {
    return nodes.computeIfAbsent(
        key(i, j),
        unused -> {
          double lat = Math.max(-90, Math.min(90, origin.lat() + j * dLat));
          double lon = origin.lon() + i * dLon;
          double distanceM = terrain.shoreDistanceM(lat, lon, atMostM);
          return terrain.chartHasLand(lat, lon) ? -distanceM : distanceM;
        });
  }

  /** An odd factor, so that neighbours' keys do not hash alike. */
  private static long key(int i, int j) {
    return 1_000_000_007L * j + i;
  }
}
