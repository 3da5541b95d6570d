package dev.tideway.service;

import dev.tideway.chart.Chart;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.format.text.Text;
import dev.tideway.journal.Entry;
import dev.tideway.journal.Entry.Kind;
import dev.tideway.journal.JournalReader;
import dev.tideway.model.Mission;
import dev.tideway.service.store.RunReader;
import dev.tideway.service.store.RunStart;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Plays a recording, each of its runs from the state and with the settings that it began with. */
public final class RecordingReplay implements Replay {
  private final Path file;
  private final JournalReader reader;
  private final UnaryOperator<RunSettings> overrides;
  private final Mode mode;
  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable Run run;

  /** {@code overrides} turns the recorded settings into the ones to play with. */
  public RecordingReplay(Path file, UnaryOperator<RunSettings> overrides, Mode mode)
      throws IOException {
    this.file = file;
    this.reader = JournalReader.open(file);
    this.overrides = overrides;
    this.mode = mode;
  }

  @Override
  public Optional<Moment> next() throws IOException {
    for (Optional<Entry> next = reader.next(); next.isPresent(); next = reader.next()) {
      Entry entry = next.get();
      if (entry.kind() == Kind.START) {
        run = new Run(RunStart.of(entry.payload()));
      } else if (run == null) {
        throw new BadInputException(file + " is damaged: its start is missing");
      } else {
        Moment moment = mode.plans() ? run.play(entry) : run.handOn(entry);
        if (moment != null) {
          return Optional.of(moment);
        }
      }
    }
    return Optional.empty();
  }

  /** Played without its charts, a recording would seem to show routes that were never given. */
  private void compareCharts(RunStart start, Chart played) {
    Chart recorded = start.settings().fleet().chart();
    if (mode.plans() && played.equals(recorded) && !start.chartFiles().isEmpty()) {
      throw new BadInputException(
          "%s was planned on %s, which it does not hold; give that with --chart"
              .formatted(file, inWords(start.chartFiles())));
    }
    if (mode.plans() && !played.names().equals(recorded.names())) {
      notes.add(
          "%s was planned on %s, and played on %s"
              .formatted(file, inWords(recorded.names()), inWords(played.names())));
    }
  }

  private static String inWords(List<String> charts) {
    return charts.isEmpty() ? "no chart" : Text.printable(String.join(" and ", charts), 500);
  }

  private final class Run {
    private final RunReader run;
    private final Topics recordedTopics;
    private final Topics topics;
    private final boolean stepped;
    private final @Nullable StepInference inference;
    private boolean begun;

    Run(RunStart start) {
      RunSettings settings = overrides.apply(start.settings());
      compareCharts(start, settings.fleet().chart());
      recordedTopics = start.settings().topics();
      topics = settings.topics();
      run =
          new RunReader(
              start, new RunSettings(settings.fleet(), recordedTopics, settings.reading()));
      stepped = start.hasSteps() && mode != Mode.EVERY_FIX;
      inference = !start.hasSteps() && mode == Mode.AS_ANSWERED ? new StepInference(run) : null;
    }

    @Nullable Moment play(Entry entry) {
      if (run.restore(entry)) {
        return null;
      }
      List<Update> updates = new ArrayList<>(begun ? List.of() : begin());
      Event event = run.event(entry).orElse(null);
      boolean guidance = entry.kind() == Kind.OUTPUT && is(Topics.Kind.GUIDANCE, entry);
      if (event != null) {
        updates.addAll(take(event));
      } else if (entry.kind() == Kind.STEP && stepped) {
        updates.addAll(run.step(entry));
      } else if (guidance && inference != null) {
        updates.addAll(inference.catchUp(entry.payload()));
      }
      Instant fixTime = event instanceof Event.NewFix news ? news.fix().time() : null;
      return new Moment(fixTime, List.of(), updates, guidance ? RunReader.message(entry) : null);
    }

    private List<Update> begin() {
      begun = true;
      List<Update> updates = new ArrayList<>(run.fleet().snapshot().recap());
      if (!stepped) {
        updates.addAll(run.fleet().settle());
      }
      return updates;
    }

    private List<Update> take(Event event) {
      if (inference != null) {
        return inference.hold(event);
      }
      return stepped ? run.fleet().note(event) : run.fleet().accept(event);
    }

    @Nullable Moment handOn(Entry entry) {
      return switch (entry.kind()) {
        case FORECAST ->
            Moment.sending(
                null, List.of(new Message(topics.forecast(entry.name()), entry.payload(), false)));
        case VEHICLE -> Moment.sending(null, messages(VehicleStateJson.read(entry.payload())));
        case INPUT -> Moment.sending(fixTime(entry), List.of(readdressed(entry)));
        default -> null;
      };
    }

    private List<Message> messages(VehicleState state) {
      List<Message> messages = new ArrayList<>();
      Mission mission = state.mission();
      if (mission != null && !state.arrived()) {
        byte[] left = MissionJson.write(mission.after(state.goalsReached()));
        messages.add(new Message(topics.mission(state.id()), left, false));
      }
      if (state.fix() != null) {
        messages.add(
            new Message(topics.telemetry(state.id()), FixPayload.write(state.fix()), false));
      }
      return messages;
    }

    private Message readdressed(Entry entry) {
      String topic = entry.name();
      String recorded = recordedTopics.prefix();
      return new Message(
          topic.startsWith(recorded) ? topics.prefix() + topic.substring(recorded.length()) : topic,
          entry.payload(),
          entry.retained());
    }

    private @Nullable Instant fixTime(Entry entry) {
      return is(Topics.Kind.TELEMETRY, entry)
              && run.event(entry).orElse(null) instanceof Event.NewFix news
          ? news.fix().time()
          : null;
    }

    private boolean is(Topics.Kind kind, Entry entry) {
      return recordedTopics.parse(entry.name()).filter(at -> at.kind() == kind).isPresent();
    }
  }

  @Override
  public double progress() {
    return (double) reader.position() / reader.size();
  }

  @Override
  public List<String> notes() {
    List<String> all = new ArrayList<>(notes);
    if (reader.tornBytes() > 0) {
      all.add(
          "%s was cut off in mid-write: it was played to its last whole event, and the %d bytes after that were left out"
              .formatted(file, reader.tornBytes()));
    }
    return all;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
