package dev.tideway.service.store;

import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.format.message.Topics;
import dev.tideway.format.state.StandingOrdersJson;
import dev.tideway.journal.Entry;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalReader;
import dev.tideway.journal.JournalReader.Gap;
import dev.tideway.service.RunSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings a store's journal back to a fleet's state: every entry that is whole, and what is not. */
public final class StoreReader {
  private static final Logger LOG = LoggerFactory.getLogger(StoreReader.class);

  /** No entry is shorter, which bounds the policies that a gap can have numbered. */
  private static final int LEAST_ENTRY_BYTES = 24;

  /** Where each forecast's bytes lie in the journal, by its id. */
  final Map<String, Long> forecastOffsets = new HashMap<>();

  public final List<StoreLoss> losses = new ArrayList<>();

  private final RunSettings settings;
  private final RetainedInputs marks;

  /** Topics whose last input may be lost, so that the broker's retained copy is news again. */
  private final Set<String> doubted = new HashSet<>();

  private @Nullable RunReader run;
  private boolean afterGap;
  private boolean snapshotSeen;
  private long lostBytes;
  private long tornBytes;
  private long highestSeq;

  /**
   * @param settings stand in for the journal's own, if those are lost
   * @param marks gets the marks of the retained inputs that the state holds
   */
  public StoreReader(RunSettings settings, RetainedInputs marks) {
    this.settings = settings;
    this.marks = marks;
  }

  public Snapshot read(Path file) throws IOException {
    try (JournalReader reader = JournalReader.salvage(file, this::lose)) {
      for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
        takeOrLose(next.get(), reader.payloadOffset());
        afterGap = false;
      }
      tornBytes = reader.tornBytes();
    }
    if (!snapshotSeen && losses.isEmpty()) {
      // A snapshot is whole before its file gets this name, so no crash leaves it so.
      losses.add(StoreLoss.unknown("the file is cut short"));
    } else if (tornBytes > 0) {
      LOG.warn("Dropped an unfinished write of {} bytes from {}", tornBytes, file);
    }
    Snapshot state = run().fleet().snapshot().under(settings.fleet());
    highestSeq = Math.max(highestSeq, state.seqFloor());
    state.vehicles().forEach(vehicle -> highestSeq = Math.max(highestSeq, vehicle.seq()));
    if (!losses.isEmpty()) {
      doubtWhatIsAbsent(state);
      doubted.forEach(topic -> marks.put(topic, ""));
    }
    return state;
  }

  /** A torn tail counts, for it looks the same as a file that was cut short afterwards. */
  boolean mayLackEntries() {
    return !losses.isEmpty() || tornBytes > 0;
  }

  /** No policy that the file has numbered, in its gaps too, has a higher {@code seq}. */
  long seqBound() {
    return highestSeq + (lostBytes + tornBytes) / LEAST_ENTRY_BYTES;
  }

  private void takeOrLose(Entry entry, long payloadOffset) {
    try {
      take(entry);
      if (JournalAppender.holdsForecast(entry, topics())) {
        forecastOffsets.put(ForecastReader.idOf(entry.payload()), payloadOffset);
      }
    } catch (RuntimeException | StackOverflowError e) {
      if (FleetCodec.lackedMemory(e)) {
        // It was read once, so a larger heap will read it again. Do not drop it.
        throw e;
      }
      String why = FleetCodec.refusal(entry.name(), e).reason();
      if (isFix(entry) && FleetCodec.blamesTheMessage(e)) {
        LOG.info("Left out a stored fix that this release refuses: {}", why);
      } else {
        lose(entry.kind(), entry.name(), "this release cannot read it (" + why + ")");
      }
    }
  }

  private boolean isFix(Entry entry) {
    return topics()
        .parse(entry.name())
        .filter(at -> at.kind() == Topics.Kind.TELEMETRY)
        .isPresent();
  }

  private void take(Entry entry) {
    snapshotSeen |= entry.kind() == Kind.LEARNING;
    switch (entry.kind()) {
      case START -> {
        // Read with the settings that it was written under, so that it comes to the same state.
        RunStart start = RunStart.of(entry.payload());
        run = new RunReader(start, start.settingsGiven(settings.fleet().chart()));
      }
      case RETAINED -> {
        marks.put(entry.name(), RunReader.text(entry));
        if (afterGap) {
          // A mark is written straight after its input.
          doubted.add(entry.name());
        }
      }
      case SEQ -> {
        long seq = Long.parseLong(RunReader.text(entry));
        highestSeq = Math.max(highestSeq, seq);
        run().fleet().recall(entry.name(), seq);
      }
      case ORDERS -> run().fleet().recall(entry.name(), StandingOrdersJson.read(entry.payload()));
      case INPUT -> {
        run().codec.read(RunReader.message(entry)).ifPresent(run().fleet()::note);
        doubted.remove(entry.name());
      }
      default -> run().restore(entry);
    }
  }

  private void lose(Gap gap) {
    afterGap = true;
    lostBytes += gap.bytes();
    String why = "%d bytes from byte %d on are damaged".formatted(gap.bytes(), gap.offset());
    Kind kind = gap.kind();
    if (kind == null) {
      losses.add(StoreLoss.unknown(why));
    } else {
      lose(kind, gap.name(), why);
    }
  }

  private void lose(Kind kind, String name, String why) {
    StoreLoss loss = StoreLoss.of(kind, name, topics(), why);
    losses.add(loss);
    if (kind == Kind.INPUT || kind == Kind.FORECAST || kind == Kind.VEHICLE) {
      doubted.add(loss.topic());
    }
  }

  /** A gap may hide the name of what it held. Then only the state can tell what is missing. */
  private void doubtWhatIsAbsent(Snapshot state) {
    Set<String> present = new HashSet<>();
    state.sea().forecasts().held().forEach(held -> present.add(topics().forecast(held.source())));
    for (VehicleState vehicle : state.vehicles()) {
      present.add(topics().mission(vehicle.id()));
      present.add(topics().telemetry(vehicle.id()));
    }
    marks.forEach(
        (topic, mark) -> {
          if (!present.contains(topic)) {
            doubted.add(topic);
          }
        });
  }

  private RunReader run() {
    if (run == null) {
      run = new RunReader(new RunStart(settings, false, 0), settings);
    }
    return run;
  }

  private Topics topics() {
    return run().codec.topics();
  }
}
