package dev.tideway.cli.simulate;

import dev.tideway.cli.Wording;
import dev.tideway.format.text.Json;
import dev.tideway.model.Mission;
import dev.tideway.sim.Score;
import dev.tideway.sim.ScoreJson;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Simulation;
import dev.tideway.sim.Trip;
import dev.tideway.solver.Offsets;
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
    Mission mission = simulation.mission();
    boolean holds = mission.hold().isPresent();
    lines.add(
        both(
            holds ? "Held to the end" : "Arrived",
            score ->
                score.count(State.ARRIVED)
                    + (holds ? score.count(State.UNDER_WAY) : 0)
                    + " of "
                    + score.trips().size()));
    lines.add(count("Aground", State.AGROUND));
    addIfAny(lines, "Entered a zone", State.IN_ZONE);
    addIfAny(lines, "Left the forecast", State.OUTSIDE);
    if (!holds) {
      addIfAny(lines, "Out of time", State.UNDER_WAY);
    }
    if (planned.goalsMissed() > 0) {
      lines.add(row("Goals only counted", Integer.toString(planned.goalsMissed()), "-"));
    }
    addKeeping(lines, mission);
    if (!holds) {
      addTravel(lines);
    }
    planned.trips().stream()
        .map(Trip::estimatedSpeedMps)
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue)
        .average()
        .ifPresent(mps -> lines.add(row("Estimated speed", Wording.speed(mps), "-")));
    return String.join(System.lineSeparator(), lines);
  }

  private void addKeeping(List<String> lines, Mission mission) {
    long windows = mission.goals().stream().filter(goal -> goal.window() != null).count();
    if (windows > 0) {
      lines.add(
          both(
              "Windows met",
              score -> score.windowsMet() + " of " + windows * score.trips().size()));
    }
    if (planned.offsets().seconds() + straight.offsets().seconds() > 0) {
      lines.add(offsets("RMS offset", offsets -> Wording.length(offsets.rmsM())));
      lines.add(
          offsets(
              mission.hold().isPresent() ? "Within the radius" : "Within the width",
              offsets -> Math.round(100 * offsets.shareWithin()) + "%"));
    }
    if (mission.transect().isPresent()) {
      lines.add(both("Mean weighted time", score -> figure(score.weightedS(), Wording::duration)));
    }
  }

  private String offsets(String label, Function<Offsets, String> cell) {
    return both(label, score -> score.offsets().seconds() > 0 ? cell.apply(score.offsets()) : "-");
  }

  private void addTravel(List<String> lines) {
    lines.add(both("Mean travel time", score -> figure(score.travelS(), Wording::duration)));
    lines.add(both("Mean distance", score -> figure(score.distanceM(), Wording::length)));
    lines.add(both("Mean ETA error", score -> figure(score.etaErrorS(), Wording::duration)));
    lines.add(
        both(
            "ETAs in p10..p90",
            score -> figure(score.etaCoverage(), share -> Math.round(100 * share) + "%")));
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
