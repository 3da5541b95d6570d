package dev.tideway.cli.bench;

import dev.tideway.bench.fleet.Scenario;
import dev.tideway.bench.fleet.StartBench;
import dev.tideway.cli.ExitCode;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "start",
    description = {
      "Time 'plan' from the shell, and the first mission after 'serve' starts.",
      "Both run as processes of their own, with default settings and on loopback. The trip is one of"
          + " the fleet benchmark's."
    },
    footer = "%nExample:%n  tideway bench start --forecast hycom.nc4 --idle-s 0,20")
final class BenchStartCommand implements Callable<Integer> {
  /** The first makes the launcher's archive of classes, which the next few may not have yet. */
  private static final int PLANS = 11;

  @Spec private CommandSpec spec;

  @Option(names = "--forecast", paramLabel = "FILE", required = true, description = "A forecast.")
  private Path forecast;

  @Option(
      names = "--launcher",
      paramLabel = "FILE",
      description = "The launcher to time, such as another release's (default: this one).")
  private @Nullable Path launcher;

  @Option(
      names = "--idle-s",
      paramLabel = "S",
      split = ",",
      defaultValue = "20",
      description =
          "From the forecast to the first mission; several give a run each (default: 20).")
  private List<Double> idleS;

  @Option(names = "--seed", paramLabel = "N", description = "Draws the trip (default: 1).")
  private long seed = 1;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!idleS.stream().allMatch(seconds -> seconds >= 0 && seconds <= 600)) {
      throw new BadInputException("--idle-s must be from 0 to 600");
    }
    Path timed =
        launcher == null ? Path.of(System.getProperty("tideway.home", ""), "tideway") : launcher;
    if (!Files.isRegularFile(timed) || !Files.isExecutable(timed)) {
      throw new BadInputException(timed + " is no launcher; name one with --launcher");
    }
    Scenario scenario =
        new Scenario(
            Files.readAllBytes(forecast), new ForecastReader(), Interpolation.GP, 0.3, 85_000);
    Path folder = Files.createTempDirectory("tideway-bench");
    try {
      run(new StartBench(timed.toAbsolutePath(), scenario, folder));
    } finally {
      BenchFleetCommand.deleteAll(folder);
    }
    return ExitCode.DONE;
  }

  private void run(StartBench bench) throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    double[] plansS = new double[PLANS];
    for (int run = 0; run < PLANS; run++) {
      plansS[run] = bench.plan(forecast, seed);
    }
    double firstS = plansS[0];
    Arrays.sort(plansS);
    out.printf(
        Locale.ROOT,
        "plan: %.2f s, the median of %d; the first took %.2f s%n",
        plansS[PLANS / 2],
        PLANS,
        firstS);
    for (double seconds : idleS) {
      StartBench.FirstMission run = bench.firstMission(seconds, seed);
      out.printf(
          Locale.ROOT,
          "The first mission, %.0f s after the forecast: %.0f ms, %.1f times a warm one's %.1f ms%n",
          seconds,
          1000 * run.firstS(),
          run.firstS() / run.warmS(),
          1000 * run.warmS());
    }
  }
}
