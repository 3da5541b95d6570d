package dev.tideway.mqtt;

import dev.tideway.format.message.Message;
import dev.tideway.mqtt.paho.PahoConnection;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One connection to an MQTT 5 broker, with QoS 1 both ways. It does not reconnect: {@link MqttLink}
 * does. Safe for use by several threads.
 */
public final class MqttClient implements AutoCloseable {
  private final PahoConnection connection;

  private MqttClient(PahoConnection connection) {
    this.connection = connection;
  }

  /** Connects in order to publish. */
  public static MqttClient connect(BrokerAccess access) throws IOException {
    return connect(access, List.of(), message -> {});
  }

  /**
   * Connects and subscribes. The listener is called on one thread, in order, and must not wait for
   * this client. A message is acknowledged when it returns.
   */
  public static MqttClient connect(
      BrokerAccess access, List<String> filters, Consumer<Message> listener) throws IOException {
    return connect(access, Session.passing(filters), new AutoAckReceiver(listener));
  }

  /** Connects, and returns once the session's subscriptions are in force. */
  public static MqttClient connect(BrokerAccess access, Session session, Receiver receiver)
      throws IOException {
    return new MqttClient(PahoConnection.connect(access, session, receiver, false));
  }

  /**
   * Publishes when subscribed to, and completes when the broker has the message. Messages leave in
   * the order of their subscriptions. Fails with an {@link IOException}.
   */
  public Mono<Void> publish(Message message) {
    return Mono.defer(() -> connection.publish(message));
  }

  /** Publishes in order, asking for no more at a time than the connection can carry. */
  public Mono<Void> publishAll(Flux<Message> messages) {
    return messages.flatMap(this::publish, connection.capacity()).then();
  }

  /** Whether the broker has said of any message that nobody was subscribed to it. */
  public boolean wentUnheard() {
    return connection.wentUnheard();
  }

  /**
   * Completes after {@link #close}, or fails with an {@link IOException} if the connection does.
   */
  public Mono<Void> closed() {
    return connection.closed();
  }

  /** Says goodbye, so that the broker does not publish the will. */
  @Override
  public void close() {
    connection.close();
  }

  /** The reason for refusing a payload that is over the limit. */
  public static String tooLarge(long bytes, int limit) {
    return "the payload has %d bytes, and the limit is %d (limits.payloadBytes)"
        .formatted(bytes, limit);
  }
}
