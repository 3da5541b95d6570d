package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.Message;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.mqtt.Receiver;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * The one way into a service or a bridge, for MQTT, the dashboard and a watched folder alike. It
 * refuses what is too large.
 */
final class Inlet implements Receiver {
  private final int maxBytes;
  private volatile @Nullable Receiver behind;

  Inlet(Configuration config) {
    maxBytes = config.get(Settings.MAX_PAYLOAD_BYTES);
  }

  /** Until this is called, only the dashboard may use it. */
  void leadTo(Receiver receiver) {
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
