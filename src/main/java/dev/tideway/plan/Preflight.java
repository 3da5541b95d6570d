package dev.tideway.plan;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The reasons not to solve at all. */
final class Preflight {
  private static final int GOAL_RINGS = 4;
  private static final int PROBES_PER_RING = 16;
  private static final double WATER_SOUGHT_M = 500_000;

  private final Mission mission;
  private final FlowField flow;
  private final Waypoint start;
  private final double startS;

  private Preflight(Mission mission, FlowField flow, Waypoint start) {
    this.mission = mission;
    this.flow = flow;
    this.start = start;
    this.startS = Times.seconds(start.time());
  }

  /** The answer, if the start or the next goal makes it plain without solving. */
  static Optional<Plan> refusal(Mission mission, FlowField flow, Waypoint start) {
    Preflight checks = new Preflight(mission, flow, start);
    return checks.startFault().or(() -> checks.goalFault(0));
  }

  /** Why one of the goals cannot be planned for, if that is plain without solving. */
  static Optional<String> goalFault(Mission mission, FlowField flow, Waypoint start, int index) {
    return new Preflight(mission, flow, start).goalFault(index).map(Plan::reason);
  }

  static Optional<String> startFault(Mission mission, FlowField flow, Waypoint start) {
    return new Preflight(mission, flow, start).startFault().map(Plan::reason);
  }

  private Optional<Plan> startFault() {
    Position here = start.position();
    String vehicle = "the vehicle at " + words(here);
    Terrain terrain = flow.terrainMap().at(here.lat(), here.lon());
    if (terrain == Terrain.OUTSIDE) {
      return refuse(Status.OUTSIDE_FORECAST, vehicle + " is outside the forecast's area");
    }
    if (terrain == Terrain.LAND) {
      return refuse(Status.START_BLOCKED, vehicle + aground(here));
    }
    ChartedTerrain charted = flow.terrainMap().charted();
    if (charted != null && charted.isDry(here.lat(), here.lon(), startS, startS)) {
      return refuse(Status.START_BLOCKED, vehicle + " is on a flat that is dry then, or nearly so");
    }
    if (new Obstacles(flow, mission.avoid()).inZone(here.lat(), here.lon(), startS)) {
      return refuse(Status.START_BLOCKED, vehicle + " is inside a zone to avoid");
    }
    return timeFault(flow.startS(here.lat(), here.lon()), flow.endS(here.lat(), here.lon()));
  }

  /** A forecast may be stretched, with a flag, but not to another season or year. */
  private Optional<Plan> timeFault(double firstS, double lastS) {
    if (startS < firstS - Planner.MAX_LEAD_S) {
      return refuse(
          Status.OUTSIDE_FORECAST,
          "%s is long before the forecast begins, at %s"
              .formatted(start.time(), Times.instant(firstS)));
    }
    if (startS > lastS + Planner.MAX_OVERRUN_S) {
      return refuse(
          Status.OUTSIDE_FORECAST,
          "%s is long after the forecast ends, at %s"
              .formatted(start.time(), Times.instant(lastS)));
    }
    return Optional.empty();
  }

  private Optional<Plan> goalFault(int index) {
    Goal goal = mission.goals().get(index);
    List<Position> probes = probes(goal);
    List<Position> open = probes.stream().filter(p -> terrain(p) == Terrain.OPEN).toList();
    if (open.stream().anyMatch(p -> !closedForGood(p))) {
      return Optional.empty();
    }
    String name = mission.objective().nameOfEnd(index);
    String subject = name + " at " + words(goal.position());
    if (!open.isEmpty()) {
      return refuse(Status.GOAL_BLOCKED, subject + " is inside a zone to avoid");
    }
    return terrain(goal.position()) == Terrain.OUTSIDE
        ? refuse(Status.OUTSIDE_FORECAST, subject + " is outside the forecast's area")
        : refuse(Status.GOAL_BLOCKED, subject + aground(goal.position()));
  }

  /** Why a place is no water to be in, and where there is some. */
  private String aground(Position place) {
    ChartedTerrain charted = flow.terrainMap().charted();
    if (charted == null || !charted.isChartedLand(place.lat(), place.lon())) {
      return " is on land, as the forecast draws the coast";
    }
    boolean dry = charted.isDryLand(place.lat(), place.lon(), 0);
    String nearest =
        charted
            .nearestWater(place, WATER_SOUGHT_M)
            .map(
                water ->
                    String.format(
                        Locale.ROOT,
                        "; the nearest %s is %.0f m away, at %s",
                        dry ? "water" : "that is deep enough",
                        place.distanceM(water),
                        words(water)))
            .orElse("");
    return (dry ? " is on land, by the chart" : " is in water that is too shallow, by the chart")
        + nearest;
  }

  /** A goal is open if any part of its circle is. */
  private static List<Position> probes(Goal goal) {
    List<Position> probes = new ArrayList<>(List.of(goal.position()));
    for (int ring = 1; ring <= GOAL_RINGS; ring++) {
      for (int k = 0; k < PROBES_PER_RING; k++) {
        double reachM = 0.98 * goal.radiusM() * ring / GOAL_RINGS;
        Velocity offset = Velocity.onHeading(360.0 * k / PROBES_PER_RING, reachM);
        probes.add(goal.position().moved(offset.eastMps(), offset.northMps()));
      }
    }
    return probes;
  }

  private Terrain terrain(Position place) {
    return flow.terrainMap().at(place.lat(), place.lon());
  }

  private boolean closedForGood(Position place) {
    for (Zone zone : mission.avoid()) {
      if (zone.to() == null
          && zone.closedDuring(startS, startS)
          && zone.covers(place.lat(), place.lon())) {
        return true;
      }
    }
    return false;
  }

  private Optional<Plan> refuse(Status status, String reason) {
    return Optional.of(Plan.unsolved(mission, start, status, reason));
  }

  static String words(Position place) {
    return String.format(Locale.ROOT, "%.4f, %.4f", place.lat(), place.lon());
  }
}
