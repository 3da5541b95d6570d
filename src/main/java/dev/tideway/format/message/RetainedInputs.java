package dev.tideway.format.message;

import dev.tideway.format.forecast.bytes.Bytes;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What a broker was last seen to retain on each input topic. It hands those messages to every new
 * session, and one that has been seen must not undo what came after it. For one thread.
 */
public final class RetainedInputs {
  /** Marks are stored, so they say how they were made. One of another version matches nothing. */
  private static final String VERSION = "1:";

  /** Room for some 200,000 usual topics. Past it, the one longest unheard is forgotten. */
  private static final long MAX_BYTES = 48 << 20;

  private static final int BYTES_BESIDE_TOPIC = 200;

  private final Map<String, String> marks = new LinkedHashMap<>();
  private long bytes;

  /** What stands for a retained payload; empty for the one that clears a topic. */
  public static String markOf(Message message) {
    if (message.payload().length == 0) {
      return "";
    }
    return VERSION + HexFormat.of().formatHex(Bytes.of(message.payload()).sha256());
  }

  /** Notes a message, and says whether it is news: anything but a second copy from the broker. */
  public boolean admit(Message message) {
    if (!message.retained()) {
      return true;
    }
    String mark = markOf(message);
    boolean seen = message.resent() && mark.equals(marks.get(message.topic()));
    put(message.topic(), mark);
    return !seen;
  }

  /** Takes in a mark from {@link #markOf}. */
  public void put(String topic, String mark) {
    remove(topic);
    if (!mark.isEmpty()) {
      marks.put(topic, mark);
      bytes += BYTES_BESIDE_TOPIC + topic.length();
    }
    while (bytes > MAX_BYTES) {
      remove(marks.keySet().iterator().next());
    }
  }

  private void remove(String topic) {
    if (marks.remove(topic) != null) {
      bytes -= BYTES_BESIDE_TOPIC + topic.length();
    }
  }

  /** Gives each topic and its mark, oldest first. */
  public void forEach(BiConsumer<String, String> action) {
    marks.forEach(action);
  }
}
