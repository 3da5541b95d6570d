package dev.tideway.server;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.service.RateLimit;

/** Holds clients to the limit on rate, before anything of theirs reaches Kafka. */
record RateLimitedReceiver(MessageReceiver next, RateLimit rate) implements MessageReceiver {
  @Override
  public synchronized void accept(Message message, Runnable acknowledgement) {
    if (rate.admits(message.topic(), System.nanoTime())) {
      next.accept(message, acknowledgement);
    } else {
      refuse(message.topic(), rate.refusal(), acknowledgement);
    }
  }

  @Override
  public void refuse(String topic, String reason, Runnable acknowledgement) {
    next.refuse(topic, reason, acknowledgement);
  }
}
