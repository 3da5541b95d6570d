package dev.tideway.mqtt;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where a broker is, and how to get in.
 *
 * @param uri {@code tcp://}, {@code ssl://}, {@code ws://} or {@code wss://}, as {@link #parse}
 *     takes
 * @param tls whom to trust and which certificate to show; null for the JDK's defaults
 * @param maxPayloadBytes a longer payload is skipped on the wire, and never held in memory
 */
public record BrokerAccess(
    URI uri,
    @Nullable String username,
    @Nullable String password,
    @Nullable SSLContext tls,
    int maxPayloadBytes) {
  public static final int DEFAULT_MAX_PAYLOAD_BYTES = 64 << 20;

  private static final Map<String, String> SYNONYMS =
      Map.of("mqtt", "tcp", "mqtts", "ssl", "tls", "ssl");
  private static final Map<String, Integer> USUAL_PORTS =
      Map.of("tcp", 1883, "ssl", 8883, "ws", 80, "wss", 443);

  public BrokerAccess {
    uri = parse(uri.toString());
  }

  /** A broker that admits anyone. */
  public static BrokerAccess anonymous(URI uri) {
    return new BrokerAccess(uri, null, null, null, DEFAULT_MAX_PAYLOAD_BYTES);
  }

  public BrokerAccess as(String username, String password) {
    return new BrokerAccess(uri, username, password, tls, maxPayloadBytes);
  }

  public BrokerAccess withTls(SSLContext tls) {
    return new BrokerAccess(uri, username, password, tls, maxPayloadBytes);
  }

  public BrokerAccess withMaxPayloadBytes(int maxPayloadBytes) {
    return new BrokerAccess(uri, username, password, tls, maxPayloadBytes);
  }

  /**
   * Reads an address. The scheme defaults to {@code tcp} and the port to the scheme's usual one;
   * {@code mqtt://} and {@code mqtts://} are understood too.
   */
  public static URI parse(String address) {
    if (address.contains("@") || address.contains("?")) {
      // The address is not repeated, for it may hold a password.
      throw new BadInputException(
          "a broker's address holds no user, password or query; set mqtt.username and"
              + " mqtt.passwordFile");
    }
    try {
      URI typed = new URI(address.contains("://") ? address : "tcp://" + address);
      String scheme = String.valueOf(typed.getScheme()).toLowerCase(Locale.ROOT);
      scheme = SYNONYMS.getOrDefault(scheme, scheme);
      // URI has no host for a name with an underscore, which containers' names often have.
      String authority = String.valueOf(typed.getRawAuthority());
      Integer usualPort = USUAL_PORTS.get(scheme);
      if (usualPort != null
          && typed.getRawAuthority() != null
          && authority.matches("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?")) {
        String port = authority.matches(".*:\\d+") ? "" : ":" + usualPort;
        String path = typed.getRawPath().isEmpty() ? "/mqtt" : typed.getRawPath();
        URI uri =
            new URI(scheme + "://" + authority + port + (scheme.startsWith("ws") ? path : ""));
        if (portOf(uri) >= 1 && portOf(uri) <= 65_535) {
          return uri;
        }
      }
    } catch (URISyntaxException e) {
      throw notAnAddress(address);
    }
    throw notAnAddress(address);
  }

  public boolean isEncrypted() {
    return uri.getScheme().equals("ssl") || uri.getScheme().equals("wss");
  }

  @Internal
  public boolean isWebSocket() {
    return uri.getScheme().startsWith("ws");
  }

  @Internal
  public String host() {
    String authority = uri.getRawAuthority();
    return authority.substring(0, authority.lastIndexOf(':')).replaceAll("[\\[\\]]", "");
  }

  @Internal
  public int port() {
    return portOf(uri);
  }

  private static int portOf(URI uri) {
    String authority = uri.getRawAuthority();
    return Integer.parseInt(authority.substring(authority.lastIndexOf(':') + 1));
  }

  private static BadInputException notAnAddress(String address) {
    return new BadInputException(
        Text.quote(address)
            + " is not a broker's address; write tcp://HOST:PORT, or ssl://, ws:// or wss://");
  }

  /** The address alone, so that the password cannot reach a log. */
  @Override
  public String toString() {
    return uri.toString();
  }
}
