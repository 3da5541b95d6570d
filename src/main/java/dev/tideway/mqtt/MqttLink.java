package dev.tideway.mqtt;

import dev.tideway.Internal;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.Notices;
import dev.tideway.mqtt.paho.PahoConnection;
import dev.tideway.mqtt.paho.RefusedException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * A connection that is kept up. It waits for a broker that is not there, and after an outage it
 * connects again with backoff, subscribes, and only then publishes. A message that the broker
 * refuses is tried again, unless it is too large.
 */
public final class MqttLink implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MqttLink.class);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
  private static final Duration FAREWELL_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final BrokerAccess access;
  private final Session session;
  private final MessageReceiver receiver;
  private final Flux<Message> outputs;
  private final Thread thread = new Thread(this::run, "mqtt-link");
  private final Sinks.Empty<Void> connected = Sinks.empty();
  private final Sinks.Empty<Void> stop = Sinks.empty();
  private final Consumer<Notices.Refusal> onTooLarge;
  private final AtomicLong refusals = new AtomicLong();
  private final Set<String> watched = ConcurrentHashMap.newKeySet();
  private @Nullable Resync resync;
  private List<String> shortfalls = List.of();
  private volatile @Nullable RetryingPublisher publisher;
  private volatile @Nullable PahoConnection connection;
  private volatile Runnable onLoss = () -> {};
  private volatile boolean stopping;
  private volatile @Nullable String fault;
  private long nextWarning = System.nanoTime();

  private MqttLink(
      BrokerAccess access,
      Session session,
      MessageReceiver receiver,
      Flux<Message> outputs,
      @Nullable Resync resync,
      Consumer<Notices.Refusal> onTooLarge) {
    this.resync = resync;
    this.onTooLarge = onTooLarge;
    this.access = access;
    this.session = session;
    this.receiver = receiver;
    this.outputs = outputs;
    fault = "not yet connected to the broker at " + access;
  }

  /**
   * Starts connecting, and returns at once.
   *
   * @param outputs subscribed to anew for each connection, and cancelled when that ends. The broker
   *     may have lost everything, so each subscription should begin with all retained state
   */
  public static MqttLink start(
      BrokerAccess access, Session session, Receiver receiver, Flux<Message> outputs) {
    return start(access, session, receiver, outputs, null, refusal -> {});
  }

  /**
   * Starts a link for a service, which may have lost state and has someone to report to.
   *
   * @param resync what to ask on the first connection; null if no state was lost
   * @param onTooLarge sees each retained output that the broker cannot take; it must not block
   */
  @Internal
  public static MqttLink start(
      BrokerAccess access,
      Session session,
      MessageReceiver receiver,
      Flux<Message> outputs,
      @Nullable Resync resync,
      Consumer<Notices.Refusal> onTooLarge) {
    MqttLink link = new MqttLink(access, session, receiver, outputs, resync, onTooLarge);
    link.thread.setDaemon(true);
    link.thread.start();
    return link;
  }

  /** Completes when the link is first subscribed. */
  public Mono<Void> connected() {
    return connected.asMono();
  }

  /** Why the link is down, or what the broker refuses; empty while all is well. */
  public Optional<String> fault() {
    return Optional.ofNullable(fault)
        .or(() -> Optional.ofNullable(publisher).flatMap(RetryingPublisher::fault));
  }

  /** How often the broker has refused a publication, second tries included. */
  @Internal
  public long refusals() {
    return refusals.get();
  }

  /**
   * Listens to one more filter, now and on every later connection, beginning with what is retained.
   * Unlike the session's own filters, it does no harm if the broker refuses it.
   */
  @Internal
  public void watch(String filter) {
    PahoConnection client = watched.add(filter) ? connection : null;
    if (client != null) {
      survey(client, filter);
    }
  }

  /** A session that is kept would queue these at QoS 1, in the place of what it was kept for. */
  private void survey(PahoConnection client, String filter) {
    client.survey(filter, session.expiry().isZero() ? 1 : 0);
  }

  /** Runs after each connection that ends, before the next begins. It must not block. */
  @Internal
  public void onLoss(Runnable action) {
    onLoss = action;
  }

  /**
   * Publishes on the present connection, and is not tried again. Once the broker has the message it
   * gives whether anybody was subscribed, as far as the broker says; or it fails with an {@link
   * IOException}.
   */
  @Internal
  public Mono<Boolean> publishOnce(Message message) {
    return Mono.defer(
        () -> {
          PahoConnection client = connection;
          return client == null
              ? Mono.error(new IOException("not connected to the broker at " + access))
              : client.publishHeard(message);
        });
  }

  private void run() {
    Duration pause = FIRST_PAUSE;
    while (!stopping) {
      long began = System.nanoTime();
      try {
        converse(PahoConnection.connect(access, session, receiver, resync != null));
      } catch (IOException | RuntimeException e) {
        report(Exceptions.unwrap(e));
      }
      // Only a connection that lasted resets the backoff: one that fails at once would spin.
      boolean lasted = System.nanoTime() - began > LONGEST_PAUSE.toNanos();
      pause = lasted ? FIRST_PAUSE : pause;
      long jittered = (long) (pause.toMillis() * ThreadLocalRandom.current().nextDouble(0.5, 1));
      Mono.firstWithSignal(stopped(), Mono.delay(Duration.ofMillis(jittered)).then()).block();
      pause = Duration.ofMillis(Math.min(2 * pause.toMillis(), LONGEST_PAUSE.toMillis()));
    }
  }

  private void converse(PahoConnection client) {
    try {
      LOG.info("Connected to the broker at {}", access);
      warnOfShortfalls(client);
      if (resync != null) {
        resync.survey().forEach(filter -> client.survey(filter, 0));
        resync = null;
      }
      connection = client;
      watched.forEach(filter -> survey(client, filter));
      RetryingPublisher retrying = new RetryingPublisher(client, this::count, onTooLarge);
      Optional.ofNullable(publisher).ifPresent(retrying::inherit);
      publisher = retrying;
      fault = null;
      connected.tryEmitEmpty();
      Mono<Void> publishing = retrying.publish(outputs.takeUntilOther(stopped())).then(stopped());
      Mono.firstWithSignal(client.closed(), publishing, stopped().then(patience())).block();
      // A goodbye makes the broker drop the will, so it is said by hand.
      Message will = session.will();
      if (will != null) {
        client.publish(will).block(FAREWELL_TIMEOUT);
      }
      client.close();
    } finally {
      connection = null;
      client.abandon();
      onLoss.run();
    }
  }

  private void warnOfShortfalls(PahoConnection client) {
    List<String> known = shortfalls;
    shortfalls = client.limits().shortfalls(session, access.maxPayloadBytes());
    shortfalls.stream().filter(one -> !known.contains(one)).forEach(LOG::warn);
  }

  private synchronized void count(RefusedException refusal) {
    refusals.incrementAndGet();
    if (System.nanoTime() - nextWarning >= 0) {
      nextWarning = System.nanoTime() + BETWEEN_WARNINGS.toNanos();
      LOG.error("Not published: {}", refusal.getMessage());
    }
  }

  private void report(Throwable failure) {
    String cause = failure instanceof IOException ? failure.getMessage() : failure.toString();
    if (!stopping && !String.valueOf(cause).equals(fault)) {
      LOG.warn("Trying again: {}", cause);
      LOG.debug("The cause in full", failure);
    }
    fault = String.valueOf(cause);
  }

  private Mono<Void> stopped() {
    return stop.asMono();
  }

  private static Mono<Void> patience() {
    return Mono.delay(FAREWELL_TIMEOUT).then();
  }

  /** Lets what is under way arrive, publishes the will, and disconnects. The session stays. */
  @Override
  public void close() {
    stopping = true;
    stop.tryEmitEmpty();
    try {
      thread.join(FAREWELL_TIMEOUT.multipliedBy(3).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    fault = "stopped";
  }
}
