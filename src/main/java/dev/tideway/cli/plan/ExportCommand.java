package dev.tideway.cli.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.Documents;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.VelocityArgument;
import dev.tideway.cli.Wording;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Chart;
import dev.tideway.plan.orders.Orders;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "export",
    description = {
      "Turn a policy into waypoints for a glider, an autopilot or a plotter.",
      "What the flags leave open is taken from the orders of the policy's mission."
    },
    footer = {
      "%nExample:",
      "  tideway plan --forecast gulf.nc --mission glider.json --json > policy.json",
      "  tideway export policy.json --format slocum --out goto_l10.ma"
    })
public final class ExportCommand implements Callable<Integer> {
  /** An error in the current of this share of its speed turns a glider by about ten degrees. */
  private static final double TELLING_CHANGE = 0.17;

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "POLICY",
      description = "From `plan --json` or the policy topic; - for standard input.")
  Path policyFile;

  @Option(
      names = "--format",
      required = true,
      paramLabel = "NAME",
      description = "slocum, seaglider, mavlink, qgc, gpx, geojson, kml, csv or sbd.")
  String formatName;

  @Option(names = "--out", paramLabel = "FILE", description = "Write here, not to standard output.")
  @Nullable Path outFile;

  @Option(names = "--waypoints", paramLabel = "N", description = "At most this many (default: 7).")
  @Nullable Integer waypoints;

  @Option(
      names = "--steering",
      paramLabel = "NAME",
      description =
          "heading if the vehicle points at its waypoint; course if it holds its track (the default"
              + " for mavlink and qgc); corrected if it allows for the current of its last dive"
              + " (the default for slocum and seaglider).")
  @Nullable Steering steering;

  @Option(
      names = "--refresh-s",
      paramLabel = "SECONDS",
      description = "How soon the vehicle will take new orders (default: 10800).")
  @Nullable Double refreshS;

  @Option(
      names = "--altitude-m",
      paramLabel = "METRES",
      description = "The height above home, for mavlink and qgc; a depth is negative (default: 0).")
  @Nullable Double altitudeM;

  @Option(
      names = "--autopilot",
      paramLabel = "NAME",
      description = "For mavlink and qgc: ardurover, arducopter, arduplane, ardusub or px4.")
  @Nullable Autopilot autopilot;

  @Option(
      names = "--current",
      paramLabel = "EAST,NORTH",
      description =
          "The current in m/s that a glider measured on its last dive, and will allow for"
              + " (default: the forecast's at the start).")
  @Nullable String current;

  @Override
  public Integer call() throws IOException {
    ExportFormat format = ExportFormat.named(formatName);
    PolicyMessage policy = Documents.read(policyFile, PolicyJson::read);
    Plan plan = policy.plan();
    if (plan.status() != Status.OK) {
      tell("no waypoints (" + Fields.word(plan.status()) + "): " + plan.reason());
      return ExitCode.NO_PLAN;
    }
    OrdersRequest request = request(format, plan.mission());
    Chart chart = chart(policy);
    Velocity lastDive = current == null ? null : VelocityArgument.parse("--current", current);
    FlowField flow = chart.field(plan.route());
    Orders orders = Orders.choose(plan, flow, request, lastDive);
    write(format, format.write(orders, request));
    warnOf(orders, chart);
    if (request.steering() == Steering.CORRECTED
        && lastDive == null
        && changesWithinADive(flow, plan, request.refreshS())) {
      tell("the current changes much within a dive here; give the glider's last one as --current");
    }
    boolean mayFly = plan.mission().flow().medium() != Medium.WATER;
    if (format.hasAltitude() && request.altitudeM() == 0 && altitudeM == null && mayFly) {
      tell("every waypoint is at the height of home; for an aircraft, give --altitude-m");
    }
    return ExitCode.DONE;
  }

  private OrdersRequest request(ExportFormat format, Mission mission) {
    OrdersRequest asked = format.requestFor(mission);
    int count = Objects.requireNonNullElse(waypoints, asked.maxWaypoints());
    if (count < 1 || count > format.maxWaypoints()) {
      throw new BadInputException(
          "--waypoints is %d; %s holds from 1 to %d"
              .formatted(count, format, format.maxWaypoints()));
    }
    double usualAltitudeM =
        asked.altitudeM() == 0 && asked.autopilot() == null
            ? OrdersRequest.usualAltitudeM(autopilot, mission.flow())
            : asked.altitudeM();
    try {
      return new OrdersRequest(
          asked.format(),
          count,
          Objects.requireNonNullElse(steering, asked.steering()),
          Objects.requireNonNullElse(refreshS, asked.refreshS()),
          Objects.requireNonNullElse(altitudeM, usualAltitudeM),
          autopilot != null ? autopilot : asked.autopilot());
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Then the chart says little about the dive before the plan began. */
  private static boolean changesWithinADive(FlowField flow, Plan plan, double diveS) {
    float[] now = new float[2];
    float[] later = new float[2];
    Position start = plan.start().position();
    double startS = Times.seconds(plan.start().time());
    flow.at(startS).sample(start.lat(), start.lon(), now);
    flow.at(startS + diveS).sample(start.lat(), start.lon(), later);
    return Math.hypot(later[0] - now[0], later[1] - now[1])
        > TELLING_CHANGE * plan.mission().vehicle().topSpeedMps();
  }

  private Chart chart(PolicyMessage policy) {
    Chart chart = policy.chart();
    if (chart == null || policy.plan().route().size() < 2) {
      throw new BadInputException(
          policyFile + ": its chart or route is missing, so no leg could be kept off land");
    }
    return chart;
  }

  private void warnOf(Orders orders, Chart chart) {
    if (!orders.reachesGoal()) {
      tell("these orders stop short of the goal: it takes more --waypoints, or a zone must open");
    }
    Waypoint danger = orders.danger();
    if (danger != null) {
      tell(
          "a vehicle on these orders may be set onto land or into a zone from %s UTC, near %s; give it new ones before then, or plan with a larger clearanceM"
              .formatted(Wording.clock(danger.time()), Wording.place(danger.position())));
    }
    List<Waypoint> waypoints = orders.waypoints();
    for (int k = 0; k < waypoints.size(); k++) {
      if (chart.soundings().grid().cellAt(waypoints.get(k).position()) == Grid.OUTSIDE) {
        tell(
            "the policy's chart ends before waypoint %d; from there the legs are clear, but the flow may set a vehicle ashore"
                .formatted(k + 1));
        return;
      }
    }
  }

  private void write(ExportFormat format, byte[] file) throws IOException {
    if (outFile != null) {
      Files.write(outFile, file);
    } else if (format == ExportFormat.SBD) {
      // The command line's writer is for text, and would mangle these bytes.
      System.out.write(file);
      System.out.flush();
    } else {
      PrintWriter out = spec.commandLine().getOut();
      out.print(new String(file, UTF_8));
      out.flush();
    }
  }

  private void tell(String news) {
    PrintWriter err = spec.commandLine().getErr();
    err.println("tideway: " + news);
    err.flush();
  }
}
