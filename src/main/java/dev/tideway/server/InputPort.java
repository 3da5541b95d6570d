package dev.tideway.server;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * The one way into a service or a bridge, for MQTT, the dashboard and a watched folder alike. It
 * refuses what is too large.
 */
final class InputPort implements MessageReceiver {
  private final int maxBytes;
  private volatile @Nullable MessageReceiver behind;

  InputPort(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Until this is called, only the dashboard may use it. */
  void leadTo(MessageReceiver receiver) {
    behind = receiver;
  }

  /** Takes an operator's action, and completes once that is stored. Subscribing may block. */
  Mono<Void> take(Message message) {
    // No broker has seen it, so it must not pass for what a broker retains.
    Message direct = new Message(message.topic(), message.payload(), false);
    return behind == null
        ? Mono.error(new IOException("the service is still starting"))
        : Mono.create(sink -> accept(direct, sink::success));
  }

  @Override
  public void accept(Message message, Runnable acknowledgement) {
    int bytes = message.payload().length;
    if (bytes > maxBytes) {
      refuse(message.topic(), MqttClient.tooLarge(bytes, maxBytes), acknowledgement);
    } else {
      Objects.requireNonNull(behind).accept(message, acknowledgement);
    }
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    Objects.requireNonNull(behind).refuse(topic, reason, acknowledgement);
  }
}
