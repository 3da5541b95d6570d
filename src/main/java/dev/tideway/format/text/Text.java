package dev.tideway.format.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.Internal;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.text.Normalizer;

/**
 * Bytes to text, however they were saved. A byte-order mark decides, and is dropped. Without one,
 * zero bytes give UTF-16 away; all else is UTF-8, in which a stray byte is read as Windows-1252.
 */
public final class Text {
  private static final int HEAD_BYTES = 4;
  private static final int QUOTED_CHARS = 60;

  private record Encoding(Charset charset, int markBytes) {}

  private Text() {}

  public static String decode(byte[] bytes) {
    Encoding encoding = encodingOf(bytes);
    int start = encoding.markBytes();
    String text = new String(bytes, start, bytes.length - start, encoding.charset());
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    try (Reader reader = reader(new ByteArrayInputStream(bytes))) {
      StringWriter mended = new StringWriter(bytes.length);
      reader.transferTo(mended);
      return mended.toString();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Decodes a stream of any length in constant memory. Closing the reader closes the stream. */
  public static BufferedReader reader(InputStream in) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(in, HEAD_BYTES);
    byte[] head = bytes.readNBytes(HEAD_BYTES);
    Encoding encoding = encodingOf(head);
    bytes.unread(head, encoding.markBytes(), head.length - encoding.markBytes());
    return new BufferedReader(
        encoding.charset().equals(UTF_8)
            ? new ForgivingUtf8Reader(bytes)
            : new InputStreamReader(bytes, encoding.charset()));
  }

  private static Encoding encodingOf(byte[] head) {
    if (startsWith(head, 0xEF, 0xBB, 0xBF)) {
      return new Encoding(UTF_8, 3);
    }
    if (startsWith(head, 0xFF, 0xFE, 0, 0)) {
      return new Encoding(Charset.forName("UTF-32LE"), 4);
    }
    if (startsWith(head, 0, 0, 0xFE, 0xFF)) {
      return new Encoding(Charset.forName("UTF-32BE"), 4);
    }
    if (startsWith(head, 0xFF, 0xFE)) {
      return new Encoding(UTF_16LE, 2);
    }
    if (startsWith(head, 0xFE, 0xFF)) {
      return new Encoding(UTF_16BE, 2);
    }
    if (head.length >= HEAD_BYTES && head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) {
      return new Encoding(UTF_16LE, 0);
    }
    if (head.length >= HEAD_BYTES && head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) {
      return new Encoding(UTF_16BE, 0);
    }
    return new Encoding(UTF_8, 0);
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int k = 0; k < mark.length; k++) {
      if (k >= bytes.length || bytes[k] != (byte) mark[k]) {
        return false;
      }
    }
    return true;
  }

  /** Strips white space, and the no-break and zero-width kinds that pasting leaves behind. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isBlank(text.charAt(start))) {
      start++;
    }
    while (end > start && isBlank(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  /** A name in Unicode's composed form, since an accent may also be a character of its own. */
  @Internal
  public static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }

  /** Someone's text, fit for an error message: in quotes, on one line, and cut short if long. */
  public static String quote(String text) {
    return '"' + printable(text, QUOTED_CHARS) + '"';
  }

  /** At most so many characters of a text, with a question mark for each that a terminal obeys. */
  public static String printable(String text, int maxChars) {
    StringBuilder shown = new StringBuilder();
    text.codePoints().limit(maxChars).forEach(c -> shown.appendCodePoint(isShown(c) ? c : '?'));
    return shown.length() < text.length() ? shown + "..." : shown.toString();
  }

  private static boolean isShown(int codePoint) {
    int type = Character.getType(codePoint);
    return type != Character.CONTROL && type != Character.FORMAT && type != Character.SURROGATE;
  }

  /** A chance in whole percent, rounded down. A few hundred flights never show certainty. */
  @Internal
  public static String chance(double probability) {
    return probability > 0.99 ? "over 99%" : (int) (100 * probability + 1e-9) + "%";
  }
}
