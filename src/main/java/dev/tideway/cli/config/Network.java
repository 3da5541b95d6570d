package dev.tideway.cli.config;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.BrokerSettings;
import dev.tideway.mqtt.Certificates;
import dev.tideway.web.WebServer;
import dev.tideway.web.WebSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings of everything that listens or connects, checked for what would be unsafe. */
public final class Network {
  private static final Logger LOG = LoggerFactory.getLogger(Network.class);

  private Network() {}

  /** The way to the outside broker, or else to the embedded one of a service on this machine. */
  public static BrokerAccess access(Configuration config) throws IOException {
    String scheme = config.find(Settings.BROKER_CERT_FILE).isPresent() ? "ssl" : "tcp";
    URI local = URI.create(scheme + "://localhost:" + config.get(Settings.BROKER_PORT));
    BrokerAccess access =
        new BrokerAccess(
            config.find(Settings.MQTT_BROKER).orElse(local),
            config.find(Settings.MQTT_USERNAME).orElse(null),
            config.secret(Settings.MQTT_PASSWORD_FILE).orElse(null),
            null,
            config.get(Settings.MAX_PAYLOAD_BYTES));
    Path authorities = config.find(Settings.MQTT_CA_FILE).orElse(null);
    Certificates.Identity identity =
        identity(config, Settings.MQTT_CERT_FILE, Settings.MQTT_KEY_FILE);
    if (authorities == null && identity == null) {
      return access;
    }
    if (!access.isEncrypted()) {
      throw new BadInputException(
          "certificates are set under mqtt, but %s is not encrypted; use ssl:// or wss://"
              .formatted(access));
    }
    return access.withTls(Certificates.client(authorities, identity));
  }

  public static BrokerSettings embeddedBroker(Configuration config) {
    BrokerSettings settings =
        new BrokerSettings(
            config.get(Settings.BROKER_HOST),
            config.get(Settings.BROKER_PORT),
            config.find(Settings.BROKER_WEBSOCKET_PORT).orElse(null),
            identity(config, Settings.BROKER_CERT_FILE, Settings.BROKER_KEY_FILE),
            config.find(Settings.BROKER_USERS_FILE).orElse(null),
            config.get(Settings.TOPICS).prefix(),
            config.get(Settings.MAX_PAYLOAD_BYTES));
    boolean exposed = !isLoopback(config, Settings.BROKER_HOST);
    String remedy = "set broker.usersFile (see 'tideway user --help')";
    if (settings.usersFile() == null && exposed) {
      permitAnonymous(
          config,
          "anyone who reaches " + settings.host() + " could steer the fleet over MQTT",
          remedy);
    } else if (settings.usersFile() == null && settings.websocketPort() != null) {
      permitAnonymous(
          config,
          "any web page that is open on this machine could steer the fleet over the WebSocket",
          remedy);
    } else if (exposed && settings.tls() == null) {
      LOG.warn("Passwords will cross the network in the clear; set broker.certFile and keyFile");
    }
    return settings;
  }

  /** An HTTP server as the settings have it, with TLS if they name a certificate. */
  @Internal
  public static WebServer.Builder webServer(Configuration config) throws IOException {
    WebSettings settings = web(config);
    WebServer.Builder server = WebServer.at(settings);
    Certificates.Identity identity =
        identity(config, Settings.HTTP_CERT_FILE, Settings.HTTP_KEY_FILE);
    if (identity != null) {
      return server.tls(Certificates.server(identity));
    }
    if (settings.authenticates() && !isLoopback(config, Settings.HTTP_HOST)) {
      LOG.warn("Tokens will cross the network in the clear; set http.certFile and keyFile");
    }
    return server;
  }

  public static WebSettings web(Configuration config) {
    String host = config.get(Settings.HTTP_HOST);
    String attribution = config.find(Settings.TILES_ATTRIBUTION).orElse("");
    WebSettings settings;
    try {
      settings =
          new WebSettings(
              host,
              config.get(Settings.HTTP_PORT),
              config.find(Settings.HTTP_ALLOWED_HOSTS).orElse(List.of()),
              config.secret(Settings.VIEWER_TOKEN_FILE).orElse(null),
              config.secret(Settings.OPERATOR_TOKEN_FILE).orElse(null),
              config
                  .find(Settings.TILES_URL)
                  .map(url -> new WebSettings.Tiles(url, attribution))
                  .orElse(null));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    if (!isLoopback(config, Settings.HTTP_HOST) && !settings.authenticates()) {
      permitAnonymous(
          config,
          "anyone who reaches " + host + " could steer the fleet over HTTP",
          "set http.operatorTokenFile or http.viewerTokenFile");
    }
    return settings;
  }

  private static void permitAnonymous(Configuration config, String danger, String remedy) {
    if (!config.get(Settings.ALLOW_ANONYMOUS)) {
      throw new BadInputException(
          "%s; %s, or accept that with %s: true"
              .formatted(danger, remedy, Settings.ALLOW_ANONYMOUS));
    }
    LOG.warn("As {} allows, {}", Settings.ALLOW_ANONYMOUS, danger);
  }

  private static boolean isLoopback(Configuration config, Setting<String> host) {
    try {
      return InetAddress.getByName(config.get(host)).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "%s is \"%s\", which is no address or known name".formatted(host, config.get(host)), e);
    }
  }

  private static Certificates.@Nullable Identity identity(
      Configuration config, Setting<Path> certFile, Setting<Path> keyFile) {
    Optional<Path> cert = config.find(certFile);
    Optional<Path> key = config.find(keyFile);
    if (cert.isPresent() != key.isPresent()) {
      throw new BadInputException("set both %s and %s, or neither".formatted(certFile, keyFile));
    }
    return cert.isEmpty() ? null : new Certificates.Identity(cert.get(), key.orElseThrow());
  }
}
