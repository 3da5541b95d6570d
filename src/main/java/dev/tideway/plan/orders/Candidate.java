package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import org.jspecify.annotations.Nullable;

/**
 * A waypoint while it is being chosen.
 *
 * @param routeS when the plan's route passes the place that it stands for, in epoch seconds
 * @param goal the goal that it stands for, if any: such a point is never moved or left out
 */
record Candidate(Position position, double routeS, @Nullable Goal goal) {
  Candidate movedTo(Position place) {
    return new Candidate(place, routeS, goal);
  }
}
