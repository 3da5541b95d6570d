package dev.tideway.web.http;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.text.Text;
import dev.tideway.web.WebSettings;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides from a request's headers whether it may pass. */
public final class AccessControl {
  /** What a caller may do; each role includes those before it. */
  public enum Role {
    NONE,
    VIEWER,
    OPERATOR
  }

  private static final String BEARER = "Bearer ";

  private final WebSettings settings;
  private final Set<String> ownNames;

  public AccessControl(WebSettings settings) {
    this.settings = settings;
    this.ownNames =
        Stream.concat(Stream.of("localhost", settings.host()), settings.allowedHosts().stream())
            .map(AccessControl::nameIn)
            .collect(Collectors.toUnmodifiableSet());
  }

  public Role roleOf(HttpHeaders headers) {
    if (!settings.authenticates()) {
      return Role.OPERATOR;
    }
    String given = headers.get(HttpHeaderNames.AUTHORIZATION, "");
    if (!given.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      return Role.NONE;
    }
    String token = given.substring(BEARER.length()).strip();
    if (matches(token, settings.operatorToken())) {
      return Role.OPERATOR;
    }
    return matches(token, settings.viewerToken()) ? Role.VIEWER : Role.NONE;
  }

  /** The time that this takes depends only on the length of the first argument. */
  private static boolean matches(String given, @Nullable String token) {
    return token != null && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }

  void requireRole(HttpHeaders headers, Role needed) {
    Role role = roleOf(headers);
    if (role.compareTo(needed) >= 0) {
      return;
    }
    throw role == Role.NONE
        ? new HttpRefusal(UNAUTHORIZED, "this needs a valid token, as Authorization: Bearer TOKEN")
        : new HttpRefusal(FORBIDDEN, "this needs the operator's token; a viewer may only look");
  }

  /**
   * Stops DNS rebinding, in which another site points its own name at this server. A numeric
   * address cannot be rebound, so any is taken.
   */
  void requireOwnHost(HttpHeaders headers) {
    String name = nameIn(headers.get(HttpHeaderNames.HOST, ""));
    if (!ownNames.contains(name)
        && !NetUtil.isValidIpV4Address(name)
        && !NetUtil.isValidIpV6Address(name)) {
      throw new HttpRefusal(
          FORBIDDEN,
          "this server is not known as %s; if it should be, add that name to http.allowedHosts"
              .formatted(Text.quote(name)));
    }
  }

  /**
   * Stops requests that another site's page has a browser send. Browsers give {@code
   * Sec-Fetch-Site} only to loopback and HTTPS, and {@code Origin} with anything that can change
   * state. A request with neither changes nothing, or comes from no browser.
   */
  void requireSameOrigin(HttpHeaders headers) {
    String site = headers.get("Sec-Fetch-Site");
    String origin = headers.get(HttpHeaderNames.ORIGIN);
    String host = headers.get(HttpHeaderNames.HOST, "");
    boolean own =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null || origin.replaceFirst("^https?://", "").equalsIgnoreCase(host);
    if (!own) {
      throw new HttpRefusal(FORBIDDEN, "requests from the pages of other sites are refused");
    }
  }

  private static String nameIn(String hostAndPort) {
    return hostAndPort.strip().replaceFirst("\\.?(:\\d+)?$", "").toLowerCase(Locale.ROOT);
  }
}
