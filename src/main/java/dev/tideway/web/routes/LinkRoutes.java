package dev.tideway.web.routes;

import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.text.Text;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.HttpRefusal;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.state.FleetView;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** The links to vehicles, and a pilot's word on their orders. */
public final class LinkRoutes {
  private static final Duration BROKER_LIMIT = Duration.ofSeconds(20);

  private final FleetView fleetView;
  private final LinkTopics topics;
  private final Function<Message, Mono<Void>> broker;

  public LinkRoutes(FleetView fleetView, LinkTopics topics, Function<Message, Mono<Void>> broker) {
    this.fleetView = fleetView;
    this.topics = topics;
    this.broker = broker;
  }

  public void addTo(Router router) {
    router
        .add("GET /api/links", Access.VIEW, this::list)
        .add("POST /api/vehicles/*/approval", Access.OPERATE, this::approve);
  }

  private Mono<Void> list(Exchange exchange) {
    return exchange.send(Reply.json(200, fleetView.links().putInto(ApiJson.object())));
  }

  private Mono<Void> approve(Exchange exchange) {
    String vehicle = exchange.subject();
    String topic = topics.approval(vehicle);
    return exchange
        .body(Approval.MAX_BYTES)
        .map(Approval::read)
        .flatMap(word -> publish(vehicle, topic, word))
        .then(
            Mono.defer(() -> exchange.send(Reply.json(202, ApiJson.object().put("topic", topic)))));
  }

  /** The link judges it again; this only spares the pilot a wait for the commonest refusal. */
  private Mono<Void> publish(String vehicle, String topic, Approval word) {
    if (!fleetView.links().offers(vehicle, word.offer())) {
      throw HttpRefusal.conflict(
          "no running link has orders %s waiting; they may have lapsed, or been replaced"
              .formatted(Text.quote(word.offer())));
    }
    return broker
        .apply(new Message(topic, word.write(), false))
        .onErrorMap(IOException.class, e -> HttpRefusal.unavailable(String.valueOf(e.getMessage())))
        .timeout(BROKER_LIMIT, Mono.error(HttpRefusal.unavailable("the broker does not answer")));
  }
}
