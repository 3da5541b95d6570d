package dev.tideway.link;

import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.mqtt.AutoAckReceiver;
import dev.tideway.mqtt.MqttLink;
import dev.tideway.mqtt.Session;
import dev.tideway.service.Outbox;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A link's presence on MQTT. It listens only for its own vehicles, since its line may be a slow
 * one, and keeps no session, so that no approval waits for it at the broker.
 */
final class LinkClient implements AutoCloseable {
  /** The service takes a status at QoS 0, so one may be lost. */
  private static final Duration BETWEEN_REPEATS = Duration.ofMinutes(5);

  private final String statusTopic;
  private final Outbox outbox = new Outbox();
  private final Map<String, Consumer<Message>> listeners = new ConcurrentHashMap<>();
  private final MqttLink mqtt;
  private @Nullable LinkStatus shown;
  private long shownAtNs;

  LinkClient(LinkSettings settings, LinkStatus offline) {
    statusTopic = new LinkTopics(settings.topics()).status(settings.name());
    Message will = new Message(statusTopic, offline.write(), true);
    Session session = new Session(Session.newClientId(), Duration.ZERO, List.of(), will);
    AutoAckReceiver receiver =
        new AutoAckReceiver(
            message -> listeners.getOrDefault(message.topic(), other -> {}).accept(message));
    mqtt = MqttLink.start(settings.broker(), session, receiver, outbox.messages());
  }

  /** The listener must not block. */
  void listen(String topic, Consumer<Message> listener) {
    listeners.put(topic, listener);
    mqtt.watch(topic);
  }

  void onLoss(Runnable action) {
    mqtt.onLoss(action);
  }

  Mono<Void> publishOnce(Message message) {
    return mqtt.publishOnce(message);
  }

  /** Publishes it if it is news. For one thread. */
  void show(LinkStatus status) {
    if (!status.equals(shown) || System.nanoTime() - shownAtNs > BETWEEN_REPEATS.toNanos()) {
      shown = status;
      shownAtNs = System.nanoTime();
      outbox.add(new Message(statusTopic, status.write(), true));
    }
  }

  @Override
  public void close() {
    mqtt.close();
  }
}
