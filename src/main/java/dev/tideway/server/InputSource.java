package dev.tideway.server;

import dev.tideway.fleet.Update;
import dev.tideway.format.message.MessageReceiver;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Something that brings messages besides the broker and the dashboard, such as a watched folder.
 */
@FunctionalInterface
public interface InputSource {
  /**
   * Starts bringing them, until what it returns is closed.
   *
   * @param data where it may remember what it has brought; null if nothing outlasts the process
   */
  Closeable start(MessageReceiver inputs, @Nullable Path data) throws IOException;

  /** Is shown each of the fleet's updates, also before its start. It must not block. */
  default void observe(Update update) {}
}
