package dev.tideway.plan.orders;

import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import org.jspecify.annotations.Nullable;

/**
 * The way to one waypoint, as it is flown.
 *
 * @param radiusM how near the vehicle turns for the next
 * @param expectedS what the plan's route takes for it
 * @param goal the next goal, which the vehicle may enter before it comes to that goal's waypoint
 * @param finishes whether entering that goal ends the trip
 * @param endsAtGoal whether this is that goal's waypoint
 * @param staysAtGoal whether it is the last goal's, and the last in the list too
 */
record WaypointLeg(
    Position to,
    double radiusM,
    double expectedS,
    @Nullable Goal goal,
    boolean finishes,
    boolean endsAtGoal,
    boolean staysAtGoal) {
  /** A leg on which no goal counts. */
  WaypointLeg(Position to, double radiusM, double expectedS) {
    this(to, radiusM, expectedS, null, false, false, false);
  }
}
