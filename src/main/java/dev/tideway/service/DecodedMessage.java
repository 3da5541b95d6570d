package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.format.message.Message;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A message, and what it means to the fleet.
 *
 * @param event empty if it means nothing, as a second copy of a retained message does
 * @param missed why it was not read, if that is no fault of its own; it may then come again
 */
record DecodedMessage(InboundMessage inbound, Optional<Event> event, @Nullable String missed) {
  Message message() {
    return inbound.message();
  }

  /** Why it was turned away, where reading the message again would not show that. */
  Optional<String> unread() {
    return Optional.ofNullable(missed != null ? missed : inbound.refusal());
  }
}
