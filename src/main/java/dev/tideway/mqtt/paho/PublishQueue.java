package dev.tideway.mqtt.paho;

import dev.tideway.format.message.Message;
import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/**
 * Sends messages in order, with no more unanswered than the broker allows: Paho throws past that.
 */
final class PublishQueue {
  /** Equal messages may follow each other, so this has an identity. */
  private static final class Publication {
    final Message message;
    final CompletableFuture<Void> answer = new CompletableFuture<>();

    Publication(Message message) {
      this.message = message;
    }
  }

  private final Sinks.Many<Publication> waiting = Sinks.many().unicast().onBackpressureBuffer();

  /** Those sent and those waiting, the oldest first. */
  private final Queue<Publication> unanswered = new ConcurrentLinkedQueue<>();

  private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();

  /** {@code send} completes the future that it is given once the broker has answered. */
  void start(int window, BiConsumer<Message, CompletableFuture<Void>> send) {
    waiting
        .asFlux()
        .flatMap(
            next -> {
              if (failure.get() == null) {
                send.accept(next.message, next.answer);
              }
              return Mono.fromFuture(
                  next.answer.handle((nothing, refusal) -> unanswered.remove(next)));
            },
            window)
        .subscribe();
  }

  CompletableFuture<Void> submit(Message message) {
    Publication publication = new Publication(message);
    synchronized (this) {
      unanswered.add(publication);
      waiting.emitNext(publication, Sinks.EmitFailureHandler.FAIL_FAST);
    }
    IOException lost = failure.get();
    if (lost != null) {
      publication.answer.completeExceptionally(lost);
    }
    return publication.answer;
  }

  void refuseOldest(String reason) {
    Publication oldest = unanswered.peek();
    if (oldest != null) {
      oldest.answer.completeExceptionally(
          new RefusedException(oldest.message.topic(), reason, false));
    }
  }

  /** Fails all that is unanswered, and all that comes later. */
  void fail(IOException cause) {
    if (failure.compareAndSet(null, cause)) {
      unanswered.forEach(publication -> publication.answer.completeExceptionally(cause));
    }
  }
}
