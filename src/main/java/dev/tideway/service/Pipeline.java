package dev.tideway.service;

import dev.tideway.fleet.Fleet;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * A message's way from its transport to its answer.
 *
 * <p>Each stage asks for no more than it has room for, so a slow disk stops the fleet, which stops
 * decoding, which leaves {@link Admission} full, and that makes the transport wait. Only the broker
 * holds nothing up: the {@link Outbox} keeps each topic's newest message for it.
 */
record Pipeline(
    Admission admission,
    MessageDecoder decoder,
    Fleet fleet,
    GroupCommitter committer,
    UpdatePublisher publisher) {

  private static final int DECODE_AHEAD = 256;
  private static final int LARGEST_GROUP = 1024;

  /** Runs until {@code stop} signals, and completes when what the fleet had answered is out. */
  Mono<Void> run(Scheduler decoding, Scheduler writing, Mono<Void> stop) {
    return admission
        // Messages: on the transport's thread, which waits while too many are unacknowledged.
        .messages()
        // Decoding: one thread, so that the order is kept.
        .publishOn(decoding, DECODE_AHEAD)
        .map(fallible(decoder::decode))
        // Fleet: one actor, with the solves on a pool. A message comes out with its verdict.
        .transform(inputs -> fleet.answer(inputs, DecodedMessage::event))
        .takeUntilOther(stop)
        // Durable write: one sync for all that gathered during the last.
        .transform(answers -> inGroups(answers, writing))
        .takeWhile(fallible(committer::commit)::apply)
        // Publishing: on the same thread. So nothing is seen that a crash could undo.
        .doOnNext(fallibleStep(publisher::acknowledgeAndPublish))
        .doOnTerminate(publisher::close)
        .then();
  }

  /**
   * Moves to a scheduler, and ends a group whenever nothing more waits there. So none is delayed.
   */
  private static <T> Flux<List<T>> inGroups(Flux<T> items, Scheduler scheduler) {
    AtomicInteger waiting = new AtomicInteger();
    AtomicLong taken = new AtomicLong();
    return items
        .doOnNext(item -> waiting.incrementAndGet())
        .publishOn(scheduler, LARGEST_GROUP)
        .bufferUntil(
            item -> waiting.decrementAndGet() == 0 || taken.incrementAndGet() % LARGEST_GROUP == 0);
  }

  /**
   * Reactor lets an {@link OutOfMemoryError} end the thread unheard. This makes it the stream's.
   */
  private static <T, R> Function<T, R> fallible(Function<T, R> stage) {
    return item -> {
      try {
        return stage.apply(item);
      } catch (Error e) {
        throw new CompletionException(e);
      }
    };
  }

  private static <T> Consumer<T> fallibleStep(Consumer<T> step) {
    return item -> {
      try {
        step.accept(item);
      } catch (Error e) {
        throw new CompletionException(e);
      }
    };
  }
}
