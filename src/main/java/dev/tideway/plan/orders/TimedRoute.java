package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Routes;
import java.util.List;

/** A route as a position for each time. */
final class TimedRoute {
  private final List<Waypoint> points;

  TimedRoute(List<Waypoint> points) {
    this.points = points;
  }

  double startS() {
    return timeS(0);
  }

  /** At least a second, so that it can be divided by. */
  double durationS() {
    return Math.max(1, timeS(points.size() - 1) - startS());
  }

  double lengthM() {
    double lengthM = 0;
    for (int k = 1; k < points.size(); k++) {
      lengthM += points.get(k - 1).position().distanceM(points.get(k).position());
    }
    return lengthM;
  }

  Position at(double timeS) {
    return Routes.positionAt(points, timeS);
  }

  private double timeS(int index) {
    return Times.seconds(points.get(index).time());
  }
}
