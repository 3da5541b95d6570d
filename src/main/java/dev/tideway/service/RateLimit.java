package dev.tideway.service;

import java.util.LinkedHashMap;
import java.util.Map;

/** A token bucket for each topic, so that one sender's flood costs the others nothing. */
public final class RateLimit {
  /** A backlog after an outage comes all at once, and is not a flood. */
  static final int BURST_S = 60;

  private static final int MAX_TOPICS = 10_000;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final int perSecond;
  private final long nanosPerMessage;

  /** When each bucket will be full again. One that is dropped counts as full. */
  private final Map<String, Long> fullAt = new LinkedHashMap<>(16, 0.75f, true);

  public RateLimit(int perSecond) {
    this.perSecond = perSecond;
    this.nanosPerMessage = NANOS_PER_SECOND / perSecond;
  }

  /** What a sender that was not admitted is told. */
  public String refusal() {
    return "messages come too fast on this topic: the limit is " + perSecond + " a second";
  }

  public boolean admits(String topic, long nowNanos) {
    long debt = Math.max(0, fullAt.getOrDefault(topic, nowNanos) - nowNanos) + nanosPerMessage;
    if (debt > BURST_S * NANOS_PER_SECOND) {
      return false;
    }
    fullAt.put(topic, nowNanos + debt);
    if (fullAt.size() > MAX_TOPICS) {
      fullAt.remove(fullAt.keySet().iterator().next());
    }
    return true;
  }
}
