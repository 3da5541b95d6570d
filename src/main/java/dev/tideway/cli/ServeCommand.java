package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.server.Server;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = {
      "Run the service: forecasts, missions and fixes in, guidance out.",
      "It starts a broker of its own unless it is given one, and runs until Ctrl-C or SIGTERM.",
      "With --kafka it is one of several workers, and 'tideway bridge' talks to the vehicles."
    },
    footer = {
      "%nExamples:",
      "  tideway serve --watch incoming/",
      "  tideway serve --broker tcp://localhost:1883 --data /var/lib/tideway"
    })
final class ServeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Record every input and output, for 'tideway replay'.")
  private @Nullable String record;

  @Option(
      names = "--learning",
      negatable = true,
      description = "Correct the forecast with what the fleet measures (default: on).")
  private @Nullable Boolean learning;

  @Option(
      names = "--weigh-sources",
      description =
          "Average the sources that cover one place by their skill, and do not choose one.")
  private @Nullable Boolean weighSources;

  @Mixin private ListeningOptions listening;
  @Mixin private KafkaOptions kafka;
  @Mixin private BrokerOptions broker;
  @Mixin private PlannerOptions options;
  @Mixin private ForecastOptions forecasts;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException {
    Configuration config = configuration();
    boolean worker = config.find(Settings.KAFKA_BOOTSTRAP).isPresent();
    if (worker && (broker.isGiven() || listening.concernsBroker())) {
      throw new BadInputException(
          "a worker talks only to Kafka; give --broker, --mqtt-port and --data to 'tideway bridge'");
    }
    try (Shutdown shutdown = new Shutdown();
        Server server = worker ? Servers.worker(config) : Servers.standalone(config)) {
      server.warmUp();
      return Servers.serve(server, config, shutdown, spec.commandLine());
    }
  }

  private Configuration configuration() {
    kafka.apply(options);
    listening.override(options);
    options.override(Settings.RECORD, "--record", record);
    options.override(Settings.LEARNING, "--learning", learning);
    options.override(Settings.WEIGH_SOURCES, "--weigh-sources", weighSources);
    forecasts.override(options);
    return broker.over(options);
  }
}
