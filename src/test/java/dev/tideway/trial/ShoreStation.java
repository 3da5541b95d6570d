package dev.tideway.trial;

import static dev.tideway.testing.Inbox.PATIENCE;

import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The fleet's connection to the broker. It keeps each vehicle's newest answer until it calls. */
final class ShoreStation implements AutoCloseable {
  /** Guidance, with the policy and the orders that stood when it came. Either may be null. */
  record Answer(GuidanceMessage guidance, Message policy, Message orders) {}

  static final Topics TOPICS = Topics.DEFAULT;

  private final Map<String, Message> retained = new HashMap<>();
  private final Map<String, Answer> answers = new HashMap<>();
  private final List<String> errors = new ArrayList<>();
  private final MqttClient client;

  ShoreStation(URI broker) throws IOException {
    client = MqttClient.connect(BrokerAccess.anonymous(broker), TOPICS.outputFilters(), this::hear);
  }

  private synchronized void hear(Message message) {
    if (message.topic().equals(TOPICS.errors())) {
      errors.add(message.text());
    } else if (message.payload().length == 0) {
      retained.remove(message.topic());
    } else if (message.topic().endsWith("/guidance")) {
      GuidanceMessage guidance = GuidanceJson.read(message.payload());
      String id = guidance.vehicle();
      answers.put(
          id,
          new Answer(guidance, retained.get(TOPICS.policy(id)), retained.get(TOPICS.orders(id))));
    } else {
      retained.put(message.topic(), message);
    }
    notifyAll();
  }

  void send(String topic, byte[] payload) {
    client.publish(new Message(topic, payload, false)).block(PATIENCE);
  }

  /** Null before the first. */
  synchronized Answer answer(String id) {
    return answers.get(id);
  }

  synchronized boolean hasPassedOver(String id, Instant fixTime) {
    return errors.stream()
        .anyMatch(e -> e.contains(TOPICS.telemetry(id)) && e.contains(fixTime + " is passed over"));
  }

  synchronized List<String> errors() {
    return List.copyOf(errors);
  }

  /** False if it has not come to pass in good time. */
  synchronized boolean await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        return false;
      }
      wait(1000);
    }
    return true;
  }

  @Override
  public void close() {
    client.close();
  }
}
