package dev.tideway.fleet;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says when solver state has to give way, because forecasts, policies or anything else need the
 * heap. It holds a reserve that the JVM takes back before it would run out of memory. That is the
 * sign of a shortage, and it also leaves every thread room until state has been dropped.
 */
final class HeapReserve {
  private static final Logger LOG = LoggerFactory.getLogger(HeapReserve.class);

  /** So long after a shortage, solver state may grow again. */
  private static final long CAUTION_MS = Duration.ofMinutes(10).toMillis();

  /** Less solver state than this share of the heap is not worth a reserve. */
  private static final int WORTH_GUARDING = 8;

  private static final int RESERVE_SHARE = 16;
  private static final long MAX_RESERVE_BYTES = 128 << 20;
  private static final int CHUNK_BYTES = 64 << 10;

  private final long heapBytes = Runtime.getRuntime().maxMemory();
  private @Nullable Reference<byte[][]> reserve;
  private long ceilingBytes = Long.MAX_VALUE;
  private long shortageMs;

  /** Whether so much solver state is more than there is room for. */
  boolean isExceededBy(long solverBytes, long nowMs) {
    if (reserve != null && reserve.get() == null) {
      reserve = null;
      noteShortage(solverBytes, nowMs);
    } else if (nowMs - shortageMs > CAUTION_MS) {
      ceilingBytes = Long.MAX_VALUE;
    }
    boolean guards = solverBytes > Math.min(ceilingBytes / 2, heapBytes / WORTH_GUARDING);
    if (reserve == null && guards && solverBytes <= ceilingBytes) {
      takeReserve(solverBytes, nowMs);
    }
    return solverBytes > ceilingBytes;
  }

  private void takeReserve(long solverBytes, long nowMs) {
    try {
      long bytes = Math.min(MAX_RESERVE_BYTES, heapBytes / RESERVE_SHARE);
      byte[][] chunks = new byte[(int) (bytes / CHUNK_BYTES)][];
      Arrays.setAll(chunks, unused -> new byte[CHUNK_BYTES]);
      reserve = new SoftReference<>(chunks);
    } catch (OutOfMemoryError e) {
      noteShortage(solverBytes, nowMs);
    }
  }

  private void noteShortage(long solverBytes, long nowMs) {
    shortageMs = nowMs;
    ceilingBytes = solverBytes * 2 / 3;
    LOG.warn(
        "Memory ran short, so solver state is held to {} MiB for now. More plans will be cold",
        ceilingBytes >> 20);
  }
}
