package dev.tideway.web;

import dev.tideway.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link WebServer} listens, and whom it lets in.
 *
 * @param host the address to bind
 * @param port 0 for any free one
 * @param allowedHosts the names by which browsers reach it, besides {@code localhost}, {@code host}
 *     and numeric addresses
 * @param viewerToken lets its holder look; null if there is none
 * @param operatorToken lets its holder look and act; null if there is none. With neither token,
 *     whoever can reach the port may do both
 * @param tiles a base map for the browser to fetch; null for none
 */
public record WebSettings(
    String host,
    int port,
    List<String> allowedHosts,
    @Nullable String viewerToken,
    @Nullable String operatorToken,
    @Nullable Tiles tiles) {

  /**
   * A source of map tiles.
   *
   * @param url a template such as {@code https://tiles.example.org/{z}/{x}/{y}.png}
   * @param attribution the credit that its owner asks for, as plain text
   */
  public record Tiles(String url, String attribution) {
    public Tiles {
      if (!url.matches("https?://(\\{s}\\.)?[\\w.-]+(:\\d+)?/\\S*") || !url.contains("{z}")) {
        throw new IllegalArgumentException(
            "the tile URL must look like https://tiles.example.org/{z}/{x}/{y}.png");
      }
    }

    /** The tiles' server as a content security policy names it. */
    @Internal
    public String source() {
      return url.substring(0, url.indexOf('/', "https://".length())).replace("{s}", "*");
    }
  }

  public WebSettings {
    if (port < 0 || port > 65_535) {
      throw new IllegalArgumentException("the HTTP port is " + port + "; it must be 0 to 65535");
    }
    allowedHosts = List.copyOf(allowedHosts);
    requireUsable("viewer", viewerToken);
    requireUsable("operator", operatorToken);
    if (viewerToken != null && viewerToken.equals(operatorToken)) {
      throw new IllegalArgumentException("the viewer and operator tokens must differ");
    }
  }

  /** Loopback only, with no tokens and no tiles. */
  public static WebSettings loopback(int port) {
    return new WebSettings("127.0.0.1", port, List.of(), null, null, null);
  }

  private static void requireUsable(String role, @Nullable String token) {
    if (token != null && !token.matches("[!-~]{12,512}")) {
      throw new IllegalArgumentException(
          "the " + role + " token must be 12 to 512 ASCII characters, with no spaces");
    }
  }

  /** Whether a token is asked for. */
  public boolean authenticates() {
    return viewerToken != null || operatorToken != null;
  }

  /** Leaves the tokens out, so that they cannot reach a log. */
  @Override
  public String toString() {
    return "WebSettings[" + host + ":" + port + ", authenticates=" + authenticates() + "]";
  }
}
