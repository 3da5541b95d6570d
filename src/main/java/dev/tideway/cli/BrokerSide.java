package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Text;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.BrokerSettings;
import dev.tideway.mqtt.EmbeddedBroker;
import dev.tideway.mqtt.MqttLink;
import dev.tideway.mqtt.Receiver;
import dev.tideway.mqtt.Resync;
import dev.tideway.mqtt.Session;
import dev.tideway.service.Service;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * A service's presence on MQTT: the embedded broker unless an outside one is set, the link to
 * whichever it is, and the {@code status} topic.
 */
final class BrokerSide implements AutoCloseable {
  private final @Nullable EmbeddedBroker embedded;
  private final BrokerAccess access;
  private final MqttLink link;

  private BrokerSide(@Nullable EmbeddedBroker embedded, BrokerAccess access, MqttLink link) {
    this.embedded = embedded;
    this.access = access;
    this.link = link;
  }

  /**
   * Starts the embedded broker, or starts connecting to the outside one.
   *
   * @param data a folder that this process has to itself; null if nothing is to outlast it
   * @param outputs as {@link MqttLink#start} takes them
   * @param service null behind a bridge, whose state is not in its folder
   */
  static BrokerSide start(
      Configuration config,
      @Nullable Path data,
      Receiver inputs,
      Flux<Message> outputs,
      @Nullable Service service)
      throws IOException {
    Topics topics = config.get(Settings.TOPICS);
    List<String> filters = topics.inputFilters();
    Flux<Message> announced = outputs.startWith(Notices.online(topics));
    Session session =
        new Session(
            clientId(config, data),
            Duration.ofSeconds(config.get(Settings.MQTT_SESSION_EXPIRY_S)),
            filters,
            Notices.offline(topics));
    // The receiver may wait for room, which the link's threads must not.
    Consumer<Notices.Refusal> report =
        refusal ->
            Schedulers.boundedElastic()
                .schedule(() -> inputs.refuse(refusal.topic(), refusal.message(), () -> {}));
    if (config.find(Settings.MQTT_BROKER).isPresent()) {
      BrokerAccess access = Network.access(config);
      Resync resync =
          service != null && service.isIncomplete()
              ? new Resync(List.of(topics.filter(Topics.Kind.GUIDANCE)))
              : null;
      Receiver receiver = new Surveying(topics, inputs, service);
      return new BrokerSide(
          null, access, MqttLink.start(access, session, receiver, announced, resync, report));
    }
    BrokerSettings settings = Network.embeddedBroker(config);
    Path scratch = data == null ? Files.createTempDirectory("tideway") : data.resolve("broker");
    EmbeddedBroker broker = EmbeddedBroker.start(settings, scratch);
    MqttLink link =
        MqttLink.start(
            broker.access(), session, broker.entrust(filters, inputs), announced, null, report);
    link.connected().doOnSuccess(nothing -> broker.open()).subscribe();
    return new BrokerSide(broker, broker.access(), link);
  }

  /**
   * The id lives with the data. So a restart finds its session, and two services never share one.
   */
  private static String clientId(Configuration config, @Nullable Path data) throws IOException {
    Optional<String> chosen = config.find(Settings.MQTT_CLIENT_ID);
    if (chosen.isPresent() || data == null) {
      return chosen.orElseGet(Session::newClientId);
    }
    Path file = data.resolve("mqtt-client-id");
    String id = Files.exists(file) ? Text.trim(Text.decode(Files.readAllBytes(file))) : "";
    // A broker would refuse a garbled id for ever.
    if (!id.matches("[ -~]+")) {
      id = Session.newClientId();
      Files.writeString(
          file,
          id + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
    }
    return id;
  }

  /** Takes guidance out of what comes: it is no input, but shows what the broker retains. */
  private record Surveying(Topics topics, Receiver inputs, @Nullable Service service)
      implements Receiver {
    @Override
    public void accept(Message message, Runnable acknowledgement) {
      Topics.Address address =
          message.topic().endsWith("/guidance") ? topics.parse(message.topic()).orElse(null) : null;
      if (address == null || address.kind() != Topics.Kind.GUIDANCE) {
        inputs.accept(message, acknowledgement);
        return;
      }
      if (service != null && message.retained()) {
        service.foundRetained(address.id());
      }
      acknowledgement.run();
    }

    @Override
    public void refuse(String topic, String reason, Runnable acknowledgement) {
      inputs.refuse(topic, reason, acknowledgement);
    }
  }

  long refusals() {
    return link.refusals();
  }

  /** A way in for other clients in this process. */
  BrokerAccess access() {
    return access;
  }

  /** Where vehicles connect. */
  List<URI> addresses() {
    return embedded == null ? List.of(access.uri()) : embedded.addresses();
  }

  /** Completes when the service is first subscribed. */
  Mono<Void> connected() {
    return link.connected();
  }

  Optional<String> fault() {
    return link.fault();
  }

  @Override
  public void close() {
    link.close();
    if (embedded != null) {
      embedded.close();
    }
  }
}
