package dev.tideway.service;

import static java.nio.file.StandardOpenOption.WRITE;

import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.journal.DamagedFiles;
import dev.tideway.journal.Entry;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalReader;
import dev.tideway.journal.JournalWriter;
import dev.tideway.journal.Locks;
import dev.tideway.service.store.JournalAppender;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a recording: every input and output in order, with the settings. For one thread. */
public final class Recorder implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  private final JournalAppender appender;
  private final FleetCodec codec;
  private final Closeable lock;

  private Recorder(JournalAppender appender, FleetCodec codec, Closeable lock) {
    this.appender = appender;
    this.codec = codec;
    this.lock = lock;
  }

  /** Records a fleet that starts with nothing, in place of any recording that the file held. */
  public static Recorder create(Path file, RunSettings settings) throws IOException {
    return open(file, settings, false, true, empty(settings), JournalAppender.Payloads.NONE);
  }

  /** Records what passes on a broker, where no steps can be seen, after any earlier runs. */
  public static Recorder listening(Path file, RunSettings settings) throws IOException {
    return open(file, settings, true, false, empty(settings), JournalAppender.Payloads.NONE);
  }

  /**
   * Records a service from the state that it recovered, after any earlier runs. If those are
   * damaged they are kept aside, for a recording must not keep vehicles from their orders.
   */
  static Recorder resuming(
      Path file, RunSettings settings, Snapshot from, JournalAppender.Payloads payloads)
      throws IOException {
    if (Files.isRegularFile(file) && JournalReader.recognises(file) && isDamaged(file)) {
      try (Closeable unused = lock(file)) {
        LOG.error("The recording is damaged, and is kept as {}", DamagedFiles.keep(file));
        Files.delete(file);
      }
    }
    return open(file, settings, true, true, from, payloads);
  }

  private static boolean isDamaged(Path file) throws IOException {
    List<JournalReader.Gap> gaps = new ArrayList<>();
    try (JournalReader reader = JournalReader.salvage(file, gaps::add)) {
      while (gaps.isEmpty() && reader.next().isPresent()) {
        // Each entry is checked as it is read.
      }
    }
    return !gaps.isEmpty();
  }

  private static Closeable lock(Path file) throws IOException {
    return Locks.lock(file, "something else is recording to " + file);
  }

  private static Snapshot empty(RunSettings settings) {
    return Snapshot.empty(settings.fleet().interpolation());
  }

  private static Recorder open(
      Path file,
      RunSettings settings,
      boolean append,
      boolean hasSteps,
      Snapshot from,
      JournalAppender.Payloads payloads)
      throws IOException {
    boolean exists = Files.exists(file) && Files.size(file) > 0;
    if (exists && !JournalReader.recognises(file)) {
      throw new BadInputException(file + " exists and is not a recording, so it is left alone");
    }
    Map<String, Long> forecastOffsets = new HashMap<>();
    long length = exists && append ? scan(file, settings.topics(), forecastOffsets) : 0;
    Closeable lock = lock(file);
    JournalWriter journal = null;
    try {
      journal = new JournalWriter(FileChannel.open(file, WRITE), length);
      JournalAppender appender = new JournalAppender(journal, settings);
      appender.forecastOffsets.putAll(forecastOffsets);
      appender.start(from, hasSteps, payloads);
      return new Recorder(appender, settings.codec(), lock);
    } catch (IOException | RuntimeException e) {
      try (lock) {
        if (journal != null) {
          journal.close();
        }
      }
      throw e;
    }
  }

  /** Finds the end of the last whole entry, and the forecasts that need not be stored again. */
  private static long scan(Path file, Topics topics, Map<String, Long> forecastOffsets)
      throws IOException {
    try (JournalReader reader = JournalReader.open(file)) {
      for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
        if (JournalAppender.holdsForecast(next.get(), topics)) {
          forecastOffsets.put(ForecastReader.idOf(next.get().payload()), reader.payloadOffset());
        }
      }
      return reader.position();
    }
  }

  public void input(Message message) {
    appender.message(Kind.INPUT, message);
  }

  public void output(Message message) {
    appender.message(Kind.OUTPUT, message);
  }

  /** Records what a fleet answered to the last input, and writes it all to the file. */
  public void updates(List<Update> updates) throws IOException {
    for (Update update : updates) {
      if (update instanceof Update.Step step) {
        step(step);
      }
      codec.write(update).forEach(this::output);
    }
    flush();
  }

  void step(Update.Step step) {
    appender.text(Kind.STEP, step.vehicle(), Fields.word(step.kind()));
  }

  /** Records a message that was turned away before it could be read. */
  public void unread(String topic, String reason) {
    appender.text(Kind.UNREAD, topic, reason);
  }

  /** Writes what has been recorded to the file, where it outlasts this process. */
  public void flush() throws IOException {
    appender.journal.commit(false);
  }

  @Override
  public void close() throws IOException {
    try (lock;
        JournalWriter journal = appender.journal) {
      journal.commit(false);
      journal.sync();
    }
  }
}
