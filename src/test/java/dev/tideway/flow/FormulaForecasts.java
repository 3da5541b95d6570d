package dev.tideway.flow;

import dev.tideway.flow.AnalyticField.Coast;
import dev.tideway.flow.AnalyticField.Formula;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Forecasts of formulas, with times in hours from the epoch. */
final class FormulaForecasts {
  static final Grid COARSE = new Grid(0, 0, 1, 1, 11, 11);
  static final Grid TILE = new Grid(4, 4, 1, 1, 3, 3);
  static final Grid FINE = new Grid(4, 4, 0.1, 0.1, 21, 21);
  static final double HOUR = 3600;

  private FormulaForecasts() {}

  static Instant hour(double hours) {
    return Times.instant(hours * HOUR);
  }

  static Forecast of(String id, Grid grid, Formula formula, Coast coast, double... hours) {
    FlowField field = new AnalyticField(GeoBox.WORLD, 1, formula, coast);
    return Forecast.sampled(
        id,
        Medium.WATER,
        grid,
        Arrays.stream(hours).mapToObj(FormulaForecasts::hour).toList(),
        field);
  }

  static Forecast of(Grid grid, Formula formula, double... hours) {
    return of("id", grid, formula, (lat, lon) -> false, hours);
  }

  /** An eastward flow that is the same everywhere and at all its steps. Its id is its speed. */
  static Forecast steady(int eastMps, Grid grid, double... hours) {
    return of(
        "" + eastMps, grid, (lat, lon, t) -> new Velocity(eastMps, 0), (lat, lon) -> false, hours);
  }

  static Forecast withSource(Forecast forecast, FlowSource source, boolean hasGaps) {
    GriddedFlow flow = forecast.flows().get(0);
    return new Forecast(
        forecast.id(),
        List.of(
            new GriddedFlow(
                flow.medium(), flow.mesh(), flow.times(), source, hasGaps, Map.of(), List.of())),
        0);
  }

  static double[] every(double stepHours, int count) {
    return IntStream.range(0, count).mapToDouble(k -> k * stepHours).toArray();
  }

  static FlowField field(Interpolation interpolation, Forecast forecast) {
    return field(ForecastSet.empty(interpolation).with("a", forecast));
  }

  static FlowField field(ForecastSet set) {
    return set.field(FlowQuery.SURFACE).orElseThrow();
  }

  static double east(FlowField field, double lat, double lon, double hours) {
    float[] flow = new float[2];
    field.at(hours * HOUR).sample(lat, lon, flow);
    return flow[0];
  }
}
