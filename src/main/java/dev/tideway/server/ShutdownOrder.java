package dev.tideway.server;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a process has started. One part that fails to stop does not keep the others running. */
final class ShutdownOrder {
  private static final Logger LOG = LoggerFactory.getLogger(ShutdownOrder.class);

  private final Deque<Closeable> parts = new ArrayDeque<>();

  /** Adds a part that stops before those added earlier. */
  void push(Closeable part) {
    parts.push(part);
  }

  /** Adds a part that stops after them. */
  void addLast(Closeable part) {
    parts.addLast(part);
  }

  void stop() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (IOException | RuntimeException e) {
        LOG.error("While stopping: {}", e.toString());
      }
    }
  }
}
