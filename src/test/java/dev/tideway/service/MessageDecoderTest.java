package dev.tideway.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Event;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class MessageDecoderTest {
  private static final InboundMessage RESENT =
      new InboundMessage(
          Message.resending("tideway/v1/forecast/model", new byte[] {1}), null, () -> {});

  private static MessageDecoder throwing(Supplier<Optional<Event>> reader) {
    return new MessageDecoder(message -> reader.get(), new RateLimit(100), new RetainedInputs());
  }

  @Test
  void aRetainedMessageThatIsBadIsRefusedOnce() {
    MessageDecoder decoder =
        throwing(
            () -> {
              throw new BadInputException("cut off");
            });

    assertThat(decoder.decode(RESENT).event()).containsInstanceOf(Event.Unreadable.class);
    assertThat(decoder.decode(RESENT).event()).isEmpty();
  }

  @Test
  void oneForWhichMemoryRanOutIsReadAgainWhenItComesAgain() {
    MessageDecoder decoder =
        throwing(
            () -> {
              throw new OutOfMemoryError();
            });

    assertThat(decoder.decode(RESENT).missed()).contains("Memory ran out");
    assertThat(decoder.decode(RESENT).missed()).contains("Memory ran out");
  }
}
