package dev.tideway.service;

import dev.tideway.Internal;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Fleet;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.journal.JournalWriter;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The whole service but for its transport. Messages are read on one thread, answered by a {@link
 * Fleet}, made durable, and then acknowledged and published. Any thread may call any method.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** How many messages may await their acknowledgement. A large one counts as several. */
  private static final int PLACES = 4096;

  private static final int BYTES_PER_PLACE = 32 << 10;
  private static final Duration CLOSING = Duration.ofSeconds(5);

  private final FleetCodec codec;
  private final RateLimit rate;
  private final @Nullable Store store;
  private final Fleet fleet;
  private final RetainedInputs retained = new RetainedInputs();
  private final Outbox outbox = new Outbox();
  private final StaleOutputs stale;
  private final Clerk clerk;
  private final Thread clerkThread;
  private final Semaphore places = new Semaphore(PLACES, true);
  private final Sinks.Many<Ticket> intake = Sinks.many().unicast().onBackpressureBuffer();
  private final Scheduler reader = Schedulers.newSingle("intake", true);
  private volatile boolean closed;

  private Service(
      ServiceSettings settings,
      Snapshot from,
      @Nullable Store store,
      @Nullable Recorder recorder,
      Consumer<Update> observer) {
    this.codec = settings.run().codec();
    this.rate = new RateLimit(settings.maxMessagesPerSecond());
    this.store = store;
    if (store != null) {
      store.recall(retained);
    }
    this.fleet = new Fleet(settings.fleet(), from);
    this.stale = new StaleOutputs(codec, outbox, from);
    this.clerk = new Clerk(fleet, codec, store, recorder, outbox, stale, observer);
    this.clerkThread = new Thread(clerk, "clerk");
  }

  /**
   * Locks the data folder, recovers what it holds, and starts. What a damaged store has lost is
   * reported among the outputs.
   *
   * @param observer sees each update once it is durable, on the thread that publishes: be quick
   * @throws dev.tideway.format.BadInputException if the folder is in use
   */
  public static Service open(ServiceSettings settings, Consumer<Update> observer)
      throws IOException {
    return open(settings, observer, JournalWriter::create, false);
  }

  /** As {@link #open}, for vehicles that may hold policies from a data folder that was lost. */
  @Internal
  public static Service takeOver(ServiceSettings settings, Consumer<Update> observer)
      throws IOException {
    return open(settings, observer, JournalWriter::create, true);
  }

  static Service open(
      ServiceSettings settings, Consumer<Update> observer, Store.Disk disk, boolean newMayBeLost)
      throws IOException {
    RunSettings run = settings.run();
    Store store = settings.data() == null ? null : new Store(settings.data(), run, disk);
    try {
      Snapshot from =
          store == null ? Snapshot.empty(run.fleet().interpolation()) : store.recover(newMayBeLost);
      Scribe.Payloads payloads = store == null ? Scribe.Payloads.NONE : store::forecast;
      Recorder recorder =
          settings.record() == null
              ? null
              : Recorder.resuming(settings.record(), run, from, payloads);
      int forecasts = from.sea().forecasts().held().size();
      if (forecasts + from.vehicles().size() > 0) {
        LOG.info("Recovered vehicles: {}, forecasts: {}", from.vehicles().size(), forecasts);
      }
      from.recap().forEach(observer);
      return new Service(settings, from, store, recorder, observer).start();
    } catch (IOException | RuntimeException | Error e) {
      if (store != null) {
        store.close();
      }
      throw e;
    }
  }

  private Service start() {
    clerkThread.setDaemon(true);
    clerkThread.start();
    Flux<Event> events =
        intake
            .asFlux()
            .publishOn(reader)
            .handle((ticket, out) -> read(ticket).ifPresent(out::next));
    fleet.run(events).subscribe(clerk);
    return this;
  }

  /**
   * Takes a message. It returns at once unless thousands await their acknowledgement already.
   *
   * @param acknowledge runs once the message is durable or has been refused, in order of arrival;
   *     never if the service stops first
   */
  public void accept(Message message, Runnable acknowledge) {
    enter(message, null, acknowledge);
  }

  /** Turns a message away unread, in its place among the others. */
  public void refuse(String topic, String reason, Runnable acknowledge) {
    enter(new Message(topic, new byte[0], false), reason, acknowledge);
  }

  private void enter(Message message, @Nullable String refusal, Runnable acknowledge) {
    int needed = Math.min(PLACES, 1 + message.payload().length / BYTES_PER_PLACE);
    if (closed || !reserve(needed, Duration.ofDays(365))) {
      return;
    }
    Runnable done =
        () -> {
          places.release(needed);
          acknowledge.run();
        };
    synchronized (intake) {
      if (closed
          || intake.tryEmitNext(new Ticket(message, refusal, false, false, done)).isFailure()) {
        places.release(needed);
      }
    }
  }

  private boolean reserve(int count, Duration patience) {
    try {
      return places.tryAcquire(count, patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private Optional<Event> read(Ticket given) {
    String topic = given.message().topic();
    if (!retained.admit(given.message())) {
      LOG.debug("Passed over what the broker retains on {}: it has come before", topic);
      clerk.expect(given.asIgnored());
      return Optional.empty();
    }
    Ticket ticket =
        given.refusal() != null || rate.admits(topic, System.nanoTime())
            ? given
            : given.refusedBlameless(rate.refusal());
    Optional<Event> event;
    try {
      event =
          ticket.refusal() == null
              ? codec.read(ticket.message())
              : Optional.of(new Event.Unreadable(topic, ticket.refusal()));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Event.Unreadable refusal = FleetCodec.refusal(topic, e);
      event = Optional.of(refusal);
      ticket = FleetCodec.blamesTheMessage(e) ? ticket : ticket.refusedBlameless(refusal.reason());
    }
    if (ticket.blameless() && ticket.message().retained()) {
      retained.put(topic, "");
    }
    if (event.orElse(null) instanceof Event.NewForecast news) {
      LOG.info("Forecast from {}: {}", news.source(), news.forecast());
      news.forecast().assumptions().forEach(doubt -> LOG.warn("{}: {}", news.source(), doubt));
    }
    clerk.expect(event.isPresent() ? ticket : ticket.asIgnored());
    return event;
  }

  /**
   * What to publish. Subscribe once for each connection: a subscription begins with all retained
   * state, and ends the one before. While there is no demand, only each topic's newest is kept. A
   * policy always comes before the guidance that names it.
   */
  public Flux<Message> outputs() {
    return outbox.messages();
  }

  /** Whether the store may lack inputs that a broker retains, or the vehicles of its outputs. */
  @Internal
  public boolean isIncomplete() {
    return store != null && store.incomplete().isSet();
  }

  /** Notes that the broker has been asked for all that it retains. */
  @Internal
  public void resynchronised() {
    try {
      if (store != null) {
        store.incomplete().clear();
      }
    } catch (IOException e) {
      LOG.warn("The next start will take the retained inputs again: {}", e.toString());
    }
  }

  /** Withdraws what a broker retains for a vehicle, unless this service knows the vehicle. */
  @Internal
  public void foundRetained(String vehicle) {
    stale.foundRetained(vehicle);
  }

  /** Why the service is not doing its job, such as a full disk; empty while it is. */
  public Optional<String> fault() {
    return clerk.fault();
  }

  /** Gives the cause if the service ever stops by itself. Only a restart mends that. */
  public Mono<Throwable> failure() {
    return clerk.failure();
  }

  public FleetStats stats() {
    return fleet.stats();
  }

  /** Gives the messages in hand a few seconds to become durable, then stops. */
  @Override
  public void close() throws IOException {
    synchronized (intake) {
      if (closed) {
        return;
      }
      closed = true;
    }
    reserve(PLACES, fault().isPresent() ? Duration.ZERO : CLOSING);
    clerk.stop();
    reader.dispose();
    places.release(PLACES);
    try {
      clerkThread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (store != null) {
      store.close();
    }
  }
}
