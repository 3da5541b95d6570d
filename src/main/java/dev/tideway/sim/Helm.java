package dev.tideway.sim;

import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import java.time.Instant;
import java.util.List;

/** What steers a {@link SimulatedVehicle}. It is asked once a step, in order of time. */
@FunctionalInterface
public interface Helm {
  Action steer(Position here, Instant now);

  /** Looks its heading up in a policy, and drifts where that has no advice. */
  static Helm following(Policy policy) {
    return (here, now) -> policy.actionAt(here, now).orElse(Action.IDLE);
  }

  static Helm holding(Action action) {
    return (here, now) -> action;
  }

  /**
   * Points the nose at each waypoint until it is within the radius, and keeps aiming at the last.
   * It remembers how far it has come, so it serves one vehicle.
   */
  static Helm through(List<Position> waypoints, double radiusM, double speedMps) {
    return new WaypointHelm(
        waypoints.stream().map(place -> new Goal(place, radiusM)).toList(), speedMps);
  }

  /**
   * Points the nose at each of a mission's goals in turn, blind to flow, land and zones. It waits
   * at one whose window has yet to open, and on a transect it points at the line ahead.
   */
  static Helm straight(Mission mission) {
    if (mission.transect().isPresent()) {
      return new LineHelm(mission, mission.transect().get());
    }
    return new WaypointHelm(mission.goals(), mission.vehicle().topSpeedMps());
  }
}
