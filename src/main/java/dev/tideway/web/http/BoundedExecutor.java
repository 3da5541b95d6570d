package dev.tideway.web.http;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/**
 * One thread for one kind of work that has no place on an I/O thread, with a bounded queue. However
 * many browsers ask, they take no more than that thread from the planner.
 *
 * <p>Unlike a Reactor scheduler it never interrupts work whose browser has gone: an interrupt would
 * close any file channel that the work is using, for all its users.
 */
public final class BoundedExecutor implements AutoCloseable {
  private final ThreadPoolExecutor executor;

  public BoundedExecutor(String name, int queue) {
    executor =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(queue),
            work -> {
              Thread thread = new Thread(work, "web-" + name);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Fails with a {@link java.util.concurrent.RejectedExecutionException} if the queue is full. */
  public <T> Mono<T> run(Supplier<T> work) {
    return runWhileWanted(unwanted -> work.get());
  }

  /** For long work, which may throw a {@link CancellationException} once nobody waits for it. */
  public <T> Mono<T> runWhileWanted(Function<BooleanSupplier, T> work) {
    return Mono.defer(
        () -> {
          AtomicBoolean unwanted = new AtomicBoolean();
          // Cancelling the future skips work that has not begun, and drops a late result or fault.
          return Mono.fromFuture(
                  CompletableFuture.supplyAsync(() -> work.apply(unwanted::get), executor))
              .doOnCancel(() -> unwanted.set(true));
        });
  }

  @Override
  public void close() {
    executor.shutdown();
  }
}
