package dev.tideway.cli.bench;

import dev.tideway.bench.speed.SpeedBench;
import dev.tideway.bench.speed.SpeedBench.Result;
import dev.tideway.bench.speed.SpeedBench.Work;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "speed",
    description = "Time plans and replans against exhaustive dynamic programming.")
final class BenchSpeedCommand implements Callable<Integer> {
  private record Row(String label, String format, ToDoubleFunction<Result> figure) {}

  private static final List<Row> ROWS =
      List.of(
          new Row("exhaustive, ms", "%.0f", Result::exhaustiveMs),
          new Row("cold plan, ms", "%.1f", r -> r.ms(Work.COLD)),
          new Row("  times faster", "%.0f", r -> r.exhaustiveMs() / r.ms(Work.COLD)),
          new Row("fix in the corridor, ms", "%.2f", r -> r.ms(Work.FIX)),
          new Row("  times faster", "%.0f", r -> r.exhaustiveMs() / r.ms(Work.FIX)),
          new Row(
              "new forecast / cold",
              "%.2f",
              r -> r.ms(Work.NEW_FORECAST) / r.ms(Work.COLD_RESAMPLED)),
          new Row(
              "first quarter new / cold",
              "%.2f",
              r -> r.ms(Work.EARLY_CHANGE) / r.ms(Work.COLD_RESAMPLED)),
          new Row(
              "10 times the cells / cold",
              "%.2f",
              r -> r.ms(Work.COLD_DENSE) / r.ms(Work.COLD_RESAMPLED)),
          new Row("kept for a vehicle, MB", "%.2f", r -> r.keptBytes() / 1e6),
          new Row("policy, KB", "%.0f", r -> r.policyBytes() / 1e3),
          new Row("travel time / exhaustive", "%.3f", Result::cost));

  @Spec CommandSpec spec;
  @Mixin CaseOptions cases;
  @Mixin ForecastOptions forecasts;
  @Mixin PlannerOptions planner;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Timed runs of each kind of work (default: 31).")
  int runs = 31;

  @Override
  public Integer call() throws IOException {
    if (runs < 1) {
      throw new BadInputException("--runs is " + runs + "; it must be at least 1");
    }
    PrintWriter err = spec.commandLine().getErr();
    List<String> names = new ArrayList<>();
    List<SpeedBench> benches = new ArrayList<>();
    for (CaseOptions.Case one : cases.read(err)) {
      FlowField flow = one.flow(forecasts.reader(), planner.interpolation());
      names.add(one.name());
      benches.add(
          new SpeedBench(
              one.mission(), flow, one.start(), planner.settings(), planner.interpolation()));
    }
    err.println("Warming up");
    for (int run = 0; run < runs; run++) {
      benches.forEach(SpeedBench::warmUp);
    }
    List<Result> results = new ArrayList<>();
    for (int k = 0; k < benches.size(); k++) {
      err.println("Timing " + names.get(k));
      results.add(benches.get(k).measure(runs));
    }
    print(names, results);
    return ExitCode.DONE;
  }

  private void print(List<String> names, List<Result> results) {
    PrintWriter out = spec.commandLine().getOut();
    String cell =
        "  %" + Math.max(6, names.stream().mapToInt(String::length).max().orElse(0)) + "s";
    out.printf("%-26s  %6s", "", "median");
    names.forEach(name -> out.printf(cell, name));
    out.println();
    for (Row row : ROWS) {
      double[] sorted = results.stream().mapToDouble(row.figure()).sorted().toArray();
      double median = (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
      out.printf("%-26s  %6s", row.label(), String.format(Locale.ROOT, row.format(), median));
      results.forEach(
          r ->
              out.printf(
                  cell, String.format(Locale.ROOT, row.format(), row.figure().applyAsDouble(r))));
      out.println();
    }
    out.flush();
  }
}
