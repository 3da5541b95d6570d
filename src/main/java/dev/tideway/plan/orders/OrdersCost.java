package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import java.util.List;

/**
 * What flights of some orders are charged, in seconds. Most orders are replaced at the next
 * contact, so what counts most is to be where the policy would have the vehicle by then. The rest
 * of the trip counts a little, in case contact is lost, and the risk of grounding counts in full.
 *
 * <p>Near a shore, a glider's first dive counts for far more than its later ones, which will have
 * orders of their own. But holding back only puts a risk on the route off, so orders that do so are
 * charged that risk all the same. Whether to take it at all is the planner's choice.
 */
final class OrdersCost {
  private static final double BLOCKED_PENALTY = 40;
  private static final double FIRST_DIVE_PENALTY = 360;
  private static final double LATER_DIVE_SHARE = 0.25;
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
  private final double refreshS;
  private final boolean isLastDive;

  /** The charge for the route's own risk until the next contact, and how far it gets by then. */
  private final double routeRiskS;

  private final double headwayM;

  OrdersCost(TimedRoute route, OrdersRequest request, double speedMps, FirstDive.Risk ofRoute) {
    this.speedMps = speedMps;
    refreshS = request.refreshS();
    isLastDive = isLastDive(route, request);
    routeRiskS = (BLOCKED_PENALTY + FIRST_DIVE_PENALTY) * ofRoute.blockedS();
    startS = route.startS();
    double contactS = contactS(route, request);
    routeAtContact = route.at(contactS);
    routeAhead = route.at(contactS + FREE_LEAD * refreshS);
    laterWeight = Double.isFinite(contactS) ? CHANCE_OF_NO_CONTACT : 1;
    headwayM = Math.max(speedMps * refreshS / 2, route.at(startS).distanceM(routeAtContact));
  }

  /** When the vehicle takes its next orders; never, if the trip is over by then. */
  static double contactS(TimedRoute route, OrdersRequest request) {
    return request.refreshS() < route.durationS() || isLastDive(route, request)
        ? route.startS() + request.refreshS()
        : Double.POSITIVE_INFINITY;
  }

  /**
   * Whether a glider that keeps one heading for a dive should be in its goal by the end of this
   * one. It may well miss, and what later dives would then do is luck, so it is judged by where it
   * surfaces.
   */
  static boolean isLastDive(TimedRoute route, OrdersRequest request) {
    return request.navigation() == Navigation.SURFACE_ONLY
        && route.durationS() <= request.refreshS();
  }

  /** One leg alone, begun at a time. */
  static double ofLegS(FollowerState end, double fromS) {
    return end.timeS - fromS + end.missedS + BLOCKED_PENALTY * end.blockedS;
  }

  /** Some flights of the same orders together. */
  double ofFlightsS(List<FollowerState> ends, double lengthM, FirstDive.Risk risk) {
    double costS = 0;
    for (FollowerState end : ends) {
      costS += laterWeight * (Math.min(end.arrivalS, end.timeS) - startS + end.missedS);
      costS += BLOCKED_PENALTY * (end.blockedS - (1 - LATER_DIVE_SHARE) * end.laterBlockedS);
      costS += end.shortS;
      if (isLastDive) {
        costS +=
            end.atContact == null
                ? Math.min(end.arrivalS, end.timeS) - startS
                : refreshS + routeRiskS + routeAtContact.distanceM(end.atContact) / speedMps;
      } else if (end.atContact != null) {
        costS += offRouteS(end.atContact);
      } else if (end.arrivalS > startS + refreshS) {
        costS += routeRiskS;
      }
    }
    return costS / ends.size() + laterWeight * LENGTH_WEIGHT * lengthM / speedMps + ofRiskS(risk);
  }

  static double ofRiskS(FirstDive.Risk risk) {
    return FIRST_DIVE_PENALTY * risk.blockedS();
  }

  private double offRouteS(Position atContact) {
    double offM = routeAtContact.distanceM(atContact);
    double angle =
        Math.toRadians(
            routeAtContact.bearingDeg(atContact) - routeAtContact.bearingDeg(routeAhead));
    double alongM = offM * Math.cos(angle);
    double freeM = Math.max(0, Math.min(alongM, routeAtContact.distanceM(routeAhead)));
    return Math.hypot(alongM - freeM, offM * Math.sin(angle)) / speedMps
        + routeRiskS * Math.min(1, Math.max(0, -alongM) / headwayM);
  }
}
