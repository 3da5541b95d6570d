package dev.tideway.cli.demo;

import dev.tideway.cli.Wording;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.model.Eta;
import dev.tideway.model.Keeping;
import dev.tideway.model.Status;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.demo.Bulletin;
import dev.tideway.sim.demo.Bulletin.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Puts into words what has happened between one of the demo's bulletins and the next. */
final class DemoNews {
  /** A speed this far below the mission's is worth a line. */
  private static final double FOULED = 0.88;

  private final Map<String, Row> before = new HashMap<>();
  private final Map<String, Double> firstEtaS = new HashMap<>();
  private final Set<String> foundSlow = new HashSet<>();
  private int forecasts;

  List<String> since(Bulletin bulletin) {
    List<String> news = new ArrayList<>();
    if (bulletin.forecasts() > forecasts) {
      forecasts = bulletin.forecasts();
      news.add("forecast " + forecasts + " arrives" + (forecasts > 1 ? "; the fleet replans" : ""));
    }
    for (Row row : bulletin.vehicles()) {
      Row was = before.put(row.id(), row);
      List<String> own = new ArrayList<>();
      if (was != null && row.missions() != was.missions()) {
        firstEtaS.remove(row.id());
        own.add("has a new mission");
      } else if (was != null && was.sailing() && !row.sailing()) {
        own.add(ending(row));
      } else if (was != null && row.goalsReached() > was.goalsReached()) {
        GuidanceMessage told = was.guidance();
        own.add(
            told != null && told.keeping() != null
                ? "turns for leg " + (row.goalsReached() + 1) + " of " + row.goals()
                : "reaches goal " + row.goalsReached() + " of " + row.goals());
      }
      GuidanceMessage guidance = row.guidance();
      if (guidance != null && row.state() == State.UNDER_WAY) {
        addGuidance(own, row, guidance, was == null ? null : was.guidance());
      }
      own.forEach(line -> news.add(row.id() + " " + line));
    }
    return news;
  }

  private void addGuidance(
      List<String> news, Row row, GuidanceMessage guidance, @Nullable GuidanceMessage was) {
    Eta eta = guidance.eta();
    Keeping keeping = guidance.keeping();
    if (keeping != null && keeping.lap() == null) {
      if (was == null || was.keeping() == null) {
        news.add(
            "keeps a station (%s, %s): it expects to be %s off on average"
                .formatted(
                    row.kind(),
                    Wording.speed(row.speedMps()),
                    Wording.length(keeping.meanOffsetM())));
      }
    } else if (eta != null
        && row.sailing()
        && firstEtaS.putIfAbsent(row.id(), row.elapsedS() + eta.p50S()) == null) {
      news.add(
          "sets out (%s, %s): %s to go, ETA %s"
              .formatted(
                  row.kind(),
                  Wording.speed(row.speedMps()),
                  Wording.length(row.toGoM()),
                  Wording.duration(eta.p50S())));
    }
    if (guidance.status() != Status.OK && (was == null || was.status() != guidance.status())) {
      news.add("is " + Fields.word(guidance.status()) + ": " + guidance.reason());
    }
    Double speedMps = guidance.estimatedSpeedMps();
    if (speedMps != null && speedMps < FOULED * row.speedMps() && foundSlow.add(row.id())) {
      news.add(
          "is slower than it thinks: its fixes show %s, not %s"
              .formatted(Wording.speed(speedMps), Wording.speed(row.speedMps())));
    }
  }

  private String ending(Row row) {
    Double promisedS = firstEtaS.get(row.id());
    return switch (row.state()) {
      case ARRIVED ->
          "is home after %s and %s%s"
              .formatted(
                  Wording.duration(row.elapsedS()),
                  Wording.length(row.sailedM()),
                  promisedS == null ? "" : " (first ETA " + Wording.duration(promisedS) + ")");
      case AGROUND -> "has run aground";
      case IN_ZONE -> "has entered a closed area";
      case OUTSIDE -> "has left the chart";
      case UNDER_WAY -> "has no policy, and lies at anchor";
    };
  }
}
