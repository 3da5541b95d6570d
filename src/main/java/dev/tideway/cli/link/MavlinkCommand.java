package dev.tideway.cli.link;

import dev.tideway.cli.DurationArgument;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Text;
import dev.tideway.link.LinkSettings;
import dev.tideway.link.mavlink.Endpoint;
import dev.tideway.link.mavlink.Endpoint.Transport;
import dev.tideway.link.mavlink.MavlinkAdapter;
import dev.tideway.link.mavlink.MavlinkSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "mavlink",
    description = {
      "Link ArduPilot and PX4 autopilots, over UDP or TCP.",
      "It uploads orders as a mission. It never arms a vehicle or changes its mode."
    })
final class MavlinkCommand implements Callable<Integer> {
  private static final String USUAL_PORT = "14550";

  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT",
      description = "Wait for UDP packets here (default: 127.0.0.1:" + USUAL_PORT + ").")
  private @Nullable String listen;

  @Option(names = "--udp", paramLabel = "[HOST:]PORT", description = "Or call this UDP port.")
  private @Nullable String udp;

  @Option(names = "--tcp", paramLabel = "[HOST:]PORT", description = "Or call this TCP port.")
  private @Nullable String tcp;

  @Option(
      names = "--vehicle",
      paramLabel = "ID[=SYSTEM]",
      description =
          "Link only this system (1 unless given), under this name. May be repeated."
              + " Without it, all are linked, as mav1, mav2 and so on.")
  private List<String> vehicles = List.of();

  @Option(
      names = "--fix-every",
      paramLabel = "TIME",
      defaultValue = "10s",
      converter = DurationArgument.class,
      description = "How often to publish a fix (default: ${DEFAULT-VALUE}).")
  private Duration fixEvery;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "1.5s",
      converter = DurationArgument.class,
      description = "How long the autopilot may take to answer (default: ${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = "--no-loiter",
      description = "Let the mission end at its last waypoint, where a plane turns for home.")
  private boolean noLoiter;

  @Option(
      names = "--own-system",
      paramLabel = "N",
      description = "The link's own system ID (default: ${DEFAULT-VALUE}).")
  private String ownSystem = String.valueOf(MavlinkSettings.USUAL_SYSTEM);

  @Mixin private LinkOptions link;

  @Override
  public Integer call() throws IOException {
    Endpoint endpoint = endpoint();
    // The link takes fixes a second apart for one.
    DurationArgument.atLeast("--fix-every", fixEvery, Duration.ofSeconds(3));
    DurationArgument.atLeast("--timeout", timeout, Duration.ofSeconds(1));
    String name = "mavlink-" + endpoint.host().replaceAll("[^\\w.-]", "") + "-" + endpoint.port();
    LinkSettings settings = link.settings(name, Path.of("tideway-link", name));
    return link.run(settings, new MavlinkAdapter(mavlink(settings.data())));
  }

  MavlinkSettings mavlink(Path data) {
    return new MavlinkSettings(
        endpoint(),
        names(),
        systemId(ownSystem),
        fixEvery,
        timeout,
        !noLoiter,
        data.resolve("copies"));
  }

  private Endpoint endpoint() {
    if (Stream.of(listen, udp, tcp).filter(Objects::nonNull).count() > 1) {
      throw new BadInputException("give only one of --listen, --udp and --tcp");
    }
    if (tcp != null) {
      return Endpoint.parse(Transport.TCP, tcp);
    }
    return udp != null
        ? Endpoint.parse(Transport.UDP_SEND, udp)
        : Endpoint.parse(Transport.UDP_LISTEN, Objects.requireNonNullElse(listen, USUAL_PORT));
  }

  private Map<Integer, String> names() {
    Map<Integer, String> names = new HashMap<>();
    for (String vehicle : vehicles) {
      String[] parts = vehicle.split("=", 2);
      String name = Topics.requireId(parts[0]);
      int system = parts.length == 1 ? 1 : systemId(parts[1]);
      if (names.containsValue(name) || names.put(system, name) != null) {
        throw new BadInputException(
            "each --vehicle needs a name and a system ID of its own, as in --vehicle boat=2");
      }
    }
    return names;
  }

  private static int systemId(String text) {
    int id = text.matches("\\d{1,3}") ? Integer.parseInt(text) : 0;
    if (id < 1 || id > 255) {
      throw new BadInputException(Text.quote(text) + " is not a system ID, which is from 1 to 255");
    }
    return id;
  }
}
