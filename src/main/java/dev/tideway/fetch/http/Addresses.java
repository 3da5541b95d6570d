package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads, extends and shows HTTP addresses. */
public final class Addresses {
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("[^\\p{Alnum}\\-._~:/?@!$&'()*+,;=%]|%(?!\\p{XDigit}{2})");

  private Addresses() {}

  /** An address as it is copied from a browser, where brackets and spaces are not escaped. */
  public static URI parse(String text) {
    Matcher parts = Pattern.compile("(?is)(https?)://([^/?#]*)([^#]*).*").matcher(Text.trim(text));
    if (!parts.matches()) {
      throw new BadInputException("an address must start with https:// or http://");
    }
    if (parts.group(2).contains("@")) {
      throw new BadInputException(
          "the address holds a user or a password; give the user apart, and the password in a file");
    }
    String rest = NEEDS_ESCAPE.matcher(parts.group(3)).replaceAll(found -> escape(found.group()));
    try {
      URI address =
          new URI(parts.group(1).toLowerCase(Locale.ROOT) + "://" + parts.group(2) + rest);
      if (address.getHost() == null || address.getPort() > 65_535) {
        throw new URISyntaxException(parts.group(2), "no host");
      }
      return address;
    } catch (URISyntaxException e) {
      throw new BadInputException(
          Text.quote(parts.group(2)) + " is not a host, or a host and a port", e);
    }
  }

  /** Where a redirect or a link leads. It may not leave https, nor lead back to this machine. */
  public static URI follow(URI from, String link) {
    URI to;
    try {
      to = parse(from.resolve(link.replace(" ", "%20")).toString());
    } catch (IllegalArgumentException e) {
      throw new FetchException(Kind.LASTING, "it leads to something that is no HTTP address");
    }
    if ((isSecure(from) && !isSecure(to)) || (isLoopback(to) && !isLoopback(from))) {
      throw new FetchException(
          Kind.LASTING, "it leads to " + origin(to) + ", which is not followed");
    }
    return to;
  }

  /** The address with more at the end of its path. Its query stays. */
  public static URI append(URI address, String suffix) {
    return replaceInPath(address, "$", Matcher.quoteReplacement(suffix));
  }

  /** The address with its path changed. Its query stays. */
  public static URI replaceInPath(URI address, String regex, String replacement) {
    String path = address.getRawPath().replaceFirst(regex, replacement);
    String query = address.getRawQuery() == null ? "" : "?" + address.getRawQuery();
    return URI.create(address.getScheme() + "://" + address.getRawAuthority() + path + query);
  }

  /** The address with one more term in its query, which must be escaped already. */
  public static URI withQuery(URI address, String term) {
    return URI.create(address + (address.getRawQuery() == null ? "?" : "&") + term);
  }

  public static String escape(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  /** The address for a message or a log: without its query, which may hold a key. */
  public static String shown(URI address) {
    return address.getScheme() + "://" + address.getRawAuthority() + address.getRawPath();
  }

  static String origin(URI address) {
    int port = address.getPort() >= 0 ? address.getPort() : isSecure(address) ? 443 : 80;
    return address.getScheme() + "://" + host(address) + ":" + port;
  }

  static String host(URI address) {
    return address.getHost().toLowerCase(Locale.ROOT);
  }

  static boolean isSecure(URI address) {
    return address.getScheme().equals("https");
  }

  /** By its spelling alone: no name is looked up. */
  static boolean isLoopback(URI address) {
    return host(address).matches("localhost|127(\\.\\d+){3}|\\[::1]");
  }
}
