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
import dev.tideway.model.Steering;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.DiveDrift;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flies a vehicle that knows only its next waypoint. A flight never fails outright: missing a
 * waypoint and coming near to land or a closed zone are charged in seconds, so that a search can
 * tell a near miss from a hopeless one.
 */
final class WaypointFollower {
  private static final int LEAST_STEPS = 120;
  private static final int MOST_STEPS = 2000;
  private static final int OVERSHOOT_STEPS = 16;
  private static final double MISS_PENALTY = 5;

  /** A vehicle that turns into the flow keeps this much of its speed for going ahead. */
  private static final double LEAST_AHEAD = 0.3;

  private final FlowField flow;
  private final HazardChance hazards;
  private final Uncertainty noise;
  private final double noiseMps;

  /** The steady error that may set it aside until the next contact, the forecast's included. */
  private final double firstSetMps;

  private final Steering steering;
  private final double speedMps;
  private final double startS;
  private final double tripS;
  private final double stepS;
  private final double contactS;
  private final boolean isLastDive;
  private final Navigation navigation;
  private final boolean forAutopilot;
  private final double refreshS;
  private final double diveS;
  private final Velocity lastDiveCurrent;
  private final @Nullable FirstDive firstDive;
  private final List<FlowSlice> slices = new ArrayList<>();
  private final float[] here = new float[2];
  private double commandEast;
  private double commandNorth;
  private double groundEast;
  private double groundNorth;
  private long steps;

  WaypointFollower(
      FlowField flow,
      Mission mission,
      OrdersRequest request,
      @Nullable Velocity lastDiveCurrent,
      TimedRoute track) {
    this.flow = flow;
    steering = request.steering();
    navigation = request.navigation();
    forAutopilot = request.isForAutopilot();
    refreshS = request.refreshS();
    Waypoint fix = new Waypoint(track.at(track.startS()), Times.instant(track.startS()));
    DiveDrift drift = LastDive.driftAfter(mission, request, flow, fix, lastDiveCurrent);
    hazards = new HazardChance(flow, new LegCheck(flow.terrainMap(), mission), drift, fix);
    noise = mission.uncertainty();
    noiseMps = noise.sigmaMps();
    speedMps = mission.vehicle().topSpeedMps();
    startS = track.startS();
    tripS = track.durationS();
    contactS = OrdersCost.contactS(track, request);
    isLastDive = OrdersCost.isLastDive(track, request);
    Position start = track.at(startS);
    // A vehicle that holds a course steers any error out.
    double errorMps = steering == Steering.COURSE ? 0 : DiveDrift.errorMps(mission, flow, fix);
    firstSetMps = Math.hypot(noise.persistentSigmaMps(), errorMps);
    double cells = track.lengthM() / flow.resolutionM(start.lat(), start.lon());
    stepS = tripS / Math.max(LEAST_STEPS, Math.min(MOST_STEPS, 2 * cells));
    diveS = Math.max(refreshS, stepS);
    this.lastDiveCurrent =
        steering != Steering.CORRECTED
            ? Velocity.ZERO
            : lastDiveCurrent != null
                ? lastDiveCurrent
                : LastDive.forecastCurrent(flow, start, startS, diveS);
    firstDive =
        hazards.isShoreInReach(speedMps)
            ? new FirstDive(flow, request, speedMps, this.lastDiveCurrent, hazards, drift, fix)
            : null;
  }

  /** Null unless it is a glider that may drift on to a shore before its next fix. */
  @Nullable FirstDive firstDive() {
    return firstDive;
  }

  /** Whether it is without its position between fixes. */
  boolean reckons() {
    return navigation != Navigation.CONTINUOUS;
  }

  /** See {@link HazardChance#offings}. */
  List<Position> offings(double radiusM) {
    return hazards.offings(speedMps, radiusM);
  }

  /** On {@link OrdersCost#isLastDive a last dive}, a place for each heading to try; else none. */
  List<Position> aims(double radiusM) {
    return isLastDive ? hazards.allRound(speedMps, radiusM) : List.of();
  }

  /** A vehicle as it takes its orders. */
  FollowerState atStart(Candidate start) {
    return flight(start, lastDiveCurrent, navigation != Navigation.SURFACE_ONLY);
  }

  /**
   * A vehicle that has come along the route to a point, and dives there. It may turn under water,
   * as a leg that is flown alone has no next one to credit an overshoot to.
   */
  FollowerState onRoute(Candidate point) {
    Velocity allowed = lastDiveCurrent;
    if (steering == Steering.CORRECTED && point.routeS() >= startS + diveS) {
      slice(point.routeS() - diveS / 2)
          .sample(point.position().lat(), point.position().lon(), here);
      allowed = new Velocity(here[0], here[1]);
    }
    return flight(point, allowed, true);
  }

  private FollowerState flight(Candidate point, Velocity allowed, boolean turnsUnderWater) {
    FollowerState flight =
        new FollowerState(point.position().lat(), point.position().lon(), point.routeS());
    if (navigation != Navigation.CONTINUOUS) {
      flight.reckoning = DeadReckoning.diving(allowed, point.routeS(), turnsUnderWater);
    }
    return flight;
  }

  /** How many steps it has flown: a measure of work that is the same on every machine. */
  long steps() {
    return steps;
  }

  /**
   * Flies until it takes itself to be within a leg's radius. If it does not get there in about
   * twice the time expected, the answer is its nearest approach, with a charge for the rest.
   *
   * @param error a steady error in the flow
   */
  FollowerState fly(FollowerState from, WaypointLeg leg, Velocity error) {
    FollowerState flight = from.copy();
    FollowerState nearest = from.copy();
    double nearestM = Earth.RADIUS_M;
    // It never gives up before the next contact, for where it really is by then must be known.
    double limitS =
        Math.max(
            from.timeS + 2 * leg.expectedS() + 0.1 * tripS,
            isLastDive ? contactS : Math.min(contactS, startS + tripS));
    // A glider that only believes itself in the last goal keeps at it, and a fix sets it right.
    boolean persists = from.reckoning != null && leg.staysAtGoal();
    limitS += persists ? Math.min(diveS, tripS) : 0;
    groundEast = 0;
    groundNorth = 0;
    while (flight.timeS < limitS && !flight.hasArrived() && Math.abs(flight.lat) < 90) {
      DeadReckoning reckoning = flight.reckoning;
      double metresPerLon = Earth.metresPerLonDegree(flight.lat);
      double east = flight.eastToM(leg.to(), metresPerLon);
      double north = flight.northToM(leg.to());
      if (reckoning != null) {
        east += reckoning.errorEastM(flight.timeS);
        north += reckoning.errorNorthM(flight.timeS);
      }
      double awayM = Math.sqrt(east * east + north * north);
      boolean navigates = reckoning == null || reckoning.navigatesAt(flight.timeS);
      if (navigates && awayM <= leg.radiusM() && !persists) {
        return turned(flight, leg);
      }
      if (navigates && awayM < nearestM) {
        nearestM = awayM;
        nearest = flight.copy();
      }
      sampleAhead(flight, metresPerLon);
      double flowEast = here[0] + error.eastMps();
      double flowNorth = here[1] + error.northMps();
      double allowedEast = reckoning == null ? flowEast : reckoning.allowed().eastMps();
      double allowedNorth = reckoning == null ? flowNorth : reckoning.allowed().northMps();
      if (navigates && awayM > 0) {
        steer(east / awayM, north / awayM, allowedEast, allowedNorth);
      }
      groundEast = Motion.groundMps(commandEast, flowEast);
      groundNorth = Motion.groundMps(commandNorth, flowNorth);

      double turnS =
          persists || (reckoning != null && !reckoning.turnsUnderWater())
              ? Double.POSITIVE_INFINITY
              : entryS(
                  east,
                  north,
                  leg.radiusM(),
                  allowedEast + commandEast,
                  allowedNorth + commandNorth);
      double goalS = goalEntryS(flight, leg, metresPerLon);
      double finishS = leg.finishes() ? goalS : Double.POSITIVE_INFINITY;
      double flownS = Math.min(longestStepS(flight, leg, awayM, turnS), Math.min(turnS, finishS));
      spread(flight, flownS, awayM);
      advance(flight, flownS, metresPerLon);
      reckon(flight, flowEast * flownS, flowNorth * flownS);
      flight.goalGapM = goalS <= flownS ? 0 : flight.goalGapM;
      if (finishS <= flownS) {
        flight.arrivalS = flight.timeS;
        overshoot(flight, metresPerLon);
      } else if (turnS <= flownS) {
        return turned(flight, leg);
      }
    }
    if (persists && !flight.hasArrived()) {
      // It believed itself there, so only its real track says how near it came.
      flight.missedS += missS(flight.goalGapM);
      return flight;
    }
    return flight.hasArrived()
        ? sailedOn(flight, leg.to(), leg.radiusM())
        : missed(leg, nearest, nearestM, flight);
  }

  /**
   * A glider that keeps one heading for a dive runs on through its goal, into whatever is there.
   */
  private void overshoot(FollowerState arrived, double metresPerLon) {
    DeadReckoning dive = arrived.reckoning;
    if (dive == null || dive.turnsUnderWater() || dive.divedS() > startS) {
      return;
    }
    FollowerState flight = arrived.copy();
    double stepS = (startS + refreshS - flight.timeS) / OVERSHOOT_STEPS;
    for (int k = 0; k < OVERSHOOT_STEPS && stepS > 0; k++) {
      advance(flight, stepS, metresPerLon);
    }
    arrived.blockedS = flight.blockedS;
    arrived.danger = flight.danger;
  }

  /** The last step foretells this one's middle: second order, for one sample of the flow. */
  private void sampleAhead(FollowerState flight, double metresPerLon) {
    slice(flight.timeS + stepS / 2)
        .sample(
            flight.lat + groundNorth * stepS / 2 / Earth.METRES_PER_DEGREE,
            flight.lon + groundEast * stepS / 2 / metresPerLon,
            here);
  }

  /** A step ends where a glider surfaces, and does not jump over an autopilot's small radius. */
  private double longestStepS(FollowerState flight, WaypointLeg leg, double awayM, double turnS) {
    DeadReckoning reckoning = flight.reckoning;
    if (reckoning != null) {
      return Math.min(stepS, reckoning.divedS() + diveS - flight.timeS);
    }
    return forAutopilot && leg.radiusM() > 0 && turnS > stepS
        ? Math.min(stepS, awayM / speedMps / 2)
        : stepS;
  }

  /** When it really enters the leg's goal, if that matters. It also notes how near it has come. */
  private double goalEntryS(FollowerState flight, WaypointLeg leg, double metresPerLon) {
    Goal goal = leg.goal();
    if (goal == null || (flight.reckoning == null && !leg.finishes())) {
      return Double.POSITIVE_INFINITY;
    }
    double east = flight.eastToM(goal.position(), metresPerLon);
    double north = flight.northToM(goal.position());
    flight.goalGapM =
        Math.min(flight.goalGapM, Math.sqrt(east * east + north * north) - goal.radiusM());
    return entryS(east, north, goal.radiusM(), groundEast, groundNorth);
  }

  /** Notes a step's drift under water, and surfaces if the dive is over. */
  private void reckon(FollowerState flight, double driftEastM, double driftNorthM) {
    if (flight.reckoning != null) {
      DeadReckoning now = flight.reckoning.drifted(driftEastM, driftNorthM);
      boolean surfaces = flight.timeS >= now.divedS() + diveS - 1e-3;
      flight.reckoning =
          surfaces ? now.surfaced(flight.timeS, steering == Steering.CORRECTED) : now;
    }
  }

  /** A glider that turns at a goal without having been in it will be sent back. */
  private FollowerState turned(FollowerState flight, WaypointLeg leg) {
    if (flight.reckoning != null && leg.endsAtGoal()) {
      goalEntryS(flight, leg, Earth.metresPerLonDegree(flight.lat));
      double chargeS = MISS_PENALTY * Math.max(0, flight.goalGapM) / speedMps;
      if (flight.timeS <= contactS) {
        flight.shortS += chargeS;
      } else {
        flight.missedS += chargeS;
      }
      flight.goalGapM = Double.POSITIVE_INFINITY;
    }
    return flight;
  }

  /**
   * Errors widen the spread, and steering for a point narrows it, the more the nearer that is. A
   * glider learns of its errors only once a dive, however near the point.
   */
  private void spread(FollowerState flight, double flownS, double awayM) {
    double overM = flight.reckoning == null ? awayM : Math.max(awayM, speedMps * diveS);
    double kept = overM / (overM + speedMps * flownS);
    double lastingS = Math.min(noise.correlationS(), 2 * (flight.timeS - startS) + flownS);
    flight.noiseM2 = flight.noiseM2 * kept * kept + noiseMps * noiseMps * lastingS * flownS;
    // The next orders will allow for whatever the forecast's error has done by then.
    double setMps = flight.timeS < contactS ? firstSetMps : noise.persistentSigmaMps();
    flight.setM = flight.setM * kept + setMps * flownS;
  }

  private void advance(FollowerState flight, double flownS, double metresPerLon) {
    steps++;
    double endS = flight.timeS + flownS;
    if (flight.atContact == null && endS >= contactS) {
      double untilS = contactS - flight.timeS;
      flight.atContact =
          new Position(flight.lat, flight.lon).moved(groundEast * untilS, groundNorth * untilS);
    }
    double blockedS =
        flownS * hazards.meet(flight, groundEast * flownS, groundNorth * flownS, endS);
    flight.blockedS += blockedS;
    flight.laterBlockedS += hazards.isLaterDive(flight.timeS) ? blockedS : 0;
    flight.lat += groundNorth * flownS / Earth.METRES_PER_DEGREE;
    flight.lon += groundEast * flownS / metresPerLon;
    flight.timeS = endS;
  }

  /** Once the goal is reached, the rest of the list is only reckoned as if in still water. */
  private FollowerState sailedOn(FollowerState flight, Position to, double radiusM) {
    double awayM =
        Math.hypot(flight.eastToM(to, Earth.metresPerLonDegree(flight.lat)), flight.northToM(to));
    flight.timeS += Math.max(0, awayM - radiusM) / speedMps;
    flight.lat = to.lat();
    flight.lon = to.lon();
    return flight;
  }

  private double missS(double byM) {
    return MISS_PENALTY * (Math.max(0, byM) / speedMps + 0.02 * tripS);
  }

  private FollowerState missed(
      WaypointLeg leg, FollowerState nearest, double nearestM, FollowerState end) {
    nearest.missedS += missS(nearestM - leg.radiusM());
    nearest.atContact = end.atContact;
    nearest.blockedS = end.blockedS;
    nearest.laterBlockedS = end.laterBlockedS;
    nearest.lost = end.lost;
    nearest.danger = end.danger;
    nearest.goalGapM = leg.endsAtGoal() ? Double.POSITIVE_INFINITY : end.goalGapM;
    return nearest;
  }

  /**
   * Where a flight has been in danger once it has also waited at its last waypoint: until the next
   * contact, and for a tenth of the trip at least. Null if nowhere.
   */
  @Nullable Waypoint dangerWaiting(FollowerState from, Position at, Velocity error) {
    FollowerState waiting = from.copy();
    waiting.lat += 1 / Earth.METRES_PER_DEGREE; // On the very spot it would have no way to steer.
    return fly(waiting, new WaypointLeg(at, 0, 0), error).danger;
  }

  /** What one leg takes in the forecast's own flow, with its charges. */
  double legCostS(Candidate from, Candidate to, double radiusM) {
    double expectedS = to.routeS() - from.routeS();
    FollowerState end =
        fly(onRoute(from), new WaypointLeg(to.position(), radiusM, expectedS), Velocity.ZERO);
    return OrdersCost.ofLegS(end, from.routeS());
  }

  /** Sets the command, given the unit vector towards the waypoint and the flow as it is known. */
  private void steer(double east, double north, double flowEast, double flowNorth) {
    double aside = 0;
    if (steering != Steering.HEADING) {
      double most = speedMps * Math.sqrt(1 - LEAST_AHEAD * LEAST_AHEAD);
      aside = Math.max(-most, Math.min(most, flowNorth * east - flowEast * north));
    }
    double ahead = Math.sqrt(speedMps * speedMps - aside * aside);
    commandEast = ahead * east + aside * north;
    commandNorth = ahead * north - aside * east;
  }

  /** When a velocity enters a circle whose centre lies so far off, if it does. */
  private static double entryS(
      double east, double north, double radiusM, double eastMps, double northMps) {
    double outsideM2 = east * east + north * north - radiusM * radiusM;
    if (outsideM2 <= 0) {
      return 0;
    }
    double square = eastMps * eastMps + northMps * northMps;
    double closing = east * eastMps + north * northMps;
    double discriminant = closing * closing - square * outsideM2;
    return closing > 0 && discriminant >= 0
        ? (closing - Math.sqrt(discriminant)) / square
        : Double.POSITIVE_INFINITY;
  }

  /** Thousands of flights share the same few instants of the flow. */
  private FlowSlice slice(double timeS) {
    int index = (int) Math.min(4 * MOST_STEPS, (timeS - startS) / stepS);
    while (slices.size() <= index) {
      slices.add(flow.at(startS + (slices.size() + 0.5) * stepS));
    }
    return slices.get(index);
  }
}
