package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Fleet;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Mono;

/**
 * Stands between a fleet and the world, on a thread of its own. It takes whatever updates have
 * gathered as one group: first it makes the group durable, and only then acknowledges its inputs
 * and publishes its outputs. So no answer and no {@code seq} is ever seen that a crash could undo.
 */
final class Clerk extends BaseSubscriber<Update> implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Clerk.class);

  private static final int GROUP = 1024;
  private static final long RETRY_MS = 500;

  private final Fleet fleet;
  private final FleetCodec codec;
  private final @Nullable Store store;
  private final Outbox outbox;
  private final StaleOutputs stale;
  private final Consumer<Update> observer;

  /** In the order of the fleet's events, each of which it answers once. */
  private final Queue<Ticket> tickets = new ConcurrentLinkedQueue<>();

  /** An empty one only wakes the thread. */
  private final BlockingQueue<Optional<Update>> updates = new LinkedBlockingQueue<>();

  private final CountDownLatch stopped = new CountDownLatch(1);
  private final CompletableFuture<Throwable> failed = new CompletableFuture<>();
  private @Nullable Recorder recorder;
  private boolean snapshotAsked;
  private volatile @Nullable String storeFault;
  private volatile @Nullable String lastingFault;

  Clerk(
      Fleet fleet,
      FleetCodec codec,
      @Nullable Store store,
      @Nullable Recorder recorder,
      Outbox outbox,
      StaleOutputs stale,
      Consumer<Update> observer) {
    this.fleet = fleet;
    this.codec = codec;
    this.store = store;
    this.recorder = recorder;
    this.outbox = outbox;
    this.stale = stale;
    this.observer = observer;
  }

  /** Call it before the ticket's event goes to the fleet. */
  void expect(Ticket ticket) {
    tickets.add(ticket);
    if (ticket.ignored()) {
      updates.add(Optional.empty());
    }
  }

  Optional<String> fault() {
    return Optional.ofNullable(storeFault).or(() -> Optional.ofNullable(lastingFault));
  }

  Mono<Throwable> failure() {
    return Mono.fromFuture(failed, true);
  }

  /** Stops the fleet. The thread ends after the group that it has in hand. */
  void stop() {
    dispose();
    stopped.countDown();
    updates.add(Optional.empty());
  }

  @Override
  protected void hookOnSubscribe(Subscription subscription) {
    request(GROUP);
  }

  @Override
  protected void hookOnNext(Update update) {
    updates.add(Optional.of(update));
  }

  @Override
  protected void hookOnError(Throwable error) {
    LOG.error("The service has stopped", error);
    lastingFault = "the service has stopped: " + error;
    failed.complete(error);
    stop();
  }

  @Override
  public void run() {
    try {
      reportLosses();
      while (stopped.getCount() > 0) {
        List<Optional<Update>> taken = new ArrayList<>(List.of(updates.take()));
        updates.drainTo(taken);
        List<Update> group = taken.stream().flatMap(Optional::stream).toList();
        settle(group);
        if (!group.isEmpty()) {
          request(group.size());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      hookOnError(e);
    } finally {
      closeRecording();
    }
  }

  private record Item(Update update, @Nullable Ticket ticket) {}

  private void settle(List<Update> group) throws InterruptedException {
    List<Ticket> done = new ArrayList<>();
    List<Item> items = new ArrayList<>();
    for (Update update : group) {
      Ticket ticket = null;
      if (update instanceof Update.Accepted || update instanceof Update.Refused) {
        takeIgnored(done);
        ticket = tickets.remove();
        done.add(ticket);
      }
      if (store != null && !store(store, update, ticket)) {
        return;
      }
      if (ticket != null) {
        // The fleet refuses a forecast only if it fails to merge it.
        boolean unmerged =
            update instanceof Update.Refused refused
                && refused.event() instanceof Event.NewForecast;
        noteIfRetained(ticket, ticket.blameless() || unmerged);
      }
      items.add(new Item(update, ticket));
    }
    takeIgnored(done);
    if (store != null && !commit(store)) {
      return;
    }
    done.forEach(ticket -> guarded("acknowledge a message", ticket.done()));
    items.forEach(this::publish);
    flushRecording();
    reportLosses();
    if (store != null && store.needsSnapshot() && !snapshotAsked) {
      snapshotAsked = true;
      fleet.save();
    }
  }

  private void takeIgnored(List<Ticket> done) {
    for (Ticket next = tickets.peek(); next != null && next.ignored(); next = tickets.peek()) {
      done.add(tickets.remove());
      noteIfRetained(next, false);
    }
  }

  /** Also one that was refused: the broker keeps it all the same. */
  private void noteIfRetained(Ticket ticket, boolean missed) {
    if (store == null || !ticket.message().retained()) {
      return;
    }
    if (missed) {
      store.missed(ticket.message().topic());
    } else {
      store.retained(ticket.message());
    }
  }

  /** They are no answer of the fleet's, so they stay out of the recording. */
  private void reportLosses() {
    for (StoreLoss loss : store == null ? List.<StoreLoss>of() : store.takeLosses()) {
      LOG.error("On {}, {}", Text.quote(loss.topic()), loss.message());
      Update refusal =
          new Update.Refused(new Event.Unreadable(loss.topic(), loss.message()), loss.message());
      codec.write(refusal).forEach(outbox::add);
      guarded("show an update", () -> observer.accept(refusal));
    }
  }

  /** False if the service stopped while it waited for the disk. */
  private boolean store(Store into, Update update, @Nullable Ticket ticket)
      throws InterruptedException {
    if (update instanceof Update.Accepted && ticket != null) {
      into.input(ticket.message());
    } else if (update instanceof Update.NewPolicy policy) {
      into.seq(policy.vehicle(), policy.seq());
    } else if (update instanceof Update.Saved saved) {
      if (!commit(into)) {
        return false;
      }
      into.compact(saved.snapshot());
      snapshotAsked = false;
    }
    return true;
  }

  /** Tries until it works. Meanwhile nothing is acknowledged, so the broker keeps what comes. */
  private boolean commit(Store into) throws InterruptedException {
    do {
      try {
        into.commit();
        if (storeFault != null) {
          LOG.info("The data folder can be written again");
          storeFault = null;
        }
        return true;
      } catch (IOException e) {
        if (storeFault == null) {
          LOG.error("{}. Nothing is taken in until that is mended", into.complaint(e));
        }
        storeFault = into.complaint(e);
      }
    } while (!stopped.await(RETRY_MS, TimeUnit.MILLISECONDS));
    return false;
  }

  private void publish(Item item) {
    Update update = item.update();
    Ticket ticket = item.ticket();
    if (recorder != null && ticket != null) {
      if (ticket.refusal() == null) {
        recorder.input(ticket.message());
      } else {
        recorder.unread(ticket.message().topic(), ticket.refusal());
      }
    } else if (recorder != null && update instanceof Update.Step step) {
      recorder.step(step);
    }
    guarded("withdraw old orders", () -> stale.before(update));
    guarded("publish an update", () -> codec.write(update).forEach(this::send));
    guarded("show an update", () -> observer.accept(update));
  }

  private void send(Message message) {
    outbox.add(message);
    if (recorder != null) {
      recorder.output(message);
    }
  }

  /** A fault that concerns one message must not stop the others. */
  private static void guarded(String what, Runnable action) {
    try {
      action.run();
    } catch (RuntimeException e) {
      LOG.error("Could not {}", what, e);
    }
  }

  /** The vehicles matter more than the recording, so the service carries on without it. */
  private void flushRecording() {
    try {
      if (recorder != null) {
        recorder.flush();
      }
    } catch (IOException e) {
      lastingFault = "the recording has stopped: " + e.getMessage();
      LOG.error("The recording has stopped: {}", e.getMessage());
      closeRecording();
    }
  }

  private void closeRecording() {
    try {
      if (recorder != null) {
        recorder.close();
      }
    } catch (IOException e) {
      LOG.warn("The end of the recording is lost: {}", e.getMessage());
    } finally {
      recorder = null;
    }
  }
}
