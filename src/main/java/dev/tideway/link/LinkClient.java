package dev.tideway.link;

import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.mqtt.AutoAckReceiver;
import dev.tideway.mqtt.MqttLink;
import dev.tideway.mqtt.Session;
import dev.tideway.service.Outbox;
import java.io.IOException;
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
  private volatile boolean serviceOnline;

  LinkClient(LinkSettings settings, LinkStatus offline) {
    statusTopic = new LinkTopics(settings.topics()).status(settings.name());
    Message will = new Message(statusTopic, offline.write(), true);
    Session session = new Session(Session.newClientId(), Duration.ZERO, List.of(), will);
    AutoAckReceiver receiver =
        new AutoAckReceiver(
            message -> listeners.getOrDefault(message.topic(), other -> {}).accept(message));
    mqtt = MqttLink.start(settings.broker(), session, receiver, outbox.messages());
    Message online = Notices.online(settings.topics());
    listen(online.topic(), status -> serviceOnline = status.text().equals(online.text()));
  }

  /** The listener must not block. */
  void listen(String topic, Consumer<Message> listener) {
    listeners.put(topic, listener);
    mqtt.watch(topic);
  }

  void onLoss(Runnable action) {
    mqtt.onLoss(
        () -> {
          serviceOnline = false;
          action.run();
        });
  }

  /**
   * Fails if the message has reached nobody. A broker that has lost its sessions may take a fix
   * before the service is back. Its word on that counts only while the service is not known to be
   * online, so that a broker that is wrong about it cannot hold fixes up.
   */
  Mono<Void> publishOnce(Message message) {
    boolean online = serviceOnline;
    return mqtt.publishOnce(message)
        .flatMap(
            heard ->
                heard || online
                    ? Mono.empty()
                    : Mono.error(new IOException("the service is not at the broker")));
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
