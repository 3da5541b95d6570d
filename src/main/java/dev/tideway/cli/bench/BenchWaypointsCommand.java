package dev.tideway.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.bench.waypoints.Way;
import dev.tideway.bench.waypoints.WaypointBench;
import dev.tideway.bench.waypoints.WaypointBench.Score;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.Fields;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Text;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "waypoints",
    description = {
      "Measure what following a few waypoints costs against following the policy.",
      "Simulated vehicles sail each mission by the policy; by waypoints chosen in the forecast;"
          + " by waypoints exported from the policy document; by the route thinned to as many"
          + " points; and by the first waypoints, never refreshed."
    })
final class BenchWaypointsCommand implements Callable<Integer> {
  private record Result(String mission, List<Score> scores) {}

  @Spec CommandSpec spec;
  @Mixin CaseOptions cases;

  @Option(names = "--waypoints", paramLabel = "N", description = "How many (default: 7).")
  int waypoints = ExportFormat.DEFAULT_WAYPOINTS;

  @Option(
      names = "--refresh-s",
      paramLabel = "SECONDS",
      description = "The time between new orders (default: 10800).")
  double refreshS = OrdersRequest.DEFAULT_REFRESH_S;

  @Option(
      names = "--steering",
      paramLabel = "NAME",
      description =
          "heading (the default), course, or corrected for a glider that allows for its last dive.")
  Steering steering = Steering.HEADING;

  @Option(
      names = "--flights",
      paramLabel = "N",
      description = "For each mission and way (default: 5).")
  int flights = 5;

  @Option(names = "--json", description = "Print JSON in place of a table.")
  boolean json;

  @Mixin PlannerOptions planner;
  @Mixin ForecastOptions reading;

  @Override
  public Integer call() throws IOException {
    if (waypoints < 1
        || waypoints > ExportFormat.CSV.maxWaypoints()
        || flights < 1
        || !(refreshS >= 1 && refreshS <= 1e8)) {
      throw new BadInputException(
          "--waypoints must be from 1 to 200, --flights at least 1, and --refresh-s from 1 to 1e8");
    }
    WaypointBench.Settings settings =
        new WaypointBench.Settings(planner.settings(), waypoints, steering, refreshS, flights);
    PrintWriter err = spec.commandLine().getErr();
    List<Result> results = new ArrayList<>();
    for (CaseOptions.Case one : cases.read(err)) {
      err.println("Sailing " + Text.printable(one.name(), 100));
      err.flush();
      FlowField flow = one.flow(reading.reader(), planner.interpolation());
      results.add(
          new Result(one.name(), WaypointBench.run(one.mission(), one.start(), flow, settings)));
    }
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new String(Json.write(generator -> writeJson(generator, results)), UTF_8));
    } else {
      writeTable(out, results);
    }
    out.flush();
    return ExitCode.DONE;
  }

  private void writeTable(PrintWriter out, List<Result> results) {
    out.println("Time as a multiple of the policy's; a flight that fails counts 3 times the ETA.");
    row(out, "mission", Fields::word);
    for (Result result : results) {
      List<Result> one = List.of(result);
      row(
          out,
          result.mission(),
          way ->
              way == Way.POLICY
                  ? String.format(Locale.ROOT, "%.1f h", scores(one, way).get(0).meanS() / 3600)
                  : ratio(scores(one, way).get(0).ratio()));
    }
    row(
        out,
        "mean",
        way ->
            ratio(scores(results, way).stream().mapToDouble(Score::ratio).average().orElseThrow()));
    row(
        out,
        "worst",
        way -> ratio(scores(results, way).stream().mapToDouble(Score::ratio).max().orElseThrow()));
    row(
        out,
        "arrivals",
        way ->
            scores(results, way).stream().mapToInt(Score::arrivals).sum()
                + "/"
                + flights * results.size());
    row(
        out,
        "legs not clear",
        way ->
            scores(results, way).stream().mapToInt(Score::blockedLegs).sum()
                + "/"
                + scores(results, way).stream().mapToInt(Score::legs).sum());
  }

  private static List<Score> scores(List<Result> results, Way way) {
    return results.stream().flatMap(r -> r.scores().stream()).filter(s -> s.way() == way).toList();
  }

  private static String ratio(double ratio) {
    return String.format(Locale.ROOT, "%.3f", ratio);
  }

  private static void row(PrintWriter out, String label, Function<Way, String> cell) {
    out.printf("%-20s", Text.printable(label, 100));
    for (Way way : Way.values()) {
      out.printf(" %11s", cell.apply(way));
    }
    out.println();
  }

  private static void writeJson(JsonGenerator out, List<Result> results) throws IOException {
    out.writeStartArray();
    for (Result result : results) {
      for (Score score : result.scores()) {
        out.writeStartObject();
        out.writeStringField("mission", result.mission());
        out.writeStringField("way", Fields.word(score.way()));
        out.writeNumberField("meanS", score.meanS());
        out.writeNumberField("ratio", score.ratio());
        out.writeNumberField("arrivals", score.arrivals());
        out.writeNumberField("legs", score.legs());
        out.writeNumberField("blockedLegs", score.blockedLegs());
        out.writeEndObject();
      }
    }
    out.writeEndArray();
  }
}
