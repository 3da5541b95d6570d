package dev.tideway.cli.plan;

import static dev.tideway.cli.Wording.clock;
import static dev.tideway.cli.Wording.compass;
import static dev.tideway.cli.Wording.length;
import static dev.tideway.cli.Wording.place;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import dev.tideway.cli.Wording;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.model.Goal;
import dev.tideway.model.Keeping;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.TimeWindow;
import dev.tideway.model.Transect;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Caveat;
import dev.tideway.plan.Effort;
import dev.tideway.plan.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A plan in a screenful, for a pilot. */
final class PlanSummary {
  private static final int ROUTE_ROWS = 12;
  private static final double DOUBTFUL_CHANCE = 0.95;

  private final List<String> lines = new ArrayList<>();
  private final Plan plan;

  private PlanSummary(Plan plan) {
    this.plan = plan;
  }

  static String of(PolicyMessage message) {
    Plan plan = message.plan();
    PlanSummary summary = new PlanSummary(plan);
    summary.task();
    Eta eta = plan.eta();
    Policy policy = plan.policy();
    if ((eta != null || plan.status() == Status.OK) && policy != null) {
      summary.outlook(eta);
      summary.row("Forecast", "%s", message.forecastId());
      summary.effort(policy, plan.effort());
      summary.cautions();
      summary.route();
    }
    return String.join(System.lineSeparator(), summary.lines);
  }

  private void task() {
    row(
        "Status",
        "%s%s",
        Fields.word(plan.status()),
        plan.reason() == null ? "" : ": " + plan.reason());
    Position from = plan.start().position();
    row("Start", "%s at %s UTC", place(from), clock(plan.start().time()));
    Mission mission = plan.mission();
    if (mission.transect().isPresent()) {
      Transect line = mission.transect().get();
      row(
          "Transect",
          "%s, %s wide; leg %d of %d leads to %s",
          Wording.count(line.laps(), "lap"),
          length(line.widthM()),
          mission.legsDone() + 1,
          line.legs(),
          place(mission.goal().position()));
      return;
    }
    for (int k = 0; k < mission.goals().size(); k++) {
      Goal goal = mission.goals().get(k);
      boolean held = mission.after(k).objective().isHold();
      row(
          held ? "Station" : "Goal",
          "%s within %s%s; %s on a bearing of %s",
          place(goal.position()),
          length(goal.radiusM()),
          held ? when(" until ", mission.hold().orElseThrow().until()) : when(goal.window()),
          length(from.distanceM(goal.position())),
          compass(from.bearingDeg(goal.position())));
      from = goal.position();
    }
  }

  private static String when(@Nullable TimeWindow window) {
    return window == null ? "" : when(" from ", window.from()) + when(" by ", window.to());
  }

  private static String when(String word, @Nullable Instant time) {
    return time == null ? "" : word + clock(time);
  }

  private void outlook(@Nullable Eta eta) {
    plan.action().ifPresent(action -> row("Now", "%s", command(action)));
    if (eta != null && eta.p90S() > 0) {
      Instant arrival = plan.start().time().plusSeconds(Math.round(eta.p50S()));
      row("Arrival", "%s UTC, after %s", clock(arrival), duration(eta.p50S()));
      row("Spread", "8 in 10 arrivals take %s to %s", duration(eta.p10S()), duration(eta.p90S()));
    }
    String outcome = plan.mission().hold().isPresent() ? "hold on afloat" : "arrive";
    row("Chance", "%s of simulated flights %s", Text.chance(plan.arrivalProbability()), outcome);
    Gain gain = plan.gain();
    if (gain != null) {
      row(
          "Gain",
          "%s %s than steering straight; first to arrive in %s of seas",
          duration(Math.abs(gain.savedS())),
          gain.savedS() < 0 ? "slower" : "quicker",
          Text.chance(gain.probability()));
    }
    Double inTime = plan.windowProbability();
    if (inTime != null) {
      row("Window", "%s are there within it", Text.chance(inTime));
    }
    Keeping keeping = plan.keeping();
    if (keeping != null) {
      row(
          "Offset",
          "%s on average over the next %s; within %s for %.0f%% of it",
          length(keeping.meanOffsetM()),
          duration(keeping.overS()),
          length(plan.mission().goal().radiusM()),
          100 * keeping.shareWithin());
    }
    Double energyJ = plan.energyJ();
    if (energyJ != null) {
      row("Energy", "%,.0f J (%,.1f Wh)", energyJ, energyJ / 3600);
    }
  }

  private void effort(Policy policy, Effort effort) {
    row(
        "Policy",
        "%d x %d cells of %s, %d time layers; %,d backups in %,d ms",
        policy.grid().nx(),
        policy.grid().ny(),
        length(policy.grid().cellHeightM()),
        policy.layers().size(),
        effort.backups(),
        effort.elapsed().toMillis());
  }

  private void cautions() {
    if (plan.beyondForecast()) {
      row("Caution", "the trip outlasts the forecast; plan again when a newer one is out");
    }
    if (plan.caveats().contains(Caveat.NO_FORECAST_HERE)) {
      row("Caution", "the route uses water for which the forecast has no flow");
    }
    if (plan.caveats().contains(Caveat.MOVED_TO_WATER)) {
      row(
          "Caution",
          "the start or a goal is ashore by the chart, and was moved to the nearest water");
    }
    if (plan.caveats().contains(Caveat.CHART_IGNORED)) {
      row("Caution", "the chart has no water here, so only the coast of the forecast is kept to");
    }
    if (plan.arrivalProbability() < DOUBTFUL_CHANCE) {
      row("Caution", "many flights run aground, enter a zone or never get there");
    }
    if (!plan.effort().converged()) {
      row("Caution", "the solver did not settle; this is the best of its rounds");
    }
  }

  private void route() {
    List<Waypoint> route = plan.route();
    int rows = Math.min(ROUTE_ROWS, route.size());
    lines.add("");
    lines.add(
        rows == route.size()
            ? "Expected route"
            : "Expected route (" + rows + " of its " + route.size() + " points)");
    line("  %-16s  %9s  %10s  %9s", "Time (UTC)", "Latitude", "Longitude", "Covered");
    double coveredM = 0;
    int shown = 0;
    for (int k = 0; k < route.size(); k++) {
      Position here = route.get(k).position();
      coveredM += route.get(Math.max(0, k - 1)).position().distanceM(here);
      if (k == shown * (route.size() - 1) / Math.max(1, rows - 1)) {
        line(
            "  %s  %9.4f  %10.4f  %9s",
            clock(route.get(k).time()), here.lat(), here.lon(), length(coveredM));
        shown++;
      }
    }
  }

  @FormatMethod
  private void row(String label, @FormatString String format, @Nullable Object... values) {
    line("%-9s %s", label, String.format(Locale.ROOT, format, values));
  }

  @FormatMethod
  private void line(String format, Object... values) {
    lines.add(String.format(Locale.ROOT, format, values));
  }

  private static String command(Action action) {
    return action.speedMps() == 0
        ? "drift with the flow"
        : "steer "
            + compass(action.headingDeg())
            + " at "
            + Numbers.plain(action.speedMps())
            + " m/s";
  }

  /** To the minute, where {@link Wording#duration} keeps to one unit. */
  private static String duration(double seconds) {
    if (seconds < 600) {
      return Math.round(seconds) + " s";
    }
    Duration time = Duration.ofMinutes(Math.round(seconds / 60));
    return (time.toDays() > 0 ? time.toDays() + " d " : "")
        + (time.toHours() > 0 ? time.toHoursPart() + " h " : "")
        + time.toMinutesPart()
        + " min";
  }
}
