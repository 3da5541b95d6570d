package dev.tideway.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.bench.learning.LearningBench;
import dev.tideway.bench.learning.LearningCost;
import dev.tideway.bench.learning.LearningReport;
import dev.tideway.chart.Chart;
import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.sim.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "learning",
    description = {
      "Measure what learning from fixes gains when a forecast is wrong.",
      "Each file is the true flow. Seeded gliders cross it with a biased, a lagged and a right"
          + " forecast: planned once, replanned, with learning, and with perfect knowledge."
    },
    footer = {"%nExample:", "  tideway bench learning --forecast hycom.nc4 rtofs.nc"})
final class BenchLearningCommand implements Callable<Integer> {
  private static final int MAX_MISSIONS = 10_000;
  private static final double MAX_BIAS_MPS = 10;

  @Spec private CommandSpec spec;

  @Option(
      names = "--forecast",
      required = true,
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files with a week or more of currents each; missions take them in turn.")
  private List<Path> files;

  @Option(names = "--missions", paramLabel = "N", description = "How many (default: 60).")
  private int missions = 60;

  @Option(names = "--seed", paramLabel = "N", description = "The first one's seed (default: 1).")
  private long seed = 1;

  @Option(
      names = "--bias-mps",
      paramLabel = "SPEED",
      description = "The biased forecast's error (default: 0.1).")
  private double biasMps = 0.1;

  @Option(
      names = "--lag",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "How late the lagged forecast runs (default: 12h).")
  private Duration lag = Duration.ofHours(12);

  @Option(
      names = "--fix-every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time between fixes (default: 3h).")
  private Duration fixInterval = Duration.ofHours(3);

  @Option(
      names = "--reports",
      paramLabel = "WHAT",
      description = "What a fix carries: flow (the default), motion, both or position.")
  private Report report = Report.FLOW;

  @Option(names = "--json", description = "Print JSON, with every trip, in place of the table.")
  private boolean json;

  @Option(names = "--cost", description = "Sail nothing: time the learning itself on each file.")
  private boolean cost;

  @Mixin private PlannerOptions planner;
  @Mixin private ForecastOptions reading;

  @Override
  public Integer call() throws IOException {
    if (missions < 1 || missions > MAX_MISSIONS) {
      throw new BadInputException(
          "--missions is " + missions + "; it must be from 1 to " + MAX_MISSIONS);
    }
    if (!(biasMps >= 0 && biasMps <= MAX_BIAS_MPS)) {
      throw new BadInputException("--bias-mps is " + biasMps + "; it must be from 0 to 10");
    }
    LearningBench bench =
        new LearningBench(
            planner.configuration().fleet().withChart(Chart.NONE),
            biasMps,
            DurationArgument.atLeast("--lag", lag, Duration.ZERO),
            DurationArgument.atLeast("--fix-every", fixInterval, Duration.ofMinutes(1)),
            report);
    List<Forecast> truths = reading.reader().readAll(files);
    if (cost) {
      for (Forecast truth : truths) {
        spec.commandLine().getOut().println(LearningCost.measure(truth, planner.interpolation()));
      }
      return ExitCode.DONE;
    }
    PrintWriter err = spec.commandLine().getErr();
    LearningReport result =
        bench.run(
            truths,
            missions,
            seed,
            done -> {
              if (done % 10 == 0) {
                err.println("Sailed " + done + " of " + missions + " missions");
              }
            });
    spec.commandLine().getOut().println(json ? new String(result.json(), UTF_8) : result.table());
    return ExitCode.DONE;
  }
}
