package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags of every command that talks to a broker. They go with {@link ConfigOptions} or {@link
 * PlannerOptions}; {@code Network.access} turns the result into a way in.
 */
@Internal
public final class BrokerOptions {
  @Option(
      names = "--broker",
      paramLabel = "URL",
      description =
          "The broker: tcp://HOST:PORT, or ssl://, ws:// or wss:// (default: the embedded one).")
  private @Nullable String broker;

  @Option(
      names = "--username",
      paramLabel = "NAME",
      description =
          "The user at that broker. The password comes from $TIDEWAY_MQTT_PASSWORD or mqtt.passwordFile.")
  private @Nullable String username;

  @Option(
      names = "--prefix",
      paramLabel = "TOPIC",
      description = "What all topics start with (default: tideway/v1).")
  private @Nullable String prefix;

  public boolean isGiven() {
    return broker != null;
  }

  /** The configuration, with these flags on top. */
  public Configuration over(ConfigOptions options) {
    options.override(Settings.MQTT_BROKER, "--broker", broker);
    options.override(Settings.MQTT_USERNAME, "--username", username);
    options.override(Settings.TOPICS, "--prefix", prefix);
    return options.configuration();
  }
}
