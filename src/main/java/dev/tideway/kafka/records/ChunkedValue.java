package dev.tideway.kafka.records;

import java.util.Arrays;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Something too large for one record. Record 0 holds its length and its label, and the records
 * after it hold its body. Their keys are {@code KIND/UUID/INDEX}.
 */
public final class ChunkedValue {
  /** Half of what a broker takes by default. */
  public static final int CHUNK_BYTES = 512 << 10;

  public final String name;
  public final RecordFrame label;
  public final byte[] body;

  ChunkedValue(String name, RecordFrame label, byte[] body) {
    this.name = name;
    this.label = label;
    this.body = body;
  }

  public static ChunkedValue of(String kind, RecordFrame label, byte[] body) {
    return new ChunkedValue(kind + "/" + UUID.randomUUID(), label, body);
  }

  public boolean is(String kind) {
    return name.startsWith(kind + "/");
  }

  /** How many records follow the first. */
  int chunks() {
    return (body.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
  }

  /** Each is made only when it is asked for, so the body is never in memory twice. */
  public Stream<ProducerRecord<String, byte[]>> records(String topic) {
    return IntStream.rangeClosed(0, chunks())
        .mapToObj(index -> new ProducerRecord<>(topic, 0, name + "/" + index, value(index)));
  }

  private byte[] value(int index) {
    if (index == 0) {
      return new RecordFrame().add(body.length).add(label).toBytes();
    }
    int from = (index - 1) * CHUNK_BYTES;
    return Arrays.copyOfRange(body, from, Math.min(body.length, from + CHUNK_BYTES));
  }
}
