package dev.tideway.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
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
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.jspecify.annotations.Nullable;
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
  private static final int MAX_HEARD_TOPICS = 200_000;

  /** Paho prints through this what it also reports. The field keeps the setting from collection. */
  private static final java.util.logging.Logger PAHO_LOG =
      java.util.logging.Logger.getLogger("org.eclipse.paho.mqttv5.client");

  static {
    PAHO_LOG.setLevel(Level.OFF);
  }

  private final BrokerAccess access;
  private final MessageReceiver receiver;
  private final Intake intake;
  private final PahoSocket socket;
  private final MqttAsyncClient paho;
  private final Window window = new Window();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** The publications that the broker has not answered, the oldest first. */
  private final Queue<Publication> unanswered = new ConcurrentLinkedQueue<>();

  private volatile boolean unheard;
  private volatile BrokerLimits limits = BrokerLimits.NONE;

  /** Only while a resend is forced: the topics of the messages that have come as news. */
  private final @Nullable Set<String> heardLive;

  private MqttClient(BrokerAccess access, String clientId, MessageReceiver receiver, boolean resend)
      throws IOException, MqttException {
    this.access = access;
    this.receiver = receiver;
    this.heardLive = resend ? new HashSet<>() : null;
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
    return connect(access, Session.passing(filters), new Listening(listener), false);
  }

  /** Connects, and returns once the session's subscriptions are in force. */
  public static MqttClient connect(BrokerAccess access, Session session, Receiver receiver)
      throws IOException {
    return connect(access, session, receiver, false);
  }

  /** With {@code resend}, the broker sends what it retains even to a session that it knows. */
  static MqttClient connect(
      BrokerAccess access, Session session, MessageReceiver receiver, boolean resend)
      throws IOException {
    MqttClient client = null;
    try {
      client = new MqttClient(access, session.clientId(), receiver, resend);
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
    limits = BrokerLimits.of(connection.getResponseProperties());
    limits.require(session);
    window.open(Math.min(limits.receiveMaximum(), MAX_UNACKNOWLEDGED_OUT));
    if (!session.filters().isEmpty()) {
      subscribe(session.filters(), limits.subscriptionIdentifiers());
    }
  }

  BrokerLimits limits() {
    return limits;
  }

  /** Asks for what is retained under a filter. The answer is not awaited, and may be a refusal. */
  void survey(String filter) {
    try {
      paho.subscribe(new MqttSubscription[] {Packets.survey(filter)});
    } catch (MqttException e) {
      lost(Causes.of(e));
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
    IMqttToken answer =
        paho.subscribe(Packets.subscriptions(filters, heardLive != null), null, null, first);
    if (identifiers) {
      paho.subscribe(Packets.subscriptions(filters, false));
    }
    answer.waitForCompletion(ANSWER_TIMEOUT_MS);
    int[] codes = answer.getReasonCodes();
    for (int k = 0; k < codes.length; k++) {
      // Short of a failure, the code is the QoS that was granted.
      int code = codes[k] == 0 ? Causes.QOS_NOT_SUPPORTED : codes[k];
      if (Causes.isFailure(code)) {
        throw new IOException("subscribing to " + filters.get(k) + ": " + Causes.of(code));
      }
    }
  }

  /**
   * Publishes when subscribed to, and completes when the broker has the message. Messages leave in
   * the order of their subscriptions. Fails with an {@link IOException}.
   */
  public Mono<Void> publish(Message message) {
    return Mono.defer(() -> publishNow(message));
  }

  /** As {@link #publish}, but the message takes its place in line at this call. */
  Mono<Void> publishNow(Message message) {
    long size = message.payload().length + (long) message.topic().getBytes(UTF_8).length;
    if (size + PUBLISH_OVERHEAD_BYTES > limits.maxPacketBytes()) {
      String reason = "it takes no more than " + limits.maxPacketBytes() + " bytes";
      return Mono.error(new RefusedException(message.topic(), reason, true));
    }
    if (message.retained() && !limits.retains()) {
      return Mono.error(refusal(message, Causes.RETAIN_NOT_SUPPORTED));
    }
    return outcomeOf(window.submit(done -> send(message, done)));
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
    Publication publication = new Publication(message.topic(), done);
    unanswered.add(publication);
    CompletableFuture<?> unused =
        done.whenComplete((nothing, failure) -> unanswered.remove(publication));
    MqttActionListener outcome =
        new MqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            int[] codes = token.getReasonCodes();
            int code = codes == null || codes.length == 0 ? 0 : codes[0];
            if (Causes.isFailure(code)) {
              done.completeExceptionally(
                  refusal(message, intake.takeRefusal(token.getResponse().getMessageId())));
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
      done.completeExceptionally(new RefusedException(message.topic(), "not a valid topic", false));
    } catch (MqttException | RuntimeException e) {
      lost(Causes.of(e));
    }
  }

  private static RefusedException refusal(Message message, int code) {
    return new RefusedException(message.topic(), Causes.of(code), code == Causes.PACKET_TOO_LARGE);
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
    } else if (isOvertaken(parcel)) {
      acknowledgement.run();
    } else if (parcel.resent) {
      receiver.accept(Message.resending(parcel.topic, parcel.payload), acknowledgement);
    } else {
      receiver.accept(
          new Message(parcel.topic, parcel.payload, standIn.isRetained()), acknowledgement);
    }
  }

  /**
   * A session's queue comes before a forced resend, and holds all that is newer. So a resent
   * message must not undo one that has come on its topic.
   */
  private boolean isOvertaken(Intake.Parcel parcel) {
    if (heardLive == null) {
      return false;
    }
    if (!parcel.resent && heardLive.size() < MAX_HEARD_TOPICS) {
      heardLive.add(parcel.topic);
    }
    return parcel.resent && heardLive.contains(parcel.topic);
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

  private record Publication(String topic, CompletableFuture<Void> done) {}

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
      // A broker may refuse by hanging up. It answers in order, so the oldest is the likely cause.
      Publication oldest = unanswered.peek();
      if (failure == null
          && oldest != null
          && Causes.concernsAPublication(response.getReturnCode())) {
        String reason = Causes.of(response.getReturnCode());
        oldest.done().completeExceptionally(new RefusedException(oldest.topic(), reason, false));
      }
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
