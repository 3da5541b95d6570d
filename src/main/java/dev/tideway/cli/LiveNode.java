package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Setting;
import dev.tideway.cli.config.Settings;
import dev.tideway.fleet.FleetStats;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Message;
import dev.tideway.journal.Locks;
import dev.tideway.kafka.Bridge;
import dev.tideway.kafka.KafkaSettings;
import dev.tideway.kafka.Node;
import dev.tideway.kafka.Worker;
import dev.tideway.mqtt.Receiver;
import dev.tideway.service.Outbox;
import dev.tideway.service.RateLimit;
import dev.tideway.web.WebServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A worker or the bridge of a fleet in Kafka, with its dashboard and, for the bridge, its MQTT. */
final class LiveNode implements AutoCloseable {

  private static final Duration BETWEEN_CHECKS = Duration.ofMillis(250);

  /** What has been started, the first to be stopped on top. */
  private final Parts parts = new Parts();

  private final Configuration config;
  private final KafkaSettings kafka;
  private final Inlet inputs;
  private final WebServer web;

  // The dashboard starts first, and may ask before these are there.
  private volatile @Nullable Node node;
  private volatile @Nullable BrokerSide broker;
  private volatile boolean started;

  private LiveNode(Configuration config, boolean takesActions) throws IOException {
    this.config = config;
    refuse(config, Settings.RECORD, "run 'tideway record' on the bridge's broker");
    kafka = KafkaOptions.settings(config);
    inputs = new Inlet(config);
    WebServer.Builder builder =
        Network.webServer(config)
            .refusedPublishes(
                () -> Optional.ofNullable(broker).map(BrokerSide::refusals).orElse(0L))
            .health(this::fault)
            .stats(() -> node instanceof Worker worker ? worker.stats() : FleetStats.EMPTY)
            .planner(config.planner())
            .maxForecastBytes(config.get(Settings.MAX_PAYLOAD_BYTES));
    web =
        (takesActions ? builder.actions(config.get(Settings.TOPICS), inputs::take) : builder)
            .start();
    parts.push(web::close);
  }

  /** Its dashboard shows its own share of the fleet, and changes nothing. */
  static LiveNode worker(Configuration config) throws IOException {
    refuse(config, Settings.WATCH, "give it to 'tideway bridge'");
    LiveNode live = new LiveNode(config, false);
    live.keep(Worker.start(live.kafka, config.fleet(), live.web::show));
    live.started = true;
    return live;
  }

  static LiveNode bridge(Configuration config) throws IOException {
    LiveNode live = new LiveNode(config, true);
    try {
      live.startBridge();
      return live;
    } catch (IOException | RuntimeException e) {
      live.close();
      throw e;
    }
  }

  private static void refuse(Configuration config, Setting<?> setting, String instead) {
    if (config.find(setting).isPresent()) {
      throw new BadInputException(setting + " does not work here with --kafka; " + instead);
    }
  }

  private void startBridge() throws IOException {
    // The folder holds the id of the MQTT session, which two processes must not share.
    Path data = Files.createDirectories(config.get(Settings.DATA));
    parts.push(
        Locks.lock(data.resolve("lock"), "another service is using the data folder " + data));
    Outbox outbox = new Outbox();
    Bridge bridge =
        Bridge.start(
            kafka,
            config.get(Settings.TOPICS),
            config.reading(),
            config.get(Settings.INTERPOLATION),
            outbox::add,
            web::show);
    keep(bridge);
    inputs.leadTo(new Throttle(bridge, config.get(Settings.MAX_MESSAGES_PER_SECOND)));
    BrokerSide side = BrokerSide.start(config, data, inputs, outbox.messages(), null);
    broker = side;
    parts.push(side::close);
    parts.push(ForecastDrop.watch(config, data, inputs));
    started = true;
  }

  private void keep(Node running) {
    node = running;
    parts.push(running);
  }

  /** Says where it can be reached, and returns when it is asked to stop, or throws if it fails. */
  void serve(Shutdown shutdown, PrintWriter out) throws IOException {
    out.println("Dashboard: " + url());
    BrokerSide side = broker;
    (side == null ? List.of() : side.addresses()).forEach(uri -> out.println("Broker:    " + uri));
    out.println("Kafka:     " + kafka.bootstrap());
    out.flush();
    while (!shutdown.await(BETWEEN_CHECKS)) {
      Objects.requireNonNull(node).check();
    }
  }

  URI url() {
    return web.url();
  }

  Optional<String> fault() {
    return started
        ? Optional.ofNullable(broker)
            .flatMap(BrokerSide::fault)
            .or(Objects.requireNonNull(node)::fault)
        : Optional.of("starting");
  }

  @Override
  public void close() {
    parts.stop();
  }

  /** Holds clients to the limit on rate, before anything of theirs reaches Kafka. */
  private static final class Throttle implements Receiver {
    private final Bridge bridge;
    private final RateLimit rate;

    Throttle(Bridge bridge, int perSecond) {
      this.bridge = bridge;
      this.rate = new RateLimit(perSecond);
    }

    @Override
    public synchronized void accept(Message message, Runnable acknowledgement) {
      String topic = message.topic();
      if (!rate.admits(topic, System.nanoTime())) {
        refuse(topic, rate.refusal(), acknowledgement);
      } else {
        bridge.accept(message, acknowledgement);
      }
    }

    @Override
    public void refuse(String topic, String reason, Runnable acknowledgement) {
      bridge.refuse(topic, reason, acknowledgement);
    }
  }
}
