package dev.tideway.sim.demo;

import dev.tideway.format.message.Message;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One party's own MQTT connection, for a caller that does one thing at a time. */
final class BlockingClient implements AutoCloseable {
  private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
  private final MqttClient client;

  BlockingClient(BrokerAccess broker, List<String> topics) throws IOException {
    client = MqttClient.connect(broker, topics, inbox::add);
  }

  /** Returns once the broker has the message. */
  void send(Message message) throws IOException, InterruptedException {
    try {
      client.publish(message).toFuture().get();
    } catch (ExecutionException e) {
      throw new IOException("the demo lost its broker: " + e.getMessage(), e);
    }
  }

  /** The next message, or null if none comes in time. */
  @Nullable Message receive(Duration patience) throws InterruptedException {
    return inbox.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    client.close();
  }
}
