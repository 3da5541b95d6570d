package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a proxy: the one that is configured, or else by {@code https_proxy}, {@code http_proxy}
 * and {@code no_proxy}. Those variables never apply to loopback.
 */
public final class Proxies extends ProxySelector {
  public static final Proxies NONE = new Proxies("", Map.of());

  private static final Pattern FORM =
      Pattern.compile("(?i)(?:http://)?(?:(.*)@)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?");

  private record Server(InetSocketAddress address, @Nullable String authorization) {}

  private final String configured;
  private final Map<String, String> environment;

  /** The first argument is empty if no proxy is configured. */
  public Proxies(String configured, Map<String, String> environment) {
    this.configured = configured;
    this.environment = environment;
  }

  @Override
  public List<Proxy> select(URI address) {
    return List.of(
        serverFor(address)
            .map(server -> new Proxy(Proxy.Type.HTTP, server.address))
            .orElse(Proxy.NO_PROXY));
  }

  @Override
  public void connectFailed(URI address, SocketAddress proxy, IOException failure) {
    // There is no other proxy to fall back on, and the request reports the failure.
  }

  boolean appliesTo(URI address) {
    return serverFor(address).isPresent();
  }

  /** The {@code Proxy-Authorization} header for a request, if its proxy has a user. */
  Optional<String> authorizationFor(URI address) {
    return serverFor(address).map(Server::authorization);
  }

  private Optional<Server> serverFor(URI address) {
    if (!configured.isEmpty()) {
      return Optional.of(parse(configured, "fetch.proxy"));
    }
    String name = address.getScheme() + "_proxy";
    return variable(name).isEmpty() || Addresses.isLoopback(address) || isExempt(address)
        ? Optional.empty()
        : Optional.of(parse(variable(name), name));
  }

  private boolean isExempt(URI address) {
    String host = "." + Addresses.host(address);
    return Stream.of(variable("no_proxy").toLowerCase(Locale.ROOT).split("[,\\s]+", -1))
        .anyMatch(
            entry -> entry.equals("*") || host.endsWith("." + entry.replaceFirst("^\\*?\\.", "")));
  }

  private String variable(String name) {
    return environment
        .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
        .strip();
  }

  private static Server parse(String text, String origin) {
    Matcher parts = FORM.matcher(text);
    int port =
        !parts.matches() ? -1 : parts.group(3) == null ? 80 : Integer.parseInt(parts.group(3));
    if (port < 1 || port > 65_535) {
      throw new BadInputException(origin + " must be of the form http://HOST:PORT");
    }
    String user = parts.group(1);
    return new Server(
        InetSocketAddress.createUnresolved(parts.group(2), port),
        user == null ? null : Credentials.basicHeader(unescaped(user)));
  }

  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
