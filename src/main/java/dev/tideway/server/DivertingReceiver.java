package dev.tideway.server;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import java.util.function.Predicate;

/**
 * Takes what is no input out of what a broker brings, and acknowledges it at once.
 *
 * @param diversion deals with a message of its own kind, and says whether it was one
 */
record DivertingReceiver(Predicate<Message> diversion, MessageReceiver inputs)
    implements MessageReceiver {
  @Override
  public void accept(Message message, Runnable acknowledgement) {
    if (diversion.test(message)) {
      acknowledgement.run();
    } else {
      inputs.accept(message, acknowledgement);
    }
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    inputs.refuse(topic, reason, acknowledgement);
  }
}
