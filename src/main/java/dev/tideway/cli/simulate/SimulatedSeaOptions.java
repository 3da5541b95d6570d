package dev.tideway.cli.simulate;

import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.VelocityArgument;
import dev.tideway.fleet.Event.NewForecast;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.sim.AlteredField;
import dev.tideway.sim.Delivery;
import dev.tideway.sim.Reruns;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of {@code simulate} that say what the flow truly is, and which forecasts follow. */
final class SimulatedSeaOptions {
  private static final Duration MINUTE = Duration.ofMinutes(1);

  @Option(
      names = "--truth",
      arity = "1..*",
      paramLabel = "FILE",
      description = "The true flow (default: the forecast).")
  List<Path> truthFiles = new ArrayList<>();

  @Option(
      names = "--bias",
      paramLabel = "EAST,NORTH",
      description = "Add this many m/s to the true flow, such as -0.1,0.05.")
  private @Nullable String bias;

  @Option(
      names = "--lag",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "Let the true flow run this far ahead of the forecast, such as 6h.")
  private Duration lag = Duration.ZERO;

  @Option(
      names = "--update",
      paramLabel = "TIME=FILE",
      description = "Deliver a forecast file so long after the start, such as 12h=noon.nc.")
  private List<String> updates = new ArrayList<>();

  @Option(
      names = "--update-every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "Deliver made-up new runs: true when issued, then fading to the forecast.")
  private @Nullable Duration updateInterval;

  @Option(
      names = "--update-skill",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time in which such a run fades to 1/e (default: 24h).")
  private Duration skill = Duration.ofDays(1);

  /** The true flow, given what the files say. */
  FlowField truth(FlowField fromFiles) {
    FlowField shifted =
        lag.isZero() ? fromFiles : AlteredField.ahead(fromFiles, lag.toMillis() / 1000.0);
    return bias == null
        ? shifted
        : AlteredField.biased(shifted, VelocityArgument.parse("--bias", bias));
  }

  Duration lag() {
    return lag;
  }

  /** The first forecasts, and then all that follow, in order of time. */
  Iterator<Delivery> deliveries(
      SimulationFeed feed,
      List<Forecast> first,
      FlowField forecast,
      FlowField truth,
      Mission mission,
      Waypoint start)
      throws IOException {
    List<Delivery> files = new ArrayList<>();
    first.forEach(file -> files.add(delivery(start.time(), file)));
    for (String update : updates) {
      String[] parts = update.split("=", 2);
      if (parts.length != 2 || parts[1].isEmpty()) {
        throw new BadInputException(
            "--update is " + Text.quote(update) + "; it must be like 12h=noon.nc");
      }
      Instant time = start.time().plus(delay(parts[0]));
      feed.read(List.of(Path.of(parts[1]))).forEach(file -> files.add(delivery(time, file)));
    }
    files.sort(Comparator.comparing(Delivery::time));
    if (updateInterval == null) {
      return files.iterator();
    }
    if (!updates.isEmpty()) {
      throw new BadInputException("--update and --update-every cannot be used together");
    }
    Duration every = DurationArgument.atLeast("--update-every", updateInterval, MINUTE);
    DurationArgument.atLeast("--update-skill", skill, MINUTE);
    Reruns reruns = new Reruns(first, forecast, truth, mission, start.position(), skill);
    String source = SimulationFeed.sourceOf(reruns.original());
    Stream<Delivery> runs =
        Stream.iterate(start.time().plus(every), time -> time.plus(every))
            .map(
                time ->
                    new Delivery(
                        time, () -> new NewForecast(source, feed.read(reruns.issuedAt(time)))));
    return Stream.concat(files.stream(), runs).iterator();
  }

  private static Duration delay(String text) {
    try {
      return DurationArgument.atLeast(
          "--update's time", new DurationArgument().convert(text), Duration.ZERO);
    } catch (TypeConversionException e) {
      throw new BadInputException("--update: " + e.getMessage(), e);
    }
  }

  private static Delivery delivery(Instant time, Forecast file) {
    return new Delivery(time, () -> new NewForecast(SimulationFeed.sourceOf(file), file));
  }
}
