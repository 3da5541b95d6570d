package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.chart.LandRaster;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.Optional;

/**
 * A chart and a forecast together. The chart says what is land, and the forecast where the area
 * ends. The forecast's land stays land only where it knows better:
 *
 * <ul>
 *   <li>where it is finer than the chart. There its water is open too, but for charted shoals;
 *   <li>where the vehicle needs a depth of water that the chart does not give.
 * </ul>
 *
 * <p>A flat that dries is open, and {@link #isDry} says when.
 */
@Internal
public final class ChartedTerrain implements TerrainMap {
  /** A flat counts as dry for this long before the forecast has it so, and after. */
  public static final double DRY_MARGIN_S = 1800;

  private final FlowField forecast;
  private final Land land;
  private final Land dryLand;
  private final boolean needsDepth;

  ChartedTerrain(FlowField forecast, Chart chart, double minWaterDepthM) {
    this.forecast = forecast;
    this.land = chart.land(minWaterDepthM);
    this.dryLand = chart.land(0);
    this.needsDepth = minWaterDepthM > 0;
  }

  @Override
  public ChartedTerrain charted() {
    return this;
  }

  @Override
  public Terrain at(double lat, double lon) {
    Terrain terrain = limitsAt(lat, lon);
    return terrain == Terrain.OPEN && isChartedLand(lat, lon) ? Terrain.LAND : terrain;
  }

  /** The terrain without the chart's land: the forecast's edge, and its land where that stays. */
  public Terrain limitsAt(double lat, double lon) {
    return limits(forecast.terrain(lat, lon), lat, lon);
  }

  private Terrain limits(Terrain forecasts, double lat, double lon) {
    if (forecasts != Terrain.LAND) {
      return forecasts;
    }
    boolean stays =
        needsDepth
            ? !land.knowsDepth(lat, lon) || forecast.dries(lat, lon) || isForecastFiner(lat, lon)
            : isForecastFiner(lat, lon) && !forecast.dries(lat, lon);
    return stays ? Terrain.LAND : Terrain.OPEN;
  }

  /** Whether the chart has land at a place, and decides there. */
  public boolean isChartedLand(double lat, double lon) {
    return land.contains(lat, lon) && chartBinds(lat, lon);
  }

  /** Whether the chart has land at a place, whoever decides there. */
  public boolean chartHasLand(double lat, double lon) {
    return land.contains(lat, lon);
  }

  /** Whether a place is at least so far inland by the chart. A shoal is not, however wide. */
  public boolean isDryLand(double lat, double lon, double inlandM) {
    return dryLand.contains(lat, lon)
        && chartBinds(lat, lon)
        && dryLand.shoreDistanceM(lat, lon, inlandM) >= inlandM;
  }

  /** Whether the chart's land counts at a place. */
  public boolean chartBinds(double lat, double lon) {
    return !isForecastFiner(lat, lon) || (needsDepth && land.knowsDepth(lat, lon));
  }

  /** Whether the forecast has no say at a place: no edge, no land of its own and no flat. */
  public boolean isChartAlone(double lat, double lon) {
    Terrain forecasts = forecast.terrain(lat, lon);
    return limits(forecasts, lat, lon) == Terrain.OPEN
        && !isForecastFiner(lat, lon)
        && !(forecasts == Terrain.LAND && forecast.dries(lat, lon));
  }

  private boolean isForecastFiner(double lat, double lon) {
    return forecast.resolutionM(lat, lon) < land.accuracy(lat, lon).resolutionM();
  }

  @Override
  public Terrain[] at(Grid grid) {
    return at(grid, forecast.terrain(grid));
  }

  /** The same, given the forecast's own terrain on that grid. */
  public Terrain[] at(Grid grid, Terrain[] forecasts) {
    Terrain[] terrain = forecasts.clone();
    LandRaster raster = land.rasterise(grid);
    for (int j = 0, cell = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i++, cell++) {
        if (!raster.anyLand(cell)) {
          if (terrain[cell] == Terrain.LAND) {
            terrain[cell] = limits(Terrain.LAND, grid.lat(j), grid.lon(i));
          }
        } else if (terrain[cell] == Terrain.OPEN && chartBinds(grid.lat(j), grid.lon(i))) {
          terrain[cell] = Terrain.LAND;
        }
      }
    }
    return terrain;
  }

  /** The forecast's own terrain at the centres of a grid's cells. */
  public Terrain[] forecastAt(Grid grid) {
    return forecast.terrain(grid);
  }

  /** Away from the shore, nothing smaller than the distance to it is near. */
  @Override
  public double resolutionM(double lat, double lon) {
    double forecastM = forecast.resolutionM(lat, lon);
    double chartM = land.accuracy(lat, lon).resolutionM();
    return forecastM < chartM ? forecastM : Math.max(chartM, shoreDistanceM(lat, lon, forecastM));
  }

  @Override
  public boolean isOpenBetween(Position from, Position to) {
    return !crossesShore(from.lat(), from.lon(), to.lat(), to.lon())
        && ForecastTerrain.isOpenBetween(
            from, to, ForecastTerrain.cellM(forecast, from, to), this::limitsAt);
  }

  /** Whether a straight leg meets charted land, however small. */
  public boolean crossesShore(double lat0, double lon0, double lat1, double lon1) {
    if (!land.touches(lat0, lon0, lat1, lon1)) {
      return false;
    }
    // Halved until a piece is small beside the forecast's cell, to see who decides there.
    double dLon = Earth.wrapLon(lon1 - lon0);
    double lat = (lat0 + lat1) / 2;
    double lon = lon0 + dLon / 2;
    double lengthM =
        Math.abs(lat1 - lat0) * Earth.METRES_PER_DEGREE
            + Math.abs(dLon) * Earth.metresPerLonDegree(lat);
    if (lengthM < forecast.resolutionM(lat, lon) / 2) {
      return chartBinds(lat, lon);
    }
    return crossesShore(lat0, lon0, lat, lon) || crossesShore(lat, lon, lat1, lon1);
  }

  /** The distance to the chart's shore from either side; {@code atMostM} if it is further. */
  public double shoreDistanceM(double lat, double lon, double atMostM) {
    return land.shoreDistanceM(lat, lon, atMostM);
  }

  /** The place itself if the chart has water there, or else the nearest water within reach. */
  public Optional<Position> nearestWater(Position place, double withinM) {
    return land.nearestWater(place, withinM);
  }

  /** How far the shore at a place may lie from the real one. Zero where the forecast draws it. */
  public double errorM(double lat, double lon) {
    return chartBinds(lat, lon) ? land.accuracy(lat, lon).errorM() : 0;
  }

  /** Whether the forecast never has a flow at a place. If that is open, its flow is unknown. */
  public boolean isUnforecast(double lat, double lon) {
    return forecast.terrain(lat, lon) == Terrain.LAND && !forecast.dries(lat, lon);
  }

  /** Whether a place is a flat that is dry at times. */
  public boolean dries(double lat, double lon) {
    return forecast.dries(lat, lon);
  }

  /** Whether a place is a flat that is dry at any moment between two times, or nearly so. */
  public boolean isDry(double lat, double lon, double fromS, double toS) {
    if (!forecast.dries(lat, lon)) {
      return false;
    }
    int gaps = 2 + (int) Math.ceil((toS - fromS) / DRY_MARGIN_S);
    double gapS = (toS - fromS + 2 * DRY_MARGIN_S) / gaps;
    double firstS = forecast.startS(lat, lon);
    for (int k = 0; k <= gaps; k++) {
      // The margin must not close a flat merely because it reaches back before the forecast.
      double timeS = Math.max(Math.min(firstS, fromS), fromS - DRY_MARGIN_S + k * gapS);
      if (!forecast.isWet(lat, lon, timeS)) {
        return true;
      }
    }
    return false;
  }
}
