package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ComponentPairs;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.WatchedForecasts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import reactor.core.publisher.Flux;

@Command(
    name = "publish",
    description = {
      "Send a forecast, a mission or a fix to a broker.",
      "Each is read here first, and nothing is sent if one cannot be. The file - is standard input."
    },
    footer = {
      "%nExamples:",
      "  tideway publish forecast hycom.nc",
      "  tideway publish mission mission.json --vehicle g1",
      "  tideway publish fix --at 22.4,-96.5,2020-11-01T12:00Z --vehicle g1"
    })
final class PublishCommand {
  private static final String VEHICLE = "The vehicle's id.";
  private static final String RETAIN = "Have the broker keep it for those who subscribe later.";

  @Spec private CommandSpec spec;

  /** The broker that a subcommand sends to. */
  static final class Destination extends ConfigOptions {
    @Mixin private BrokerOptions broker;

    Configuration config() {
      return broker.over(this);
    }

    Topics topics() {
      return config().get(Settings.TOPICS);
    }
  }

  @Command(description = "Send NetCDF, GRIB or JSON forecasts as they are.")
  void forecast(
      @Parameters(
              paramLabel = "FILE",
              arity = "1..*",
              description = "Oldest first. Files of one component each are paired.")
          List<Path> files,
      @Option(
              names = "--source",
              paramLabel = "NAME",
              description =
                  "The model that they come from (default: a file's name up to its first digit or dot).")
          @Nullable String source,
      @Option(names = "--retain", description = RETAIN) boolean retain,
      @Mixin ForecastOptions reading,
      @Mixin Destination to)
      throws IOException {
    ForecastReader reader = reading.reader();
    ComponentPairs pairs = new ComponentPairs(reader);
    List<Message> messages = new ArrayList<>();
    for (Path file : files) {
      byte[] bytes = read(file, to);
      Optional<byte[]> payload = parse(file, bytes, pairs::offer);
      if (payload.isEmpty()) {
        continue;
      }
      parse(file, payload.get(), reader::read);
      String name = source != null ? source : WatchedForecasts.sourceOf(nameOf(file));
      messages.add(new Message(to.topics().forecast(name), payload.get(), retain));
    }
    pairs.requireAllPaired();
    send(messages, to);
  }

  @Command(description = "Send a mission, which replaces the vehicle's last one, or cancel that.")
  void mission(
      @Parameters(paramLabel = "FILE", arity = "0..1", description = "The mission, as JSON.")
          @Nullable Path file,
      @Option(names = "--vehicle", paramLabel = "ID", required = true, description = VEHICLE)
          String vehicle,
      @Option(names = "--cancel", description = "Cancel the mission, and any that is retained.")
          boolean cancel,
      @Option(names = "--retain", description = RETAIN) boolean retain,
      @Mixin Destination to)
      throws IOException {
    if (cancel == (file != null)) {
      throw new BadInputException("give either a mission's file or --cancel");
    }
    String topic = to.topics().mission(vehicle);
    if (file == null) {
      send(List.of(Message.clearing(topic)), to);
      return;
    }
    // Written anew rather than sent as it is, so that any subscriber can read it.
    byte[] payload = MissionJson.write(Documents.mission(file, spec.commandLine().getErr()));
    send(List.of(new Message(topic, payload, retain)), to);
  }

  @Command(description = "Send a fix, as a vehicle would.")
  void fix(
      @Parameters(
              paramLabel = "FILE",
              arity = "0..1",
              description = "The fix: JSON, or an NMEA RMC sentence.")
          @Nullable Path file,
      @Option(names = "--vehicle", paramLabel = "ID", required = true, description = VEHICLE)
          String vehicle,
      @Option(
              names = "--at",
              paramLabel = "LAT,LON[,TIME]",
              description = "The fix, in place of a file. With no time, it is now.")
          @Nullable String at,
      @Mixin Destination to)
      throws IOException {
    if ((at == null) == (file == null)) {
      throw new BadInputException("give either a fix's file or --at");
    }
    Fix fix =
        file == null ? fixAt(Objects.requireNonNull(at)) : Documents.read(file, FixPayload::read);
    send(List.of(new Message(to.topics().telemetry(vehicle), FixPayload.write(fix), false)), to);
  }

  private static Fix fixAt(String text) {
    String[] parts = text.split(",", -1);
    if (parts.length < 2 || parts.length > 3) {
      throw new BadInputException("--at is " + Text.quote(text) + "; it must be LAT,LON[,TIME]");
    }
    Instant time =
        parts.length == 3
            ? Timestamps.parseTyped(parts[2])
            : Instant.now().truncatedTo(ChronoUnit.SECONDS);
    try {
      return new Fix(time, new Position(Degrees.latitude(parts[0]), Degrees.longitude(parts[1])));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("--at: " + e.getMessage(), e);
    }
  }

  private static Path nameOf(Path file) {
    return Objects.requireNonNullElse(file.getFileName(), file);
  }

  private static byte[] read(Path file, Destination to) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder; name the files in it");
    }
    int limit = to.config().get(Settings.MAX_PAYLOAD_BYTES);
    try (InputStream in = file.toString().equals("-") ? System.in : Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new BadInputException(
            "%s is over the limit of %d bytes for a message (%s)"
                .formatted(file, limit, Settings.MAX_PAYLOAD_BYTES));
      }
      return bytes;
    }
  }

  private static <T> T parse(Path file, byte[] bytes, Function<byte[], T> reader) {
    try {
      return reader.apply(bytes);
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private void send(List<Message> messages, Destination to) throws IOException {
    try (MqttClient client = MqttClient.connect(Network.access(to.config()))) {
      client.publishAll(Flux.fromIterable(messages)).block();
      for (Message sent : messages) {
        spec.commandLine()
            .getOut()
            .printf("Sent %d bytes on %s%n", sent.payload().length, sent.topic());
      }
      if (client.wentUnheard()) {
        spec.commandLine()
            .getErr()
            .println("Nobody is subscribed there. Is 'tideway serve' running?");
      }
    }
  }
}
