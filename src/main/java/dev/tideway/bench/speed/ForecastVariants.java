package dev.tideway.bench.speed;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Other forecasts made from one, all on regular grids and at the same times, so that they compare.
 */
final class ForecastVariants {
  private static final int STEPS = 48;

  private final FlowField original;
  private final Position start;
  private final Interpolation interpolation;
  private final List<Instant> steps;

  ForecastVariants(
      FlowField original,
      Position start,
      double startS,
      double spanS,
      Interpolation interpolation) {
    this.original = original;
    this.start = start;
    this.interpolation = interpolation;
    steps =
        IntStream.rangeClosed(0, STEPS)
            .mapToObj(k -> Times.instant(startS + Math.rint(k * spanS / STEPS)))
            .toList();
  }

  /**
   * The flow on a grid with so many times the cells, running late by a lag that depends on the
   * time.
   */
  FlowField of(double density, DoubleUnaryOperator lagS) {
    GeoBox box = original.bounds();
    double cellM = original.resolutionM(start.lat(), start.lon()) / Math.sqrt(density);
    int columns = (int) Math.ceil(box.widthDeg() * Earth.metresPerLonDegree(start.lat()) / cellM);
    int rows = (int) Math.ceil(box.heightDeg() * Earth.METRES_PER_DEGREE / cellM);
    // A hair inside the bounds, or rounding would put the outermost nodes outside them.
    double inset = 1e-6;
    Grid grid =
        new Grid(
            box.west() + inset,
            box.south() + inset,
            (box.widthDeg() - 2 * inset) / columns,
            (box.heightDeg() - 2 * inset) / rows,
            columns + 1,
            rows + 1);
    FlowField lagged =
        new AnalyticField(
            box,
            cellM,
            (lat, lon, timeS) ->
                original
                    .velocity(
                        new Position(lat, lon), Times.instant(timeS - lagS.applyAsDouble(timeS)))
                    .orElse(Velocity.ZERO),
            (lat, lon) -> original.terrain(lat, lon) != Terrain.OPEN);
    Forecast forecast = Forecast.sampled("variation", Medium.WATER, grid, steps, lagged);
    return ForecastSet.empty(interpolation)
        .with("variation", forecast)
        .field(FlowQuery.SURFACE)
        .orElseThrow();
  }
}
