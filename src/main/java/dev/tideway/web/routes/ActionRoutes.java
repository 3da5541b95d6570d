package dev.tideway.web.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.HttpRefusal;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** An operator's actions. Each becomes the message that an MQTT client would have sent. */
public final class ActionRoutes {
  private static final Duration STORE_LIMIT = Duration.ofMinutes(1);
  private static final Duration UPLOAD_LIMIT = Duration.ofMinutes(15);

  private record Action(Message message, ObjectNode answer) {}

  private final Topics topics;
  private final Function<Message, Mono<Void>> service;
  private final long maxForecastBytes;
  private final BoundedExecutor worker;

  /** A forecast is held in memory while it arrives. */
  private final Semaphore upload = new Semaphore(1);

  public ActionRoutes(
      Topics topics,
      Function<Message, Mono<Void>> service,
      long maxForecastBytes,
      BoundedExecutor worker) {
    this.topics = topics;
    this.service = service;
    this.maxForecastBytes = maxForecastBytes;
    this.worker = worker;
  }

  public void addTo(Router router) {
    router
        .add("PUT /api/vehicles/*/mission", Access.OPERATE, this::setMission)
        .add("DELETE /api/vehicles/*/mission", Access.OPERATE, this::cancelMission)
        .add("DELETE /api/vehicles/*/fix", Access.OPERATE, this::forgetFix)
        .add("PUT /api/forecasts/*", Access.OPERATE, this::addForecast);
  }

  private Mono<Void> setMission(Exchange exchange) {
    String topic = topics.mission(exchange.subject());
    return exchange
        .body(MissionJson.MAX_BYTES)
        .flatMap(body -> hand(exchange, () -> mission(topic, body)));
  }

  /** Read here as well as by the service, so that the operator hears of a fault at once. */
  private static Action mission(String topic, byte[] body) {
    MissionJson.read(body);
    ObjectNode answer = ApiJson.object();
    MissionJson.ignoredFields(body).forEach(answer.putArray("warnings")::add);
    return new Action(new Message(topic, body, true), answer);
  }

  private Mono<Void> cancelMission(Exchange exchange) {
    Message cancellation = Message.clearing(topics.mission(exchange.subject()));
    return hand(exchange, () -> new Action(cancellation, ApiJson.object()));
  }

  private Mono<Void> forgetFix(Exchange exchange) {
    Message empty = new Message(topics.telemetry(exchange.subject()), new byte[0], false);
    return hand(exchange, () -> new Action(empty, ApiJson.object()));
  }

  private Mono<Void> addForecast(Exchange exchange) {
    String topic = topics.forecast(exchange.subject());
    if (!upload.tryAcquire()) {
      throw HttpRefusal.unavailable("another forecast is being uploaded; try again after it");
    }
    return exchange
        .body(maxForecastBytes)
        .timeout(UPLOAD_LIMIT, Mono.error(HttpRefusal.unavailable("the upload took too long")))
        .flatMap(body -> store(() -> forecast(topic, body)))
        // Eagerly, so that the next upload, which the answer may set off, finds its place free.
        .transform(stored -> Mono.using(() -> upload, held -> stored, Semaphore::release))
        .flatMap(exchange::send);
  }

  private static Action forecast(String topic, byte[] body) {
    if (body.length == 0) {
      throw new BadInputException("the file is empty");
    }
    ObjectNode answer = ApiJson.object().put("forecastId", ForecastReader.idOf(body));
    return new Action(new Message(topic, body, false), answer);
  }

  private Mono<Void> hand(Exchange exchange, Supplier<Action> action) {
    return store(action).flatMap(exchange::send);
  }

  private Mono<Reply> store(Supplier<Action> prepare) {
    HttpRefusal unconfirmed =
        HttpRefusal.unavailable("the service has not confirmed that it stored this; see /health");
    return worker
        .run(() -> send(prepare.get()))
        .flatMap(Mono::fromFuture)
        .onErrorMap(IOException.class, e -> HttpRefusal.unavailable(String.valueOf(e.getMessage())))
        .timeout(STORE_LIMIT, Mono.error(unconfirmed));
  }

  /** Subscribes on the worker, for a service that is behind may block. */
  private CompletableFuture<Reply> send(Action action) {
    Reply accepted = Reply.json(202, action.answer().put("topic", action.message().topic()));
    return service.apply(action.message()).thenReturn(accepted).toFuture();
  }
}
