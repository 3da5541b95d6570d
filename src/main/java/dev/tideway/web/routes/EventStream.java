package dev.tideway.web.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.HttpRefusal;
import dev.tideway.web.state.ChangeTracker;
import dev.tideway.web.state.FleetView;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.FutureMono;
import reactor.netty.http.server.HttpServerResponse;

/**
 * Server-sent events. The next one is not even composed until the last has left for the browser, so
 * a slow browser gets fewer and fuller events, and a stalled one costs a single event's memory.
 */
public final class EventStream {
  public static final int MAX_STREAMS = 64;

  private static final Duration PAUSE = Duration.ofMillis(250);

  /** Something is sent this often even if nothing changes, so that a dead link shows. */
  private static final int HEARTBEAT_PAUSES = 8;

  /** A browser that takes nothing for this long gives up its place. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final FleetView fleetView;
  private final Supplier<ObjectNode> status;
  private final BoundedExecutor composer;
  private final AtomicInteger streams = new AtomicInteger();

  /** {@code status} gives the fields that every event carries. */
  public EventStream(FleetView fleetView, Supplier<ObjectNode> status, BoundedExecutor composer) {
    this.fleetView = fleetView;
    this.status = status;
    this.composer = composer;
  }

  public int streams() {
    return streams.get();
  }

  public Mono<Void> stream(Exchange exchange) {
    return Mono.using(
        streams::incrementAndGet,
        open -> open > MAX_STREAMS ? Mono.error(full()) : send(exchange.response()),
        open -> streams.decrementAndGet());
  }

  private static HttpRefusal full() {
    return HttpRefusal.unavailable(MAX_STREAMS + " dashboards are open, which is the limit");
  }

  private Mono<Void> send(HttpServerResponse response) {
    Reader reader = new Reader();
    Mono<Void> event =
        composer
            .run(reader::nextEvent)
            .flatMap(Mono::justOrEmpty)
            // As a Mono it would be taken for the whole body, and not be flushed.
            .flatMap(bytes -> response.sendByteArray(Flux.just(bytes).hide()).then())
            .timeout(PATIENCE, hangUp(response));
    Flux<Void> events = event.then(Mono.delay(PAUSE)).then().repeat();
    return response
        .header(HttpHeaderNames.CONTENT_TYPE, "text/event-stream")
        .header("X-Accel-Buffering", "no")
        .sendHeaders()
        .then(events)
        .then();
  }

  private static Mono<Void> hangUp(HttpServerResponse response) {
    // An orderly end would wait behind the event that is stuck.
    return Mono.fromRunnable(
        () -> response.withConnection(link -> FutureMono.from(link.channel().close()).subscribe()));
  }

  private final class Reader {
    private final ChangeTracker changes = new ChangeTracker(fleetView);
    private int quiet;

    Optional<byte[]> nextEvent() {
      ObjectNode json = changes.next();
      if (json.isEmpty() && ++quiet < HEARTBEAT_PAUSES) {
        return Optional.empty();
      }
      quiet = 0;
      json.setAll(status.get());
      return Optional.of(("data: " + json + "\n\n").getBytes(UTF_8));
    }
  }
}
