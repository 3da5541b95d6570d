package dev.tideway.journal;

import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/** One record of a journal. Its payload may be a whole forecast, so it is shared, not copied. */
public final class Entry {
  /** What an entry holds. The codes are part of the file format. */
  public enum Kind {
    /** Begins a run: the settings, as JSON. All state before it is void. */
    START('S'),
    /** A forecast that the run starts with, named by its source. */
    FORECAST('F'),
    /** The learned correction that the run starts with. */
    LEARNING('L'),
    /** A vehicle that the run starts with, as JSON. */
    VEHICLE('V'),
    /** A message that came in, named by its topic. */
    INPUT('I'),
    /** Why a message was turned away unread, named by its topic. */
    UNREAD('U'),
    /** A message that went out, named by its topic. */
    OUTPUT('O'),
    /** A choice of the scheduler, named by its vehicle. */
    STEP('T'),
    /** The number of a policy, in decimal digits, named by its vehicle. */
    SEQ('Q'),
    /** The mark of what the broker retains, named by its topic; empty if that is nothing. */
    RETAINED('R'),
    /** Orders that went out, as JSON, named by their vehicle. Its next fix is judged by them. */
    ORDERS('W');

    final byte code;

    Kind(char code) {
      this.code = (byte) code;
    }

    static Optional<Kind> of(byte code) {
      return Arrays.stream(values()).filter(kind -> kind.code == code).findFirst();
    }
  }

  private final Kind kind;
  private final Instant time;
  private final String name;
  private final byte[] payload;
  private final boolean retained;

  /** {@code time} is when it was written, and is kept to the millisecond. */
  public Entry(Kind kind, Instant time, String name, byte[] payload, boolean retained) {
    this.kind = kind;
    this.time = time;
    this.name = name;
    this.payload = payload;
    this.retained = retained;
  }

  public Kind kind() {
    return kind;
  }

  public Instant time() {
    return time;
  }

  public String name() {
    return name;
  }

  public byte[] payload() {
    return payload;
  }

  /** The retained flag of a message. */
  public boolean retained() {
    return retained;
  }
}
