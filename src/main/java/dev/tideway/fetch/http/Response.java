package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpHeaders;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** A reply whose body is still to be read. */
record Response(int status, HttpHeaders headers, InputStream body) {
  private static final int EXCERPT_BYTES = 4096;
  private static final int EXCERPT_CHARS = 200;

  /** Where DAP, S3 and a web page each put the gist of an error. */
  private static final Pattern GIST =
      Pattern.compile("(?is)(?:message\\s*=\\s*\"|<Message>|<title>)(.*?)(?:\";|</)");

  String header(String name) {
    return headers.firstValue(name).orElse("");
  }

  /** The length that it declares, or -1. */
  long length() {
    String declared = header("Content-Length").strip();
    return declared.matches("\\d{1,18}") ? Long.parseLong(declared) : -1;
  }

  boolean isPartial() {
    return status == 206;
  }

  boolean isRedirect() {
    return Set.of(301, 302, 303, 307, 308).contains(status) && !header("Location").isEmpty();
  }

  boolean isWebPage() {
    return header("Content-Type").toLowerCase(Locale.ROOT).contains("html");
  }

  static boolean isWebPage(byte[] content) {
    String start = new String(content, 0, Math.min(content.length, 64), UTF_8);
    return start.strip().matches("(?is)\\uFEFF?<(!doctype html|html|head|body).*");
  }

  /** The body, less any compression that the server added on the way. */
  InputStream plainBody() throws IOException {
    return header("Content-Encoding").toLowerCase(Locale.ROOT).contains("gzip")
        ? new GZIPInputStream(body, 1 << 16)
        : body;
  }

  /** Throws unless the status says that the body is what was asked for. */
  void requireSuccess() {
    if (status == 200 || isPartial()) {
      return;
    }
    // A bucket that may not be listed answers 403 for a key that it lacks, but never with a page.
    boolean isAbsent = status == 404 || status == 410 || (status == 403 && !isWebPage());
    boolean isBusy = status == 408 || status == 425 || status == 429 || status >= 500;
    Kind refusal = status == 401 || status == 407 ? Kind.LASTING : Kind.REFUSED;
    Kind kind = isAbsent ? Kind.ABSENT : isBusy && status != 501 ? Kind.TRANSIENT : refusal;
    String meaning =
        switch (status) {
          case 401 -> " (it needs a user and a password, or a token, that it accepts)";
          case 403 -> " (forbidden)";
          case 404, 410 -> " (not found)";
          case 407 -> " (the proxy needs a user and a password that it accepts)";
          case 429 -> " (too many requests)";
          default -> "";
        };
    throw new FetchException(kind, "the server answered " + status + meaning + excerpt());
  }

  private String excerpt() {
    try {
      String gist = gist(plainBody().readNBytes(EXCERPT_BYTES));
      return gist.matches(": " + status + " [\\w ]*") ? "" : gist;
    } catch (IOException | FetchException e) {
      return "";
    }
  }

  /** What an error's text or page says, after a colon; empty if it says nothing. */
  static String gist(byte[] content) {
    String text = new String(content, 0, Math.min(content.length, EXCERPT_BYTES), UTF_8).strip();
    Matcher found = GIST.matcher(text);
    String gist = found.find() ? found.group(1) : text.startsWith("<") ? "" : text;
    return gist.isBlank()
        ? ""
        : ": " + Text.printable(gist.strip().replaceAll("\\s+", " "), EXCERPT_CHARS);
  }
}
