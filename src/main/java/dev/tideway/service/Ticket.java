package dev.tideway.service;

import dev.tideway.format.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * A message on its way from the transport to its acknowledgement.
 *
 * @param refusal why it is turned away unread; null if it is to be read
 * @param ignored whether it means nothing, so that the fleet never sees it
 * @param blameless whether it is turned away for no fault of its own, so that it may come again
 */
record Ticket(
    Message message, @Nullable String refusal, boolean ignored, boolean blameless, Runnable done) {
  Ticket refusedBlameless(String reason) {
    return new Ticket(message, reason, false, true, done);
  }

  Ticket asIgnored() {
    return new Ticket(message, null, true, false, done);
  }
}
