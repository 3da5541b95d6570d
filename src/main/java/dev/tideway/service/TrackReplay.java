package dev.tideway.service;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ComponentPairs;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.format.track.OrderedFixes;
import dev.tideway.format.track.TrackFix;
import dev.tideway.format.track.TrackReader;
import dev.tideway.format.track.TrackReport;
import dev.tideway.model.Mission;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Plays a track's fixes in order of time, over given forecasts, with one mission for all. */
public final class TrackReplay implements Replay {
  private static final String SOURCE = "replay";

  private final List<Path> forecasts;
  private final Mission mission;
  private final RunSettings settings;
  private final Mode mode;
  private final Lockstep fleet;
  private final OrderedFixes fixes;
  private final Map<String, String> idOfName = new HashMap<>();
  private final Set<String> ids = new HashSet<>();
  private boolean begun;
  private long played;

  /** {@code forecasts} are files or folders, the later ones newer. */
  public TrackReplay(
      Path track, List<Path> forecasts, Mission mission, RunSettings settings, Mode mode)
      throws IOException {
    this.forecasts = List.copyOf(forecasts);
    this.mission = mission;
    this.settings = settings;
    this.mode = mode;
    this.fleet = new Lockstep(settings.fleet());
    this.fixes = TrackReader.inTimeOrder(track);
  }

  @Override
  public Optional<Moment> next() throws IOException {
    if (!begun) {
      begun = true;
      return Optional.of(mode.plans() ? takeForecasts() : sendForecasts());
    }
    if (!fixes.hasNext()) {
      return Optional.empty();
    }
    TrackFix next = fixes.next();
    played++;
    boolean first = !idOfName.containsKey(next.vehicle());
    String id = idOfName.computeIfAbsent(next.vehicle(), this::idFor);
    if (!mode.plans()) {
      List<Message> messages = new ArrayList<>();
      if (first) {
        messages.add(new Message(settings.topics().mission(id), MissionJson.write(mission), false));
      }
      messages.add(
          new Message(settings.topics().telemetry(id), FixPayload.write(next.fix()), false));
      return Optional.of(Moment.sending(next.fix().time(), messages));
    }
    List<Update> updates =
        new ArrayList<>(first ? fleet.note(new Event.NewMission(id, mission)) : List.of());
    updates.addAll(fleet.accept(new Event.NewFix(id, next.fix())));
    return Optional.of(Moment.answering(next.fix().time(), updates));
  }

  private Moment takeForecasts() throws IOException {
    List<Update> updates = new ArrayList<>();
    for (Forecast forecast : new ForecastReader(settings.reading()).readAll(forecasts)) {
      updates.addAll(fleet.accept(new Event.NewForecast(SOURCE, forecast)));
    }
    return Moment.answering(null, updates);
  }

  private Moment sendForecasts() throws IOException {
    if (mode == Mode.TIMES_ONLY) {
      return Moment.sending(null, List.of());
    }
    ComponentPairs pairs = new ComponentPairs(new ForecastReader(settings.reading()));
    List<Message> messages = new ArrayList<>();
    for (Path file : forecasts) {
      if (Files.isDirectory(file) || Files.size(file) > ForecastReader.MAX_PAYLOAD_BYTES) {
        throw new BadInputException(
            file + " cannot be sent to a broker: it is a folder, or too large");
      }
      pairs
          .offer(Files.readAllBytes(file))
          .ifPresent(
              payload ->
                  messages.add(new Message(settings.topics().forecast(SOURCE), payload, false)));
    }
    pairs.requireAllPaired();
    return Moment.sending(null, messages);
  }

  /** A name that no topic could carry is made into one that it can, and kept apart from others. */
  private String idFor(String name) {
    String plain = name.replaceAll("[^\\p{L}\\p{N}]+", "_");
    String id = Topics.isId(name) ? name : plain.substring(0, Math.min(plain.length(), 40));
    String unique = id;
    for (int k = 2; !Topics.isId(unique) || !ids.add(unique); k++) {
      unique = (Topics.isId(id + "_" + k) ? id : "vehicle") + "_" + k;
    }
    return unique;
  }

  @Override
  public double progress() {
    return (double) played / fixes.report().rows();
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(fixes.report().notes());
    for (TrackReport.Skipped rows : fixes.report().skipped()) {
      notes.add(
          "Skipped rows: %d (%s; first: %s)"
              .formatted(rows.count(), rows.reason(), rows.example()));
    }
    return notes;
  }

  @Override
  public void close() throws IOException {
    fixes.close();
  }
}
