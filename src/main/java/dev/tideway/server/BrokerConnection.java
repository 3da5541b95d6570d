package dev.tideway.server;

import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Text;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.EmbeddedBroker;
import dev.tideway.mqtt.MqttLink;
import dev.tideway.mqtt.Resync;
import dev.tideway.mqtt.Session;
import dev.tideway.service.Service;
import dev.tideway.service.store.DataFolder;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * A service's presence on MQTT: the embedded broker unless an outside one is set, the link to
 * whichever it is, and the {@code status} topic.
 */
final class BrokerConnection implements AutoCloseable {
  private final @Nullable EmbeddedBroker embedded;
  private final BrokerAccess access;
  private final MqttLink link;

  private BrokerConnection(@Nullable EmbeddedBroker embedded, BrokerAccess access, MqttLink link) {
    this.embedded = embedded;
    this.access = access;
    this.link = link;
  }

  /**
   * Starts the embedded broker, or starts connecting to the outside one.
   *
   * @param links is shown the status of each link to vehicles, with its name
   * @param outputs as {@link MqttLink#start} takes them
   * @param service null behind a bridge, whose state is not in its folder
   */
  static BrokerConnection start(
      ServerSettings settings,
      MessageReceiver inputs,
      BiConsumer<String, Message> links,
      Flux<Message> outputs,
      @Nullable Service service)
      throws IOException {
    Topics topics = settings.service().topics();
    Path data = settings.service().data();
    ServerSettings.Mqtt mqtt = settings.mqtt();
    List<String> filters = topics.inputFilters();
    Flux<Message> announced = outputs.startWith(Notices.online(topics));
    String clientId = mqtt.clientId() != null ? mqtt.clientId() : clientId(data);
    Session session = new Session(clientId, mqtt.sessionExpiry(), filters, Notices.offline(topics));
    // The receiver may wait for room, which the link's threads must not.
    Consumer<Notices.Refusal> report =
        refusal ->
            Schedulers.boundedElastic()
                .schedule(() -> inputs.refuse(refusal.topic(), refusal.message(), () -> {}));
    LinkTopics linkTopics = new LinkTopics(topics);
    Predicate<Message> statuses = message -> showStatus(message, linkTopics, links);
    Runnable resynchronised = service == null ? () -> {} : service::resynchronised;
    if (mqtt.broker() instanceof ServerSettings.Broker.Outside outside) {
      Resync resync =
          service != null && service.isIncomplete()
              ? new Resync(List.of(topics.filter(Topics.Kind.GUIDANCE)))
              : null;
      MessageReceiver receiver =
          new DivertingReceiver(
              statuses.or(message -> noteGuidance(message, topics, service)), inputs);
      MqttLink link =
          MqttLink.start(outside.access(), session, receiver, announced, resync, report);
      link.watch(linkTopics.statusFilter());
      link.connected().doOnSuccess(nothing -> resynchronised.run()).subscribe();
      return new BrokerConnection(null, outside.access(), link);
    }
    Path scratch = data == null ? Files.createTempDirectory("tideway") : data.resolve("broker");
    EmbeddedBroker broker =
        EmbeddedBroker.start(((ServerSettings.Broker.Embedded) mqtt.broker()).settings(), scratch);
    // It starts empty, so there is nothing to ask it for.
    resynchronised.run();
    MessageReceiver receiver = new DivertingReceiver(statuses, broker.entrustTo(inputs, filters));
    MqttLink link = MqttLink.start(broker.access(), session, receiver, announced, null, report);
    link.watch(linkTopics.statusFilter());
    link.connected().doOnSuccess(nothing -> broker.open()).subscribe();
    return new BrokerConnection(broker, broker.access(), link);
  }

  /**
   * The id lives with the data. So a restart finds its session, and two services never share one.
   */
  private static String clientId(@Nullable Path data) throws IOException {
    if (data == null) {
      return Session.newClientId();
    }
    Path file = data.resolve(DataFolder.CLIENT_ID);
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

  /** A link's status is shown, and never stored. False for any other message. */
  private static boolean showStatus(
      Message message, LinkTopics topics, BiConsumer<String, Message> dashboard) {
    Optional<String> link = topics.linkOf(message.topic());
    link.ifPresent(name -> dashboard.accept(name, message));
    return link.isPresent();
  }

  /** Guidance is no input, but shows what the broker retains. False for any other message. */
  private static boolean noteGuidance(Message message, Topics topics, @Nullable Service service) {
    Topics.Address address =
        message.topic().endsWith("/guidance") ? topics.parse(message.topic()).orElse(null) : null;
    if (address == null || address.kind() != Topics.Kind.GUIDANCE) {
      return false;
    }
    if (service != null && message.retained()) {
      service.foundRetained(address.id());
    }
    return true;
  }

  Mono<Void> publishOnce(Message message) {
    return link.publishOnce(message).then();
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
