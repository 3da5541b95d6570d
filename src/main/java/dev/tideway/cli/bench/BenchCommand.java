package dev.tideway.cli.bench;

import dev.tideway.bench.paper.Comparison;
import dev.tideway.bench.paper.Plots;
import dev.tideway.bench.paper.Report;
import dev.tideway.bench.paper.Scenario;
import dev.tideway.bench.paper.Trips;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.config.Settings;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "bench",
    description = {
      "Compare the solvers, or run one of the other benchmarks.",
      "With no subcommand, all five solvers and steering straight at the goal fly the paper's"
          + " spinning and vortex fields, and the missions that are given. Without"
          + " missions, each forecast file is a sea of its own, with random trips through it."
    },
    footer = "%nExample:%n  tideway bench --forecast currents.nc --out results",
    subcommands = {
      BenchRoundsCommand.class,
      BenchSpeedCommand.class,
      BenchFleetCommand.class,
      BenchStartCommand.class,
      BenchLearningCommand.class,
      BenchEtaCommand.class,
      BenchInterpolationCommand.class,
      BenchWaypointsCommand.class
    })
public final class BenchCommand implements Callable<Integer> {
  private static final int MOST = 1000;

  @Spec private CommandSpec spec;

  @Mixin private CaseOptions cases;

  @Option(
      names = "--trips",
      paramLabel = "N",
      description = "Random trips through each forecast (default: ${DEFAULT-VALUE}).")
  private int trips = 2;

  @Option(
      names = "--layer-counts",
      split = ",",
      paramLabel = "N",
      description = "The counts of layers at which dtmdp is run again (default: 1,2,4,...,128).")
  private List<Integer> layerCounts = List.of(1, 2, 4, 8, 16, 32, 64, 128);

  @Option(
      names = "--repeats",
      paramLabel = "N",
      description = "Timed solves, of which the median counts (default: ${DEFAULT-VALUE}).")
  private int repeats = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write results.json and SVG plots into this folder.")
  private @Nullable Path folder;

  @Option(names = "--json", description = "Print JSON instead of tables.")
  private boolean json;

  @Mixin private PlannerOptions planner;
  @Mixin private ForecastOptions reading;

  @Override
  public Integer call() throws IOException {
    checkFlags();
    List<Scenario> scenarios = scenarios();
    if (folder != null) {
      Files.createDirectories(folder);
    }
    PrintWriter out = spec.commandLine().getOut();
    List<Comparison> comparisons = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      spec.commandLine()
          .getErr()
          .printf(
              "Flying %s (%d of %d)%n", scenario.name(), comparisons.size() + 1, scenarios.size())
          .flush();
      Comparison comparison = new Comparison(scenario, planner.settings(), layerCounts, repeats);
      comparisons.add(comparison);
      if (!json) {
        Report.printTable(comparison, out);
      }
    }
    if (json) {
      out.println(Report.json(comparisons));
    }
    if (folder != null) {
      Files.writeString(folder.resolve("results.json"), Report.json(comparisons) + "\n");
      Plots.write(comparisons, folder);
    }
    return ExitCode.DONE;
  }

  private void checkFlags() {
    requireCount("--trips", trips);
    requireCount("--repeats", repeats);
    layerCounts.forEach(count -> requireCount("--layer-counts", count));
    if (planner.overrides(Settings.SOLVER)) {
      throw new BadInputException("bench runs every solver; leave out --solver");
    }
  }

  private static void requireCount(String flag, int count) {
    if (count < 1 || count > MOST) {
      throw new BadInputException("%s is %d; it must be from 1 to %d".formatted(flag, count, MOST));
    }
  }

  private List<Scenario> scenarios() throws IOException {
    List<Scenario> scenarios = new ArrayList<>(Scenario.ofThePaper());
    Set<String> names = new HashSet<>(scenarios.stream().map(Scenario::name).toList());
    if (cases.casesFile != null || !cases.missionFiles.isEmpty()) {
      for (CaseOptions.Case one : cases.read(spec.commandLine().getErr())) {
        FlowField flow = one.flow(reading.reader(), planner.interpolation());
        scenarios.add(Trips.of(unique(one.name(), names), flow, one.mission(), one.start()));
      }
      return scenarios;
    }
    for (Path file : cases.forecastFiles) {
      FlowField flow =
          reading
              .reader()
              .load(List.of(file), planner.interpolation())
              .field(FlowQuery.SURFACE)
              .orElseThrow();
      String name = String.valueOf(file.toAbsolutePath().normalize().getFileName());
      scenarios.addAll(Trips.through(unique(name, names), flow, trips));
    }
    return scenarios;
  }

  /** A name that is safe in a plot's file name, and not yet taken. */
  private static String unique(String wanted, Set<String> taken) {
    String name = wanted.replaceFirst("(?<=.)\\.[^.]*$", "").replaceAll("[^\\w-]", "_");
    while (!taken.add(name)) {
      name += "_" + taken.size();
    }
    return name;
  }
}
