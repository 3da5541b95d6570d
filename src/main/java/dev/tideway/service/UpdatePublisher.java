package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Fleet.Answer;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.text.Text;
import dev.tideway.service.store.StoreLoss;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells the world what has become durable: senders by their acknowledgements, clients by the
 * outbox, and the recording and the observer. For one thread.
 */
final class UpdatePublisher {
  private static final Logger LOG = LoggerFactory.getLogger(UpdatePublisher.class);

  private final FleetCodec codec;
  private final Outbox outbox;
  private final StaleOutputs stale;
  private final Consumer<Update> observer;
  private @Nullable Recorder recorder;
  private volatile @Nullable String fault;

  UpdatePublisher(
      FleetCodec codec,
      Outbox outbox,
      StaleOutputs stale,
      @Nullable Recorder recorder,
      Consumer<Update> observer) {
    this.codec = codec;
    this.outbox = outbox;
    this.stale = stale;
    this.recorder = recorder;
    this.observer = observer;
  }

  void acknowledgeAndPublish(List<Answer<DecodedMessage>> group) {
    for (Answer<DecodedMessage> answer : group) {
      if (answer.input() != null) {
        guarded("acknowledge a message", answer.input().inbound().acknowledgement());
      }
    }
    for (Answer<DecodedMessage> answer : group) {
      if (answer.update() != null) {
        publish(answer.update(), answer.input());
      }
    }
    flushRecording();
  }

  private void publish(Update update, @Nullable DecodedMessage input) {
    if (recorder != null) {
      recordCause(recorder, update, input);
    }
    guarded("withdraw old orders", () -> stale.before(update));
    guarded("publish an update", () -> codec.write(update).forEach(this::send));
    guarded("show an update", () -> observer.accept(update));
  }

  private static void recordCause(Recorder into, Update update, @Nullable DecodedMessage input) {
    if (input != null) {
      Message message = input.message();
      input
          .unread()
          .ifPresentOrElse(why -> into.unread(message.topic(), why), () -> into.input(message));
    } else if (update instanceof Update.Step step) {
      into.step(step);
    }
  }

  private void send(Message message) {
    outbox.add(message);
    if (recorder != null) {
      recorder.output(message);
    }
  }

  /** A loss is no answer of the fleet's, so it stays out of the recording. */
  void report(StoreLoss loss) {
    LOG.error("On {}, {}", Text.quote(loss.topic()), loss.message());
    Update refusal =
        new Update.Refused(new Event.Unreadable(loss.topic(), loss.message()), loss.message());
    codec.write(refusal).forEach(outbox::add);
    guarded("show an update", () -> observer.accept(refusal));
  }

  /** A fault that concerns one message must not stop the others. */
  private static void guarded(String what, Runnable action) {
    try {
      action.run();
    } catch (RuntimeException e) {
      LOG.error("Could not {}", what, e);
    }
  }

  /** The vehicles matter more than the recording, so the service carries on without it. */
  private void flushRecording() {
    try {
      if (recorder != null) {
        recorder.flush();
      }
    } catch (IOException e) {
      fault = "the recording has stopped: " + e.getMessage();
      LOG.error("The recording has stopped: {}", e.getMessage());
      close();
    }
  }

  /** Why the recording has stopped, if it has. Any thread may ask. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** Ends the recording. */
  void close() {
    try {
      if (recorder != null) {
        recorder.close();
      }
    } catch (IOException e) {
      LOG.warn("The end of the recording is lost: {}", e.getMessage());
    } finally {
      recorder = null;
    }
  }
}
