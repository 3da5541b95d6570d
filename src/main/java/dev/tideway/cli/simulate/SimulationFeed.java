package dev.tideway.cli.simulate;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ComponentPairs;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.service.Recorder;
import dev.tideway.service.RunSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Feeds a simulation's events to the fleet logic and, as messages, to a recording. */
final class SimulationFeed implements Closeable {
  private final RunSettings settings;
  private final ForecastReader reader;
  private final FleetCodec codec;
  private final Lockstep fleet;
  private final @Nullable Path file;
  private final IdentityHashMap<Forecast, byte[]> unrecorded = new IdentityHashMap<>();
  private @Nullable Recorder recorder;

  /** The recording, if there is one, is opened at the first event: bad input leaves it alone. */
  SimulationFeed(RunSettings settings, @Nullable Path file) {
    this.settings = settings;
    this.file = file;
    reader = new ForecastReader(settings.reading());
    codec = settings.codec();
    fleet = new Lockstep(settings.fleet());
  }

  /** Files of different grids come from different sources, so that the finer stays on top. */
  static String sourceOf(Forecast forecast) {
    return "grid-" + Math.round(forecast.flows().get(0).mesh().spacingM()) + "m";
  }

  /** Reads files and folders, oldest first. For a recording, it keeps their bytes too. */
  List<Forecast> read(List<Path> paths) throws IOException {
    List<Forecast> inPlace = reader.readAll(paths);
    if (file == null) {
      return inPlace;
    }
    ComponentPairs pairs = new ComponentPairs(reader);
    List<Forecast> loaded = new ArrayList<>();
    for (Path path : paths) {
      for (Path member : forecastsIn(path)) {
        if (Files.size(member) > ForecastReader.MAX_PAYLOAD_BYTES) {
          throw new BadInputException(
              "%s is too large to record; the limit is %d MiB"
                  .formatted(member, ForecastReader.MAX_PAYLOAD_BYTES >> 20));
        }
        pairs.offer(Files.readAllBytes(member)).map(this::read).ifPresent(loaded::add);
      }
    }
    List<Instant> order = inPlace.stream().map(Forecast::start).toList();
    loaded.sort(Comparator.comparingInt(forecast -> order.indexOf(forecast.start())));
    return loaded;
  }

  private static List<Path> forecastsIn(Path path) throws IOException {
    try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .filter(member -> member.equals(path) || isForecast(path.relativize(member), member))
          .sorted()
          .toList();
    }
  }

  private static boolean isForecast(Path name, Path member) {
    return !("/" + name).contains("/.") && ForecastReader.recognises(member);
  }

  Forecast read(byte[] payload) {
    Forecast forecast = reader.read(payload);
    if (file != null) {
      unrecorded.put(forecast, payload);
    }
    return forecast;
  }

  List<Update> accept(Event event) {
    List<Update> updates = fleet.accept(event);
    for (Update update : updates) {
      if (update instanceof Update.Refused refused) {
        throw new BadInputException(codec.topicOf(refused.event()) + ": " + refused.reason());
      }
    }
    try {
      if (file != null) {
        recorder = recorder == null ? Recorder.create(file, settings) : recorder;
        recorder.input(new Message(codec.topicOf(event), payloadOf(event), false));
        recorder.updates(updates);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return updates;
  }

  private byte[] payloadOf(Event event) {
    if (event instanceof Event.NewForecast forecast) {
      return Objects.requireNonNull(unrecorded.remove(forecast.forecast()));
    }
    if (event instanceof Event.NewMission mission) {
      return MissionJson.write(mission.mission());
    }
    return event instanceof Event.NewFix fix ? FixPayload.write(fix.fix()) : new byte[0];
  }

  @Override
  public void close() throws IOException {
    if (recorder != null) {
      recorder.close();
    }
  }
}
