package dev.tideway.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import java.util.Objects;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;

/**
 * A mission or a fix on its way to a worker: the vehicle is the key, and the payload the value.
 *
 * @param kind the last level of its MQTT topic
 * @param seaPosition how much of the sea's log had been written before it was sent
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record InputRecord(String vehicle, String kind, byte[] payload, long seaPosition) {
  private static final String KIND = "kind";
  private static final String SEA = "sea";

  public ProducerRecord<String, byte[]> toRecord(String topic) {
    ProducerRecord<String, byte[]> record = new ProducerRecord<>(topic, vehicle, payload);
    record.headers().add(KIND, kind.getBytes(UTF_8));
    record.headers().add(SEA, Long.toString(seaPosition).getBytes(UTF_8));
    return record;
  }

  /** Whatever is missing makes a message that the codec refuses. */
  public static InputRecord of(Record<String, byte[]> record) {
    String sea = header(record.headers(), SEA);
    return new InputRecord(
        Objects.toString(record.key(), ""),
        header(record.headers(), KIND),
        Objects.requireNonNullElse(record.value(), new byte[0]),
        sea.matches("\\d{1,18}") ? Long.parseLong(sea) : 0);
  }

  private static String header(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }

  /** Inside Kafka, topics have the default prefix whatever the bridge's is. */
  public Message message() {
    return new Message(
        Topics.DEFAULT.prefix() + "/vehicle/" + vehicle + "/" + kind, payload, false);
  }
}
