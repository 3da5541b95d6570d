package dev.tideway.link;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The fixes that the broker does not have yet, and the times of those that it does. Times are kept
 * one by one, since a single misdated fix would put a high-water mark past all that follow.
 */
final class FixQueue {
  /** So many of a vehicle's times are kept. Whatever is older than all of them is no news. */
  static final int MAX_TIMES = 2000;

  /** While the broker is away, the oldest fixes give way past this many. */
  static final int MAX_UNSENT = 10_000;

  record Entry(String vehicle, Fix fix) {}

  private final StateFile file;
  private final Map<String, NavigableSet<Long>> timesS = new TreeMap<>();

  /** Each vehicle's last fix, while its flow may still follow. */
  private final Map<String, Fix> lackingFlow = new TreeMap<>();

  private final Deque<Entry> unsent = new ArrayDeque<>();
  private boolean changed;

  FixQueue(Path file) throws IOException {
    this.file = new StateFile(file);
    this.file.load(this::read);
  }

  /** False if it has been here before, unless it is the last and now brings its flow. */
  synchronized boolean add(String vehicle, Fix fix) {
    NavigableSet<Long> known = timesS.computeIfAbsent(vehicle, id -> new TreeSet<>());
    long timeS = fix.time().getEpochSecond();
    // A Slocum gives a fix's age and a clock in whole seconds, so a repeat can be a second off.
    if (!known.subSet(timeS - 1, true, timeS + 1, true).isEmpty()) {
      return complete(vehicle, fix);
    }
    if (known.size() == MAX_TIMES && timeS < known.first()) {
      return false;
    }
    known.add(timeS);
    if (known.size() > MAX_TIMES) {
      known.pollFirst();
    }
    queue(vehicle, fix);
    return true;
  }

  private boolean complete(String vehicle, Fix fix) {
    Fix bare = lackingFlow.get(vehicle);
    if (bare == null
        || fix.flow() == null
        || Duration.between(bare.time(), fix.time()).abs().toSeconds() > 1) {
      return false;
    }
    queue(vehicle, bare.withFlow(fix.flow()));
    return true;
  }

  private void queue(String vehicle, Fix fix) {
    lackingFlow.compute(vehicle, (same, old) -> fix.flow() == null ? fix : null);
    if (unsent.size() == MAX_UNSENT) {
      unsent.remove();
    }
    unsent.add(new Entry(vehicle, fix));
    changed = true;
    notifyAll();
  }

  /** It stays in the queue until it is {@link #published}. */
  synchronized Entry awaitFirst() throws InterruptedException {
    while (unsent.isEmpty()) {
      wait();
    }
    return unsent.element();
  }

  synchronized void published(Entry entry) {
    changed |= unsent.remove(entry);
  }

  synchronized void save() throws IOException {
    if (changed) {
      file.save(this::write);
      changed = false;
    }
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("known");
    for (Map.Entry<String, NavigableSet<Long>> vehicle : timesS.entrySet()) {
      long[] times = vehicle.getValue().stream().mapToLong(Long::longValue).toArray();
      out.writeStartObject();
      out.writeStringField("vehicle", vehicle.getKey());
      out.writeFieldName("timesS");
      out.writeArray(times, 0, times.length);
      Fix bare = lackingFlow.get(vehicle.getKey());
      if (bare != null) {
        out.writeFieldName("lackingFlow");
        FixPayload.write(out, bare);
      }
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeArrayFieldStart("unsent");
    for (Entry entry : unsent) {
      out.writeStartObject();
      out.writeStringField("vehicle", entry.vehicle);
      out.writeFieldName("fix");
      FixPayload.write(out, entry.fix);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void read(JsonValue state) {
    for (JsonValue vehicle : state.get("known").items()) {
      NavigableSet<Long> known = new TreeSet<>();
      for (JsonValue time : vehicle.get("timesS").items()) {
        known.add(time.integer(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()));
      }
      String id = vehicle.get("vehicle").text();
      timesS.put(id, known);
      vehicle.get("lackingFlow").optional(FixPayload::read).ifPresent(f -> lackingFlow.put(id, f));
    }
    for (JsonValue entry : state.get("unsent").items()) {
      unsent.add(new Entry(entry.get("vehicle").text(), FixPayload.read(entry.get("fix"))));
    }
  }
}
