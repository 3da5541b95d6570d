package dev.tideway.format;

import dev.tideway.Internal;

/** A reader cannot tell what the content is at all, so it may have been meant for another. */
@Internal
public final class UnknownFormatException extends BadInputException {
  private static final long serialVersionUID = 1L;

  public UnknownFormatException(String message) {
    super(message);
  }
}
