package dev.tideway.mqtt;

import dev.tideway.Internal;
import dev.tideway.format.message.Message;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A receiver that keeps nothing: a message is acknowledged as soon as the listener has seen it. */
@Internal
public record AutoAckReceiver(Consumer<Message> listener) implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(AutoAckReceiver.class);

  @Override
  public void accept(Message message, Runnable acknowledgement) {
    listener.accept(message);
    acknowledgement.run();
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    LOG.warn("Skipped a message on {}: {}", topic, reason);
    acknowledgement.run();
  }
}
