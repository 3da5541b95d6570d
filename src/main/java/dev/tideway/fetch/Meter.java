package dev.tideway.fetch;

import dev.tideway.fetch.http.Traffic;
import dev.tideway.format.BadInputException;
import java.time.Duration;

/** Counts what one fetch receives, and holds it to its limit. */
final class Meter implements Traffic {
  private final long maxBytes;
  private final Progress progress;
  private long received;
  private double share;

  Meter(long maxBytes, Progress progress) {
    this.maxBytes = maxBytes;
    this.progress = progress;
  }

  /** Refuses a fetch that would pass the limit. */
  void admit(Estimate estimate) {
    if (estimate.bytes() > maxBytes) {
      throw overLimit("would take " + Estimate.size(estimate.bytes()));
    }
  }

  void advanceTo(double done) {
    share = Math.max(share, Math.min(1, done));
    progress.advanced(share, received);
  }

  @Override
  public void received(int bytes) {
    received += bytes;
    // The estimate leaves out descriptions, positions and replies that had to come again.
    if (received > maxBytes + maxBytes / 4) {
      throw overLimit("has taken " + Estimate.size((double) received));
    }
    progress.advanced(share, received);
  }

  @Override
  public void retrying(String failure, Duration after) {
    progress.note("%s; trying again in %d s".formatted(failure, (after.toMillis() + 999) / 1000));
  }

  private BadInputException overLimit(String finding) {
    return new BadInputException(
        "it %s, and the limit is %s; ask for less area, depth or time, or raise fetch.maxMegabytes"
            .formatted(finding, Estimate.size((double) maxBytes)));
  }
}
