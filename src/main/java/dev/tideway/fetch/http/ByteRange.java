package dev.tideway.fetch.http;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A part of a file.
 *
 * @param offset counts from the end if it is negative
 * @param length {@link #TO_END} for all that follows
 */
public record ByteRange(long offset, long length) {
  public static final long TO_END = -1;

  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18}|\\*)");

  String header() {
    return "bytes="
        + (offset < 0 ? "" + offset : offset + "-" + (length == TO_END ? "" : offset + length - 1));
  }

  /** Whether a reply's {@code Content-Range} starts where this does. */
  boolean startsAs(String contentRange) {
    Matcher parts = CONTENT_RANGE.matcher(contentRange.strip());
    if (!parts.matches()) {
      return false;
    }
    long first = Long.parseLong(parts.group(1));
    return offset >= 0 ? first == offset : parts.group(3).equals(String.valueOf(first - offset));
  }
}
