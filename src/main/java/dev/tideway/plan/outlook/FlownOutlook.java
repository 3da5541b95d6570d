package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.ErrorModel.Sigma;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Routes;
import dev.tideway.solver.Solution;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The outlook of a trip through open water, kept for the plans that follow. The seas' own sampling
 * error is several percent. While the way, its time and the size of the forecast's error all stay
 * closer than that to what was flown, flying again would show nothing. Immutable.
 */
public final class FlownOutlook {
  /** The most of the trip that may have passed, and that the rest of it may have changed. */
  private static final double MOST_PASSED = 0.06;

  private static final double MOST_LATER = 0.04;

  /** How far the route may have moved, as a share of the distance from end to end. */
  private static final double MOST_ASIDE = 0.025;

  private static final double MOST_ERROR_CHANGE = 0.08;
  private static final double MOST_SHARE_CHANGE = 0.02;
  private static final int ROUTE_PROBES = 8;
  private static final int ERROR_PROBES = 3;

  private final Outlook outlook;
  private final List<Waypoint> route;
  private final double realShare;
  private final double spread;
  private final List<Sigma> errors;

  private FlownOutlook(Outlook outlook, List<Waypoint> route, ErrorModel model) {
    this.outlook = outlook;
    this.route = route;
    realShare = model.realShare();
    spread = model.spread();
    errors = errorsOnRoute(model, startS(route));
  }

  /** Empty if the outlook is of a kind that a small change could upset. */
  public static Optional<FlownOutlook> of(
      Outlook outlook, Mission mission, FlowField flow, List<Solution> legs) {
    return steadyModel(mission, flow, legs)
        .filter(model -> outlook.eta() != null && outlook.windowProbability() == null)
        .map(model -> new FlownOutlook(outlook, legs.get(0).flights().route(), model));
  }

  private static Optional<ErrorModel> steadyModel(
      Mission mission, FlowField flow, List<Solution> legs) {
    Flights flights = legs.get(0).flights();
    Position start = flights.route().get(0).position();
    return mission
        .forecastError()
        .filter(asked -> mission.objective().stages() == 1 && !mission.objective().isKeeping())
        .filter(asked -> mission.hold().isEmpty() && flights.isUneventful())
        .map(asked -> ErrorModel.of(flow, asked, start))
        .filter(model -> model.departures(start).isEmpty());
  }

  /** This outlook in proportion to a later plan of the same mission, if that differs little. */
  public Optional<Outlook> carriedTo(Mission mission, FlowField flow, List<Solution> legs) {
    List<Waypoint> later = legs.get(0).flights().route();
    return steadyModel(mission, flow, legs)
        .filter(model -> isLike(later) && isLike(model, startS(later)))
        .map(model -> scaled(secondsOf(later) / secondsOf(route)));
  }

  private boolean isLike(List<Waypoint> later) {
    double passedS = startS(later) - startS(route);
    double leftS = secondsOf(route) - passedS;
    if (passedS < 0
        || passedS >= MOST_PASSED * secondsOf(route)
        || Math.abs(secondsOf(later) - leftS) > MOST_LATER * leftS) {
      return false;
    }
    double tripM = route.get(0).position().distanceM(route.get(route.size() - 1).position());
    for (int probe = 0; probe <= ROUTE_PROBES; probe++) {
      double share = (double) probe / ROUTE_PROBES;
      Position was = Routes.positionAt(route, startS(later) + share * leftS);
      Position is = Routes.positionAt(later, startS(later) + share * secondsOf(later));
      if (was.distanceM(is) > MOST_ASIDE * tripM) {
        return false;
      }
    }
    return true;
  }

  private boolean isLike(ErrorModel model, double nowS) {
    if (Math.abs(model.realShare() - realShare) > MOST_SHARE_CHANGE
        || Math.abs(model.spread() - spread) > MOST_ERROR_CHANGE) {
      return false;
    }
    List<Sigma> now = errorsOnRoute(model, nowS);
    for (int probe = 0; probe < ERROR_PROBES; probe++) {
      Sigma was = errors.get(probe);
      Sigma is = now.get(probe);
      if (Math.hypot(is.slowMps() - was.slowMps(), is.fastMps() - was.fastMps())
          > MOST_ERROR_CHANGE * Math.hypot(was.slowMps(), was.fastMps())) {
        return false;
      }
    }
    return true;
  }

  private List<Sigma> errorsOnRoute(ErrorModel model, double nowS) {
    return IntStream.range(0, ERROR_PROBES)
        .mapToDouble(probe -> startS(route) + (probe + 0.5) / ERROR_PROBES * secondsOf(route))
        .mapToObj(timeS -> model.at(Routes.positionAt(route, timeS), timeS, nowS))
        .toList();
  }

  private Outlook scaled(double by) {
    Eta eta = Objects.requireNonNull(outlook.eta());
    Gain gain = outlook.gain();
    return new Outlook(
        new Eta(by * eta.meanS(), by * eta.p10S(), by * eta.p50S(), by * eta.p90S()),
        outlook.arrivalProbability(),
        null,
        gain == null
            ? null
            : new Gain(by * gain.savedS(), gain.probability(), gain.straightArrivalProbability()));
  }

  private static double startS(List<Waypoint> route) {
    return Times.seconds(route.get(0).time());
  }

  private static double secondsOf(List<Waypoint> route) {
    return Times.seconds(route.get(route.size() - 1).time()) - startS(route);
  }
}
