package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.fleet.FleetStats;
import dev.tideway.format.message.Message;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.Receiver;
import dev.tideway.service.Service;
import dev.tideway.service.ServiceSettings;
import dev.tideway.web.WebServer;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The whole live service in this process: dashboard, store, fleet, broker and watched folder. */
final class LiveService implements AutoCloseable {

  /** What has been started, the first to be stopped on top. */
  private final Parts parts = new Parts();

  private final Configuration config;
  private final Inlet inputs;
  private final WebServer web;

  // The dashboard starts first, to see what the store recovers, and may ask before these are there.
  private volatile @Nullable Service service;
  private volatile @Nullable BrokerSide broker;

  private LiveService(Configuration config) throws IOException {
    this.config = config;
    inputs = new Inlet(config);
    web =
        Network.webServer(config)
            .refusedPublishes(() -> broker == null ? 0 : broker().refusals())
            .health(this::fault)
            .stats(() -> service == null ? FleetStats.EMPTY : service().stats())
            .planner(config.planner())
            .actions(config.get(Settings.TOPICS), inputs::take)
            .maxForecastBytes(config.get(Settings.MAX_PAYLOAD_BYTES))
            .start();
    parts.push(web::close);
  }

  /** Starts with a store in {@code service.data}. An outside broker need not be up yet. */
  static LiveService start(Configuration config) throws IOException {
    return start(config, config.get(Settings.DATA));
  }

  /** Starts with a store in this folder, or with none, so that nothing outlasts the process. */
  static LiveService start(Configuration config, @Nullable Path data) throws IOException {
    LiveService live = new LiveService(config);
    try {
      live.startBehindTheDashboard(data);
      return live;
    } catch (IOException | RuntimeException e) {
      live.close();
      throw e;
    }
  }

  private void startBehindTheDashboard(@Nullable Path data) throws IOException {
    Service opened =
        Service.takeOver(
            new ServiceSettings(
                config.fleet(),
                config.get(Settings.TOPICS),
                config.reading(),
                data,
                config.find(Settings.RECORD).orElse(null),
                config.get(Settings.MAX_MESSAGES_PER_SECOND)),
            web::show);
    service = opened;
    parts.push(opened::close);
    inputs.leadTo(new Into(opened));
    BrokerSide side = BrokerSide.start(config, data, inputs, opened.outputs(), opened);
    side.connected().doOnSuccess(nothing -> opened.resynchronised()).subscribe();
    broker = side;
    // The service stops first, while the broker can still take its last acknowledgements.
    parts.addLast(side::close);
    parts.push(ForecastDrop.watch(config, data, inputs));
  }

  /** Completes when the service is first subscribed to its inputs. */
  Mono<Void> ready() {
    return broker().connected();
  }

  /** A way into the broker for other clients in this process. */
  BrokerAccess access() {
    return broker().access();
  }

  /** Where vehicles connect. */
  List<URI> brokerAddresses() {
    return broker().addresses();
  }

  /** The dashboard. */
  URI url() {
    return web.url();
  }

  Service service() {
    return Objects.requireNonNull(service);
  }

  private BrokerSide broker() {
    return Objects.requireNonNull(broker);
  }

  private Optional<String> fault() {
    return broker == null ? Optional.of("starting") : service().fault().or(broker()::fault);
  }

  @Override
  public void close() {
    parts.stop();
  }

  private record Into(Service service) implements Receiver {
    @Override
    public void accept(Message message, Runnable acknowledgement) {
      service.accept(message, acknowledgement);
    }

    @Override
    public void refuse(String topic, String reason, Runnable acknowledgement) {
      service.refuse(topic, reason, acknowledgement);
    }
  }
}
