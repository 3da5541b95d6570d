package dev.tideway.kafka;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.assignment.assignors.StickyTaskAssignor;

/** How each Kafka client is configured. A user's properties come last, so they decide. */
final class ClientProperties {
  /** Room for the largest mission, in an input, a vehicle's state or a policy. */
  static final int MAX_RECORD_BYTES = 16 << 20;

  private ClientProperties() {}

  static Admin admin(KafkaSettings kafka) {
    Map<String, Object> own =
        Map.of(
            "request.timeout.ms", failoverMs(kafka), "default.api.timeout.ms", failoverMs(kafka));
    return Admin.create(config(kafka, own));
  }

  /** It waits out an outage of any length. */
  static Producer<String, byte[]> producer(KafkaSettings kafka) {
    Map<String, Object> own =
        Map.of(
            "acks",
            "all",
            "enable.idempotence",
            true,
            "linger.ms",
            0,
            "max.request.size",
            MAX_RECORD_BYTES,
            "max.block.ms",
            (long) Integer.MAX_VALUE,
            "delivery.timeout.ms",
            Integer.MAX_VALUE);
    return new KafkaProducer<>(
        config(kafka, own), new StringSerializer(), new ByteArraySerializer());
  }

  /** It belongs to no group, and sees only what workers have committed. */
  static Consumer<String, byte[]> reader(KafkaSettings kafka) {
    Map<String, Object> own =
        Map.of(
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false,
            "default.api.timeout.ms",
            Integer.MAX_VALUE);
    return new KafkaConsumer<>(
        config(kafka, own), new StringDeserializer(), new ByteArrayDeserializer());
  }

  static StreamsConfig streams(KafkaSettings kafka, Path scratch) {
    Map<String, Object> own = new HashMap<>();
    own.put("application.id", kafka.name());
    own.put("state.dir", scratch.toString());
    own.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    own.put("default.timestamp.extractor", WallclockTimestampExtractor.class);
    own.put(StreamsConfig.TOPOLOGY_DESCRIPTION_PUSH_ENABLED_CONFIG, false);
    // A vehicle's state is quick to restore and its solver's is not, so move as few as possible.
    own.put("group.protocol", "classic");
    own.put("task.assignor.class", StickyTaskAssignor.class.getName());
    // Whatever is published asks for its own commit; this interval only paces an idle worker.
    own.put("commit.interval.ms", 1000);
    own.put("poll.ms", PartitionProcessor.COLLECTION.toMillis());
    own.put("consumer.session.timeout.ms", failoverMs(kafka));
    own.put("consumer.heartbeat.interval.ms", failoverMs(kafka) / 10);
    own.put("producer.transaction.timeout.ms", failoverMs(kafka));
    own.put("producer.linger.ms", 5);
    own.put("producer.max.request.size", MAX_RECORD_BYTES);
    // Streams lets a prefixed property beat a plain one, which would hide the user's.
    kafka.properties().keySet().forEach(key -> own.remove("consumer." + key));
    kafka.properties().keySet().forEach(key -> own.remove("producer." + key));
    return new StreamsConfig(config(kafka, own));
  }

  private static int failoverMs(KafkaSettings kafka) {
    return Math.toIntExact(kafka.failover().toMillis());
  }

  private static Map<String, Object> config(KafkaSettings kafka, Map<String, Object> own) {
    Map<String, Object> config = new HashMap<>(own);
    config.put("bootstrap.servers", kafka.bootstrap());
    config.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    config.putAll(kafka.properties());
    return config;
  }
}
