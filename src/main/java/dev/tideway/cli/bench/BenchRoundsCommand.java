package dev.tideway.cli.bench;

import dev.tideway.bench.paper.RoundCosts;
import dev.tideway.cli.ExitCode;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "rounds",
    description = {
      "Time a round of tvmdp against the paper's literal form.",
      "Then solve one large grid, to show that it fits the heap."
    },
    footer = "%nExample:%n  TIDEWAY_JAVA_OPTS=-Xmx512m tideway bench rounds")
final class BenchRoundsCommand implements Callable<Integer> {
  private static final int LEAST_STATES = 16;
  private static final int MOST_LITERAL_STATES = 10_000;
  private static final int MOST_STATES = 100_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--states",
      split = ",",
      paramLabel = "N",
      description = "The sizes at which both forms are timed (default: 1000,2000).")
  private List<Integer> states = List.of(1000, 2000);

  @Option(
      names = "--large",
      paramLabel = "N",
      description = "The states of the large grid (default: ${DEFAULT-VALUE}).")
  private int large = 40_000;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Override
  public Integer call() {
    states.forEach(count -> require("--states", count, MOST_LITERAL_STATES));
    require("--large", large, MOST_STATES);
    spec.commandLine().getErr().println("Timing; the literal form takes seconds a round...");
    List<RoundCosts.Round> rounds = states.stream().map(RoundCosts::round).toList();
    RoundCosts.Solve solve = RoundCosts.solve(large);
    long heapBytes = Runtime.getRuntime().maxMemory();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new String(json(rounds, solve, heapBytes), StandardCharsets.UTF_8));
      return ExitCode.DONE;
    }
    out.println("states  one factorisation  literal form  times faster");
    for (RoundCosts.Round round : rounds) {
      out.printf(
          Locale.ROOT,
          "%6d %15.2f ms %10.0f ms %13.0f%n",
          round.states(),
          1000 * round.visitsS(),
          1000 * round.literalS(),
          round.ratio());
    }
    out.printf(
        Locale.ROOT,
        "%n%d states: %d rounds in %.1f s, within a heap of %d MB; %.0f%% of flights arrive%n",
        solve.states(),
        solve.rounds(),
        solve.seconds(),
        heapBytes >> 20,
        100 * solve.arrivals());
    return ExitCode.DONE;
  }

  private static void require(String flag, int count, int most) {
    if (count < LEAST_STATES || count > most) {
      throw new BadInputException(
          "%s is %d; it must be from %d to %d".formatted(flag, count, LEAST_STATES, most));
    }
  }

  private static byte[] json(
      List<RoundCosts.Round> rounds, RoundCosts.Solve solve, long heapBytes) {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeArrayFieldStart("rounds");
          for (RoundCosts.Round round : rounds) {
            out.writeStartObject();
            out.writeNumberField("states", round.states());
            out.writeNumberField("visitsS", round.visitsS());
            out.writeNumberField("literalS", round.literalS());
            out.writeNumberField("ratio", round.ratio());
            out.writeEndObject();
          }
          out.writeEndArray();
          out.writeObjectFieldStart("large");
          out.writeNumberField("states", solve.states());
          out.writeNumberField("rounds", solve.rounds());
          out.writeNumberField("solveS", solve.seconds());
          out.writeNumberField("arrivals", solve.arrivals());
          out.writeNumberField("maxHeapBytes", heapBytes);
          out.writeEndObject();
          out.writeEndObject();
        });
  }
}
