package dev.tideway.mqtt;

import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A receiver that acknowledges nothing by itself. */
final class ManualAckReceiver implements Receiver {
  record Item(String topic, String text, Runnable acknowledgement) {}

  private final BlockingQueue<Item> items = new LinkedBlockingQueue<>();

  static Message message(String topic, String text) {
    return new Message(topic, text.getBytes(UTF_8), false);
  }

  @Override
  public void accept(Message message, Runnable acknowledgement) {
    items.add(new Item(message.topic(), message.text(), acknowledgement));
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    items.add(new Item(topic, "refused: " + reason, acknowledgement));
  }

  Item next() {
    eventually().until(() -> !items.isEmpty());
    return items.remove();
  }
}
