package dev.tideway.mqtt;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.mqtt.paho.PahoConnection;
import dev.tideway.mqtt.paho.RefusedException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Publishes on one connection, and sees to what the broker refuses. Connecting again would not help
 * such a message, and would stop the rest.
 *
 * <p>A refused message is tried again until it is taken, or a later one on its topic replaces it.
 * One that is too large never will be taken: it is reported, and what the broker retains in its
 * place is withdrawn.
 *
 * <p>Some brokers hang up after a refusal. So a new connection first holds back the topics that the
 * last was refused, and lets all others through.
 */
final class RetryingPublisher {
  private static final Duration BETWEEN_TRIES = Duration.ofSeconds(1);

  private static final Duration HELD_BACK = Duration.ofSeconds(10);

  /** So many are tried each time, in turn, until one is taken. Then all are. */
  private static final int PROBES = 64;

  private final PahoConnection client;
  private final Consumer<RefusedException> onRefusal;
  private final Consumer<Notices.Refusal> onTooLarge;

  /** The last message on each topic, until the broker has taken it. */
  private final Map<String, Message> untaken = new HashMap<>();

  /** The topics to try again, the one longest untried first. */
  private final Set<String> refused = new LinkedHashSet<>();

  private final Set<String> heldBack = new HashSet<>();
  private String lastCause = "";
  private boolean oneWasTaken;

  /**
   * @param onRefusal sees every refusal
   * @param onTooLarge sees each retained message that is given up; it must not block
   */
  RetryingPublisher(
      PahoConnection client,
      Consumer<RefusedException> onRefusal,
      Consumer<Notices.Refusal> onTooLarge) {
    this.client = client;
    this.onRefusal = onRefusal;
    this.onTooLarge = onTooLarge;
  }

  /** Carries on with what the broker refused on the connection before. */
  synchronized void inherit(RetryingPublisher last) {
    synchronized (last) {
      untaken.putAll(last.untaken);
      untaken.keySet().retainAll(last.refused);
      refused.addAll(last.refused);
      heldBack.addAll(last.refused);
      lastCause = last.lastCause;
    }
  }

  /** Completes when the messages have, and the broker has answered each once. */
  Mono<Void> publish(Flux<Message> messages) {
    Mono<Void> retries =
        Flux.interval(fault().isPresent() ? HELD_BACK : BETWEEN_TRIES, BETWEEN_TRIES)
            .onBackpressureDrop()
            .concatMap(tick -> Flux.fromIterable(due()).flatMap(this::retry, client.capacity()), 0)
            .then();
    return Mono.firstWithSignal(messages.flatMap(this::send, client.capacity()).then(), retries);
  }

  /** The message takes its place in line under the lock, so no older one can overtake it. */
  private synchronized Mono<Void> send(Message message) {
    untaken.put(message.topic(), message);
    if (heldBack.contains(message.topic())) {
      return Mono.empty();
    }
    return client
        .publish(message)
        .doOnSuccess(nothing -> taken(message))
        .onErrorResume(RefusedException.class, refusal -> refused(message, refusal));
  }

  private synchronized Mono<Void> retry(String topic) {
    Message message = untaken.get(topic);
    return message == null ? Mono.empty() : send(message);
  }

  private synchronized void taken(Message message) {
    untaken.remove(message.topic(), message);
    oneWasTaken |= refused.remove(message.topic());
  }

  private synchronized Mono<Void> refused(Message message, RefusedException refusal) {
    onRefusal.accept(refusal);
    String topic = message.topic();
    refused.remove(topic);
    if (!refusal.tooLarge) {
      lastCause = String.valueOf(refusal.getMessage());
      if (untaken.containsKey(topic)) {
        refused.add(topic);
      }
      return Mono.empty();
    }
    if (!untaken.remove(topic, message) || !message.retained() || message.payload().length == 0) {
      return Mono.empty();
    }
    onTooLarge.accept(
        new Notices.Refusal(
            topic,
            "%s. It has %d bytes, and the one before it is withdrawn. Raise the broker's limit"
                .formatted(refusal.getMessage(), message.payload().length)));
    return send(Message.clearing(topic));
  }

  private synchronized List<String> due() {
    List<String> topics = refused.stream().limit(oneWasTaken ? Long.MAX_VALUE : PROBES).toList();
    oneWasTaken = false;
    heldBack.clear();
    return topics;
  }

  /** Why some output is not with the broker; empty if it refuses none. */
  synchronized Optional<String> fault() {
    return refused.isEmpty()
        ? Optional.empty()
        : Optional.of(lastCause + "; it is tried again (topics refused: " + refused.size() + ")");
  }
}
