package dev.tideway.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Keeps {@link RetainedInputs} among the outputs, which every bridge reads as it starts. */
public final class RetainedMarks {
  private static final String KEY_PREFIX = "retained/";

  private RetainedMarks() {}

  public static boolean owns(String key) {
    return key.startsWith(KEY_PREFIX);
  }

  public static ProducerRecord<String, byte[]> record(String outputs, Message message) {
    String mark = RetainedInputs.markOf(message);
    return new ProducerRecord<>(
        outputs, KEY_PREFIX + message.topic(), mark.isEmpty() ? null : mark.getBytes(UTF_8));
  }

  public static void restore(RetainedInputs into, String key, byte @Nullable [] value) {
    into.put(key.substring(KEY_PREFIX.length()), value == null ? "" : new String(value, UTF_8));
  }
}
