package dev.tideway.plan;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Forecasts on a chart: gives a planner the field and the zones of a mission. Any thread may ask.
 */
@Internal
public final class ChartedForecasts {
  private static final FlowQuery CURRENTS = new FlowQuery(Medium.WATER, 0, false, 0);

  private final ForecastSet forecasts;
  private final Chart chart;

  /**
   * By the forecast's field. A planner takes another instance for another flow, so each is kept.
   */
  private final Map<FlowField, ChartedField> charted;

  public ChartedForecasts(ForecastSet forecasts, Chart chart) {
    this(forecasts, chart, new ConcurrentHashMap<>());
  }

  private ChartedForecasts(ForecastSet forecasts, Chart chart, Map<FlowField, ChartedField> known) {
    this.forecasts = forecasts;
    this.chart = chart;
    this.charted = known;
  }

  /** Other forecasts on the same chart. */
  public ChartedForecasts with(ForecastSet next) {
    boolean sameCurrents =
        chart.isEmpty() || next.field(CURRENTS).equals(forecasts.field(CURRENTS));
    return new ChartedForecasts(next, chart, sameCurrents ? charted : new ConcurrentHashMap<>());
  }

  public ForecastSet forecasts() {
    return forecasts;
  }

  public Chart chart() {
    return chart;
  }

  /** The flow to draw. A forecast of water that the chart does not have keeps its own coast. */
  public Optional<FlowField> field(FlowQuery query) {
    return onChart(query)
        .filter(field -> !field.isForeign())
        .<FlowField>map(field -> field)
        .or(() -> forecasts.field(query));
  }

  /** The flow to plan in from a place; empty if there is no forecast of the mission's medium. */
  public Optional<FlowField> field(Mission mission, Position start) {
    return onChart(mission.flow())
        .map(field -> field.forTrip(ends(mission, start)))
        .or(() -> forecasts.field(mission.flow()));
  }

  private Optional<ChartedField> onChart(FlowQuery query) {
    if (chart.isEmpty() || query.medium() == Medium.AIR || forecasts.field(CURRENTS).isEmpty()) {
      return Optional.empty();
    }
    return forecasts
        .field(query)
        .map(
            field ->
                charted.computeIfAbsent(
                    field, unused -> ChartedField.of(field, chart, query, Medium.WATER)));
  }

  private static List<Position> ends(Mission mission, Position start) {
    return Stream.concat(Stream.of(start), mission.goals().stream().map(Goal::position))
        .distinct()
        .toList();
  }

  /** A mission that also avoids the chart's standing zones, as far as its forecasts reach. */
  public Mission withZones(Mission mission) {
    if (chart.zones().isEmpty()) {
      return mission;
    }
    GeoBox reach = forecasts.field(mission.flow()).map(FlowField::bounds).orElse(GeoBox.WORLD);
    Stream<Zone> standing = chart.zones().stream().filter(zone -> zone.bounds().intersects(reach));
    return mission.toBuilder()
        .avoid(Stream.concat(mission.avoid().stream(), standing).distinct().toList())
        .build();
  }

  /** What a mission asks for that neither the forecasts nor the chart can give, in words. */
  public List<String> shortfalls(Mission mission, Position start) {
    FlowQuery asked = mission.flow();
    Land land = chart.land(asked.minWaterDepthM());
    boolean sounded =
        chart.hasDepths()
            && ends(mission, start).stream().allMatch(end -> land.knowsDepth(end.lat(), end.lon()));
    return forecasts.shortfalls(
        sounded ? new FlowQuery(asked.medium(), asked.depthM(), asked.depthAveraged(), 0) : asked);
  }
}
