package dev.tideway.cli.link;

import dev.tideway.cli.BrokerOptions;
import dev.tideway.cli.ConfigOptions;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.link.PilotClient;
import java.io.IOException;
import picocli.CommandLine.Mixin;

/** The flags of the commands that a pilot gives to running links. */
final class PilotOptions extends ConfigOptions {
  @Mixin private BrokerOptions broker;

  PilotClient connect() throws IOException {
    Configuration config = broker.over(this);
    return new PilotClient(Network.access(config), config.get(Settings.TOPICS));
  }

  /** The user at the broker, or else on this machine. */
  String user() {
    return broker
        .over(this)
        .find(Settings.MQTT_USERNAME)
        .orElse(System.getProperty("user.name", "unknown"));
  }
}
