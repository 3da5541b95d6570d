package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Fleet.Answer;
import dev.tideway.fleet.Update;
import dev.tideway.service.store.Store;
import dev.tideway.service.store.StoreLoss;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a group of answers durable with one sync, and keeps the store compact. For one thread. */
final class GroupCommitter {
  private static final Logger LOG = LoggerFactory.getLogger(GroupCommitter.class);
  private static final long RETRY_MS = 500;

  private final @Nullable Store store;
  private final Runnable askForSnapshot;
  private final Consumer<StoreLoss> losses;
  private final CountDownLatch gaveUp = new CountDownLatch(1);
  private boolean snapshotAsked;
  private volatile @Nullable String fault;

  /**
   * @param store null to keep nothing
   * @param askForSnapshot makes an {@link Update.Saved} come
   */
  GroupCommitter(@Nullable Store store, Runnable askForSnapshot, Consumer<StoreLoss> losses) {
    this.store = store;
    this.askForSnapshot = askForSnapshot;
    this.losses = losses;
  }

  /** Waits for as long as the disk fails. False if {@link #giveUp} came first. */
  boolean commit(List<Answer<DecodedMessage>> group) {
    if (store == null) {
      return true;
    }
    for (Answer<DecodedMessage> answer : group) {
      append(store, answer.update(), answer.input());
      if (answer.update() instanceof Update.Saved saved) {
        if (!sync(store)) {
          return false;
        }
        store.compact(saved.snapshot());
        store.takeLosses().forEach(losses);
        snapshotAsked = false;
      }
    }
    if (!sync(store)) {
      return false;
    }
    if (!snapshotAsked && store.needsSnapshot()) {
      snapshotAsked = true;
      askForSnapshot.run();
    }
    return true;
  }

  private static void append(Store store, @Nullable Update update, @Nullable DecodedMessage input) {
    if (update instanceof Update.Accepted && input != null) {
      store.input(input.message());
    } else if (update instanceof Update.NewPolicy policy) {
      store.seq(policy.vehicle(), policy.seq());
    } else if (update instanceof Update.Guidance guidance && guidance.orders() != null) {
      store.orders(guidance.vehicle(), guidance.orders());
    }
    if (input == null || !input.message().retained()) {
      return;
    }
    // The fleet refuses a forecast only if it fails to merge it.
    boolean unmerged =
        update instanceof Update.Refused no && no.event() instanceof Event.NewForecast;
    if (input.missed() != null || unmerged) {
      store.missed(input.message().topic());
    } else {
      // Also one that was refused for what it holds: the broker keeps it all the same.
      store.retained(input.message());
    }
  }

  /** Tries until it works. Meanwhile nothing is acknowledged, so the broker keeps what comes. */
  private boolean sync(Store store) {
    do {
      try {
        store.commit();
        if (fault != null) {
          LOG.info("The data folder can be written again");
          fault = null;
        }
        return true;
      } catch (IOException e) {
        if (fault == null) {
          LOG.error("{}. Nothing is taken in until that is mended", store.complaint(e));
        }
        fault = store.complaint(e);
      }
    } while (pause());
    return false;
  }

  private boolean pause() {
    try {
      return !gaveUp.await(RETRY_MS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Ends the waiting for a disk that fails. Any thread may call it. */
  void giveUp() {
    gaveUp.countDown();
  }

  /** Why the disk fails; empty while it works. Any thread may ask. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }
}
