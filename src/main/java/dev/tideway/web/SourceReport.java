package dev.tideway.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.Reply;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How the polled sources of forecasts are doing, as JSON and as metrics. */
record SourceReport(Supplier<List<SourceStatus>> sources) {
  Reply reply() {
    return Reply.json(200, ApiJson.object().set("sources", json()));
  }

  ArrayNode json() {
    ArrayNode list = ApiJson.array();
    for (SourceStatus source : sources.get()) {
      Double progress = source.progress();
      list.addObject()
          .put("name", source.name())
          .put("progress", progress == null ? null : Double.valueOf(ApiJson.round(progress, 2)))
          .put("failure", source.failure())
          .put("staleness", source.staleness())
          .put("idle", source.idle())
          .put("checkedAt", time(source.checkedAt()))
          .put("validUntil", time(source.validUntil()))
          .put("nextPollAt", time(source.nextPollAt()));
    }
    return list;
  }

  private static @Nullable String time(@Nullable Instant time) {
    return time == null ? null : time.truncatedTo(ChronoUnit.SECONDS).toString();
  }

  void bindTo(MeterRegistry registry) {
    gauge(registry, "failing", "1 if its last poll failed", s -> s.failure() == null ? 0 : 1);
    gauge(
        registry, "stale", "1 if what it last gave is too old", s -> s.staleness() == null ? 0 : 1);
    gauge(
        registry,
        "checked.timestamp.seconds",
        "Its last poll that succeeded",
        s -> epochS(s.checkedAt()));
    gauge(
        registry,
        "valid.until.timestamp.seconds",
        "The last time of what it gave",
        s -> epochS(s.validUntil()));
    counter(registry, "failures", "Polls that failed", SourceStatus::failures);
    counter(registry, "received.bytes", "Received from its server", SourceStatus::receivedBytes);
  }

  private static double epochS(@Nullable Instant time) {
    return time == null ? Double.NaN : (double) time.getEpochSecond();
  }

  private void gauge(
      MeterRegistry registry, String name, String help, ToDoubleFunction<SourceStatus> figure) {
    forEach(
        figure,
        (tags, value) ->
            Gauge.builder("tideway.source." + name, sources, value)
                .description(help)
                .tags(tags)
                .register(registry));
  }

  private void counter(
      MeterRegistry registry, String name, String help, ToDoubleFunction<SourceStatus> figure) {
    forEach(
        figure,
        (tags, value) ->
            FunctionCounter.builder("tideway.source." + name, sources, value)
                .description(help)
                .tags(tags)
                .register(registry));
  }

  private void forEach(
      ToDoubleFunction<SourceStatus> figure,
      BiConsumer<Tags, ToDoubleFunction<Supplier<List<SourceStatus>>>> register) {
    List<SourceStatus> all = sources.get();
    for (int k = 0; k < all.size(); k++) {
      int index = k;
      register.accept(
          Tags.of("source", all.get(k).name()), now -> figure.applyAsDouble(now.get().get(index)));
    }
  }
}
