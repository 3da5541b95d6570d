package dev.tideway.kafka;

import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads of a worker or a bridge, and the first failure of any of them. */
final class NodeThreads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NodeThreads.class);
  private static final long PATIENCE_MS = 15_000;

  /** Runs until it is done or interrupted. */
  @FunctionalInterface
  interface Loop {
    void run() throws Exception;
  }

  private final KafkaSettings kafka;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean closed;

  NodeThreads(KafkaSettings kafka) {
    this.kafka = kafka;
  }

  synchronized void start(String name, Loop loop) {
    if (closed) {
      return;
    }
    Runnable guarded =
        () -> {
          try {
            loop.run();
          } catch (Exception | Error e) {
            fail(e);
          }
        };
    Thread thread = new Thread(guarded, name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  void fail(Throwable cause) {
    if (!closed && failure.compareAndSet(null, cause)) {
      LOG.debug("The cause in full", cause);
    }
  }

  Optional<String> fault() {
    return Optional.ofNullable(failure.get()).map(this::describe);
  }

  /** Throws the failure, if there was one, in words for a person. */
  void check() throws IOException {
    Throwable cause = failure.get();
    if (cause == null) {
      return;
    }
    if (causes(cause).stream().anyMatch(ConfigException.class::isInstance)) {
      throw new BadInputException(describe(cause), cause);
    }
    throw new IOException(describe(cause), cause);
  }

  /** Kafka wraps its failures many times over, and only the innermost says what is wrong. */
  private String describe(Throwable failed) {
    List<Throwable> causes = causes(failed);
    Throwable cause =
        causes.stream()
            .filter(BadInputException.class::isInstance)
            .findFirst()
            .orElse(causes.get(causes.size() - 1));
    boolean worded = cause instanceof RuntimeException && cause.getMessage() != null;
    return kafka + ": " + (worded ? Objects.requireNonNull(cause.getMessage()) : cause.toString());
  }

  static List<Throwable> causes(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable next = failure; next != null && !chain.contains(next); next = next.getCause()) {
      chain.add(next);
    }
    return chain;
  }

  /** Interrupts every thread, and waits for it to tidy up. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(PATIENCE_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
