package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Setting;
import dev.tideway.cli.config.Settings;
import dev.tideway.fetch.poll.Subscription;
import dev.tideway.format.BadInputException;
import dev.tideway.kafka.KafkaSettings;
import dev.tideway.server.InputSource;
import dev.tideway.server.PolledForecasts;
import dev.tideway.server.Server;
import dev.tideway.server.ServerSettings;
import dev.tideway.server.WatchedForecasts;
import dev.tideway.service.ServiceSettings;
import dev.tideway.web.WebServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Starts a {@link Server} as the settings describe it, and keeps it running. */
@Internal
public final class Servers {
  private static final Duration BETWEEN_CHECKS = Duration.ofMillis(250);

  private Servers() {}

  /** The whole service, with its store in {@code service.data}. */
  public static Server standalone(Configuration config) throws IOException {
    return standalone(config, config.get(Settings.DATA));
  }

  /** With its store in this folder, or with none, so that nothing outlasts the process. */
  public static Server standalone(Configuration config, @Nullable Path data) throws IOException {
    return Server.standalone(settings(config, data));
  }

  static Server bridge(Configuration config) throws IOException {
    KafkaSettings kafka = kafka(config);
    return Server.bridge(settings(config, config.get(Settings.DATA)), kafka);
  }

  static Server worker(Configuration config) throws IOException {
    refuse(config, Settings.WATCH, "give it to 'tideway bridge'");
    KafkaSettings kafka = kafka(config);
    return Server.worker(dashboard(config), config.fleet(), kafka);
  }

  private static KafkaSettings kafka(Configuration config) {
    refuse(config, Settings.RECORD, "run 'tideway record' on the bridge's broker");
    return KafkaOptions.settings(config);
  }

  private static void refuse(Configuration config, Setting<?> setting, String instead) {
    if (config.find(setting).isPresent()) {
      throw new BadInputException(setting + " does not work here with --kafka; " + instead);
    }
  }

  private static ServerSettings settings(Configuration config, @Nullable Path data)
      throws IOException {
    ServiceSettings service =
        new ServiceSettings(
            config.fleet(),
            config.get(Settings.TOPICS),
            config.reading(),
            data,
            config.find(Settings.RECORD).orElse(null),
            config.get(Settings.MAX_MESSAGES_PER_SECOND));
    WebServer.Builder dashboard = dashboard(config);
    List<InputSource> sources = new ArrayList<>();
    watched(config).ifPresent(sources::add);
    Optional<PolledForecasts> polled =
        Optional.ofNullable(data).flatMap(folder -> polled(config, folder));
    polled.ifPresent(sources::add);
    polled.ifPresent(forecasts -> dashboard.sources(forecasts::statuses));
    return new ServerSettings(
        service, dashboard, mqtt(config), config.get(Settings.MAX_PAYLOAD_BYTES), sources);
  }

  private static WebServer.Builder dashboard(Configuration config) throws IOException {
    return Network.webServer(config)
        .planner(config.planner())
        .chart(config.chart())
        .maxForecastBytes(config.get(Settings.MAX_PAYLOAD_BYTES));
  }

  private static ServerSettings.Mqtt mqtt(Configuration config) throws IOException {
    return new ServerSettings.Mqtt(
        config.find(Settings.MQTT_BROKER).isPresent()
            ? new ServerSettings.Broker.Outside(Network.access(config))
            : new ServerSettings.Broker.Embedded(Network.embeddedBroker(config)),
        config.find(Settings.MQTT_CLIENT_ID).orElse(null),
        Duration.ofSeconds(config.get(Settings.MQTT_SESSION_EXPIRY_S)));
  }

  private static Optional<InputSource> watched(Configuration config) {
    return config
        .find(Settings.WATCH)
        .map(
            folder ->
                WatchedForecasts.in(
                    folder,
                    config.get(Settings.TOPICS),
                    config.reading(),
                    config.get(Settings.MAX_PAYLOAD_BYTES),
                    Failures::describe));
  }

  private static Optional<PolledForecasts> polled(Configuration config, Path data) {
    List<Subscription> subscriptions = config.sources().subscriptions();
    if (subscriptions.isEmpty()) {
      return Optional.empty();
    }
    int limit = config.get(Settings.MAX_PAYLOAD_BYTES);
    return Optional.of(
        new PolledForecasts(
            subscriptions,
            config.fetcher(limit),
            config.get(Settings.TOPICS),
            config.reading(),
            limit,
            data));
  }

  /** Says where it can be reached, and gives the exit code once it is asked to stop, or fails. */
  static int serve(Server server, Configuration config, Shutdown shutdown, CommandLine command) {
    PrintWriter out = command.getOut();
    out.println("Dashboard: " + server.url());
    server.brokerAddresses().forEach(address -> out.println("Broker:    " + address));
    config
        .find(Settings.KAFKA_BOOTSTRAP)
        .ifPresent(brokers -> out.println("Kafka:     " + String.join(",", brokers)));
    out.flush();
    while (!shutdown.await(BETWEEN_CHECKS)) {
      Optional<Throwable> failure = server.failure();
      if (failure.isPresent()) {
        return Failures.report(failure.get(), command.getErr());
      }
    }
    return ExitCode.DONE;
  }
}
