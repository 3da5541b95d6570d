package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.ErrorModel.Sigma;

/**
 * How far the forecast's error sets a vehicle that is without its position between fixes. It cannot
 * steer that out, so it needs the sea room.
 *
 * @param sigmaMps the standard deviation of each component of the error
 */
public record DiveDrift(double sigmaMps, double diveS) {
  private static final DiveDrift NONE = new DiveDrift(0, 0);
  private static final double LEAST_OF_SLOW = 0.6;

  /** None for a vehicle that always knows where it is, or that takes the forecast at its word. */
  public static DiveDrift of(
      Mission mission, OrdersRequest request, FlowField flow, Waypoint start) {
    return request.navigation() == Navigation.CONTINUOUS
        ? NONE
        : new DiveDrift(errorMps(mission, flow, start), request.refreshS());
  }

  /** The forecast's error at a fix, for any vehicle; 0 unless the mission allows for one. */
  public static double errorMps(Mission mission, FlowField flow, Waypoint fix) {
    double nowS = Times.seconds(fix.time());
    return mission
        .forecastError()
        .map(asked -> errorMps(ErrorModel.of(flow, asked, fix.position()), fix.position(), nowS))
        .orElse(0.0);
  }

  /**
   * A few dives that went as forecast say little of the next. So measurements nearby may raise the
   * error, but can explain only some of the slow part that the source usually has, and none of the
   * fast.
   */
  private static double errorMps(ErrorModel model, Position place, double nowS) {
    Sigma here = model.at(place, nowS, nowS);
    Sigma usual =
        new ErrorModel(model.forecast(), model.prior(), model.skill(), null).at(place, nowS, nowS);
    return Math.max(
        Math.hypot(here.slowMps(), here.fastMps()),
        Math.hypot(LEAST_OF_SLOW * usual.slowMps(), usual.fastMps()));
  }

  /** The standard deviation, in any one direction, at the end of a dive. */
  public double sigmaM() {
    return sigmaMps * diveS;
  }

  /** The same so long after a fix. Later dives may end anywhere on the way, so it stays that. */
  public double sigmaM(double elapsedS) {
    return sigmaMps * Math.min(elapsedS, diveS);
  }
}
