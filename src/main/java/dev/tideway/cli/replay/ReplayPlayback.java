package dev.tideway.cli.replay;

import dev.tideway.fleet.Update;
import dev.tideway.format.BadInputException;
import dev.tideway.service.Pace;
import dev.tideway.service.Replay;
import dev.tideway.service.Replay.Mode;
import dev.tideway.service.Replay.Moment;
import dev.tideway.web.Playback;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows a replay on the dashboard, under the viewer's control. It keeps no history: to go back, it
 * plays again from the beginning, which gives the same plans.
 */
final class ReplayPlayback implements Playback, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReplayPlayback.class);

  /** At the default speed, the whole takes about this long to watch. */
  private static final double WATCH_S = 120;

  private static final long FRAME_MS = 50;

  /** Opens the source from its beginning. */
  @FunctionalInterface
  interface Reel {
    Replay open(Mode mode) throws IOException;
  }

  private final Reel reel;
  private final Mode mode;
  private final Instant start;
  private final Instant end;
  private Instant now;
  private long tickedNanos = System.nanoTime();
  private double speed;
  private boolean paused;
  private boolean rewinding;
  private boolean closed;

  /** Reads the source through once, to find its first and last time. */
  ReplayPlayback(Reel reel, Mode mode, @Nullable Double speed) throws IOException {
    this.reel = reel;
    this.mode = mode;
    Span span = Span.of(reel);
    start = span.start();
    end = span.end();
    now = start;
    this.speed =
        speed != null
            ? speed
            : Math.max(1, Math.rint(Duration.between(start, end).toSeconds() / WATCH_S));
  }

  /** The times of the first and last fix, but for lone ones that are far from their neighbours. */
  private record Span(Instant start, Instant end) {
    static Span of(Reel reel) throws IOException {
      Pace pace = new Pace();
      Instant first = null;
      Instant last = null;
      try (Replay replay = reel.open(Mode.TIMES_ONLY)) {
        for (Optional<Moment> next = replay.next(); next.isPresent(); next = replay.next()) {
          Duration step = pace.advance(next.get().fixTime());
          if (!step.isZero() && pace.now() != null) {
            Instant from = pace.now().minus(step);
            first = first == null || from.isBefore(first) ? from : first;
            last = last == null || pace.now().isAfter(last) ? pace.now() : last;
          }
        }
        replay.notes().forEach(LOG::warn);
      }
      Instant only = pace.now();
      if (only == null) {
        throw new BadInputException("there is no fix in it, and so nothing to show");
      }
      return first == null || last == null ? new Span(only, only) : new Span(first, last);
    }
  }

  void start(Consumer<Update> screen, Runnable clear) {
    Thread thread = new Thread(() -> run(screen, clear), "playback");
    thread.setDaemon(true);
    thread.start();
  }

  private void run(Consumer<Update> screen, Runnable clear) {
    try {
      do {
        clear.run();
        showOnce(screen);
      } while (awaitRewind());
    } catch (IOException | BadInputException e) {
      LOG.error("The replay has stopped: {}", e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void showOnce(Consumer<Update> screen) throws IOException, InterruptedException {
    try (Replay replay = reel.open(mode)) {
      for (Optional<Moment> next = replay.next(); next.isPresent(); next = replay.next()) {
        if (!awaitTime(next.get().fixTime())) {
          return;
        }
        next.get().updates().forEach(screen);
      }
    }
  }

  /** Waits until the clock has come to a fix; false if the showing is over first. */
  private synchronized boolean awaitTime(@Nullable Instant fixTime) throws InterruptedException {
    if (fixTime != null && !fixTime.isAfter(end)) {
      // While planning lags, the clock waits for it, or the slider would run ahead of the map.
      tickedNanos = System.nanoTime();
      while (!closed && !rewinding && now.isBefore(fixTime)) {
        wait(FRAME_MS);
        tick();
      }
    }
    return !closed && !rewinding;
  }

  private void tick() {
    long nanos = System.nanoTime();
    double stepMs = paused ? 0 : speed * (nanos - tickedNanos) / 1e6;
    now =
        now.plusMillis(
            (long) Math.ceil(Math.min(stepMs, (double) Duration.between(now, end).toMillis() + 1)));
    now = now.isAfter(end) ? end : now;
    tickedNanos = nanos;
  }

  private synchronized boolean awaitRewind() throws InterruptedException {
    while (!closed && !rewinding) {
      wait();
    }
    rewinding = false;
    return !closed;
  }

  @Override
  public synchronized Progress progress() {
    return new Progress(start, end, now, paused, speed);
  }

  @Override
  public synchronized void pause(boolean paused) {
    this.paused = paused;
  }

  @Override
  public synchronized void speed(double speed) {
    this.speed = speed;
  }

  @Override
  public synchronized void seek(Instant time) {
    Instant target = time.isBefore(start) ? start : time.isAfter(end) ? end : time;
    rewinding |= target.isBefore(now);
    now = target;
    notifyAll();
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
  }
}
