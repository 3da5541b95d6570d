package dev.tideway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.logging.Level;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One connection to an MQTT 5 broker, with QoS 1 both ways. It does not reconnect: {@link MqttLink}
 * does, with a new client each time, since Paho carries topic aliases over to a connection that
 * does not know them. Safe for use by several threads.
 */
public final class MqttClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttClient.class);
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final long ANSWER_TIMEOUT_MS = 30_000;
  private static final long FAREWELL_TIMEOUT_MS = 2_000;
  private static final int NO_MATCHING_SUBSCRIBERS = 0x10;
  private static final int MAX_UNACKNOWLEDGED_OUT = 64;
  private static final int PUBLISH_OVERHEAD_BYTES = 16;

  /** Paho prints through this what it also reports. The field keeps the setting from collection. */
  private static final java.util.logging.Logger PAHO_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho.mqttv5.client");

  static {
    PAHO_LOG.setLevel(Level.OFF);
  }

  private final BrokerAccess access;
  private final Receiver receiver;
  private final Intake intake;
  private final PahoSocket socket;
  private final MqttAsyncClient paho;
  private final Window window = new Window();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private volatile boolean unheard;
  private volatile long maxPacketBytes = Long.MAX_VALUE;

  private MqttClient(BrokerAccess access, String clientId, Receiver receiver)
      throws IOException, MqttException {
    this.access = access;
    this.receiver = receiver;
    Transport transport = Transport.open(access, CONNECT_TIMEOUT);
    intake = new Intake(transport.in(), access.maxPayloadBytes());
    socket = new PahoSocket(transport, intake);
    // Paho dials nothing: whatever the address, it is handed the socket that is open already.
    paho = new MqttAsyncClient("tcp://127.0.0.1", clientId, new MemoryPersistence());
    paho.setManualAcks(true);
    paho.setCallback(new Callback());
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
    return connect(access, Session.passing(filters), new Listening(listener));
  }

  /** Connects, and returns once the session's subscriptions are in force. */
  public static MqttClient connect(BrokerAccess access, Session session, Receiver receiver)
      throws IOException {
    MqttClient client = null;
    try {
      client = new MqttClient(access, session.clientId(), receiver);
      client.open(session);
      return client;
    } catch (IOException | MqttException e) {
      if (client != null) {
        client.abandon();
      }
      throw new IOException("cannot connect to the broker at " + access + ": " + Causes.of(e), e);
    }
  }

  private void open(Session session) throws IOException, MqttException {
    IMqttToken connection = paho.connect(Packets.connect(access, session, socket.factory()));
    connection.waitForCompletion(ANSWER_TIMEOUT_MS);
    MqttProperties limits = connection.getResponseProperties();
    maxPacketBytes = Objects.requireNonNullElse(limits.getMaximumPacketSize(), Long.MAX_VALUE);
    int receiveMaximum = Objects.requireNonNullElse(limits.getReceiveMaximum(), Integer.MAX_VALUE);
    window.open(Math.min(receiveMaximum, MAX_UNACKNOWLEDGED_OUT));
    if (!session.filters().isEmpty()) {
      subscribe(session.filters(), limits.isSubscriptionIdentifiersAvailable());
    }
  }

  /**
   * The retain flag is set both on what a broker resends and on what is published to be retained.
   * To tell them apart, this subscribes with an identifier, which the resent messages then carry,
   * and at once replaces that subscription by one without. The second answer is not awaited, for it
   * queues behind all that is resent.
   */
  private void subscribe(List<String> filters, boolean identifiers)
      throws IOException, MqttException {
    MqttProperties first = identifiers ? Packets.identified() : new MqttProperties();
    IMqttToken answer = paho.subscribe(Packets.subscriptions(filters), null, null, first);
    if (identifiers) {
      paho.subscribe(Packets.subscriptions(filters));
    } else {
      LOG.warn("The broker has no subscription identifiers: an old retained input may come back");
    }
    answer.waitForCompletion(ANSWER_TIMEOUT_MS);
    int[] codes = answer.getReasonCodes();
    for (int k = 0; k < codes.length; k++) {
      if (Causes.isFailure(codes[k])) {
        throw new IOException("subscribing to " + filters.get(k) + ": " + Causes.of(codes[k]));
      }
    }
  }

  /**
   * Publishes when subscribed to, and completes when the broker has the message. Messages leave in
   * the order of their subscriptions. Fails with an {@link IOException}.
   */
  public Mono<Void> publish(Message message) {
    return Mono.defer(
        () -> {
          long size = message.payload().length + (long) message.topic().getBytes(UTF_8).length;
          if (size + PUBLISH_OVERHEAD_BYTES > maxPacketBytes) {
            return Mono.error(
                new RefusedException(
                    message.topic(), "it takes no more than " + maxPacketBytes + " bytes"));
          }
          return outcomeOf(window.submit(done -> send(message, done)));
        });
  }

  /** Publishes in order, asking for no more at a time than the connection can carry. */
  public Mono<Void> publishAll(Flux<Message> messages) {
    return messages.flatMap(this::publish, capacity()).then();
  }

  /** Whether the broker has said of any message that nobody was subscribed to it. */
  public boolean wentUnheard() {
    return unheard;
  }

  int capacity() {
    return window.size();
  }

  private void send(Message message, CompletableFuture<Void> done) {
    MqttActionListener outcome =
        new MqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            int[] codes = token.getReasonCodes();
            int code = codes == null || codes.length == 0 ? 0 : codes[0];
            if (Causes.isFailure(code)) {
              done.completeExceptionally(new RefusedException(message.topic(), Causes.of(code)));
            } else {
              if (code == NO_MATCHING_SUBSCRIBERS) {
                unheard = true;
              }
              done.complete(null);
            }
          }

          @Override
          public void onFailure(IMqttToken token, Throwable failure) {
            // Only a lost connection fails a publication, and the callback is told a better cause.
          }
        };
    try {
      paho.publish(message.topic(), Packets.publish(message), null, outcome);
    } catch (IllegalArgumentException e) {
      done.completeExceptionally(new RefusedException(message.topic(), "not a valid topic"));
    } catch (MqttException | RuntimeException e) {
      lost(Causes.of(e));
    }
  }

  /**
   * Completes after {@link #close}, or fails with an {@link IOException} if the connection does.
   */
  public Mono<Void> closed() {
    return outcomeOf(closed);
  }

  /** Unlike {@code Mono.fromFuture}, it does not log a failure that comes after a cancellation. */
  private static Mono<Void> outcomeOf(CompletableFuture<Void> future) {
    return Mono.fromFuture(future.handle((nothing, failure) -> Optional.ofNullable(failure)), true)
        .flatMap(Mono::justOrEmpty)
        .map(
            failure ->
                failure instanceof CompletionException
                    ? Objects.requireNonNull(failure.getCause())
                    : failure)
        .flatMap(Mono::error);
  }

  private void lost(String cause) {
    IOException failure = new IOException("lost the broker at " + access + ": " + cause);
    closed.completeExceptionally(failure);
    window.fail(failure);
  }

  /** Says goodbye, so that the broker does not publish the will. */
  @Override
  public void close() {
    if (closed.complete(null)) {
      try {
        paho.disconnect(0).waitForCompletion(FAREWELL_TIMEOUT_MS);
      } catch (MqttException e) {
        LOG.debug("The broker did not hear the goodbye: {}", Causes.of(e));
      }
    }
    abandon();
  }

  /** Cuts the connection. Paho's threads end when they find the socket closed. */
  void abandon() {
    lost("the connection was closed");
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("Closing the socket: {}", Causes.of(e));
    }
  }

  private void deliver(MqttMessage standIn) {
    Intake.Parcel parcel = intake.next();
    int id = standIn.getId();
    int qos = standIn.getQos();
    int heldBytes = parcel.payload == null ? 0 : parcel.length;
    Runnable acknowledgement = () -> acknowledge(id, qos, heldBytes);
    if (parcel.payload == null) {
      receiver.refuse(
          parcel.topic, tooLarge(parcel.length, access.maxPayloadBytes()), acknowledgement);
    } else if (parcel.resent) {
      receiver.accept(Message.resending(parcel.topic, parcel.payload), acknowledgement);
    } else {
      receiver.accept(
          new Message(parcel.topic, parcel.payload, standIn.isRetained()), acknowledgement);
    }
  }

  /** The reason for refusing a payload that is over the limit. */
  public static String tooLarge(long bytes, int limit) {
    return "the payload has %d bytes, and the limit is %d (limits.payloadBytes)"
        .formatted(bytes, limit);
  }

  private void acknowledge(int id, int qos, int heldBytes) {
    intake.release(heldBytes);
    if (!closed.isDone()) {
      try {
        paho.messageArrivedComplete(id, qos);
      } catch (MqttException e) {
        lost(Causes.of(e));
      }
    }
  }

  private final class Callback implements MqttCallback {
    @Override
    public void messageArrived(String ignored, MqttMessage standIn) {
      // After a failure nothing more is taken, so that the broker's second try keeps the order.
      if (closed.isDone()) {
        return;
      }
      try {
        deliver(standIn);
      } catch (RuntimeException e) {
        LOG.debug("A message could not be taken", e);
        lost("a message could not be taken: " + Causes.of(e));
      }
    }

    @Override
    public void disconnected(MqttDisconnectResponse response) {
      MqttException failure = response.getException();
      lost(failure == null ? Causes.of(response.getReturnCode()) : Causes.of(failure));
    }

    @Override
    public void mqttErrorOccurred(MqttException failure) {
      lost(Causes.of(failure));
    }

    @Override
    public void deliveryComplete(IMqttToken token) {}

    @Override
    public void connectComplete(boolean reconnect, String uri) {}

    @Override
    public void authPacketArrived(int reasonCode, MqttProperties properties) {}
  }
}
