package dev.tideway.fetch.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A reply's body as it comes. The JDK's own stream would wait for ever for a server that falls
 * silent or only trickles, and would not notice an interrupt.
 */
final class ResponseBody extends InputStream implements Flow.Subscriber<List<ByteBuffer>> {
  /** A whole reply may take this many times the longest silence. */
  private static final int TIMEOUTS_IN_ALL = 30;

  private record Signal(List<ByteBuffer> buffers, boolean isLast, @Nullable Throwable failure) {}

  private final BlockingQueue<Signal> signals = new LinkedBlockingQueue<>();
  private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
  private final Deque<ByteBuffer> unread = new ArrayDeque<>();
  private final Duration timeout;
  private final Traffic traffic;
  private final long startNanos = System.nanoTime();
  private boolean ended;

  ResponseBody(Duration timeout, Traffic traffic) {
    this.timeout = timeout;
    this.traffic = traffic;
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription.complete(given);
    given.request(1);
  }

  @Override
  public void onNext(List<ByteBuffer> buffers) {
    signals.add(new Signal(buffers, false, null));
  }

  @Override
  public void onError(Throwable failure) {
    signals.add(new Signal(List.of(), true, failure));
  }

  @Override
  public void onComplete() {
    signals.add(new Signal(List.of(), true, null));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] into, int offset, int most) throws IOException {
    while (most > 0 && unread.isEmpty() && !ended) {
      take();
    }
    ByteBuffer next = unread.peek();
    if (next == null) {
      return most == 0 ? 0 : -1;
    }
    int count = Math.min(most, next.remaining());
    next.get(into, offset, count);
    if (!next.hasRemaining()) {
      unread.remove();
    }
    traffic.received(count);
    return count;
  }

  private void take() throws IOException {
    Signal signal;
    try {
      signal = signals.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
    if (signal == null) {
      throw new HttpTimeoutException("silent");
    }
    if (signal.failure != null) {
      throw FetchException.badReply("the reply was cut off");
    }
    if (System.nanoTime() - startNanos > TIMEOUTS_IN_ALL * timeout.toNanos()) {
      throw FetchException.badReply(
          "the reply took over %d s".formatted(TIMEOUTS_IN_ALL * timeout.toSeconds()));
    }
    signal.buffers.stream().filter(ByteBuffer::hasRemaining).forEach(unread::add);
    ended = signal.isLast;
    if (!ended) {
      subscription.join().request(1);
    }
  }

  /** Drops the connection, unless the reply was read to its end. */
  @Override
  public void close() {
    if (!ended) {
      ended = true;
      var unused = subscription.thenAccept(Flow.Subscription::cancel);
    }
  }
}
