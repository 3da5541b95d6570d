package dev.tideway.link.glider;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import dev.tideway.link.StateFile;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Reads logs as they grow, in whole lines. It polls, since a folder may be on a network or be
 * filled by rsync, and goes by name and size, since rsync replaces a file to make it longer.
 */
final class LogFollower {
  /** A longer line is the bytes of a transfer, and is passed over. */
  private static final int MAX_LINE_BYTES = 4096;

  /** A folder has thousands of old logs, which are seldom worth a look. */
  private static final int RECENT_LOGS = 16;

  private static final int POLLS_BETWEEN_ALL = 128;

  /** When a line was written, as far as a link is concerned. */
  enum Age {
    /** An earlier run has read it. It comes again so that a parser finds its place. */
    READ_BEFORE,
    /** Before the link was ever started. */
    BACKLOG,
    NEW
  }

  interface Reader {
    void line(Path log, String line, Age age);
  }

  /** How far this run has read a file. {@code size} includes a last line that is not yet whole. */
  private record Cursor(long offset, long size) {}

  private final StateFile memory;
  private final Map<String, Long> readBytes = new TreeMap<>();
  private final Map<String, Cursor> cursors = new HashMap<>();
  private boolean hasRun;
  private int polls;

  LogFollower(Path memoryFile) throws IOException {
    memory = new StateFile(memoryFile);
    memory.load(this::read);
  }

  /**
   * Passes on what is new in these files, which are in order of time.
   *
   * @return whether there was any line
   */
  boolean poll(List<Path> logs, Reader reader) throws IOException {
    boolean any = false;
    int recent = polls++ % POLLS_BETWEEN_ALL == 0 ? 0 : logs.size() - RECENT_LOGS;
    for (int k = 0; k < logs.size(); k++) {
      if (k < recent && readBytes.containsKey(nameOf(logs.get(k)))) {
        continue;
      }
      try {
        any |= poll(logs.get(k), k == logs.size() - 1, reader);
      } catch (NoSuchFileException moved) {
        cursors.remove(nameOf(logs.get(k)));
      }
    }
    // A folder that is empty for a moment may only be unmounted.
    if (!logs.isEmpty() && readBytes.size() > logs.size()) {
      Set<String> names = logs.stream().map(LogFollower::nameOf).collect(Collectors.toSet());
      readBytes.keySet().retainAll(names);
      cursors.keySet().retainAll(names);
    }
    hasRun = true;
    return any;
  }

  private boolean poll(Path log, boolean newest, Reader reader) throws IOException {
    String name = nameOf(log);
    long size = Files.size(log);
    Cursor cursor = cursors.get(name);
    long known = readBytes.getOrDefault(name, 0L);
    if (cursor == null ? size == known && !newest : size == cursor.size) {
      return false;
    }
    long from = cursor == null || size < cursor.size ? 0 : cursor.offset;
    // One that has shrunk was begun anew, or put back from a copy. Nothing in it is taken for news.
    Age unread = hasRun && size >= known ? Age.NEW : Age.BACKLOG;
    long readBefore = size >= known ? known : 0;
    long end = from;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(log))) {
      in.skipNBytes(from);
      ByteArrayOutputStream line = new ByteArrayOutputStream();
      int next;
      for (long at = from + 1; at <= size && (next = in.read()) >= 0; at++) {
        if (next == '\n' || next == '\r') {
          if (line.size() > 0 && line.size() <= MAX_LINE_BYTES) {
            Age age = at <= readBefore ? Age.READ_BEFORE : unread;
            reader.line(log, Text.decode(line.toByteArray()), age);
          }
          line.reset();
          end = at;
        } else if (next != 0 && line.size() <= MAX_LINE_BYTES) {
          line.write(next);
        }
      }
    }
    cursors.put(name, new Cursor(end, size));
    readBytes.put(name, end);
    return end > from;
  }

  private static String nameOf(Path log) {
    return String.valueOf(log.getFileName());
  }

  /** To be called once what was read is safe. */
  void save() throws IOException {
    memory.save(this::write);
  }

  private void write(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("logs");
    for (Map.Entry<String, Long> log : readBytes.entrySet()) {
      out.writeStartObject();
      out.writeStringField("name", log.getKey());
      out.writeNumberField("readBytes", log.getValue());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void read(JsonValue state) {
    hasRun = true;
    for (JsonValue log : state.get("logs").items()) {
      readBytes.put(log.get("name").verbatim(), log.get("readBytes").integer(0, Long.MAX_VALUE));
    }
  }
}
