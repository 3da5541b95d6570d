package dev.tideway.sim;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Action;
import dev.tideway.model.Goal;
import java.time.Instant;
import java.util.List;

/** Steers for one mark after another, and goes back for one that the flow has swept it past. */
final class WaypointHelm implements Helm {
  private final List<Goal> marks;
  private final double speedMps;
  private int next;

  WaypointHelm(List<Goal> marks, double speedMps) {
    if (marks.isEmpty()) {
      throw new IllegalArgumentException("there is no waypoint to steer for");
    }
    this.marks = marks;
    this.speedMps = speedMps;
  }

  @Override
  public Action steer(Position here, Instant now) {
    while (next < marks.size() - 1
        && marks.get(next).contains(here)
        && Times.seconds(now) >= marks.get(next).opensS()) {
      next++;
    }
    return new Action(here.bearingDeg(marks.get(next).position()), speedMps);
  }
}
