package dev.tideway.link;

import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Causes;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Empties a {@link FixQueue} into the broker, in order, until its thread is interrupted. */
final class FixPublisher implements Runnable {
  /** A backlog goes out well below the rate at which the service would refuse it. */
  private static final long BETWEEN_FIXES_MS = 5;

  private static final long BETWEEN_TRIES_MS = 500;
  private static final long ANSWER_TIMEOUT_S = 60;

  private final FixQueue queue;
  private final LinkClient broker;
  private final Topics topics;
  private volatile @Nullable String fault;

  FixPublisher(FixQueue queue, LinkClient broker, Topics topics) {
    this.queue = queue;
    this.broker = broker;
    this.topics = topics;
  }

  @Override
  public void run() {
    try {
      while (true) {
        FixQueue.Entry next = queue.awaitFirst();
        boolean taken = publish(next);
        if (taken) {
          queue.published(next);
        }
        Thread.sleep(taken ? BETWEEN_FIXES_MS : BETWEEN_TRIES_MS);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean publish(FixQueue.Entry entry) throws InterruptedException {
    Message fix =
        new Message(topics.telemetry(entry.vehicle()), FixPayload.write(entry.fix()), false);
    try {
      broker.publishOnce(fix).toFuture().get(ANSWER_TIMEOUT_S, TimeUnit.SECONDS);
      fault = null;
    } catch (ExecutionException e) {
      fault = "fixes are held back: " + Causes.of(Objects.requireNonNullElse(e.getCause(), e));
    } catch (TimeoutException e) {
      fault = "fixes are held back: the broker does not answer";
    }
    return fault == null;
  }

  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }
}
