package dev.tideway.cli.bench;

import dev.tideway.bench.fleet.FleetBench;
import dev.tideway.bench.fleet.FleetFigures;
import dev.tideway.bench.fleet.FleetReport;
import dev.tideway.bench.fleet.Scenario;
import dev.tideway.bench.speed.ExhaustiveDp;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.Servers;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.server.Server;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "fleet",
    description = {
      "Time a whole service under a fleet's load.",
      "It starts a service and a broker of its own on loopback, with the store in a temporary"
          + " folder, and gives each vehicle a goal of its own in the forecast."
    },
    footer = {
      "%nExample:",
      "  TIDEWAY_JAVA_OPTS=-Xmx3g tideway bench fleet --forecast hycom.nc4 --vehicles 100,1000"
    })
final class BenchFleetCommand implements Callable<Integer> {
  private static final int MAX_VEHICLES = 100_000;

  @Spec private CommandSpec spec;

  @Option(names = "--forecast", paramLabel = "FILE", required = true, description = "A forecast.")
  private Path forecast;

  @Option(
      names = "--vehicles",
      paramLabel = "N",
      split = ",",
      defaultValue = "1000",
      description = "The size of the fleet; several give a run each (default: 1000).")
  private List<Integer> sizes;

  @Option(names = "--speed-mps", paramLabel = "V", description = "Their speed (default: 0.3).")
  private double speedMps = 0.3;

  @Option(names = "--trip-km", paramLabel = "KM", description = "Their mean trip (default: 85).")
  private double tripKm = 85;

  @Option(
      names = "--update-hours",
      paramLabel = "H",
      description = "How much sooner all happens in the new forecast (default: 3).")
  private double updateHours = 3;

  @Option(
      names = "--rehearsals",
      paramLabel = "N",
      description =
          "Untimed runs with a small fleet, which warm the JVM (default: ${DEFAULT-VALUE}).")
  private int rehearsals = FleetBench.REHEARSALS;

  @Option(names = "--seed", paramLabel = "N", description = "Draws the missions (default: 1).")
  private long seed = 1;

  @Option(
      names = "--reference-side",
      paramLabel = "CELLS",
      description = "The side of the exhaustive plan's grid (default: 288).")
  private int referenceSide = ExhaustiveDp.SIDE;

  @Option(names = "--json", description = "Print each run as a JSON line.")
  private boolean json;

  @Mixin private PlannerOptions options;

  @Override
  public Integer call() throws IOException, InterruptedException {
    require(
        sizes.stream().allMatch(n -> n >= 1 && n <= MAX_VEHICLES),
        "--vehicles",
        "1 to " + MAX_VEHICLES);
    require(speedMps >= 0.001 && speedMps <= 400, "--speed-mps", "0.001 to 400");
    require(tripKm >= 0.1 && tripKm <= 5000, "--trip-km", "0.1 to 5000");
    require(updateHours >= 0.1 && updateHours <= 240, "--update-hours", "0.1 to 240");
    require(rehearsals >= 0 && rehearsals <= 100, "--rehearsals", "0 to 100");
    require(referenceSide >= 16 && referenceSide <= 1024, "--reference-side", "16 to 1024");
    Configuration given = options.configuration();
    if (Files.size(forecast) > given.get(Settings.MAX_PAYLOAD_BYTES)) {
      throw new BadInputException(forecast + " is larger than limits.payloadBytes");
    }
    Scenario scenario =
        new Scenario(
            Files.readAllBytes(forecast),
            new ForecastReader(),
            options.interpolation(),
            speedMps,
            1000 * tripKm,
            3600 * updateHours);
    PrintWriter out = spec.commandLine().getOut();
    for (int size : sizes) {
      FleetFigures figures = run(isolated(given), scenario, size);
      out.println(json ? FleetReport.json(figures) : FleetReport.table(figures));
    }
    return ExitCode.DONE;
  }

  /** Only the way of planning carries over, so the load never reaches a broker that is in use. */
  private static Configuration isolated(Configuration given) {
    Configuration config =
        Configuration.DEFAULT
            .with(Settings.BROKER_PORT, 0)
            .with(Settings.HTTP_PORT, 0)
            .with(Settings.MAX_VEHICLES, 2 * MAX_VEHICLES);
    for (var setting :
        List.of(
            Settings.SOLVER,
            Settings.INTERPOLATION,
            Settings.THREADS,
            Settings.LEARNING,
            Settings.CELL_M,
            Settings.MARGIN_M,
            Settings.HORIZON_S,
            Settings.HEADINGS,
            Settings.LAYERS,
            Settings.SOLVER_MEMORY_MIB,
            Settings.MAX_PAYLOAD_BYTES)) {
      config = config.with(setting, given.get(setting));
    }
    return config;
  }

  private FleetFigures run(Configuration config, Scenario scenario, int size)
      throws IOException, InterruptedException {
    Path data = Files.createTempDirectory("tideway-bench");
    try (Server live = Servers.standalone(config, data)) {
      live.ready().block();
      try (FleetBench bench =
          new FleetBench(
              scenario,
              live.access(),
              config.get(Settings.TOPICS),
              seed,
              live::stats,
              phase -> spec.commandLine().getErr().println("bench fleet: " + phase))) {
        return bench.run(size, referenceSide, rehearsals);
      }
    } finally {
      deleteAll(data);
    }
  }

  static void deleteAll(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private void require(boolean holds, String flag, String range) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), flag + " must be from " + range);
    }
  }
}
