package dev.tideway.service;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Snapshot;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.journal.Entry;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalReader;
import dev.tideway.journal.JournalWriter;
import dev.tideway.journal.Locks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What outlasts a crash: one journal that holds a snapshot, and then each input and each policy's
 * number since. It stays bounded by being written anew from a later snapshot. For one thread.
 */
final class Store implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Store.class);

  static final String JOURNAL = "journal.tideway";
  private static final String NEXT = "journal.next";

  /** The journal is written anew once it is this much longer than twice its snapshot. */
  static final long SLACK_BYTES = 4 << 20;

  /** Makes a journal's file; tests put a disk here that fills up. */
  @FunctionalInterface
  interface Disk {
    JournalWriter create(Path file) throws IOException;
  }

  private final Path folder;
  private final Path file;
  private final RunSettings settings;
  private final Disk disk;
  private final Closeable lock;
  private final RetainedInputs retained = new RetainedInputs();
  private Map<String, Long> forecastOffsets = new HashMap<>();
  private @Nullable Scribe scribe;
  private long rewriteAt;

  /** Takes the folder for itself. Call {@link #recover} next. */
  Store(Path folder, RunSettings settings, Disk disk) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException("the data folder " + folder + " is a file");
    }
    this.folder = Files.createDirectories(folder);
    this.file = folder.resolve(JOURNAL);
    this.settings = settings;
    this.disk = disk;
    this.lock =
        Locks.lock(folder.resolve("lock"), "another service is using the data folder " + folder);
  }

  /** Reads the state that the last run left, and starts a journal from it. */
  Snapshot recover() throws IOException {
    Snapshot state = Files.exists(file) ? read() : Snapshot.empty(settings.fleet().interpolation());
    try {
      rewrite(state);
    } catch (IOException e) {
      throw new IOException(complaint(e), e);
    }
    return state;
  }

  private Snapshot read() throws IOException {
    try (JournalReader reader = JournalReader.open(file)) {
      Entry first = reader.next().filter(entry -> entry.kind() == Kind.START).orElse(null);
      if (first == null) {
        throw new BadInputException(file + " is damaged: its start is missing");
      }
      // Read with the settings that it was written under, so that it comes to the same state.
      RunStart start = RunStart.of(first.payload());
      Player player = new Player(start, start.settings());
      for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
        Entry entry = next.get();
        if (Scribe.holdsForecast(entry, start.settings().topics())) {
          forecastOffsets.put(ForecastReader.idOf(entry.payload()), reader.payloadOffset());
        }
        if (entry.kind() == Kind.RETAINED) {
          retained.put(entry.name(), Player.text(entry));
        } else if (!player.restore(entry)) {
          redo(player, entry);
        }
      }
      if (reader.tornBytes() > 0) {
        LOG.warn("Dropped an unfinished write of {} bytes from {}", reader.tornBytes(), file);
      }
      return player.fleet().snapshot().under(settings.fleet());
    } catch (BadInputException e) {
      throw new BadInputException(
          e.getMessage() + ". Restore the file, or move it away to start with nothing", e);
    }
  }

  private static void redo(Player player, Entry entry) {
    if (entry.kind() == Kind.SEQ) {
      player.fleet().recall(entry.name(), Long.parseLong(Player.text(entry)));
    }
    Event event = player.event(entry).orElse(null);
    if (event instanceof Event.Unreadable lost) {
      // It was read once, so the fault is this run's, such as a smaller heap. Do not drop it.
      throw new BadInputException(
          "the stored message on " + lost.topic() + " cannot be read: " + lost.reason());
    }
    if (event != null) {
      player.fleet().note(event);
    }
  }

  /** The bytes of a forecast that has been committed. */
  byte[] forecast(String id) throws IOException {
    try (JournalReader reader = JournalReader.open(file)) {
      return reader.payloadAt(Objects.requireNonNull(forecastOffsets.get(id), id));
    }
  }

  void input(Message message) {
    scribe().message(Kind.INPUT, message);
  }

  /** Call it after {@link #input}: a mark that outlasted its input would keep that input out. */
  void retained(Message message) {
    String mark = RetainedInputs.markOf(message);
    retained.put(message.topic(), mark);
    scribe().text(Kind.RETAINED, message.topic(), mark);
  }

  /** Copies what the broker is known to retain. */
  void recall(RetainedInputs into) {
    retained.forEach(into::put);
  }

  void seq(String vehicle, long seq) {
    scribe().text(Kind.SEQ, vehicle, Long.toString(seq));
  }

  /** Makes all that was added durable. If it throws, nothing is lost, and it can be tried again. */
  void commit() throws IOException {
    scribe().journal.commit(true);
  }

  boolean isOvergrown() {
    return scribe().journal.size() > rewriteAt;
  }

  /** Replaces the journal by a snapshot of all that it holds. If that fails, the old one serves. */
  void compact(Snapshot state) {
    try {
      rewrite(state);
    } catch (IOException e) {
      rewriteAt = scribe().journal.size() + SLACK_BYTES;
      LOG.warn("The store could not be compacted: {}", complaint(e));
    }
  }

  private void rewrite(Snapshot state) throws IOException {
    Path next = folder.resolve(NEXT);
    Scribe fresh = new Scribe(disk.create(next), settings);
    try {
      fresh.start(state, false, this::forecast);
      retained.forEach((topic, mark) -> fresh.text(Kind.RETAINED, topic, mark));
      fresh.journal.commit(false);
      fresh.journal.sync();
      Files.move(next, file, ATOMIC_MOVE);
    } catch (IOException | RuntimeException e) {
      fresh.journal.close();
      Files.deleteIfExists(next);
      throw e;
    }
    Scribe old = scribe;
    scribe = fresh;
    forecastOffsets = fresh.forecastOffsets;
    rewriteAt = 2 * fresh.journal.size() + SLACK_BYTES;
    syncFolder();
    if (old != null) {
      old.journal.close();
    }
  }

  /** Without this, a power cut could undo the rename. */
  private void syncFolder() {
    try (FileChannel channel = FileChannel.open(folder)) {
      channel.force(true);
    } catch (IOException e) {
      LOG.debug("This system cannot sync a folder", e);
    }
  }

  String complaint(IOException cause) {
    return "cannot write to the data folder " + folder + ": " + cause.getMessage();
  }

  private Scribe scribe() {
    return Objects.requireNonNull(scribe, "the store has not been recovered");
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (scribe != null) {
        scribe.journal.close();
      }
    }
  }
}
