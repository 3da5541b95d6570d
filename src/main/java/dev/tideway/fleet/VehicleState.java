package dev.tideway.fleet;

import dev.tideway.learn.Logbook;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import org.jspecify.annotations.Nullable;

/**
 * All that must be remembered of a vehicle. Everything else about it can be solved again.
 *
 * @param goalsReached how many of the mission's goals it has visited
 * @param fix its newest fix
 * @param seq the number of its last policy, or what its first will count on from
 * @param policyStands whether that policy was made for this mission
 * @param logbook what its fixes have shown of its own speed
 */
public record VehicleState(
    String id,
    @Nullable Mission mission,
    int goalsReached,
    @Nullable Fix fix,
    long seq,
    boolean policyStands,
    Logbook logbook) {

  /** A vehicle of which nothing is known yet. */
  public static VehicleState unknown(String id, long seqFloor) {
    return new VehicleState(id, null, 0, null, seqFloor, false, Logbook.EMPTY);
  }

  /** Whether it has visited every goal. Only another mission changes that. */
  public boolean arrived() {
    return mission != null && goalsReached == mission.goals().size();
  }

  /** Whether it has a fix, and a goal still to reach. */
  public boolean underWay() {
    return mission != null && fix != null && !arrived();
  }

  /** This state without what its fixes have taught, for a fleet that has learning turned off. */
  VehicleState unlearned() {
    return new VehicleState(id, mission, goalsReached, fix, seq, policyStands, Logbook.EMPTY);
  }

  VehicleState withMission(@Nullable Mission next) {
    int reached = next == null || fix == null ? 0 : Passage.goalsReached(next, 0, null, fix);
    return new VehicleState(id, next, reached, fix, seq, false, logbook);
  }

  /** The state after a fix, where {@code from} is the fix from which it travelled, if known. */
  VehicleState withFix(@Nullable Fix from, Fix next, Logbook nextLogbook) {
    int reached = mission == null ? 0 : Passage.goalsReached(mission, goalsReached, from, next);
    return new VehicleState(id, mission, reached, next, seq, policyStands, nextLogbook);
  }

  /** This state with no policy in force, and the next one numbered above {@code floor}. */
  VehicleState countingFrom(long floor) {
    return new VehicleState(id, mission, goalsReached, fix, Math.max(seq, floor), false, logbook);
  }

  VehicleState withPolicy(long nextSeq) {
    return new VehicleState(id, mission, goalsReached, fix, nextSeq, true, logbook);
  }
}
