package dev.tideway.fleet;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.plan.Quays;
import java.util.List;
import java.util.Objects;

/** Which goals a vehicle has visited. */
final class GoalProgress {
  /** Over a longer time, a straight line says too little of where the vehicle went. */
  private static final double LONGEST_STRAIGHT_S = 86_400;

  /** A goal that has been through another program may have been rounded by this much. */
  private static final double SAME_PLACE_M = 1;

  private GoalProgress() {}

  /** The count of visited goals once a vehicle is at a place, however it got there. */
  static int at(Mission mission, int before, Position place) {
    return before == mission.objective().stages()
        ? before
        : before + mission.after(before).objective().stagesDoneAt(place);
  }

  /** The count after a vehicle's next fix, by its own word or else by its likeliest track. */
  static int after(VehicleState state, Fix to, Sea sea) {
    Mission mission = state.mission();
    if (mission == null) {
      return 0;
    }
    if (countsFor(mission, state.history(), to)) {
      return Objects.requireNonNull(to.goalsReached());
    }
    mission = afloat(mission, to.position(), sea);
    Fix from = state.fix();
    int before = state.goalsReached();
    if (from == null || state.arrived() || !new TravelLimits(mission, sea).isPossible(from, to)) {
      return at(mission, before, to.position());
    }
    int flown = ForecastReads.orElse(() -> FlownOrders.goalsPassed(state, to, sea), 0);
    boolean brief = TravelLimits.secondsBetween(from, to) <= LONGEST_STRAIGHT_S;
    int straight = brief ? alongLine(mission, before, from.position(), to.position()) : before;
    return at(mission, Math.max(before + flown, straight), to.position());
  }

  /** A goal on a quay is reached in the water that the planner takes for it. */
  private static Mission afloat(Mission mission, Position place, Sea sea) {
    return ForecastReads.orElse(
        () ->
            sea.field(mission, place)
                .map(flow -> Quays.afloat(mission, flow.terrainMap()))
                .orElse(mission),
        mission);
  }

  /** Whether a fix carries the vehicle's own count, and that count is of this mission's goals. */
  static boolean countsFor(Mission mission, FixHistory history, Fix fix) {
    Integer count = fix.goalsReached();
    return count != null
        && count <= mission.objective().stages()
        && (count == 0 || count != history.staleCount());
  }

  /** How many of the visited goals still stand at the head of an edited mission. */
  static int kept(Mission old, int visited, Mission edited) {
    int most = Math.min(visited, edited.goals().size());
    int kept = 0;
    while (kept < most
        && old.goals().get(kept).position().distanceM(edited.goals().get(kept).position())
            <= SAME_PLACE_M) {
      kept++;
    }
    return kept;
  }

  private static int alongLine(Mission mission, int before, Position from, Position to) {
    List<Goal> goals = mission.goals();
    Position here = from;
    int reached = before;
    for (; reached < goals.size(); reached++) {
      here = nearest(here, to, goals.get(reached).position());
      if (!goals.get(reached).contains(here)) {
        break;
      }
    }
    return reached;
  }

  /** The point of a leg that is nearest to a place. */
  private static Position nearest(Position from, Position to, Position place) {
    double squeeze = Math.cos(Math.toRadians(place.lat()));
    double legX = Earth.wrapLon(to.lon() - from.lon()) * squeeze;
    double legY = to.lat() - from.lat();
    double placeX = Earth.wrapLon(place.lon() - from.lon()) * squeeze;
    double placeY = place.lat() - from.lat();
    double lengthSquared = legX * legX + legY * legY;
    double along = lengthSquared == 0 ? 0 : (placeX * legX + placeY * legY) / lengthSquared;
    return from.towards(to, Math.max(0, Math.min(1, along)));
  }
}
