package dev.tideway.cli.bench;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.bench.interpolation.LeaveOut;
import dev.tideway.bench.interpolation.LeaveOut.Row;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "interpolation",
    description = {
      "Compare gp and linear interpolation on steps left out of forecasts.",
      "Errors are the root mean square of the vector's error, over nodes in open water."
    },
    footer = "%nExample:%n  tideway bench interpolation hourly.nc")
final class BenchInterpolationCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private ForecastOptions forecastOptions;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Forecasts, each measured alone.")
  private List<Path> files = List.of();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    Map<Path, List<Row>> results = new LinkedHashMap<>();
    for (Path file : files) {
      GriddedFlow flow = forecastOptions.reader().read(file).flows().get(0);
      if (flow.times().size() < LeaveOut.FEWEST_STEPS) {
        throw new BadInputException(
            "%s has %d steps; leaving some out takes at least %d"
                .formatted(file, flow.times().size(), LeaveOut.FEWEST_STEPS));
      }
      results.put(file, LeaveOut.measure(flow));
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(
          new String(Json.write(generator -> write(generator, results)), StandardCharsets.UTF_8));
    } else {
      results.forEach((file, rows) -> print(out, file, rows));
    }
    return ExitCode.DONE;
  }

  private static void print(PrintWriter out, Path file, List<Row> rows) {
    out.println(Text.printable(file.toString(), 200));
    out.printf(
        "  %-28s %12s %12s %10s %14s%n", "", "linear, m/s", "gp, m/s", "gp/linear", "in 80% band");
    for (Row row : rows) {
      out.printf(
          Locale.ROOT,
          "  %-28s %12.4f %12.4f %10.2f %14s%n",
          row.trial(),
          row.linearErrorMps(),
          row.gpErrorMps(),
          row.gpErrorMps() / row.linearErrorMps(),
          Double.isNaN(row.withinBand()) ? "" : Math.round(100 * row.withinBand()) + "%");
    }
  }

  private static void write(JsonGenerator out, Map<Path, List<Row>> results) throws IOException {
    out.writeStartObject();
    out.writeArrayFieldStart("trials");
    for (Map.Entry<Path, List<Row>> result : results.entrySet()) {
      for (Row row : result.getValue()) {
        out.writeStartObject();
        out.writeStringField("file", result.getKey().toString());
        out.writeStringField("trial", row.trial());
        out.writeNumberField("linearErrorMps", row.linearErrorMps());
        out.writeNumberField("gpErrorMps", row.gpErrorMps());
        if (!Double.isNaN(row.withinBand())) {
          out.writeNumberField("withinBand", row.withinBand());
        }
        out.writeEndObject();
      }
    }
    out.writeEndArray();
    out.writeEndObject();
  }
}
