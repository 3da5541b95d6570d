package dev.tideway.service.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.Update.Step;
import dev.tideway.fleet.VehicleState;
import dev.tideway.flow.ForecastSet;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.format.text.Text;
import dev.tideway.journal.Entry;
import dev.tideway.learn.Learning;
import dev.tideway.service.RunSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one run of a journal back into a fleet: the counterpart of {@link JournalAppender}. */
public final class RunReader {
  final RunStart start;
  final FleetCodec codec;
  private final RunSettings settings;
  private final List<ForecastSet.Held> forecasts = new ArrayList<>();
  private final List<VehicleState> vehicles = new ArrayList<>();
  private Learning learning = Learning.EMPTY;
  private @Nullable Lockstep fleet;

  /** {@code settings} are the ones to play with, which need not be the recorded ones. */
  public RunReader(RunStart start, RunSettings settings) {
    this.start = start;
    this.settings = settings;
    this.codec = settings.codec().forVersion(start.inputVersion());
  }

  /** Takes in an entry of the state that the run starts with; false if it is of another kind. */
  public boolean restore(Entry entry) {
    try {
      switch (entry.kind()) {
        case FORECAST ->
            forecasts.add(
                new ForecastSet.Held(
                    entry.name(), new ForecastReader(settings.reading()).read(entry.payload())));
        case LEARNING -> learning = Learning.fromBytes(entry.payload());
        case VEHICLE -> vehicles.add(VehicleStateJson.read(entry.payload()));
        default -> {
          return false;
        }
      }
      return true;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "the saved %s %s cannot be read: %s"
              .formatted(Fields.word(entry.kind()), Text.quote(entry.name()), e.getMessage()),
          e);
    }
  }

  /** The fleet, which the first call makes from what has been restored. */
  public Lockstep fleet() {
    if (fleet == null) {
      Sea sea = Sea.empty(settings.fleet()).restoring(forecasts, learning);
      Snapshot from = new Snapshot(sea, vehicles, start.seqFloor());
      fleet = new Lockstep(settings.fleet(), from.under(settings.fleet()));
      forecasts.clear();
      vehicles.clear();
    }
    return fleet;
  }

  /** The event that an entry stands for, if it is an input that means anything. */
  public Optional<Event> event(Entry entry) {
    return switch (entry.kind()) {
      case INPUT -> codec.readOrRefuse(message(entry));
      case UNREAD -> Optional.of(new Event.Unreadable(entry.name(), text(entry)));
      default -> Optional.empty();
    };
  }

  /** Takes the step that a {@code STEP} entry names, unless a later release made it up. */
  public List<Update> step(Entry entry) {
    String word = text(entry);
    for (Step.Kind kind : Step.Kind.values()) {
      if (Fields.word(kind).equals(word)) {
        return fleet().take(new Step(entry.name(), kind));
      }
    }
    return List.of();
  }

  public static Message message(Entry entry) {
    return new Message(entry.name(), entry.payload(), entry.retained());
  }

  public static String text(Entry entry) {
    return new String(entry.payload(), UTF_8);
  }
}
