package dev.tideway.mqtt;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A receiver that keeps nothing: a message is acknowledged as soon as the listener has seen it. */
record Listening(Consumer<Message> listener) implements MessageReceiver {
  private static final Logger LOG = LoggerFactory.getLogger(Listening.class);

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
