package dev.tideway.link;

import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pilot's end: it sees what links say, and gives them the pilot's word. */
public final class PilotClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PilotClient.class);

  /** MQTT does not say when the last retained message has come. */
  private static final Duration QUIET = Duration.ofSeconds(1);

  private final LinkTopics topics;
  private final Map<String, LinkStatus> links = new TreeMap<>();
  private final MqttClient client;

  public PilotClient(BrokerAccess broker, Topics topics) throws IOException {
    this.topics = new LinkTopics(topics);
    this.client = MqttClient.connect(broker, List.of(this.topics.statusFilter()), this::take);
  }

  private synchronized void take(Message message) {
    Optional<String> name = topics.linkOf(message.topic());
    try {
      if (name.isPresent() && message.payload().length > 0) {
        links.put(name.get(), LinkStatus.read(message.payload()));
        notifyAll();
      }
    } catch (BadInputException e) {
      LOG.warn("The status of {} cannot be read: {}", name.get(), e.getMessage());
    }
  }

  /** Every link by name, once no new one has been heard of for a while. */
  public synchronized Map<String, LinkStatus> links() throws InterruptedException {
    int known;
    do {
      known = links.size();
      int before = known;
      await(() -> links.size() > before, QUIET);
    } while (links.size() > known);
    return new TreeMap<>(links);
  }

  /** What a link says of this vehicle, as soon as it passes the test. */
  public synchronized Optional<LinkStatus.Vehicle> awaitVehicle(
      String id, Predicate<LinkStatus.Vehicle> test, Duration limit) throws InterruptedException {
    await(() -> find(id, test).isPresent(), limit);
    return find(id, test);
  }

  private Optional<LinkStatus.Vehicle> find(String id, Predicate<LinkStatus.Vehicle> test) {
    return links.values().stream()
        .flatMap(link -> link.vehicles().stream())
        .filter(vehicle -> vehicle.id().equals(id) && test.test(vehicle))
        .findFirst();
  }

  private synchronized void await(BooleanSupplier done, Duration limit)
      throws InterruptedException {
    long endNs = System.nanoTime() + limit.toNanos();
    while (!done.getAsBoolean() && endNs - System.nanoTime() > 0) {
      wait(1 + (endNs - System.nanoTime()) / 1_000_000);
    }
  }

  /** Returns when the broker has it. Only the link's status tells whether it counted. */
  public void send(String vehicle, Approval word) {
    client.publish(new Message(topics.approval(vehicle), word.write(), false)).block();
  }

  @Override
  public void close() {
    client.close();
  }
}
