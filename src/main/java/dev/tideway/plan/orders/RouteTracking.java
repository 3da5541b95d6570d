package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Motion;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Polyline;
import dev.tideway.model.Steering;
import dev.tideway.model.Transect;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.outlook.DiveDrift;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Scores waypoints by how near they keep a vehicle to where the expected route is at each moment,
 * in metres. The time until the next contact counts in full, and the time after it a little, in
 * case contact is lost. The risk of grounding always counts in full.
 */
final class RouteTracking {
  private static final int LEAST_STEPS_PER_DIVE = 16;
  private static final int MOST_STEPS_PER_DIVE = 240;
  private static final int DIVES = 2;
  private static final double LATER_WEIGHT = 0.03;

  /**
   * A waypoint far off the line counts a little: with no new orders, the vehicle would go there.
   */
  private static final double STRAY_WEIGHT = 0.01;

  private static final double BLOCKED_PENALTY = 40;

  /**
   * The flow is taken to be wrong in three directions in turn, and the radius by these factors, so
   * that no orders depend on just catching a waypoint, or on just missing one.
   */
  private static final double[] RADIUS_FACTORS = {1, 1.4, 0.7};

  private static final int ERRORS = RADIUS_FACTORS.length;

  /** A score, with the time of each waypoint that was reached and the first danger. */
  record Score(double costM, List<Instant> reached, @Nullable Waypoint danger) {}

  private final FlowField flow;
  private final OrdersRequest request;
  private final Mission mission;
  private final Waypoint start;
  private final HazardChance hazards;
  private final double radiusM;
  private final double stepS;
  private final int stepsPerDive;
  private final List<Velocity> errors = new ArrayList<>();
  private final Velocity lastDiveCurrent;

  /** For each step: when it begins, its flow, and where the route is when it ends. */
  private final List<Instant> times = new ArrayList<>();

  private final List<FlowSlice> slices = new ArrayList<>();
  private final List<Position> targets = new ArrayList<>();
  private final float[] here = new float[2];
  private long steps;

  RouteTracking(
      Plan plan,
      FlowField flow,
      OrdersRequest request,
      @Nullable Velocity measuredCurrent,
      LegCheck legs,
      double radiusM) {
    this.flow = flow;
    this.request = request;
    this.radiusM = radiusM;
    mission = plan.mission();
    start = plan.start();
    DiveDrift drift = LastDive.driftAfter(mission, request, flow, start, measuredCurrent);
    hazards = new HazardChance(flow, legs, drift, start);
    TimedRoute route = new TimedRoute(plan.route());
    double diveS = Math.min(request.refreshS(), route.durationS());
    double radii = diveS * mission.vehicle().topSpeedMps() / mission.objective().end().radiusM();
    stepsPerDive = (int) Math.max(LEAST_STEPS_PER_DIVE, Math.min(MOST_STEPS_PER_DIVE, 3 * radii));
    stepS = diveS / stepsPerDive;
    int count = (int) Math.min((long) DIVES * stepsPerDive, Math.round(route.durationS() / stepS));
    for (int step = 0; step < count; step++) {
      double timeS = route.startS() + step * stepS;
      times.add(Times.instant(timeS));
      slices.add(flow.at(timeS + stepS / 2));
      targets.add(target(mission, route.at(timeS + stepS)));
    }
    Position from = start.position();
    Uncertainty noise = mission.uncertainty();
    double errorMps =
        Math.hypot(
            noise.sigmaMps() * Math.sqrt(Math.min(1, noise.correlationS() / diveS)),
            Math.hypot(
                noise.persistentSigmaMps(),
                flow.errorSigmaMps(from.lat(), from.lon(), route.startS())));
    // A vehicle that holds a course steers any error out.
    boolean errs = request.steering() != Steering.COURSE;
    for (int k = 0; k < (errs ? ERRORS : 1); k++) {
      errors.add(Velocity.onHeading(360.0 * k / ERRORS, errs ? Math.sqrt(2) * errorMps : 0));
    }
    lastDiveCurrent =
        measuredCurrent != null
            ? measuredCurrent
            : LastDive.forecastCurrent(flow, from, route.startS(), request.refreshS());
  }

  /** A route is only as exact as a quarter of a radius, so that near it stands for the station. */
  private static Position target(Mission mission, Position onRoute) {
    Goal station = mission.goal();
    boolean isThere =
        mission.transect().isEmpty()
            && station.position().distanceM(onRoute) <= station.radiusM() / 4;
    return isThere ? station.position() : onRoute;
  }

  /** See {@link HazardChance#offings}. */
  List<Position> offings() {
    return hazards.offings(mission.vehicle().topSpeedMps(), radiusM);
  }

  double diveS() {
    return stepS * stepsPerDive;
  }

  /** How many steps it has flown: a measure of work that is the same on every machine. */
  long steps() {
    return steps;
  }

  /** How far the flow carries a vehicle that keeps to the route, until the next contact. */
  Velocity meanFlow() {
    double east = 0;
    double north = 0;
    for (int step = 0; step < stepsPerDive; step++) {
      slices.get(step).sample(targets.get(step).lat(), targets.get(step).lon(), here);
      east += here[0];
      north += here[1];
    }
    return new Velocity(east / stepsPerDive, north / stepsPerDive);
  }

  Score of(List<Position> waypoints) {
    List<Waypoint> untimed = waypoints.stream().map(at -> new Waypoint(at, start.time())).toList();
    Score first = fly(new Orders(start, untimed, radiusM, false), errors.get(0), times.size());
    double costM = first.costM();
    Waypoint danger = first.danger();
    for (int k = 1; k < errors.size(); k++) {
      Orders orders = new Orders(start, untimed, RADIUS_FACTORS[k] * radiusM, false);
      Score other = fly(orders, errors.get(k), stepsPerDive);
      costM += other.costM();
      danger = danger == null ? other.danger() : danger;
    }
    return new Score(
        costM / errors.size() + STRAY_WEIGHT * strayM(waypoints), first.reached(), danger);
  }

  /**
   * How far the first two waypoints lie from the present leg of a transect and from the next, in
   * all.
   */
  private double strayM(List<Position> waypoints) {
    Transect transect = mission.transect().orElse(null);
    if (transect == null) {
      return 0;
    }
    Polyline leg = transect.leg(mission.legsDone());
    Polyline next = transect.leg(Math.min(mission.legsDone() + 1, transect.legs() - 1));
    return waypoints.stream()
        .limit(2)
        .mapToDouble(at -> Math.min(leg.offsetM(at), next.offsetM(at)))
        .sum();
  }

  private Score fly(Orders orders, Velocity error, int count) {
    double speedMps = mission.vehicle().topSpeedMps();
    Navigator navigator = new Navigator(request, speedMps, flow, start);
    navigator.follow(orders);
    navigator.allowFor(lastDiveCurrent);
    Position at = start.position();
    FollowerState flight = new FollowerState(at.lat(), at.lon(), Times.seconds(start.time()));
    List<Instant> reached = new ArrayList<>();
    double squaresM2 = 0;
    double costM = 0;
    for (int step = 0; step < count; step++, steps++) {
      Instant now = times.get(step);
      if (step == stepsPerDive) {
        navigator.fix(new Waypoint(at, now));
      }
      Velocity command = navigator.steer(at, now).velocity();
      while (reached.size() < navigator.waypointsPassed()) {
        reached.add(now);
      }
      slices.get(step).sample(at.lat(), at.lon(), here);
      double eastM = stepS * Motion.groundMps(command.eastMps(), here[0] + error.eastMps());
      double northM = stepS * Motion.groundMps(command.northMps(), here[1] + error.northMps());
      Position next = at.moved(eastM, northM);
      Position last = orders.waypoints().get(orders.waypoints().size() - 1).position();
      if (reached.size() == orders.waypoints().size() - 1 && hovers(at, last, error)) {
        next = last;
      }
      costM += BLOCKED_PENALTY * speedMps * stepS * risk(flight, next, step);
      at = next;
      double offM = at.distanceM(targets.get(step));
      squaresM2 += step < stepsPerDive ? offM * offM : 0;
      costM += step == stepsPerDive - 1 ? offM : 0;
      costM += step >= stepsPerDive ? errors.size() * LATER_WEIGHT * offM / stepsPerDive : 0;
    }
    return new Score(costM + Math.sqrt(squaresM2 / stepsPerDive), reached, flight.danger);
  }

  /** A vehicle that knows where it is stays on its last waypoint, which a step would overshoot. */
  private boolean hovers(Position at, Position last, Velocity error) {
    double eastM =
        Earth.wrapLon(last.lon() - at.lon()) * Earth.metresPerLonDegree(at.lat())
            - stepS * (here[0] + error.eastMps());
    double northM =
        (last.lat() - at.lat()) * Earth.METRES_PER_DEGREE - stepS * (here[1] + error.northMps());
    double reachM = stepS * mission.vehicle().topSpeedMps();
    return request.navigation() == Navigation.CONTINUOUS
        && eastM * eastM + northM * northM <= reachM * reachM;
  }

  /** Moves a flight on, and gives its chance of meeting land or a zone on the way. */
  private double risk(FollowerState flight, Position next, int step) {
    Uncertainty noise = mission.uncertainty();
    double divedS = (step % stepsPerDive + 1) * stepS;
    flight.noiseM2 =
        noise.sigmaMps() * noise.sigmaMps() * Math.min(noise.correlationS(), divedS) * divedS;
    double eastM = flight.eastToM(next, Earth.metresPerLonDegree(flight.lat));
    double chance = hazards.meet(flight, eastM, flight.northToM(next), flight.timeS + stepS);
    flight.lat = next.lat();
    flight.lon = next.lon();
    flight.timeS += stepS;
    return chance;
  }
}
