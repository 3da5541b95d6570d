package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A forecast's flow in a chart's waters. {@link ChartedTerrain} says how the two combine. Water
 * that the forecast calls land has the flow that the forecast interpolates there.
 */
@Internal
public final class ChartedField extends ForwardingField {
  /** A forecast's water is far inland at this many of its cells from the chart's. */
  private static final double FAR_INLAND_CELLS = 1.5;

  private static final double FAR_INLAND_LEAST_M = 1000;
  private static final double FAR_INLAND_MOST_M = 30_000;

  /** A forecast with this share of its water far inland is not of the chart's waters. */
  private static final double FOREIGN_SHARE = 0.1;

  private static final int SAMPLES = 256;

  private final FlowField forecast;
  private final TerrainMap terrain;
  private final FlowField withoutChart;

  // Threads may race to work it out, but they find the same.
  private volatile @Nullable Boolean foreign;

  private ChartedField(FlowField forecast, TerrainMap terrain, @Nullable FlowField withoutChart) {
    super(forecast);
    this.forecast = forecast;
    this.terrain = terrain;
    this.withoutChart = withoutChart == null ? this : withoutChart;
  }

  /**
   * Combines a forecast with a chart. It is cheap, but keep the result: a planner takes another
   * instance for another flow. Plan in {@link #forTrip}.
   *
   * @param medium that of the forecast. Land binds only vehicles in water
   */
  public static ChartedField of(FlowField forecast, Chart chart, FlowQuery query, Medium medium) {
    if (medium == Medium.AIR || chart.isEmpty()) {
      return new ChartedField(forecast, forecast.terrainMap(), forecast);
    }

    return new ChartedField(
        forecast,
        new ChartedTerrain(forecast, chart, query.minWaterDepthM()),
        new ChartedField(forecast, new ForecastTerrain(forecast, true), null));
  }

  /**
   * The field to plan a trip in: always one of the same two instances. The chart is set aside if an
   * end of the trip is ashore by the chart, in a forecast of water that the chart does not have: a
   * reservoir, a river or a made-up sea.
   *
   * @param ends the start and the goals
   */
  public FlowField forTrip(List<Position> ends) {
    ChartedTerrain charted = terrain.charted();
    return charted == null || ends.stream().anyMatch(end -> isUnknownWater(charted, end))
        ? withoutChart
        : this;
  }

  private boolean isUnknownWater(ChartedTerrain charted, Position end) {
    double errorM = charted.errorM(end.lat(), end.lon());
    return isInland(charted, end, errorM) && (isFarInland(charted, end) || isForeign());
  }

  /** Whether much of the forecast's water lies far inland by the chart. False without a chart. */
  public boolean isForeign() {
    ChartedTerrain charted = terrain.charted();
    if (charted == null) {
      return false;
    }
    Boolean known = foreign;
    if (known == null) {
      Grid grid = Grid.covering(forecast.bounds(), SAMPLES);
      List<Position> water =
          IntStream.range(0, grid.cells())
              .mapToObj(grid::centre)
              .filter(place -> forecast.terrain(place.lat(), place.lon()) == Terrain.OPEN)
              .toList();
      long inland = water.stream().filter(place -> isFarInland(charted, place)).count();
      known = inland > FOREIGN_SHARE * water.size();
      foreign = known;
    }
    return known;
  }

  private boolean isFarInland(ChartedTerrain charted, Position place) {
    double cellsM = FAR_INLAND_CELLS * forecast.resolutionM(place.lat(), place.lon());
    return isInland(
        charted, place, Math.max(FAR_INLAND_LEAST_M, Math.min(FAR_INLAND_MOST_M, cellsM)));
  }

  /** Whether the forecast has water at a place that the chart puts so far from any. */
  private boolean isInland(ChartedTerrain charted, Position place, double distanceM) {
    return forecast.terrain(place.lat(), place.lon()) == Terrain.OPEN
        && charted.isDryLand(place.lat(), place.lon(), distanceM);
  }

  @Override
  public TerrainMap terrainMap() {
    return terrain;
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    return terrain.at(lat, lon);
  }

  @Override
  public Terrain[] terrain(Grid grid) {
    return terrain.charted() == null
        ? forecast.terrain(grid)
        : IntStream.range(0, grid.cells())
            .mapToObj(
                cell ->
                    terrain(grid.lat(Math.floorDiv(cell, grid.nx())), grid.lon(cell % grid.nx())))
            .toArray(Terrain[]::new);
  }

  @Override
  public boolean isWet(double lat, double lon, double timeS) {
    if (terrain.charted() == null) {
      return forecast.isWet(lat, lon, timeS);
    }
    return terrain.at(lat, lon) == Terrain.OPEN
        && (!forecast.dries(lat, lon) || forecast.isWet(lat, lon, timeS));
  }

  @Override
  public boolean dries(double lat, double lon) {
    return terrain.charted() == null && forecast.dries(lat, lon);
  }
}
