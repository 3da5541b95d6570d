package dev.tideway.cli.bench;

import dev.tideway.bench.learning.EtaBench;
import dev.tideway.bench.learning.EtaReport;
import dev.tideway.bench.learning.TrialSea;
import dev.tideway.cli.DurationArgument;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.flow.Forecast;
import dev.tideway.format.BadInputException;
import dev.tideway.format.plot.Figure;
import dev.tideway.model.ForecastError;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "eta",
    description = {
      "Measure whether ETAs and probabilities come true when the forecast is wrong.",
      "Seeded gliders steer by their waypoints through a true flow, and report every few hours."
    },
    footer = {"%nExample:", "  tideway bench eta --forecast hycom.nc4 --runs runs/ --plot eta.svg"})
final class BenchEtaCommand implements Callable<Integer> {
  private static final int MAX_TRIPS = 10_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--forecast",
      arity = "1..*",
      paramLabel = "FILE",
      description = "True flows of a week or more. Each is forecast with its features misplaced.")
  private List<Path> files = List.of();

  @Option(names = "--right", description = "Give each of those as its own forecast.")
  private boolean right;

  @Option(
      names = "--runs",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Successive runs of one model. Each is the truth until the next is issued.")
  private List<Path> runs = List.of();

  @Option(names = "--trips", paramLabel = "N", description = "How many (default: 300).")
  private int trips = 300;

  @Option(names = "--seed", paramLabel = "N", description = "The first one's seed (default: 1).")
  private long seed = 1;

  @Option(
      names = "--fix-every",
      paramLabel = "TIME",
      converter = DurationArgument.class,
      description = "The time between fixes (default: 3h).")
  private Duration fixInterval = Duration.ofHours(3);

  @Option(names = "--no-forecast-error", description = "Take the forecast at its word.")
  private boolean atItsWord;

  @Option(names = "--plot", paramLabel = "FILE", description = "Draw the reliability diagram.")
  private @Nullable Path plot;

  @Option(names = "--trips-out", paramLabel = "FILE", description = "Save every trip as JSON.")
  private @Nullable Path tripsOut;

  @Mixin private PlannerOptions planner;
  @Mixin private ForecastOptions reading;

  @Override
  public Integer call() throws IOException {
    if (trips < 1 || trips > MAX_TRIPS) {
      throw new BadInputException("--trips is " + trips + "; it must be from 1 to " + MAX_TRIPS);
    }
    if (plot != null) {
      Figure.requireKnownFormat(plot);
    }
    EtaBench bench =
        new EtaBench(
            planner.configuration().fleet(),
            atItsWord ? null : ForecastError.USUAL,
            DurationArgument.atLeast("--fix-every", fixInterval, Duration.ofMinutes(1)));
    PrintWriter err = spec.commandLine().getErr();
    EtaReport report =
        bench.run(
            seas(),
            trips,
            seed,
            done -> {
              if (done % 10 == 0) {
                err.println("Sailed " + done + " of " + trips + " trips");
              }
            });
    spec.commandLine().getOut().println(report.table());
    if (plot != null) {
      report.diagram().save(plot);
    }
    if (tripsOut != null) {
      Files.write(tripsOut, report.json());
    }
    return ExitCode.DONE;
  }

  private List<TrialSea> seas() {
    if (files.isEmpty() && runs.isEmpty()) {
      throw new BadInputException("give the true flow with --forecast, --runs or both");
    }
    List<TrialSea> seas = new ArrayList<>();
    for (Forecast file : files.isEmpty() ? List.<Forecast>of() : reading.reader().readAll(files)) {
      seas.add(right ? TrialSea.right(file) : TrialSea.misplaced(file));
    }
    if (!runs.isEmpty()) {
      seas.add(TrialSea.ofRuns(reading.reader().readAll(runs)));
    }
    return seas;
  }
}
