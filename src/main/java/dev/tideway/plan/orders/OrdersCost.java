package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import java.util.List;

/**
 * What flights of some orders are charged, in seconds. Most orders are replaced at the next
 * contact, so what counts most is to be where the policy would have the vehicle by then. The rest
 * of the trip counts a little, in case contact is lost, and the risk of grounding always counts in
 * full.
 */
final class OrdersCost {
  private static final double BLOCKED_PENALTY = 40;
  private static final double CHANCE_OF_NO_CONTACT = 0.05;

  /** The length of the legs counts a little, or they zigzag and overshoot for slight gains. */
  private static final double LENGTH_WEIGHT = 0.1;

  /**
   * Being ahead on the route is free, up to this share of the time between contacts. Were it
   * charged, the best orders would turn a vehicle back to lose its lead.
   */
  private static final double FREE_LEAD = 0.25;

  private final double startS;
  private final double speedMps;
  private final double laterWeight;
  private final Position routeAtContact;
  private final Position routeAhead;

  OrdersCost(TimedRoute route, double refreshS, double speedMps) {
    this.speedMps = speedMps;
    startS = route.startS();
    double contactS = contactS(route, refreshS);
    routeAtContact = route.at(contactS);
    routeAhead = route.at(contactS + FREE_LEAD * refreshS);
    laterWeight = Double.isFinite(contactS) ? CHANCE_OF_NO_CONTACT : 1;
  }

  /** When the vehicle takes its next orders; never, if the trip is over by then. */
  static double contactS(TimedRoute route, double refreshS) {
    return refreshS < route.durationS() ? route.startS() + refreshS : Double.POSITIVE_INFINITY;
  }

  /** One leg alone, begun at a time. */
  static double ofLegS(FollowerState end, double fromS) {
    return end.timeS - fromS + end.missedS + BLOCKED_PENALTY * end.blockedS;
  }

  /** Some flights of the same orders together. */
  double ofFlightsS(List<FollowerState> ends, double lengthM) {
    double costS = 0;
    for (FollowerState end : ends) {
      costS += laterWeight * (Math.min(end.arrivalS, end.timeS) - startS + end.missedS);
      costS += BLOCKED_PENALTY * end.blockedS + end.shortS;
      costS += end.atContact == null ? 0 : offRouteM(end.atContact) / speedMps;
    }
    return costS / ends.size() + laterWeight * LENGTH_WEIGHT * lengthM / speedMps;
  }

  private double offRouteM(Position atContact) {
    double offM = routeAtContact.distanceM(atContact);
    double angle =
        Math.toRadians(
            routeAtContact.bearingDeg(atContact) - routeAtContact.bearingDeg(routeAhead));
    double alongM = offM * Math.cos(angle);
    double freeM = Math.max(0, Math.min(alongM, routeAtContact.distanceM(routeAhead)));
    return Math.hypot(alongM - freeM, offM * Math.sin(angle));
  }
}
