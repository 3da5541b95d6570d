package dev.tideway.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.VehicleState;
import dev.tideway.flow.ForecastSet;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.journal.Entry;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalWriter;
import dev.tideway.service.RunSettings;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Writes a run into a journal, for the store and for recordings alike, each forecast once. */
public final class JournalAppender {
  /** Where the bytes of a snapshot's forecasts come from. */
  @FunctionalInterface
  public interface Payloads {
    /** For a run that starts with no forecast. */
    Payloads NONE = id -> Optional.empty();

    /** Empty if they are lost. The forecast is then left out. */
    Optional<byte[]> of(String forecastId) throws IOException;
  }

  public final JournalWriter journal;

  /** Where each forecast's bytes lie in the journal, by its id. */
  public final Map<String, Long> forecastOffsets = new HashMap<>();

  private final RunSettings settings;

  public JournalAppender(JournalWriter journal, RunSettings settings) {
    this.journal = journal;
    this.settings = settings;
  }

  /** Begins a run with the state that it starts from. */
  public void start(Snapshot from, boolean hasSteps, Payloads payloads) throws IOException {
    write(Kind.START, "", new RunStart(settings, hasSteps, from.seqFloor()).toBytes());
    for (ForecastSet.Held held : from.sea().forecasts().held()) {
      payloads
          .of(held.forecast().id())
          .map(payload -> new Entry(Kind.FORECAST, Instant.now(), held.source(), payload, false))
          .ifPresent(this::writeOnce);
      // So that only one forecast at a time is in memory twice.
      journal.commit(false);
    }
    write(Kind.LEARNING, "", from.sea().learning().toBytes());
    for (VehicleState vehicle : from.vehicles()) {
      write(Kind.VEHICLE, vehicle.id(), VehicleStateJson.write(vehicle));
    }
    journal.commit(false);
  }

  public void message(Kind kind, Message message) {
    Entry entry =
        new Entry(kind, Instant.now(), message.topic(), message.payload(), message.retained());
    if (holdsForecast(entry, settings.topics())) {
      writeOnce(entry);
    } else {
      journal.append(entry);
    }
  }

  public static boolean holdsForecast(Entry entry, Topics topics) {
    return entry.kind() == Kind.FORECAST
        || (entry.kind() == Kind.INPUT
            && topics
                .parse(entry.name())
                .filter(a -> a.kind() == Topics.Kind.FORECAST)
                .isPresent());
  }

  public void text(Kind kind, String name, String text) {
    write(kind, name, text.getBytes(UTF_8));
  }

  private void write(Kind kind, String name, byte[] payload) {
    journal.append(new Entry(kind, Instant.now(), name, payload, false));
  }

  private void writeOnce(Entry entry) {
    String id = ForecastReader.idOf(entry.payload());
    Long offset = forecastOffsets.get(id);
    if (offset == null) {
      forecastOffsets.put(id, journal.append(entry));
    } else {
      journal.appendRepeat(entry, offset);
    }
  }
}
