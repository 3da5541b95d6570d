package dev.tideway.cli.simulate;

import dev.tideway.cli.Wording;
import dev.tideway.format.text.Json;
import dev.tideway.sim.Score;
import dev.tideway.sim.ScoreJson;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Simulation;
import dev.tideway.sim.Trip;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/** A simulation's result beside that of steering straight at the goal. */
record SimulationSummary(Simulation simulation, Score planned, Score straight) {
  String table() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "%s, a fix every %s, given up after %s"
            .formatted(
                Wording.count(simulation.launches().size(), "vehicle"),
                Wording.duration((double) simulation.habits().fixInterval().toSeconds()),
                Wording.duration((double) simulation.limit().toSeconds())));
    lines.add("");
    lines.add(row("", "Planned", "Straight"));
    lines.add(both("Arrived", score -> score.count(State.ARRIVED) + " of " + score.trips().size()));
    lines.add(count("Aground", State.AGROUND));
    addIfAny(lines, "Entered a zone", State.IN_ZONE);
    addIfAny(lines, "Left the forecast", State.OUTSIDE);
    addIfAny(lines, "Out of time", State.UNDER_WAY);
    if (planned.goalsMissed() > 0) {
      lines.add(row("Goals only counted", Integer.toString(planned.goalsMissed()), "-"));
    }
    lines.add(both("Mean travel time", score -> figure(score.travelS(), Wording::duration)));
    lines.add(both("Mean distance", score -> figure(score.distanceM(), Wording::length)));
    lines.add(both("Mean ETA error", score -> figure(score.etaErrorS(), Wording::duration)));
    lines.add(
        both(
            "ETAs in p10..p90",
            score -> figure(score.etaCoverage(), share -> Math.round(100 * share) + "%")));
    planned.trips().stream()
        .map(Trip::estimatedSpeedMps)
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .average()
        .ifPresent(mps -> lines.add(row("Estimated speed", Wording.speed(mps), "-")));
    return String.join(System.lineSeparator(), lines);
  }

  private void addIfAny(List<String> lines, String label, State end) {
    if (planned.count(end) + straight.count(end) > 0) {
      lines.add(count(label, end));
    }
  }

  private String count(String label, State end) {
    return both(label, score -> Long.toString(score.count(end)));
  }

  private String both(String label, Function<Score, String> cell) {
    return row(label, cell.apply(planned), cell.apply(straight));
  }

  private static String row(String label, String left, String right) {
    return "%-18s %12s %12s".formatted(label, left, right);
  }

  private static String figure(double value, DoubleFunction<String> words) {
    return Double.isNaN(value) ? "-" : words.apply(value);
  }

  byte[] json() {
    return Json.write(
        out -> {
          out.writeStartObject();
          out.writeNumberField("vehicles", simulation.launches().size());
          out.writeNumberField("fixIntervalS", simulation.habits().fixInterval().toSeconds());
          out.writeNumberField("limitS", simulation.limit().toSeconds());
          ScoreJson.write(out, "planned", planned);
          ScoreJson.write(out, "straight", straight);
          out.writeEndObject();
        });
  }
}
