package dev.tideway.cli.plan;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.cli.Wording;
import dev.tideway.flow.FlowField;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.KeepingJson;
import dev.tideway.format.text.Json;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Caveat;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One mission planned from several times of departure, side by side. */
record Departures(List<Plan> plans) {
  static final int MOST = 200;

  /** Each is planned cold, so that none gains from the one before. */
  static Departures of(
      Mission mission,
      PlannerSettings settings,
      FlowField flow,
      Waypoint first,
      int count,
      Duration apart) {
    return new Departures(
        IntStream.range(0, count)
            .mapToObj(k -> new Waypoint(first.position(), first.time().plus(apart.multipliedBy(k))))
            .map(start -> new Planner(mission, settings).plan(flow, start))
            .toList());
  }

  /** The shortest trip among those that are likely to be in time; else the first departure. */
  Plan best() {
    return plans.stream()
        .filter(plan -> plan.status() == Status.OK)
        .min(
            Comparator.comparing((Plan plan) -> plan.caveats().contains(Caveat.LATE_FOR_WINDOW))
                .thenComparingDouble(Departures::tripS))
        .orElse(plans.get(0));
  }

  private static double tripS(Plan plan) {
    Eta eta = plan.eta();
    return eta == null ? Double.POSITIVE_INFINITY : eta.p50S();
  }

  String table() {
    List<String> lines = new ArrayList<>();
    lines.add(row("Leave (UTC)", "Trip", "Arrive (UTC)", "Chance", ""));
    Plan best = best();
    for (Plan plan : plans) {
      Eta eta = plan.eta();
      Instant leaves = plan.start().time();
      List<String> notes = new ArrayList<>();
      if (plan.status() != Status.OK) {
        notes.add(Fields.word(plan.status()));
      } else if (plan.start().equals(best.start())) {
        notes.add("shortest");
      }
      Double inTime = plan.windowProbability();
      if (inTime != null) {
        notes.add(Math.round(100 * inTime) + "% within the window");
      }
      if (plan.beyondForecast()) {
        notes.add("outruns the forecast");
      }
      lines.add(
          row(
              Wording.clock(leaves),
              eta == null ? "-" : Wording.duration(eta.p50S()),
              eta == null ? "-" : Wording.clock(leaves.plusSeconds(Math.round(eta.p50S()))),
              Math.round(100 * plan.arrivalProbability()) + "%",
              String.join("; ", notes)));
    }
    return String.join(System.lineSeparator(), lines);
  }

  private static String row(String leave, String trip, String arrive, String chance, String note) {
    return "%-16s  %8s  %-16s  %6s  %s"
        .formatted(leave, trip, arrive, chance, note)
        .stripTrailing();
  }

  byte[] json() {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeStringField("best", best().start().time().toString());
          out.writeArrayFieldStart("departures");
          for (Plan plan : plans) {
            out.writeStartObject();
            write(out, plan);
            out.writeEndObject();
          }
          out.writeEndArray();
          out.writeEndObject();
        });
  }

  private static void write(JsonGenerator out, Plan plan) throws IOException {
    out.writeStringField("departure", plan.start().time().toString());
    out.writeStringField("status", Fields.word(plan.status()));
    Fields.eta(out, plan.eta());
    out.writeNumberField("arrivalProbability", Math.round(1000 * plan.arrivalProbability()) / 1e3);
    KeepingJson.write(out, plan.keeping(), plan.windowProbability());
    out.writeBooleanField("beyondForecast", plan.beyondForecast());
  }
}
