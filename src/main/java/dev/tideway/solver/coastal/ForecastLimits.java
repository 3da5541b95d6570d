package dev.tideway.solver.coastal;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Velocity;
import java.util.stream.IntStream;

/**
 * The room that a forecast leaves: to its edge, to its flats, and to its land where that stays
 * land. A forecast has no distances to ask for, so they are found by probes.
 */
final class ForecastLimits {
  private static final int MAX_GAPS = 10;
  private static final int MAX_RINGS = 6;
  private static final int RAYS = 16;
  private static final int BISECTIONS = 3;

  /** An obstacle may lie this much nearer than where a ray meets it. */
  private static final double BETWEEN_RAYS = 0.9;

  private static final Velocity[] DIRECTIONS =
      IntStream.range(0, RAYS)
          .mapToObj(k -> Velocity.onHeading(360.0 * k / RAYS, 1))
          .toArray(Velocity[]::new);

  private final FlowField flow;
  private final ChartedTerrain terrain;
  private final boolean avoidsFlats;
  private boolean metFlat;

  ForecastLimits(FlowField flow, ChartedTerrain terrain, boolean avoidsFlats) {
    this.flow = flow;
    this.terrain = terrain;
    this.avoidsFlats = avoidsFlats;
  }

  boolean metFlat() {
    return metFlat;
  }

  /** The room in a square whose distance to the chart's shore is known, up to some reach. */
  double roomM(Square square, double reachM) {
    double cellM = flow.resolutionM(square.lat, square.lon);
    double gaps = Math.max(2, Math.ceil(2 * reachM / cellM));
    if (isChartAlone(square, reachM, (int) Math.min(MAX_GAPS, gaps))) {
      // Its quarters are spared this only if no cell of the forecast lay between the probes.
      square.chartAlone = gaps <= MAX_GAPS;
      return square.shoreM;
    }
    int rings = (int) Math.min(MAX_RINGS, gaps);
    if (!terrain.chartBinds(square.lat, square.lon)) {
      return probedM(square, reachM, rings, true);
    }
    // Where a finer forecast may open the chart's land, only probes tell that none of it is water.
    return square.shoreM < 0
        ? probedM(square, Math.min(reachM, Math.max(1, -square.shoreM)), rings, true)
        : Math.min(square.shoreM, probedM(square, reachM, rings, false));
  }

  private boolean isChartAlone(Square square, double reachM, int gaps) {
    double dLat = reachM / Earth.METRES_PER_DEGREE;
    double dLon = reachM / Earth.metresPerLonDegree(square.lat);
    for (int j = 0; j <= gaps; j++) {
      double lat = square.lat + (2.0 * j / gaps - 1) * dLat;
      for (int i = 0; i <= gaps; i++) {
        if (!terrain.isChartAlone(lat, square.lon + (2.0 * i / gaps - 1) * dLon)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The signed distance to where open water and obstacle meet, by rings of probes. */
  private double probedM(Square square, double reachM, int rings, boolean withShore) {
    double lonPerM = 1 / Earth.metresPerLonDegree(square.lat);
    boolean open = isOpen(square.lat, square.lon, withShore);
    double leastM = Double.POSITIVE_INFINITY;
    for (int ring = 1; ring <= rings && Double.isInfinite(leastM); ring++) {
      for (int ray = 0; ray < RAYS; ray += ring == 1 ? 2 : 1) {
        double dLat = DIRECTIONS[ray].northMps() / Earth.METRES_PER_DEGREE;
        double dLon = DIRECTIONS[ray].eastMps() * lonPerM;
        double nearM = reachM * (ring - 1) / rings;
        double farM = reachM * ring / rings;
        if (isOpen(square.lat + farM * dLat, square.lon + farM * dLon, withShore) != open) {
          for (int k = 0; k < BISECTIONS; k++) {
            double middleM = (nearM + farM) / 2;
            if (isOpen(square.lat + middleM * dLat, square.lon + middleM * dLon, withShore)
                == open) {
              nearM = middleM;
            } else {
              farM = middleM;
            }
          }
          leastM = Math.min(leastM, BETWEEN_RAYS * (nearM + farM) / 2);
        }
      }
    }
    return (open ? 1 : -1) * Math.min(reachM, leastM);
  }

  private boolean isOpen(double lat, double lon, boolean withShore) {
    if ((withShore ? terrain.at(lat, lon) : terrain.limitsAt(lat, lon)) != Terrain.OPEN) {
      return false;
    }
    boolean flat = terrain.dries(lat, lon);
    metFlat |= flat;
    return !(flat && avoidsFlats);
  }
}
