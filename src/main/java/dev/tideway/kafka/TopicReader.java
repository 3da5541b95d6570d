package dev.tideway.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Reads the whole of a topic from its start, and then follows it. For one thread. */
final class TopicReader implements AutoCloseable {
  private static final Duration WAIT = Duration.ofMillis(200);

  private final Consumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions;

  TopicReader(KafkaSettings kafka, String topic, int count) {
    consumer = ClientProperties.reader(kafka);
    partitions = IntStream.range(0, count).mapToObj(k -> new TopicPartition(topic, k)).toList();
    consumer.assign(partitions);
  }

  /** Hands over at least all that had been committed when it was called. */
  void catchUp(java.util.function.Consumer<ConsumerRecord<String, byte[]>> each) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll().forEach(each);
    }
  }

  /** What has come, after a short wait if nothing has. */
  Iterable<ConsumerRecord<String, byte[]>> poll() {
    return consumer.poll(WAIT);
  }

  @Override
  public void close() {
    // The interruption that ended the reading would cut the closing short.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
