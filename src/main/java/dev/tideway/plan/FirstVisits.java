package dev.tideway.plan;

import dev.tideway.Internal;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** When a plan's route first comes to each of its goals, which may be before the goal counts. */
@Internal
public final class FirstVisits {
  private FirstVisits() {}

  /** A point of the route for each goal in turn, as far as the route visits them. */
  public static List<Waypoint> of(Plan plan) {
    List<Goal> goals = plan.mission().goals();
    List<Waypoint> visits = new ArrayList<>();
    double leavesS = Double.NEGATIVE_INFINITY;
    for (Waypoint point : plan.route()) {
      // A leg ends on the edge of a goal's circle, give or take rounding.
      while (visits.size() < goals.size()
          && Times.seconds(point.time()) >= leavesS - 1
          && goals.get(visits.size()).endsRouteAt(point.position())) {
        leavesS = goals.get(visits.size()).opensS();
        visits.add(point);
      }
    }
    return visits;
  }

  /** Whether the route comes to a goal, or near it, before its window opens. */
  public static boolean waitsAt(Plan plan, int index) {
    Goal goal = plan.mission().goals().get(index);
    return plan.route().stream()
        .anyMatch(
            point ->
                Times.seconds(point.time()) < goal.opensS()
                    && goal.position().distanceM(point.position()) <= 2 * goal.radiusM());
  }

  /**
   * The plan as a trip through plain goals, up to the first at which it stays. Waypoints cannot say
   * "wait", so a list of them has to end there. Empty if the plan stays nowhere.
   */
  public static Optional<Plan> upToFirstStay(Plan plan) {
    Mission mission = plan.mission();
    List<Goal> goals = mission.goals();
    int stay = 0;
    while (stay < goals.size()
        && !waitsAt(plan, stay)
        && !(stay == goals.size() - 1 && mission.hold().isPresent())) {
      stay++;
    }
    List<Waypoint> visits = stay == goals.size() ? List.of() : of(plan);
    int count = Math.min(stay + 1, visits.size());
    if (count == 0) {
      return Optional.empty();
    }
    List<Goal> plain =
        goals.stream().limit(count).map(goal -> new Goal(goal.position(), goal.radiusM())).toList();
    int end = Math.max(1, plan.route().indexOf(visits.get(count - 1)));
    Mission part = mission.toBuilder().goals(plain).build();
    return Optional.of(plan.restated(part, plan.policy()).along(plan.route().subList(0, end + 1)));
  }
}
