package dev.tideway.server;

import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Takes the statuses of links out of what a broker brings. They are shown, and never stored. */
record LinkStatuses(
    LinkTopics topics, BiConsumer<String, Message> dashboard, MessageReceiver inputs)
    implements MessageReceiver {
  @Override
  public void accept(Message message, Runnable acknowledgement) {
    Optional<String> link = topics.linkOf(message.topic());
    if (link.isEmpty()) {
      inputs.accept(message, acknowledgement);
      return;
    }
    dashboard.accept(link.get(), message);
    acknowledgement.run();
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    inputs.refuse(topic, reason, acknowledgement);
  }
}
