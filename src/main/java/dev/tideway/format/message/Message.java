package dev.tideway.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a broker carries. A payload may be a whole forecast, so it is shared, not copied: nobody may
 * change it.
 */
public final class Message {
  private final String topic;
  private final byte[] payload;
  private final boolean retained;
  private final boolean resent;

  public Message(String topic, byte[] payload, boolean retained) {
    this(topic, payload, retained, false);
  }

  private Message(String topic, byte[] payload, boolean retained, boolean resent) {
    this.topic = topic;
    this.payload = payload;
    this.retained = retained;
    this.resent = resent;
  }

  /** A retained message that a broker hands to a new subscription. It may be of any age. */
  public static Message resending(String topic, byte[] payload) {
    return new Message(topic, payload, true, true);
  }

  /** The message that removes whatever a broker retains on a topic. */
  public static Message clearing(String topic) {
    return new Message(topic, new byte[0], true);
  }

  /** The whole topic, with its prefix. */
  public String topic() {
    return topic;
  }

  public byte[] payload() {
    return payload;
  }

  public boolean retained() {
    return retained;
  }

  /** Whether it is from {@link #resending}. How a message came is no part of its equality. */
  public boolean resent() {
    return resent;
  }

  /** The payload as UTF-8, in which Tideway writes all text. */
  public String text() {
    return new String(payload, UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Message message
        && topic.equals(message.topic)
        && retained == message.retained
        && Arrays.equals(payload, message.payload);
  }

  @Override
  public int hashCode() {
    return Objects.hash(topic, payload.length, retained);
  }

  @Override
  public String toString() {
    return "Message[" + topic + ", " + payload.length + " bytes" + (retained ? ", retained]" : "]");
  }
}
