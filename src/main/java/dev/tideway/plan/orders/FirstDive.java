package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Motion;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.DiveDrift;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The dive that a glider is about to begin near a shore: the only one that these orders are sure to
 * steer. It is flown to its end, for a glider does not know that it has been in its goal. What the
 * glider believes does not depend on the flow's error, so one flight and its drift stand for all.
 */
final class FirstDive {
  private static final int STEPS = 32;

  /** How long it is expected to be ashore or in a zone, and where it is first in danger. */
  record Risk(double blockedS, @Nullable Waypoint danger) {
    static final Risk NONE = new Risk(0, null);
  }

  private final FlowField flow;
  private final OrdersRequest request;
  private final double speedMps;
  private final Velocity lastDiveCurrent;
  private final HazardChance hazards;
  private final DiveDrift drift;
  private final Waypoint start;
  private final double stepS;
  private final List<Instant> times = new ArrayList<>();
  private final List<FlowSlice> slices = new ArrayList<>();
  private final float[] here = new float[2];

  /** The waypoints that the last flight steered for. Most trials change only later ones. */
  private List<Position> used = List.of();

  private boolean usedAll;
  private double usedRadiusM;
  private Risk known = Risk.NONE;

  FirstDive(
      FlowField flow,
      OrdersRequest request,
      double speedMps,
      Velocity lastDiveCurrent,
      HazardChance hazards,
      DiveDrift drift,
      Waypoint start) {
    this.flow = flow;
    this.request = request;
    this.speedMps = speedMps;
    this.lastDiveCurrent = lastDiveCurrent;
    this.hazards = hazards;
    this.drift = drift;
    this.start = start;
    stepS = drift.diveS() / STEPS;
    for (int step = 0; step < STEPS; step++) {
      double timeS = Times.seconds(start.time()) + step * stepS;
      times.add(Times.instant(timeS));
      slices.add(flow.at(timeS + stepS / 2));
    }
  }

  /** The standard deviation of where it surfaces. */
  double driftM() {
    return drift.sigmaM();
  }

  /** Whether it takes its next waypoint under water. */
  boolean turnsUnderWater() {
    return request.navigation() == Navigation.DEAD_RECKONING;
  }

  Risk of(List<Position> waypoints, double radiusM) {
    int count = usedAll ? waypoints.size() : Math.min(used.size(), waypoints.size());
    if (used.isEmpty() || radiusM != usedRadiusM || !waypoints.subList(0, count).equals(used)) {
      known = fly(waypoints, radiusM);
    }
    return known;
  }

  private Risk fly(List<Position> waypoints, double radiusM) {
    List<Waypoint> untimed = waypoints.stream().map(at -> new Waypoint(at, start.time())).toList();
    Navigator navigator = new Navigator(request, speedMps, flow, start);
    navigator.follow(new Orders(start, untimed, radiusM, false));
    navigator.allowFor(lastDiveCurrent);
    Position at = start.position();
    FollowerState flight = new FollowerState(at.lat(), at.lon(), Times.seconds(start.time()));
    for (int step = 0; step < STEPS; step++) {
      Velocity command = navigator.steer(at, times.get(step)).velocity();
      slices.get(step).sample(at.lat(), at.lon(), here);
      at =
          at.moved(
              stepS * Motion.groundMps(command.eastMps(), here[0]),
              stepS * Motion.groundMps(command.northMps(), here[1]));
      move(flight, at, step);
    }
    used = waypoints.subList(0, navigator.waypointsPassed() + 1);
    usedAll = used.size() == waypoints.size();
    usedRadiusM = radiusM;
    return new Risk(flight.blockedS, flight.danger);
  }

  /**
   * The risk of keeping to a route, and then to the place that the pilot asked for. The route
   * itself ends at the goal's edge, where no glider can stop.
   */
  Risk along(TimedRoute route, Position goal) {
    Position at = start.position();
    FollowerState flight = new FollowerState(at.lat(), at.lon(), route.startS());
    for (int step = 0; step < STEPS; step++) {
      double goneS = (step + 1) * stepS;
      move(flight, goneS < route.durationS() ? route.at(route.startS() + goneS) : goal, step);
    }
    return new Risk(flight.blockedS, flight.danger);
  }

  private void move(FollowerState flight, Position to, int step) {
    flight.setM = drift.sigmaM((step + 1) * stepS);
    double eastM = flight.eastToM(to, Earth.metresPerLonDegree(flight.lat));
    flight.blockedS +=
        stepS * hazards.meet(flight, eastM, flight.northToM(to), flight.timeS + stepS);
    flight.lat = to.lat();
    flight.lon = to.lon();
    flight.timeS += stepS;
  }
}
