package dev.tideway.format;

/** Input that is refused. The message names the cause in words meant for whoever sent it. */
public sealed class BadInputException extends IllegalArgumentException
    permits UnknownFormatException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
