package dev.tideway.cli;

import dev.tideway.Internal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Makes Ctrl-C and SIGTERM a normal end of a command that runs until it is stopped. Open it first
 * in a try-with-resources: the process then lasts until the other resources are closed, and exits
 * with 0.
 */
@Internal
public final class Shutdown implements AutoCloseable {
  private static final long PATIENCE_S = 25;

  private final CountDownLatch asked = new CountDownLatch(1);
  private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
  private final Thread hook = new Thread(this::onSignal, "shutdown");

  public Shutdown() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Returns on a signal, or when this thread is interrupted. */
  public void await() {
    await(Duration.ofNanos(Long.MAX_VALUE));
  }

  /** As {@link #await()}, but gives false if this much time passes first. */
  public boolean await(Duration limit) {
    try {
      return asked.await(limit.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      // The interruption is this request to stop. Keeping it would cut the closing short.
      asked.countDown();
      return true;
    }
  }

  private void onSignal() {
    asked.countDown();
    int code = exitCode.completeOnTimeout(ExitCode.FAILED, PATIENCE_S, TimeUnit.SECONDS).join();
    // Once a signal has begun the JVM's shutdown, only halting can choose the exit code.
    Runtime.getRuntime().halt(code);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      exitCode.complete(ExitCode.DONE);
    }
  }
}
