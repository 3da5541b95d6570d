package dev.tideway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Forecast;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import dev.tideway.plan.Effort;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.Reply;
import dev.tideway.web.state.FleetView;
import dev.tideway.web.state.VehicleView;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** The figures that Prometheus scrapes. No series is per vehicle, so a large fleet adds none. */
final class Metrics implements AutoCloseable {
  private static final Duration[] BUCKETS =
      LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000, 120_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  /** The oldest of a vehicle's fixes that no guidance has answered, and when it was taken in. */
  private record Unanswered(Instant fixTime, long sinceNanos) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, Unanswered> unanswered = new ConcurrentHashMap<>();
  private final FleetView fleetView;
  private final Supplier<FleetStats> stats;
  private final Timer fixToGuidance;
  private final Timer warmSolves;
  private final Timer coldSolves;
  private final Counter accepted;
  private final Counter refused;
  private final Counter doubted;
  private final MultiGauge forecastAge;
  private final MultiGauge forecastLeft;

  Metrics(FleetView fleetView, Supplier<FleetStats> stats, SourceReport sources) {
    this.fleetView = fleetView;
    this.stats = stats;
    fixToGuidance = timer("fix.to.guidance", "From taking a fix in to answering it", Tags.empty());
    warmSolves = timer("solve", "Time that a solve took", Tags.of("start", "warm"));
    coldSolves = timer("solve", "Time that a solve took", Tags.of("start", "cold"));
    accepted = counter("messages.accepted", "Messages taken in");
    refused = counter("messages.refused", "Messages turned away");
    doubted = counter("fixes.doubted", "Fixes passed over, taken back or believed in part");
    forecastAge = bySource("forecast.age", "From the newest forecast's first time to now");
    forecastLeft = bySource("forecast.remaining", "From now to the newest forecast's last time");
    gauge("queue.depth", "Vehicles that wait for a solve", () -> stats.get().queued());
    gauge("solves.running", "Solves under way", () -> stats.get().solving());
    gauge("vehicles.silent", "Vehicles that have stopped sending", () -> stats.get().silent());
    gauge("solver.memory.bytes", "Kept for warm starts", () -> stats.get().solverBytes());
    count("fixes.merged", "Fixes overtaken before they were answered", FleetStats::mergedFixes);
    count("fixes.late", "Fixes no newer than their vehicle's last", FleetStats::lateFixes);
    count("fixes.followed", "Fixes answered from the last policy", FleetStats::followed);
    count("solves.superseded", "Solves given up for newer input", FleetStats::superseded);
    count("solves.failed", "Solves that threw or ran out of time", FleetStats::failed);
    for (Status status : Status.values()) {
      Gauge.builder("tideway.vehicles", () -> vehiclesWith(status))
          .description("Vehicles by status")
          .tag("status", ApiJson.name(status))
          .register(registry);
    }
    sources.bindTo(registry);
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  private Timer timer(String name, String help, Tags tags) {
    return Timer.builder("tideway." + name)
        .description(help)
        .tags(tags)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  private Counter counter(String name, String help) {
    return Counter.builder("tideway." + name).description(help).register(registry);
  }

  private MultiGauge bySource(String name, String help) {
    return MultiGauge.builder("tideway." + name)
        .description(help)
        .baseUnit("seconds")
        .register(registry);
  }

  void gauge(String name, String help, Supplier<Number> value) {
    Gauge.builder("tideway." + name, value).description(help).register(registry);
  }

  void counter(String name, String help, LongSupplier total) {
    // A meter holds its subject only weakly, so that is this, and the function holds the supplier.
    FunctionCounter.builder("tideway." + name, this, self -> (double) total.getAsLong())
        .description(help)
        .register(registry);
  }

  private void count(String name, String help, ToDoubleFunction<FleetStats> figure) {
    FunctionCounter.builder("tideway." + name, stats, now -> figure.applyAsDouble(now.get()))
        .description(help)
        .register(registry);
  }

  private long vehiclesWith(Status status) {
    return fleetView.vehicles().stream().filter(vehicle -> vehicle.status() == status).count();
  }

  /** Call it before the fleet view is shown the update. */
  void count(Update update) {
    if (update instanceof Update.Accepted taken) {
      accepted.increment();
      if (taken.event() instanceof Event.NewFix report && isNews(report)) {
        unanswered.putIfAbsent(
            report.vehicle(), new Unanswered(report.fix().time(), System.nanoTime()));
      }
    } else if (update instanceof Update.Refused) {
      refused.increment();
    } else if (update instanceof Update.FixDoubted doubt) {
      doubted.increment();
      // It may never be answered, and must not be timed by the answer to a later fix.
      unanswered.remove(doubt.vehicle());
    } else if (update instanceof Update.Forgotten forgotten) {
      unanswered.remove(forgotten.vehicle());
    } else if (update instanceof Update.Guidance guidance) {
      timeAnswer(guidance);
    }
  }

  void count(Effort solve) {
    (solve.warm() ? warmSolves : coldSolves).record(solve.elapsed());
  }

  /** A late or repeated fix is never answered. */
  private boolean isNews(Event.NewFix report) {
    return fleetView
        .find(report.vehicle())
        .map(VehicleView::fix)
        .map(last -> report.fix().time().isAfter(last.time()))
        .orElse(true);
  }

  private void timeAnswer(Update.Guidance guidance) {
    Unanswered waiting = unanswered.get(guidance.vehicle());
    Fix fix = guidance.fix();
    if (waiting != null && fix != null && !fix.time().isBefore(waiting.fixTime())) {
      unanswered.remove(guidance.vehicle());
      fixToGuidance.record(System.nanoTime() - waiting.sinceNanos(), TimeUnit.NANOSECONDS);
    }
  }

  Reply scrape() {
    Map<String, Forecast> newest = new HashMap<>();
    fleetView.sea().forecasts().held().forEach(held -> newest.put(held.source(), held.forecast()));
    Instant now = fleetView.clock().orElseGet(Instant::now);
    set(forecastAge, newest, forecast -> Duration.between(forecast.start(), now));
    set(forecastLeft, newest, forecast -> Duration.between(now, forecast.end()));
    String type = "text/plain; version=0.0.4; charset=utf-8";
    return new Reply(200, type, registry.scrape().getBytes(UTF_8));
  }

  private static void set(
      MultiGauge gauge, Map<String, Forecast> bySource, Function<Forecast, Duration> span) {
    gauge.register(
        bySource.entrySet().stream()
            .<MultiGauge.Row<?>>map(
                newest ->
                    MultiGauge.Row.of(
                        Tags.of("source", newest.getKey()),
                        span.apply(newest.getValue()).toSeconds()))
            .toList(),
        true);
  }

  @Override
  public void close() {
    registry.close();
  }
}
