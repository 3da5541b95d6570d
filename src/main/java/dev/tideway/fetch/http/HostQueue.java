package dev.tideway.fetch.http;

import java.net.http.HttpHeaders;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;

/** Lets one request at a time through to a host, and none while the host has asked for a pause. */
final class HostQueue {
  private static final Duration LONGEST_PAUSE = Duration.ofDays(1);

  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile long pausedUntilNanos = System.nanoTime();

  void enter() throws InterruptedException {
    turn.lockInterruptibly();
  }

  void leave() {
    turn.unlock();
  }

  /** What is left of the pause; zero if there is none. */
  Duration pause() {
    return Duration.ofNanos(Math.max(0, pausedUntilNanos - System.nanoTime()));
  }

  /** Takes note of a reply's {@code Retry-After}, which is a count of seconds or a date. */
  void heed(HttpHeaders headers) {
    String asked = headers.firstValue("Retry-After").orElse("").strip();
    // A date is compared with the server's own, in case the clocks differ.
    Instant now = headers.firstValue("Date").flatMap(HostQueue::date).orElseGet(Instant::now);
    Optional<Duration> pause =
        asked.matches("\\d{1,18}")
            ? Optional.of(Duration.ofSeconds(Long.parseLong(asked)))
            : date(asked).map(until -> Duration.between(now, until));
    pause
        .filter(wanted -> !wanted.isNegative())
        .map(wanted -> wanted.compareTo(LONGEST_PAUSE) < 0 ? wanted : LONGEST_PAUSE)
        .ifPresent(wanted -> pausedUntilNanos = System.nanoTime() + wanted.toNanos());
  }

  private static Optional<Instant> date(String text) {
    try {
      return Optional.of(Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
