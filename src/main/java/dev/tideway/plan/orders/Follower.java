package dev.tideway.plan.orders;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Steering;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flies a vehicle that knows only its next waypoint. A flight never fails outright: missing a
 * waypoint and coming near to land or a closed zone are charged in seconds, so that a search can
 * tell a near miss from a hopeless one.
 */
final class Follower {
  private static final int LEAST_STEPS = 120;
  private static final int MOST_STEPS = 2000;
  private static final double BLOCKED_PENALTY = 40;
  private static final double MISS_PENALTY = 5;
  private static final double CHANCE_OF_NO_CONTACT = 0.05;

  /** Above this chance a flight is in danger: land or a zone is within two deviations of it. */
  private static final double DANGEROUS_CHANCE = 0.1;

  /** A vehicle that turns into the flow keeps this much of its speed for going ahead. */
  private static final double LEAST_AHEAD = 0.3;

  /** The length of the legs counts a little, or they zigzag and overshoot for slight gains. */
  private static final double LENGTH_WEIGHT = 0.1;

  private final FlowField flow;
  private final Hazards hazards;
  private final Uncertainty noise;
  private final Steering steering;
  private final double speedMps;
  private final double startS;
  private final double tripS;
  private final double stepS;
  private final double contactS;
  private final double laterWeight;
  private final Position routeAtContact;
  private final List<FlowSlice> slices = new ArrayList<>();
  private final float[] here = new float[2];
  private double groundEast;
  private double groundNorth;
  private long steps;

  Follower(FlowField flow, Mission mission, Steering steering, double refreshS, Track track) {
    this.flow = flow;
    this.steering = steering;
    hazards = new Hazards(flow, new Legs(flow, mission));
    noise = mission.uncertainty();
    speedMps = mission.vehicle().topSpeedMps();
    startS = track.startS();
    tripS = track.durationS();
    contactS = refreshS < tripS ? startS + refreshS : Double.POSITIVE_INFINITY;
    routeAtContact = track.at(contactS);
    laterWeight = refreshS < tripS ? CHANCE_OF_NO_CONTACT : 1;
    Position start = track.at(startS);
    double cells = track.lengthM() / flow.resolutionM(start.lat(), start.lon());
    stepS = tripS / Math.max(LEAST_STEPS, Math.min(MOST_STEPS, 2 * cells));
  }

  /** How many steps it has flown: a measure of work that is the same on every machine. */
  long steps() {
    return steps;
  }

  /**
   * Flies until it is within a radius of a place. If it does not get there in about twice the time
   * expected, the answer is its nearest approach, with a charge for the rest.
   *
   * @param finish the last goal, if no other comes before it
   * @param error a steady error in the flow
   */
  Flight fly(
      Flight from,
      Position to,
      double radiusM,
      double expectedS,
      @Nullable Goal finish,
      Velocity error) {
    Flight flight = from.copy();
    Flight nearest = from.copy();
    double nearestM = Earth.RADIUS_M;
    // It never gives up before the next contact, for where it really is by then must be known.
    double limitS =
        Math.max(from.timeS + 2 * expectedS + 0.1 * tripS, Math.min(contactS, startS + tripS));
    groundEast = 0;
    groundNorth = 0;
    while (flight.timeS < limitS && !flight.hasArrived() && Math.abs(flight.lat) < 90) {
      double metresPerLon = Earth.metresPerLonDegree(flight.lat);
      double east = flight.eastToM(to, metresPerLon);
      double north = flight.northToM(to);
      double awayM = Math.sqrt(east * east + north * north);
      if (awayM <= radiusM) {
        return flight;
      }
      if (awayM < nearestM) {
        nearestM = awayM;
        nearest = flight.copy();
      }
      // The last step foretells this one's middle: second order, for one sample of the flow.
      slice(flight.timeS + stepS / 2)
          .sample(
              flight.lat + groundNorth * stepS / 2 / Earth.METRES_PER_DEGREE,
              flight.lon + groundEast * stepS / 2 / metresPerLon,
              here);
      steer(east / awayM, north / awayM, here[0] + error.eastMps(), here[1] + error.northMps());
      double turnS = entryS(east, north, radiusM);
      double finishS =
          finish == null
              ? Double.POSITIVE_INFINITY
              : entryS(
                  flight.eastToM(finish.position(), metresPerLon),
                  flight.northToM(finish.position()),
                  finish.radiusM());
      double flownS = Math.min(stepS, Math.min(turnS, finishS));
      spread(flight, flownS, awayM);
      advance(flight, flownS, metresPerLon);
      if (finishS <= Math.min(stepS, turnS)) {
        flight.arrivalS = flight.timeS;
      } else if (turnS <= stepS) {
        return flight;
      }
    }
    return flight.hasArrived()
        ? sailedOn(flight, to, radiusM)
        : missed(nearest, nearestM - radiusM, flight);
  }

  /** Errors widen the spread, and steering for a point narrows it, the more the nearer that is. */
  private void spread(Flight flight, double flownS, double awayM) {
    double kept = awayM / (awayM + speedMps * flownS);
    double sigmaMps = noise.sigmaMps();
    double lastingS = Math.min(noise.correlationS(), 2 * (flight.timeS - startS) + flownS);
    flight.noiseM2 = flight.noiseM2 * kept * kept + sigmaMps * sigmaMps * lastingS * flownS;
    flight.setM = flight.setM * kept + noise.persistentSigmaMps() * flownS;
  }

  private void advance(Flight flight, double flownS, double metresPerLon) {
    steps++;
    double endS = flight.timeS + flownS;
    if (flight.atContact == null && endS >= contactS) {
      double untilS = contactS - flight.timeS;
      flight.atContact =
          new Position(flight.lat, flight.lon).moved(groundEast * untilS, groundNorth * untilS);
    }
    double chance = hazards.chance(flight, groundEast * flownS, groundNorth * flownS, endS);
    flight.blockedS += chance * flownS;
    if (chance > DANGEROUS_CHANCE && flight.danger == null) {
      flight.danger =
          new Waypoint(new Position(flight.lat, flight.lon), Times.instant(flight.timeS));
    }
    flight.lat += groundNorth * flownS / Earth.METRES_PER_DEGREE;
    flight.lon += groundEast * flownS / metresPerLon;
    flight.timeS = endS;
  }

  /** Once the goal is reached, the rest of the list is only reckoned as if in still water. */
  private Flight sailedOn(Flight flight, Position to, double radiusM) {
    double awayM =
        Math.hypot(flight.eastToM(to, Earth.metresPerLonDegree(flight.lat)), flight.northToM(to));
    flight.timeS += Math.max(0, awayM - radiusM) / speedMps;
    flight.lat = to.lat();
    flight.lon = to.lon();
    return flight;
  }

  private Flight missed(Flight nearest, double byM, Flight end) {
    nearest.missedS += MISS_PENALTY * (byM / speedMps + 0.02 * tripS);
    nearest.atContact = end.atContact;
    nearest.blockedS = end.blockedS;
    nearest.danger = end.danger;
    return nearest;
  }

  /**
   * Where a flight has been in danger once it has also waited at its last waypoint: until the next
   * contact, and for a tenth of the trip at least. Null if nowhere.
   */
  @Nullable Waypoint dangerWaiting(Flight from, Position at, Velocity error) {
    Flight waiting = from.copy();
    waiting.lat += 1 / Earth.METRES_PER_DEGREE; // On the very spot it would have no way to steer.
    return fly(waiting, at, 0, 0, null, error).danger;
  }

  /** What one leg takes in the forecast's own flow, with its charges. */
  double legCostS(Mark from, Mark to, double radiusM) {
    double expectedS = to.routeS() - from.routeS();
    Flight end = fly(Flight.at(from), to.position(), radiusM, expectedS, null, Velocity.ZERO);
    return end.timeS - from.routeS() + end.missedS + BLOCKED_PENALTY * end.blockedS;
  }

  /**
   * What some flights of the same orders are charged together. Most orders are replaced at the next
   * contact, so what counts most is to be where the policy would have the vehicle by then. The rest
   * of the trip counts a little, in case contact is lost, and the risk of grounding always counts
   * in full.
   */
  double costS(List<Flight> ends, double lengthM) {
    double costS = 0;
    for (Flight end : ends) {
      costS += laterWeight * (Math.min(end.arrivalS, end.timeS) - startS + end.missedS);
      costS += BLOCKED_PENALTY * end.blockedS;
      costS += end.atContact == null ? 0 : end.atContact.distanceM(routeAtContact) / speedMps;
    }
    return costS / ends.size() + laterWeight * LENGTH_WEIGHT * lengthM / speedMps;
  }

  /** Sets the ground velocity, given the unit vector towards the waypoint and the flow. */
  private void steer(double east, double north, double flowEast, double flowNorth) {
    double aside = 0;
    if (steering == Steering.COURSE) {
      double most = speedMps * Math.sqrt(1 - LEAST_AHEAD * LEAST_AHEAD);
      aside = Math.max(-most, Math.min(most, flowNorth * east - flowEast * north));
    }
    double ahead = Math.sqrt(speedMps * speedMps - aside * aside);
    groundEast = flowEast + ahead * east + aside * north;
    groundNorth = flowNorth + ahead * north - aside * east;
  }

  /** When the present ground velocity enters a circle whose centre lies so far off, if it does. */
  private double entryS(double east, double north, double radiusM) {
    double outsideM2 = east * east + north * north - radiusM * radiusM;
    if (outsideM2 <= 0) {
      return 0;
    }
    double square = groundEast * groundEast + groundNorth * groundNorth;
    double closing = east * groundEast + north * groundNorth;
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
