package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.flow.Ensemble;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.geo.Position;
import dev.tideway.learn.Correction;
import dev.tideway.learn.Learning;
import dev.tideway.learn.Measurement;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.ChartedForecasts;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What all vehicles share, be it water or air: the chart, the forecasts, and what fixes have shown
 * of their error. Immutable, so a solve keeps the sea that it began with while newer ones are made.
 */
public final class Sea {
  /** How long a forecast is kept after its last time, once its source has moved on. */
  static final Duration GRACE = Duration.ofDays(3);

  /** How far ahead of its last fix a vehicle keeps forecasts from expiring. */
  private static final Duration LONGEST_TRIP = Duration.ofDays(60);

  static final int MAX_FORECASTS = 1024;

  /** How forecasts are made into a field. */
  private record Merging(Interpolation interpolation, boolean weighsSources) {
    ForecastSet setOf(List<ForecastSet.Held> forecasts, Learning learning) {
      ForecastSet set = weighed(ForecastSet.empty(interpolation), learning);
      for (ForecastSet.Held held : forecasts) {
        set = set.with(held.source(), held.forecast());
      }
      return weighed(set, learning);
    }

    ForecastSet weighed(ForecastSet set, Learning learning) {
      return weighsSources ? set.weighed(learning::weightOf) : set;
    }

    Sea sea(List<ForecastSet.Held> forecasts, Learning learning) {
      return new Sea(
          this, new ChartedForecasts(setOf(forecasts, learning), Chart.NONE), learning, 0);
    }
  }

  private final Merging merging;
  private final ForecastSet forecasts;
  private final ChartedForecasts charted;
  private final Learning learning;
  private final long edition;

  private Sea(Merging merging, ChartedForecasts charted, Learning learning, long edition) {
    this.merging = merging;
    this.forecasts = charted.forecasts();
    this.charted = charted;
    this.learning = learning;
    this.edition = edition;
  }

  public static Sea empty(Interpolation interpolation) {
    return of(interpolation, List.of(), Learning.EMPTY);
  }

  /** An empty sea that merges its forecasts as a fleet's settings ask. It has no chart yet. */
  @Internal
  public static Sea empty(FleetSettings settings) {
    return new Merging(settings.interpolation(), settings.weighSources())
        .sea(List.of(), Learning.EMPTY);
  }

  /** A sea as it was saved: its forecasts in order of arrival, and what had been learned. */
  public static Sea of(
      Interpolation interpolation, List<ForecastSet.Held> forecasts, Learning learning) {
    return new Merging(interpolation, false).sea(forecasts, learning);
  }

  /** The same, merged as this one is. */
  @Internal
  public Sea restoring(List<ForecastSet.Held> saved, Learning learned) {
    return merging.sea(saved, learned);
  }

  /** This sea on a fleet's chart, with its sources weighed if the fleet's are. */
  Sea under(FleetSettings settings) {
    Merging asked = new Merging(merging.interpolation(), settings.weighSources());
    return (asked.equals(merging) ? this : asked.sea(forecasts.held(), learning))
        .on(settings.chart());
  }

  public ForecastSet forecasts() {
    return forecasts;
  }

  /** This sea on a chart. A chart is a setting, and no part of what is saved. */
  @Internal
  public Sea on(Chart chart) {
    return chart.equals(charted.chart())
        ? this
        : new Sea(merging, new ChartedForecasts(forecasts, chart), learning, edition);
  }

  @Internal
  public ChartedForecasts charted() {
    return charted;
  }

  public Learning learning() {
    return learning;
  }

  /** What is added to the forecast. It is the same instance until the estimate is fitted again. */
  public Correction correction(FlowQuery query) {
    return learning.correction(query, forecasts::field);
  }

  /** The same for a mission that is planned from a start, which may ask for more. */
  Correction correction(Mission mission, Waypoint start) {
    return learning.correction(mission, start, forecasts::field);
  }

  /** The corrected flow; empty until there is a forecast of the query's medium. */
  public Optional<FlowField> field(FlowQuery query) {
    return forecasts.field(query).map(field -> correction(query).applyTo(field));
  }

  /** The corrected flow among the chart's shores, as a mission is planned in it from a place. */
  @Internal
  public Optional<FlowField> field(Mission mission, Position start) {
    return charted.field(mission, start).map(correction(mission.flow())::applyTo);
  }

  /** The same from a place and a time, with all that is known of its error there. */
  @Internal
  public Optional<FlowField> field(Mission mission, Waypoint start) {
    return charted.field(mission, start.position()).map(correction(mission, start)::applyTo);
  }

  /** Rises with each forecast, and with each change of the sources' weights. */
  long edition() {
    return edition;
  }

  public Sea with(Measurement measurement) {
    return new Sea(merging, charted, learning.with(measurement, forecasts::field), edition)
        .reweighed();
  }

  /** New weights make a new flow at all times, against which the measured errors are taken anew. */
  private Sea reweighed() {
    ForecastSet next = merging.weighed(forecasts, learning);
    if (next.equals(forecasts)) {
      return this;
    }
    Learning rebased = learning.rebased(forecasts::field, next::field, Instant.MIN);
    return new Sea(merging, charted.with(next), rebased, edition + 1);
  }

  /**
   * This sea with a newer forecast, and without those that it makes expire. The same instance if
   * the forecast is its source's newest already, as when a broker delivers it twice.
   *
   * @param fixTimes the last fixes of the vehicles under way; what they still need does not expire
   */
  public Sea with(String source, Forecast forecast, Collection<Instant> fixTimes) {
    Forecast last = newestOf(source).orElse(null);
    if (last != null && last.id().equals(forecast.id())) {
      return this;
    }
    ForecastSet next = merging.weighed(forecasts.with(source, forecast), learning);
    List<ForecastSet.Held> kept =
        next.held().stream()
            .filter(held -> !held.source().equals(source) || lasts(held, forecast, fixTimes))
            .toList();
    kept = kept.subList(Math.max(0, kept.size() - MAX_FORECASTS), kept.size());
    if (kept.size() < next.held().size()) {
      next = merging.setOf(kept, learning);
    }
    Learning rebased = learning.rebased(forecasts::field, next::field, forecast.start());
    Learning revised =
        last == null
            ? rebased
            : ForecastReads.orElse(
                () -> rebased.revised(source, memberLike(forecast, source, last), forecast),
                rebased);
    return new Sea(merging, charted.with(next), revised, edition + 1).reweighed();
  }

  /**
   * Of the members of a source's last run that came apart, the one with a new forecast's numbers.
   */
  private Forecast memberLike(Forecast newer, String source, Forecast last) {
    Set<Integer> numbers = Ensemble.numbers(newer.flows().get(0));
    return forecasts.held().stream()
        .filter(held -> held.source().equals(source))
        .map(ForecastSet.Held::forecast)
        .filter(older -> Ensemble.isOneRun(older.flows().get(0), last.flows().get(0)))
        .filter(older -> Ensemble.numbers(older.flows().get(0)).equals(numbers))
        .reduce((older, later) -> later)
        .orElse(last);
  }

  private Optional<Forecast> newestOf(String source) {
    return forecasts.held().stream()
        .filter(held -> held.source().equals(source))
        .reduce((older, newer) -> newer)
        .map(ForecastSet.Held::forecast);
  }

  /** Fixes can only keep a forecast, so one with a wrong date expires nothing. */
  private static boolean lasts(ForecastSet.Held old, Forecast newer, Collection<Instant> fixTimes) {
    Instant from = old.forecast().start().minus(LONGEST_TRIP);
    Instant until = old.forecast().end().plus(GRACE);
    return !newer.start().isAfter(until)
        || fixTimes.stream().anyMatch(time -> time.isAfter(from) && time.isBefore(until));
  }

  /** How far a time is from the nearest forecast's; empty if there is none. */
  Optional<Duration> gapTo(Instant time) {
    return forecasts.held().stream()
        .map(held -> gap(held.forecast(), time))
        .min(Duration::compareTo);
  }

  private static Duration gap(Forecast forecast, Instant time) {
    if (time.isBefore(forecast.start())) {
      return Duration.between(time, forecast.start());
    }
    return time.isAfter(forecast.end()) ? Duration.between(forecast.end(), time) : Duration.ZERO;
  }
}
