package dev.tideway.mqtt.paho;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.mqtt.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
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
import reactor.core.publisher.Mono;

/**
 * One connection through Paho, with QoS 1 both ways. It is never used for a second, since Paho
 * would carry topic aliases over to a broker that has forgotten them. Safe for use by several
 * threads.
 */
public final class PahoConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PahoConnection.class);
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
  private final PacketFilter filter;
  private final PahoSocket socket;
  private final MqttAsyncClient paho;
  private final PublishQueue queue = new PublishQueue();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** The publications whose senders want to know whether anybody was subscribed. */
  private final Map<Message, Boolean> heard = Collections.synchronizedMap(new IdentityHashMap<>());

  private volatile boolean unheard;
  private volatile BrokerLimits limits = BrokerLimits.NONE;

  /** Only while a resend is forced: the topics of the messages that have come as news. */
  private final @Nullable Set<String> heardLive;

  private PahoConnection(
      BrokerAccess access, String clientId, MessageReceiver receiver, boolean resend)
      throws IOException, MqttException {
    this.access = access;
    this.receiver = receiver;
    this.heardLive = resend ? new HashSet<>() : null;
    Transport transport = Transport.open(access, CONNECT_TIMEOUT);
    filter = new PacketFilter(transport.in(), access.maxPayloadBytes());
    socket = new PahoSocket(transport, filter);
    // Paho dials nothing: whatever the address, it is handed the socket that is open already.
    paho = new MqttAsyncClient("tcp://127.0.0.1", clientId, new MemoryPersistence());
    paho.setManualAcks(true);
    paho.setCallback(new Callback());
  }

  /** With {@code resend}, the broker sends what it retains even to a session that it knows. */
  public static PahoConnection connect(
      BrokerAccess access, Session session, MessageReceiver receiver, boolean resend)
      throws IOException {
    PahoConnection client = null;
    try {
      client = new PahoConnection(access, session.clientId(), receiver, resend);
      client.open(session);
      return client;
    } catch (IOException | MqttException e) {
      if (client != null) {
        client.abandon();
      }
      throw new IOException(
          "cannot connect to the broker at " + access + ": " + FailureReasons.of(e), e);
    }
  }

  private void open(Session session) throws IOException, MqttException {
    IMqttToken connection = paho.connect(PahoRequests.connect(access, session, socket.factory()));
    connection.waitForCompletion(ANSWER_TIMEOUT_MS);
    limits = BrokerLimits.of(connection.getResponseProperties());
    limits.require(session);
    queue.start(capacity(), this::send);
    if (!session.filters().isEmpty()) {
      subscribe(session.filters(), limits.subscriptionIdentifiers());
    }
  }

  public BrokerLimits limits() {
    return limits;
  }

  /** Asks for what is retained under a filter. The answer is not awaited, and may be a refusal. */
  public void survey(String filter, int qos) {
    try {
      paho.subscribe(new MqttSubscription[] {PahoRequests.survey(filter, qos)});
    } catch (MqttException e) {
      lost(FailureReasons.of(e));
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
    MqttProperties first = identifiers ? PahoRequests.identified() : new MqttProperties();
    IMqttToken answer =
        paho.subscribe(PahoRequests.subscriptions(filters, heardLive != null), null, null, first);
    if (identifiers) {
      paho.subscribe(PahoRequests.subscriptions(filters, false));
    }
    answer.waitForCompletion(ANSWER_TIMEOUT_MS);
    int[] codes = answer.getReasonCodes();
    for (int k = 0; k < codes.length; k++) {
      // Short of a failure, the code is the QoS that was granted.
      int code = codes[k] == 0 ? FailureReasons.QOS_NOT_SUPPORTED : codes[k];
      if (FailureReasons.isFailure(code)) {
        throw new IOException("subscribing to " + filters.get(k) + ": " + FailureReasons.of(code));
      }
    }
  }

  /**
   * The message takes its place in line at this call. Completes when the broker has it, or fails
   * with a {@link RefusedException} or another {@link IOException}.
   */
  public Mono<Void> publish(Message message) {
    long size = message.payload().length + (long) message.topic().getBytes(UTF_8).length;
    if (size + PUBLISH_OVERHEAD_BYTES > limits.maxPacketBytes()) {
      String reason = "it takes no more than " + limits.maxPacketBytes() + " bytes";
      return Mono.error(new RefusedException(message.topic(), reason, true));
    }
    if (message.retained() && !limits.retains()) {
      return Mono.error(refusal(message, FailureReasons.RETAIN_NOT_SUPPORTED));
    }
    return outcomeOf(queue.submit(message));
  }

  /** As {@link #publish}, and gives false if the broker says that nobody was subscribed. */
  public Mono<Boolean> publishHeard(Message message) {
    heard.put(message, true);
    return publish(message)
        .then(Mono.fromSupplier(() -> heard.getOrDefault(message, true)))
        .doFinally(signal -> heard.remove(message));
  }

  /** Whether the broker has said of any message that nobody was subscribed to it. */
  public boolean wentUnheard() {
    return unheard;
  }

  /** How many publications may await their answer. */
  public int capacity() {
    return Math.min(limits.receiveMaximum(), MAX_UNACKNOWLEDGED_OUT);
  }

  private void send(Message message, CompletableFuture<Void> done) {
    MqttActionListener outcome =
        new MqttActionListener() {
          @Override
          public void onSuccess(IMqttToken token) {
            int[] codes = token.getReasonCodes();
            int code = codes == null || codes.length == 0 ? 0 : codes[0];
            if (FailureReasons.isFailure(code)) {
              done.completeExceptionally(
                  refusal(message, filter.takeRefusal(token.getResponse().getMessageId())));
            } else {
              if (code == NO_MATCHING_SUBSCRIBERS) {
                unheard = true;
                heard.replace(message, false);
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
      paho.publish(message.topic(), PahoRequests.publish(message), null, outcome);
    } catch (IllegalArgumentException e) {
      done.completeExceptionally(new RefusedException(message.topic(), "not a valid topic", false));
    } catch (MqttException | RuntimeException e) {
      lost(FailureReasons.of(e));
    }
  }

  private static RefusedException refusal(Message message, int code) {
    return new RefusedException(
        message.topic(), FailureReasons.of(code), code == FailureReasons.PACKET_TOO_LARGE);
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
    queue.fail(failure);
  }

  /** Says goodbye, so that the broker does not publish the will. */
  @Override
  public void close() {
    if (closed.complete(null)) {
      try {
        paho.disconnect(0).waitForCompletion(FAREWELL_TIMEOUT_MS);
      } catch (MqttException e) {
        LOG.debug("The broker did not hear the goodbye: {}", FailureReasons.of(e));
      }
    }
    abandon();
  }

  /** Cuts the connection. Paho's threads end when they find the socket closed. */
  public void abandon() {
    lost("the connection was closed");
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("Closing the socket: {}", FailureReasons.of(e));
    }
  }

  private void deliver(MqttMessage standIn) {
    PacketFilter.Publish incoming = filter.next();
    int id = standIn.getId();
    int qos = standIn.getQos();
    int heldBytes = incoming.payload == null ? 0 : incoming.length;
    Runnable acknowledgement = () -> acknowledge(id, qos, heldBytes);
    if (incoming.payload == null) {
      receiver.refuse(
          incoming.topic,
          MqttClient.tooLarge(incoming.length, access.maxPayloadBytes()),
          acknowledgement);
    } else if (isOvertaken(incoming)) {
      acknowledgement.run();
    } else if (incoming.resent) {
      receiver.accept(Message.resending(incoming.topic, incoming.payload), acknowledgement);
    } else {
      receiver.accept(
          new Message(incoming.topic, incoming.payload, standIn.isRetained()), acknowledgement);
    }
  }

  /**
   * A session's queue comes before a forced resend, and holds all that is newer. So a resent
   * message must not undo one that has come on its topic.
   */
  private boolean isOvertaken(PacketFilter.Publish incoming) {
    if (heardLive == null) {
      return false;
    }
    if (!incoming.resent && heardLive.size() < MAX_HEARD_TOPICS) {
      heardLive.add(incoming.topic);
    }
    return incoming.resent && heardLive.contains(incoming.topic);
  }

  private void acknowledge(int id, int qos, int heldBytes) {
    filter.release(heldBytes);
    if (!closed.isDone()) {
      try {
        paho.messageArrivedComplete(id, qos);
      } catch (MqttException e) {
        lost(FailureReasons.of(e));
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
        lost("a message could not be taken: " + FailureReasons.of(e));
      }
    }

    @Override
    public void disconnected(MqttDisconnectResponse response) {
      MqttException failure = response.getException();
      if (failure == null && FailureReasons.concernsAPublication(response.getReturnCode())) {
        // A broker may refuse by hanging up. It answers in order, so the oldest is the likely
        // cause.
        queue.refuseOldest(FailureReasons.of(response.getReturnCode()));
      }
      lost(
          failure == null
              ? FailureReasons.of(response.getReturnCode())
              : FailureReasons.of(failure));
    }

    @Override
    public void mqttErrorOccurred(MqttException failure) {
      lost(FailureReasons.of(failure));
    }

    @Override
    public void deliveryComplete(IMqttToken token) {}

    @Override
    public void connectComplete(boolean reconnect, String uri) {}

    @Override
    public void authPacketArrived(int reasonCode, MqttProperties properties) {}
  }
}
