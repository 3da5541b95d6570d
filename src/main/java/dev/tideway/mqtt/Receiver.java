package dev.tideway.mqtt;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;

/**
 * Takes what a broker delivers, one message at a time and in order. Until a message's
 * acknowledgement is run the broker keeps it, and will deliver it again to a persistent session. An
 * acknowledgement may be run on any thread, and does nothing once its connection is gone.
 */
public interface Receiver extends MessageReceiver {
  @Override
  void accept(Message message, Runnable acknowledgement);

  @Override
  void refuse(String topic, String reason, Runnable acknowledgement);
}
