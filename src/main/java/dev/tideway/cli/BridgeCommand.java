package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.server.Server;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "bridge",
    description = {
      "Carry MQTT to Kafka and back, for a fleet on several machines.",
      "Workers, each a 'tideway serve --kafka', do the planning. Vehicles see the same topics as"
          + " with one process, and the bridge's dashboard shows the whole fleet."
    },
    footer = {
      "%nExample:",
      "  tideway bridge --kafka localhost:9092 --broker tcp://localhost:1883",
      "  tideway serve --kafka localhost:9092 --http-port 8081",
      "  tideway serve --kafka localhost:9092 --http-port 8082"
    })
final class BridgeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ListeningOptions listening;
  @Mixin private KafkaOptions kafka;
  @Mixin private BrokerOptions broker;
  @Mixin private PlannerOptions options;
  @Mixin private ForecastOptions forecasts;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException {
    listening.override(options);
    kafka.apply(options);
    forecasts.override(options);
    Configuration config = broker.over(options);
    try (Shutdown shutdown = new Shutdown();
        Server bridge = Servers.bridge(config)) {
      return Servers.serve(bridge, config, shutdown, spec.commandLine());
    }
  }
}
