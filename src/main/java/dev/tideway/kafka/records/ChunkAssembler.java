package dev.tideway.kafka.records;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts chunked values together from their records, and knows which records a topic still holds. */
public final class ChunkAssembler {
  /** A chunked value that gets no further for this long was being written by a bridge that died. */
  public static final Duration ABANDONED = Duration.ofHours(1);

  private static final class Slot {
    @Nullable ChunkedValue arriving;
    int records;
    long timeMs;
    boolean whole;
  }

  private final Map<String, Slot> slots = new HashMap<>();
  private long latestMs;

  /** Takes a record, and returns the chunked value that it completes. */
  public Optional<ChunkedValue> add(String key, byte[] value, long timeMs) {
    int index = Integer.parseInt(key.substring(key.lastIndexOf('/') + 1));
    Slot slot = slots.computeIfAbsent(nameIn(key), name -> new Slot());
    ChunkedValue chunked = index == 0 ? begin(nameIn(key), RecordFrame.of(value)) : slot.arriving;
    // Records come in order, so a gap means that compaction is half way through deleting it.
    boolean next = index == slot.records;
    slot.records = Math.max(slot.records, index + 1);
    slot.timeMs = timeMs;
    slot.arriving = null;
    latestMs = Math.max(latestMs, timeMs);
    if (chunked == null || !next) {
      return Optional.empty();
    }
    if (index > 0) {
      int from = (index - 1) * ChunkedValue.CHUNK_BYTES;
      if (value.length != Math.min(ChunkedValue.CHUNK_BYTES, chunked.body.length - from)) {
        throw new BadInputException("the record " + key + " has the wrong length");
      }
      System.arraycopy(value, 0, chunked.body, from, value.length);
    }
    slot.whole = index == chunked.chunks();
    slot.arriving = slot.whole ? null : chunked;
    return slot.whole ? Optional.of(chunked) : Optional.empty();
  }

  private static ChunkedValue begin(String name, RecordFrame head) {
    long length = head.number(0);
    if (length < 0 || length > ForecastReader.MAX_PAYLOAD_BYTES) {
      throw new BadInputException(name + " claims to have " + length + " bytes");
    }
    return new ChunkedValue(name, head.nested(1), new byte[(int) length]);
  }

  /** Takes the tombstone of a record, and returns the name of the chunked value that it ends. */
  public String remove(String key) {
    slots.remove(nameIn(key));
    return nameIn(key);
  }

  /** The keys of all chunked values but these and those that may yet be finished. */
  public List<String> keysBut(Collection<String> kept) {
    List<String> keys = new ArrayList<>();
    slots.forEach(
        (name, slot) -> {
          if (slot.whole ? !kept.contains(name) : latestMs - slot.timeMs > ABANDONED.toMillis()) {
            for (int index = 0; index < slot.records; index++) {
              keys.add(name + "/" + index);
            }
          }
        });
    return keys;
  }

  private static String nameIn(String key) {
    return key.substring(0, Math.max(0, key.lastIndexOf('/')));
  }
}
