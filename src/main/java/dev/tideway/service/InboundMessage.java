package dev.tideway.service;

import dev.tideway.format.message.Message;
import org.jspecify.annotations.Nullable;

/**
 * A message as a transport hands it over. It travels the whole {@link Pipeline}.
 *
 * @param refusal why the transport could not take it in; null if it is to be read
 */
record InboundMessage(Message message, @Nullable String refusal, Runnable acknowledgement) {}
