package dev.tideway.server;

import dev.tideway.Internal;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.Message;
import dev.tideway.kafka.Bridge;
import dev.tideway.kafka.KafkaSettings;
import dev.tideway.kafka.Node;
import dev.tideway.kafka.Worker;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.service.Outbox;
import dev.tideway.service.RateLimit;
import dev.tideway.service.Service;
import dev.tideway.service.ServiceSettings;
import dev.tideway.service.WarmUp;
import dev.tideway.service.store.DataFolder;
import dev.tideway.web.WebServer;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * A running Tideway process: a dashboard, and behind it the whole service, or else the bridge or a
 * worker of a fleet in Kafka.
 */
public final class Server implements AutoCloseable {
  private final ShutdownOrder parts = new ShutdownOrder();
  private final WebServer web;

  // The dashboard starts first, to see what is recovered, and may ask before these are there.
  private volatile @Nullable Service service;
  private volatile @Nullable Node node;
  private volatile @Nullable BrokerConnection broker;
  private volatile @Nullable Throwable serviceFailure;
  private volatile @Nullable WarmUp warmUp;
  private volatile boolean started;

  private Server(WebServer.Builder dashboard) {
    web =
        dashboard
            .health(this::fault)
            .approvals(this::publish)
            .stats(this::stats)
            .refusedPublishes(
                () -> Optional.ofNullable(broker).map(BrokerConnection::refusals).orElse(0L))
            .start();
    parts.push(web::close);
  }

  /** The whole service in this process. An outside broker need not be up yet. */
  public static Server standalone(ServerSettings settings) throws IOException {
    return takingInputs(settings, (server, inputs) -> server.startService(settings, inputs));
  }

  /** Carries MQTT to Kafka and back. */
  public static Server bridge(ServerSettings settings, KafkaSettings kafka) throws IOException {
    return takingInputs(settings, (server, inputs) -> server.startBridge(settings, kafka, inputs));
  }

  /** Its dashboard shows its own share of the fleet, and changes nothing. */
  public static Server worker(
      WebServer.Builder dashboard, FleetSettings fleet, KafkaSettings kafka) {
    Server server = new Server(dashboard);
    server.keep(Worker.start(kafka, fleet, server.web::show));
    server.started = true;
    return server;
  }

  /** Starts what lies between the dashboard and the input sources. */
  private interface Backend {
    void start(Server server, InputPort inputs) throws IOException;
  }

  private static Server takingInputs(ServerSettings settings, Backend backend) throws IOException {
    InputPort inputs = new InputPort(settings.maxPayloadBytes());
    Server server = new Server(settings.web().actions(settings.service().topics(), inputs::take));
    try {
      backend.start(server, inputs);
      for (InputSource source : settings.sources()) {
        server.parts.push(source.start(inputs, settings.service().data()));
      }
      server.started = true;
      return server;
    } catch (IOException | RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private void startService(ServerSettings settings, InputPort inputs) throws IOException {
    WarmUp readied = new WarmUp(settings.service());
    warmUp = readied;
    parts.push(readied::close);
    Service opened =
        Service.takeOver(settings.service(), observer(settings).andThen(readied::observe));
    service = opened;
    parts.push(opened::close);
    opened.failure().subscribe(cause -> serviceFailure = cause);
    inputs.leadTo(opened);
    BrokerConnection connection =
        BrokerConnection.start(settings, inputs, web::showLink, opened.outputs(), opened);
    broker = connection;
    // The service stops first, while the broker can still take its last acknowledgements.
    parts.addLast(connection::close);
  }

  private void startBridge(ServerSettings settings, KafkaSettings kafka, InputPort inputs)
      throws IOException {
    ServiceSettings own = settings.service();
    // The folder holds the id of the MQTT session, which two processes must not share.
    parts.push(DataFolder.lock(Objects.requireNonNull(own.data())));
    Outbox outbox = new Outbox();
    Bridge bridge =
        Bridge.start(
            kafka,
            own.topics(),
            own.reading(),
            Sea.empty(own.fleet()),
            outbox::add,
            observer(settings));
    keep(bridge);
    inputs.leadTo(new RateLimitedReceiver(bridge, new RateLimit(own.maxMessagesPerSecond())));
    BrokerConnection connection =
        BrokerConnection.start(settings, inputs, web::showLink, outbox.messages(), null);
    broker = connection;
    parts.push(connection::close);
  }

  private Consumer<Update> observer(ServerSettings settings) {
    return update -> {
      web.show(update);
      settings.sources().forEach(source -> source.observe(update));
    };
  }

  private Mono<Void> publish(Message message) {
    BrokerConnection connection = broker;
    return connection == null
        ? Mono.error(new IOException("this process is not connected to a broker"))
        : connection.publishOnce(message);
  }

  private void keep(Node running) {
    node = running;
    parts.push(running);
  }

  /** Until a real mission is planned, readies this process for it. Only a whole service does. */
  @Internal
  public void warmUp() {
    Optional.ofNullable(warmUp).ifPresent(WarmUp::start);
  }

  /** The dashboard. */
  public URI url() {
    return web.url();
  }

  /** Where vehicles connect; nowhere for a worker. */
  public List<URI> brokerAddresses() {
    return Optional.ofNullable(broker).map(BrokerConnection::addresses).orElse(List.of());
  }

  /** Completes when it is first subscribed to its inputs. Not for a worker. */
  public Mono<Void> ready() {
    return Objects.requireNonNull(broker).connected();
  }

  /** A way into the broker for other clients in this process. Not for a worker. */
  public BrokerAccess access() {
    return Objects.requireNonNull(broker).access();
  }

  /** Of the vehicles that this process plans for. */
  public FleetStats stats() {
    return node instanceof Worker worker
        ? worker.stats()
        : Optional.ofNullable(service).map(Service::stats).orElse(FleetStats.EMPTY);
  }

  /** Why it is not doing its job; empty while it is. */
  public Optional<String> fault() {
    if (!started) {
      return Optional.of("starting");
    }
    return Optional.ofNullable(service)
        .flatMap(Service::fault)
        .or(() -> Optional.ofNullable(broker).flatMap(BrokerConnection::fault))
        .or(() -> Optional.ofNullable(node).flatMap(Node::fault));
  }

  /**
   * A fault that waiting cannot mend. The process should end, for its supervisor to start another.
   */
  public Optional<Throwable> failure() {
    Node running = node;
    if (running == null) {
      return Optional.ofNullable(serviceFailure);
    }
    try {
      running.check();
      return Optional.empty();
    } catch (IOException | RuntimeException e) {
      return Optional.of(e);
    }
  }

  @Override
  public void close() {
    parts.stop();
  }
}
