package dev.tideway.cli.link;

import dev.tideway.cli.BrokerOptions;
import dev.tideway.cli.ConfigOptions;
import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Shutdown;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.LinkStatus.Mode;
import dev.tideway.format.message.Topics;
import dev.tideway.link.Link;
import dev.tideway.link.LinkSettings;
import dev.tideway.link.VehicleAdapter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every kind of link, and the running of one. */
final class LinkOptions extends ConfigOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--unattended",
      description = "Send orders without approval, unless they come near a hazard.")
  private boolean unattended;

  @Option(names = "--shadow", description = "Only advise: show orders, and never send any.")
  private boolean shadow;

  @Option(
      names = "--stale-after",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description =
          "How long after their fix orders lapse (default: twice the mission's refreshS).")
  private @Nullable Duration staleAfter;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What the dashboard calls this link. No two may share a name.")
  private @Nullable String name;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where it keeps its memory, and its record of what it sent.")
  private @Nullable Path data;

  @Mixin private BrokerOptions broker;

  /** The usual name may be made of anything; what a topic cannot hold is left out of it. */
  LinkSettings settings(String usualName, Path usualData) throws IOException {
    if (unattended && shadow) {
      throw new BadInputException("give either --unattended or --shadow");
    }
    if (staleAfter != null) {
      DurationArgument.atLeast("--stale-after", staleAfter, Duration.ofSeconds(1));
    }
    String plain = usualName.replaceAll("[^\\p{L}\\p{N}_.:@-]", "_");
    Configuration config = broker.over(this);
    return new LinkSettings(
        name != null ? name : plain.substring(0, Math.min(plain.length(), Topics.MAX_ID_CHARS)),
        Network.access(config),
        config.get(Settings.TOPICS),
        Objects.requireNonNullElse(data, usualData),
        unattended ? Mode.UNATTENDED : shadow ? Mode.SHADOW : Mode.APPROVAL,
        staleAfter);
  }

  /** Until Ctrl-C or SIGTERM. */
  int run(LinkSettings settings, VehicleAdapter adapter) throws IOException {
    try (Shutdown shutdown = new Shutdown();
        Link ignored = Link.start(settings, adapter)) {
      command
          .commandLine()
          .getOut()
          .printf(
              "Link %s is running in %s mode, with the broker at %s.%nIts record is %s%n",
              settings.name(),
              Fields.word(settings.mode()),
              settings.broker(),
              settings.data().resolve(Link.RECORD));
      shutdown.await();
      return ExitCode.DONE;
    }
  }
}
