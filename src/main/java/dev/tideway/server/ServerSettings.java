package dev.tideway.server;

import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.BrokerSettings;
import dev.tideway.service.ServiceSettings;
import dev.tideway.web.WebServer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Server} that talks to vehicles is made of.
 *
 * @param service of which a bridge takes the topics, the reading, the folder and the rate
 * @param web the dashboard, to which the server adds its health, figures and actions
 */
public record ServerSettings(
    ServiceSettings service,
    WebServer.Builder web,
    Mqtt mqtt,
    int maxPayloadBytes,
    List<InputSource> sources) {

  /**
   * The broker, and who the server is to it.
   *
   * @param clientId null for one that is kept in the data folder
   */
  public record Mqtt(Broker broker, @Nullable String clientId, Duration sessionExpiry) {}

  /** Which broker the vehicles use. */
  public sealed interface Broker {
    record Outside(BrokerAccess access) implements Broker {}

    record Embedded(BrokerSettings settings) implements Broker {}
  }

  public ServerSettings {
    sources = List.copyOf(sources);
  }
}
