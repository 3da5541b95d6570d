package dev.tideway.fetch.http;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A server did not give what was asked for. The message is for a person, and holds no secret. */
public final class FetchException extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  /** What the failure says about asking again. */
  public enum Kind {
    /** There is nothing at the address, or nothing yet. */
    ABSENT,
    /** The server understood, and will not. */
    REFUSED,
    /** An outage, a busy server or a damaged reply. */
    TRANSIENT,
    /** Asking again would change nothing. */
    LASTING
  }

  private final Kind kind;

  public FetchException(Kind kind, String message) {
    super(message, new IOException(message));
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  /** A reply that is cut off, or is not what was asked for. It is asked for again. */
  public static FetchException badReply(String cause) {
    return new FetchException(Kind.TRANSIENT, cause);
  }
}
