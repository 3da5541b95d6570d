package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.learn.Logbook;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that must be remembered of a vehicle. Everything else about it can be solved again.
 *
 * @param goalsReached how many of the mission's goals it has visited
 * @param fix its newest fix
 * @param seq the number of its last policy, or what its first will count on from
 * @param policyStands whether that policy was made for this mission
 * @param logbook what its fixes have shown of its own speed
 * @param history what it takes to judge its next fix
 * @param orders the first that it was given from its newest fix, which it most likely dived with
 */
public record VehicleState(
    String id,
    @Nullable Mission mission,
    int goalsReached,
    @Nullable Fix fix,
    long seq,
    boolean policyStands,
    Logbook logbook,
    @Internal FixHistory history,
    @Nullable Orders orders) {

  @Internal
  public VehicleState {}

  /** A state that knows of no earlier fixes, and of no orders. */
  public VehicleState(
      String id,
      @Nullable Mission mission,
      int goalsReached,
      @Nullable Fix fix,
      long seq,
      boolean policyStands,
      Logbook logbook) {
    this(id, mission, goalsReached, fix, seq, policyStands, logbook, FixHistory.EMPTY, null);
  }

  /** A vehicle of which nothing is known yet. */
  public static VehicleState unknown(String id, long seqFloor) {
    return new VehicleState(id, null, 0, null, seqFloor, false, Logbook.EMPTY);
  }

  /** Whether it has visited every goal. It may have drifted off since. */
  public boolean arrived() {
    return mission != null && goalsReached == mission.objective().stages();
  }

  /** Whether it has a fix, and a goal still to reach. */
  public boolean underWay() {
    return mission != null && fix != null && !arrived();
  }

  /** Whether it has left the last goal since it arrived there. */
  boolean adrift() {
    return arrived() && fix != null && !missionLeft().objective().end().contains(fix.position());
  }

  /** What is left of its mission; once it has arrived, the place of the last goal. */
  Mission missionLeft() {
    Mission whole = Objects.requireNonNull(mission);
    return arrived() ? whole.after(goalsReached - 1).toNextPlace() : whole.after(goalsReached);
  }

  /** This state without what its fixes have taught, for a fleet that has learning turned off. */
  VehicleState unlearned() {
    return withLogbook(Logbook.EMPTY);
  }

  VehicleState withLogbook(Logbook next) {
    return new VehicleState(
        id, mission, goalsReached, fix, seq, policyStands, next, history, orders);
  }

  /** Visited goals stay visited if they are unchanged, and orders stand if all the goals are. */
  VehicleState withMission(@Nullable Mission next) {
    int kept =
        mission == null || next == null ? 0 : GoalProgress.kept(mission, goalsReached, next, fix);
    Integer count = fix == null ? null : fix.goalsReached();
    boolean outdated = mission != null && count != null && count > kept;
    FixHistory past =
        history.keeping(kept, outdated ? Objects.requireNonNull(count) : history.staleCount());
    int reached = kept;
    if (next != null && fix != null) {
      reached =
          GoalProgress.countsFor(next, past, fix)
              ? GoalProgress.counted(next, kept, fix)
              : kept == 0 ? GoalProgress.joining(next, fix) : GoalProgress.at(next, kept, fix);
    }
    boolean sameGoals = mission != null && next != null && mission.goals().equals(next.goals());
    return new VehicleState(
        id, next, reached, fix, seq, false, logbook, past, sameGoals ? orders : null);
  }

  /** The state after a fix, by which it has visited so many goals. */
  VehicleState withFix(Fix next, int reached) {
    FixHistory past =
        fix == null ? history : history.after(new FixHistory.Taken(fix, goalsReached));
    if (next.goalsReached() != null && next.goalsReached() != past.staleCount()) {
      past = past.withStaleCount(0);
    }
    return new VehicleState(id, mission, reached, next, seq, policyStands, logbook, past, null);
  }

  /** With a fuller report of the last fix in its place. */
  VehicleState withLastFix(Fix fuller) {
    return new VehicleState(
        id, mission, goalsReached, fuller, seq, policyStands, logbook, history, orders);
  }

  /** The state before its last fix; with no earlier one known, it has none. */
  VehicleState withoutLastFix() {
    List<FixHistory.Taken> earlier = history.earlier();
    FixHistory.Taken last = earlier.isEmpty() ? null : earlier.get(earlier.size() - 1);
    int reached = last == null ? reachedBeforeOnlyFix() : last.goalsReached();
    Fix before = last == null ? null : last.fix();
    return new VehicleState(
        id, mission, reached, before, seq, policyStands, logbook, history.before(), null);
  }

  /** That is not known. Only goals at this very fix can be its doing. */
  private int reachedBeforeOnlyFix() {
    int reached = goalsReached;
    while (reached > 0
        && mission != null
        && fix != null
        && mission.after(reached - 1).objective().stagesDoneAt(fix.waypoint()) > 0) {
      reached--;
    }
    return reached;
  }

  /** The state once it is known to have been at a place, at a time that is not known. */
  VehicleState havingBeenAt(Position place) {
    int reached =
        mission == null
            ? 0
            : GoalProgress.at(mission, goalsReached, place, Double.NEGATIVE_INFINITY);
    return new VehicleState(id, mission, reached, fix, seq, policyStands, logbook, history, orders);
  }

  VehicleState doubting(FixHistory.Doubt doubt, List<Fix> passedOver) {
    FixHistory past = history.doubting(doubt, passedOver);
    return new VehicleState(
        id, mission, goalsReached, fix, seq, policyStands, logbook, past, orders);
  }

  /** Orders stand only if they are the first from its newest fix. */
  VehicleState told(Orders given) {
    return orders == null && fix != null && given.start().equals(fix.waypoint())
        ? new VehicleState(
            id, mission, goalsReached, fix, seq, policyStands, logbook, history, given)
        : this;
  }

  /** This state with no policy in force, and the next one numbered above {@code floor}. */
  VehicleState countingFrom(long floor) {
    return new VehicleState(
        id, mission, goalsReached, fix, Math.max(seq, floor), false, logbook, history, orders);
  }

  VehicleState withPolicy(long nextSeq) {
    return new VehicleState(
        id, mission, goalsReached, fix, nextSeq, true, logbook, history, orders);
  }

  /**
   * The mean current of the dive that ended at the last fix, as the vehicle has it: the flow that
   * it reports, or else how far the fix lies from where its reported motion would have taken it.
   * Null if it reports neither, or if a call seems to have been missed, so that the dive's start is
   * not known.
   */
  @Nullable Velocity lastDiveCurrent() {
    if (fix == null || fix.flow() != null) {
      return fix == null ? null : fix.flow();
    }
    Action motion = fix.motion();
    OrdersRequest orders = mission == null ? null : mission.orders().orElse(null);
    if (motion == null || orders == null || history.earlier().isEmpty()) {
      return null;
    }
    Fix before = history.earlier().get(history.earlier().size() - 1).fix();
    double diveS = TravelLimits.secondsBetween(before, fix);
    Position from = before.position();
    return diveS > 0 && diveS < 1.5 * orders.refreshS()
        ? Velocity.onHeading(
                from.bearingDeg(fix.position()), from.distanceM(fix.position()) / diveS)
            .minus(motion.velocity())
        : null;
  }
}
