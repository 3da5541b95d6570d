package dev.tideway.fetch.dap;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.format.text.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words, quoted strings and punctuation of a DDS or a DAS. */
final class Tokens {
  private static final int MAX_DEPTH = 32;

  private final String text;
  private final String punctuation;
  private int at;
  private int depth;

  Tokens(String text, String punctuation) {
    this.text = text;
    this.punctuation = punctuation;
  }

  /** Takes the next token if it is this one, in any case. */
  boolean skip(String token) {
    int before = at;
    int depthBefore = depth;
    if (next().equalsIgnoreCase(token)) {
      return true;
    }
    at = before;
    depth = depthBefore;
    return false;
  }

  void expect(String token) {
    String found = next();
    if (!found.equalsIgnoreCase(token)) {
      throw malformed("%s stands where \"%s\" should".formatted(Text.quote(found), token));
    }
  }

  /** The next token. A string keeps its quotes. */
  String next() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    int start = at;
    char first = charAt(at++);
    if (first == '"') {
      while (charAt(at) != '"') {
        at += charAt(at) == '\\' ? 2 : 1;
      }
      at++;
    } else if (punctuation.indexOf(first) < 0) {
      while (!Character.isWhitespace(charAt(at)) && punctuation.indexOf(charAt(at)) < 0) {
        at++;
      }
    }
    depth += first == '{' ? 1 : first == '}' ? -1 : 0;
    if (depth > MAX_DEPTH) {
      throw malformed("it is nested too deeply");
    }
    return text.substring(start, at);
  }

  private char charAt(int index) {
    if (index >= text.length()) {
      throw FetchException.badReply("the reply was cut off");
    }
    return text.charAt(index);
  }

  /** A name without the escapes that DAP gives to spaces and punctuation. */
  static String unescaped(String name) {
    return Pattern.compile("%([2-7]\\p{XDigit})")
        .matcher(name)
        .replaceAll(
            code -> Matcher.quoteReplacement("" + (char) Integer.parseInt(code.group(1), 16)));
  }

  static FetchException malformed(String cause) {
    return FetchException.badReply("the reply is not DAP2: " + cause);
  }
}
