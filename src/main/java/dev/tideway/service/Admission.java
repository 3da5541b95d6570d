package dev.tideway.service;

import dev.tideway.format.message.Message;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** Lets messages in from any thread, and bounds those that await their acknowledgement. */
final class Admission {
  private static final int PLACES = 4096;

  /** A large message takes several places. */
  private static final int BYTES_PER_PLACE = 32 << 10;

  private final Semaphore places = new Semaphore(PLACES, true);
  private final Sinks.Many<InboundMessage> admitted = Sinks.many().unicast().onBackpressureBuffer();
  private volatile boolean closed;

  /** For one subscriber. */
  Flux<InboundMessage> messages() {
    return admitted.asFlux();
  }

  /** Waits for room. Once this is closed, the message is dropped and never acknowledged. */
  void admit(Message message, @Nullable String refusal, Runnable acknowledgement) {
    int needed = Math.min(PLACES, 1 + message.payload().length / BYTES_PER_PLACE);
    if (closed || !reserve(needed, Duration.ofDays(365))) {
      return;
    }
    Runnable done =
        () -> {
          places.release(needed);
          acknowledgement.run();
        };
    synchronized (this) {
      if (closed || admitted.tryEmitNext(new InboundMessage(message, refusal, done)).isFailure()) {
        places.release(needed);
      }
    }
  }

  /** Admits no more, and waits at most so long for those admitted to be acknowledged. */
  void close(Duration patience) {
    synchronized (this) {
      closed = true;
    }
    reserve(PLACES, patience);
    places.release(PLACES);
  }

  private boolean reserve(int count, Duration patience) {
    try {
      return places.tryAcquire(count, patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
