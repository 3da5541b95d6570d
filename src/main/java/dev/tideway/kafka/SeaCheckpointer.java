package dev.tideway.kafka;

import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Update;
import dev.tideway.kafka.records.SeaChange;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Follows the sea for the bridge's dashboard, and keeps its log short with checkpoints. That falls
 * to the bridge because a worker's sea runs ahead of the log by its own measurements.
 */
final class SeaCheckpointer {
  private static final Duration BETWEEN_CHECKPOINTS = Duration.ofMinutes(1);

  private final SeaLog log = new SeaLog();
  private final String topic;
  private final TopicReader tail;
  private final Consumer<Update> observer;
  private volatile Sea sea;

  /** Reads the log to its end. */
  SeaCheckpointer(String topic, TopicReader tail, Sea empty, Consumer<Update> observer) {
    this.topic = topic;
    this.tail = tail;
    this.observer = observer;
    this.sea = log.recover(tail, empty);
    observer.accept(new Update.SeaChanged(sea));
  }

  /** Any thread may ask. */
  Sea sea() {
    return sea;
  }

  long position() {
    return log.position();
  }

  /** Runs until it is interrupted. {@code writer} returns once Kafka has the record. */
  void follow(Consumer<ProducerRecord<String, byte[]>> writer) {
    long due = System.nanoTime() + BETWEEN_CHECKPOINTS.toNanos();
    boolean unsaved = false;
    while (true) {
      List<SeaChange> news = log.read(tail.poll());
      if (!news.isEmpty()) {
        sea = SeaChange.fold(sea, news);
        observer.accept(new Update.SeaChanged(sea));
        unsaved = true;
      }
      boolean forecastCame = news.stream().anyMatch(SeaChange.Issued.class::isInstance);
      if (forecastCame || (unsaved && System.nanoTime() - due >= 0)) {
        log.checkpoint(sea, topic).forEach(writer);
        due = System.nanoTime() + BETWEEN_CHECKPOINTS.toNanos();
        unsaved = false;
      }
    }
  }
}
