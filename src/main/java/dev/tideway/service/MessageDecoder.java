package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads each message into an event, unless it has come before or comes too fast. For one thread.
 */
final class MessageDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(MessageDecoder.class);

  private final Function<Message, Optional<Event>> reader;
  private final RateLimit rate;
  private final RetainedInputs retained;

  /** {@code reader} does as {@link FleetCodec#read}. */
  MessageDecoder(
      Function<Message, Optional<Event>> reader, RateLimit rate, RetainedInputs retained) {
    this.reader = reader;
    this.rate = rate;
    this.retained = retained;
  }

  DecodedMessage decode(InboundMessage inbound) {
    Message message = inbound.message();
    String topic = message.topic();
    if (!retained.admit(message)) {
      LOG.debug("Passed over what the broker retains on {}: it has come before", topic);
      return new DecodedMessage(inbound, Optional.empty(), null);
    }
    if (inbound.refusal() != null) {
      return refused(inbound, inbound.refusal(), false);
    }
    if (!rate.admits(topic, System.nanoTime())) {
      return refused(inbound, rate.refusal(), true);
    }
    try {
      Optional<Event> event = reader.apply(message);
      if (event.orElse(null) instanceof Event.NewForecast news) {
        LOG.info("Forecast from {}: {}", news.source(), news.forecast());
        news.forecast().assumptions().forEach(doubt -> LOG.warn("{}: {}", news.source(), doubt));
      }
      return new DecodedMessage(inbound, event, null);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return refused(
          inbound, FleetCodec.refusal(topic, e).reason(), !FleetCodec.blamesTheMessage(e));
    }
  }

  private DecodedMessage refused(InboundMessage inbound, String reason, boolean missed) {
    String topic = inbound.message().topic();
    if (missed && inbound.message().retained()) {
      retained.put(topic, "");
    }
    return new DecodedMessage(
        inbound, Optional.of(new Event.Unreadable(topic, reason)), missed ? reason : null);
  }
}
