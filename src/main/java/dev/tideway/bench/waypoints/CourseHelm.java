package dev.tideway.bench.waypoints;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.sim.Helm;
import java.time.Instant;

/** Follows orders as {@link Helm#through} does, but turns into the flow to hold each course. */
final class CourseHelm implements Helm {
  /** The sine of the widest angle at which it turns into the flow. */
  private static final double MOST_CRAB = 0.95;

  private final Helm pointing;
  private final FlowField flow;

  CourseHelm(Helm pointing, FlowField flow) {
    this.pointing = pointing;
    this.flow = flow;
  }

  @Override
  public Action steer(Position here, Instant now) {
    Action course = pointing.steer(here, now);
    Velocity set = flow.velocity(here, now).orElse(Velocity.ZERO);
    double acrossMps =
        set.speedMps() * Math.sin(Math.toRadians(set.headingDeg() - course.headingDeg()));
    double crab = Math.max(-MOST_CRAB, Math.min(MOST_CRAB, acrossMps / course.speedMps()));
    return new Action(course.headingDeg() - Math.toDegrees(Math.asin(crab)), course.speedMps());
  }
}
