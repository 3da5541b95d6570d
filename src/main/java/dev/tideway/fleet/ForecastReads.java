package dev.tideway.fleet;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Forecasts are decoded as they are read, so any read can fail or run out of memory. Outside a
 * solve, that must cost only the answer that was sought: every vehicle is still steered.
 */
final class ForecastReads {
  private static final Logger LOG = LoggerFactory.getLogger(ForecastReads.class);
  private static final AtomicLong FAILURES = new AtomicLong();

  private ForecastReads() {}

  static <T> T orElse(Supplier<T> read, T fallback) {
    try {
      return read.get();
    } catch (RuntimeException | OutOfMemoryError e) {
      long count = FAILURES.incrementAndGet();
      // One bad tile fails for every fix near it, so only the 1st, 2nd, 4th... are logged.
      if (Long.bitCount(count) == 1) {
        LOG.warn("A fix or a route could not be set against the forecast ({} so far)", count, e);
      }
      return fallback;
    }
  }
}
