package dev.tideway.fleet;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Transect;
import dev.tideway.plan.Quays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which goals a vehicle has visited. */
final class GoalProgress {
  /** Over a longer time, a straight line says too little of where the vehicle went. */
  private static final double LONGEST_STRAIGHT_S = 86_400;

  /** A goal that has been through another program may have been rounded by this much. */
  private static final double SAME_PLACE_M = 1;

  private GoalProgress() {}

  /** The count of visited goals once a vehicle is at a fix, however it got there. */
  static int at(Mission mission, int before, Fix fix) {
    return at(mission, before, fix.position(), Times.seconds(fix.time()));
  }

  /** The same for a vehicle that begins its mission at a fix, perhaps part way along a transect. */
  static int joining(Mission mission, Fix fix) {
    return at(mission, mission.objective().stagesSkippedFrom(fix.position()), fix);
  }

  /** The same for a place and a time in epoch seconds. */
  static int at(Mission mission, int before, Position place, double timeS) {
    return before == mission.objective().stages()
        ? before
        : before + mission.after(before).objective().stagesDoneAt(place, timeS);
  }

  /** The count after a vehicle's next fix, by its own word or else by its likeliest track. */
  static int after(VehicleState state, Fix to, Sea sea) {
    Mission mission = state.mission();
    if (mission == null) {
      return 0;
    }
    if (countsFor(mission, state.history(), to)) {
      return counted(mission, state.goalsReached(), to);
    }
    mission = afloat(mission, to.position(), sea);
    Fix from = state.fix();
    int before = state.goalsReached();
    TravelLimits limits = new TravelLimits(mission, sea);
    if (from == null || state.arrived() || !limits.isPossible(from, to)) {
      return before == 0 ? joining(mission, to) : at(mission, before, to);
    }
    int flown = ForecastReads.orElse(() -> FlownOrders.goalsPassed(state, to, sea), 0);
    boolean brief = TravelLimits.secondsBetween(from, to) <= LONGEST_STRAIGHT_S;
    int straight = brief ? alongLine(mission, before, from.position(), to.position()) : before;
    int passed = Math.max(before + flown, straight);
    if (mission.transect().isPresent()) {
      passed = Math.max(passed, alongTransect(mission, passed, before, from, to, limits));
    }
    // When it passed a goal between the fixes is not known, so that goal must have been open.
    int open = mission.after(before).objective().stagesOpenAt(Times.seconds(from.time()));
    return at(mission, Math.min(passed, before + open), to);
  }

  /**
   * The vehicle's own count. It knows of no windows or holds, so it ends neither before its time.
   */
  static int counted(Mission mission, int before, Fix fix) {
    int open = mission.objective().stagesOpenAt(Times.seconds(fix.time()));
    int count = Math.min(open, Objects.requireNonNull(fix.goalsReached()));
    if (mission.transect().isPresent()) {
      // It cannot know of the legs that it joined after.
      return at(mission, Math.max(before, count), fix);
    }
    boolean waits =
        count < mission.objective().stages()
            && mission.after(count).objective().earliestEndS() > Double.NEGATIVE_INFINITY;
    return waits ? at(mission, count, fix) : count;
  }

  /**
   * A vehicle that was on its leg, and is now off it but on a later one, has gone round the corners
   * between, if it had the time to.
   */
  private static int alongTransect(
      Mission mission, int passed, int before, Fix from, Fix to, TravelLimits limits) {
    Transect transect = mission.transect().orElseThrow();
    int first = mission.legsDone() + before;
    int present = mission.legsDone() + passed;
    if (present == transect.legs()
        || !transect.isOnLeg(first, from.position())
        || transect.isOnLeg(present, to.position())) {
      return passed;
    }
    double seconds = TravelLimits.secondsBetween(from, to);
    double goneM = -transect.leg(first).alongM(from.position());
    for (int leg = first + 1; leg < transect.legs(); leg++) {
      goneM += transect.leg(leg - 1).lengthM() - transect.widthM();
      if (!limits.isLikely(goneM, seconds, from, to)) {
        break;
      }
      if (leg > present
          && transect.isOnLeg(leg, to.position())
          && limits.isLikely(goneM + transect.leg(leg).alongM(to.position()), seconds, from, to)) {
        return leg - mission.legsDone();
      }
    }
    return passed;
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
  static int kept(Mission old, int visited, Mission edited, @Nullable Fix fix) {
    if (old.transect().isPresent() && edited.transect().isPresent()) {
      int done = old.legsDone() + visited;
      Position place = fix == null ? null : fix.position();
      int carried = edited.transect().get().carriedOver(old.transect().get(), done, place);
      // A mission that states another count of legs is taken at its word.
      return edited.legsDone() == old.legsDone() ? Math.max(0, carried - edited.legsDone()) : 0;
    }
    if (old.transect().isPresent() || edited.transect().isPresent()) {
      return 0;
    }
    int most = Math.min(visited, edited.goals().size());
    int kept = 0;
    while (kept < most
        && old.goals().get(kept).position().distanceM(edited.goals().get(kept).position())
            <= SAME_PLACE_M) {
      kept++;
    }
    // A visit does not stand for a hold or a window that has yet to come.
    double nowS = fix == null ? Double.NEGATIVE_INFINITY : Times.seconds(fix.time());
    return Math.min(kept, edited.objective().stagesOpenAt(nowS));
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
