package dev.tideway.service;

import dev.tideway.Internal;
import dev.tideway.fleet.Fleet;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.journal.JournalWriter;
import dev.tideway.service.store.JournalAppender;
import dev.tideway.service.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * The whole service but for its transport. Messages are read on one thread, answered by a {@link
 * Fleet}, made durable, and then acknowledged and published. Any thread may call any method.
 */
public final class Service implements MessageReceiver, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);
  private static final Duration CLOSING = Duration.ofSeconds(5);

  private final @Nullable Store store;
  private final Outbox outbox = new Outbox();
  private final StaleOutputs stale;
  private final Pipeline pipeline;
  private final ExecutorService decoding = oneThread("decode");
  private final ExecutorService writing = oneThread("write");
  private final Sinks.Empty<Void> stop = Sinks.empty();
  private final CompletableFuture<Throwable> failed = new CompletableFuture<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  private Service(
      ServiceSettings settings,
      Snapshot from,
      @Nullable Store store,
      @Nullable Recorder recorder,
      Consumer<Update> observer) {
    this.store = store;
    FleetCodec codec = settings.run().codec();
    stale = new StaleOutputs(codec, outbox, from);
    Fleet fleet = new Fleet(settings.fleet(), from);
    UpdatePublisher publisher = new UpdatePublisher(codec, outbox, stale, recorder, observer);
    RetainedInputs retained = new RetainedInputs();
    if (store != null) {
      store.recall(retained);
      store.takeLosses().forEach(publisher::report);
    }
    pipeline =
        new Pipeline(
            new Admission(),
            new MessageDecoder(
                codec::read, new RateLimit(settings.maxMessagesPerSecond()), retained),
            fleet,
            new GroupCommitter(store, fleet::save, publisher::report),
            publisher);
  }

  private static ExecutorService oneThread(String name) {
    return Executors.newSingleThreadExecutor(
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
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
      JournalAppender.Payloads payloads =
          store == null ? JournalAppender.Payloads.NONE : store::forecast;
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
    // Reactor's own schedulers interrupt on cancelling, and an interrupt closes a file in
    // mid-write.
    pipeline
        .run(Schedulers.fromExecutor(decoding), Schedulers.fromExecutor(writing), stop.asMono())
        .doFinally(signal -> ended.complete(null))
        .subscribe(null, this::fail);
    return this;
  }

  private void fail(Throwable error) {
    Throwable cause =
        error instanceof CompletionException ? Objects.requireNonNull(error.getCause()) : error;
    LOG.error("The service has stopped", cause);
    failed.complete(cause);
  }

  /**
   * Takes a message. It returns at once unless thousands await their acknowledgement already.
   *
   * @param acknowledge runs once the message is durable or has been refused, in order of arrival;
   *     never if the service stops first
   */
  @Override
  public void accept(Message message, Runnable acknowledge) {
    pipeline.admission().admit(message, null, acknowledge);
  }

  /** Turns a message away unread, in its place among the others. */
  @Override
  public void refuse(String topic, String reason, Runnable acknowledge) {
    pipeline.admission().admit(new Message(topic, new byte[0], false), reason, acknowledge);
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
    return Optional.ofNullable(failed.getNow(null))
        .map(cause -> "the service has stopped: " + cause)
        .or(pipeline.committer()::fault)
        .or(pipeline.publisher()::fault);
  }

  /** Gives the cause if the service ever stops by itself. Only a restart mends that. */
  public Mono<Throwable> failure() {
    return Mono.fromFuture(failed, true);
  }

  public FleetStats stats() {
    return pipeline.fleet().stats();
  }

  /** Gives the messages in hand a few seconds to become durable, then stops. */
  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    pipeline.admission().close(fault().isPresent() ? Duration.ZERO : CLOSING);
    pipeline.committer().giveUp();
    stop.tryEmitEmpty();
    ended.join();
    decoding.shutdown();
    writing.shutdown();
    if (store != null) {
      store.close();
    }
  }
}
