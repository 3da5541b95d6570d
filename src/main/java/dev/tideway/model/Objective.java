package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a mission is for: what each second costs, where it ends, and how far along a vehicle is.
 * Solvers and flights ask this, and not the mission's parts. Costs are in seconds of travel.
 *
 * <p>An objective has stages, which are solved one at a time. Each goal of a list is one, and so
 * are each leg of a transect and a hold.
 */
@Internal
public final class Objective {
  /**
   * What a second spent waiting a radius away from a goal costs. It is slight, so that it draws an
   * early vehicle to the goal without making it late.
   */
  private static final double WAITING_COST = 0.05;

  private final Mission mission;
  private final List<Goal> goals;
  private final Vehicle vehicle;
  private final double secondsPerJoule;

  Objective(Mission mission) {
    this.mission = mission;
    goals = mission.goals();
    vehicle = mission.vehicle();
    secondsPerJoule = mission.secondsPerJoule();
  }

  /** The running cost: that of one second at a speed through the medium. At least 1. */
  public double costRate(double speedMps) {
    return 1 + energyCostS(vehicle.powerW(speedMps));
  }

  /** What some energy costs. */
  public double energyCostS(double energyJ) {
    return secondsPerJoule * energyJ;
  }

  /** The gears that can be the best choice, slowest first. If only time counts, the top one. */
  public List<Vehicle.Gear> usefulGears() {
    List<Vehicle.Gear> gears = vehicle.gears();
    return secondsPerJoule > 0 ? gears : gears.subList(gears.size() - 1, gears.size());
  }

  /** Where the present stage ends. */
  public Goal end() {
    return goals.get(0);
  }

  /** How many stages are left, the present one among them. See {@link Mission#after}. */
  public int stages() {
    return goals.size();
  }

  /** Whether the present stage is a hold. */
  public boolean isHold() {
    return isHold(0);
  }

  private boolean isHold(int stage) {
    return stage == goals.size() - 1 && mission.hold().isPresent();
  }

  /**
   * Whether the present stage is a hold or a leg of a transect: the way matters, not only its end.
   */
  public boolean isKeeping() {
    return isHold() || mission.transect().isPresent();
  }

  /**
   * The earliest that the present stage can end, in epoch seconds. It may be infinite either way.
   */
  public double earliestEndS() {
    return earliestEndS(0);
  }

  private double earliestEndS(int stage) {
    return isHold(stage)
        ? mission.hold().map(Hold::until).map(Times::seconds).orElse(Double.POSITIVE_INFINITY)
        : goals.get(stage).opensS();
  }

  /** The leg, the station or the place of waiting to keep near; null if only the end matters. */
  public @Nullable Polyline keptLine() {
    if (mission.transect().isPresent()) {
      return mission.transect().get().leg(mission.legsDone());
    }
    return earliestEndS() > Double.NEGATIVE_INFINITY
        ? new Polyline(List.of(end().position()))
        : null;
  }

  /** What a second so far from the {@link #keptLine} costs, beyond {@link #costRate}. */
  public double offsetCost(double offsetM) {
    double radii = offsetM / end().radiusM();
    return isKeeping() ? radii * radii : WAITING_COST * radii;
  }

  /**
   * How many stages a vehicle leaves out by beginning at a place: see {@link Transect#joinedAt}.
   */
  public int stagesSkippedFrom(Position place) {
    return mission.legsDone() > 0
        ? 0
        : mission.transect().map(line -> line.joinedAt(place)).orElse(0);
  }

  /** How many stages, from the present one on, need no waiting after a time in epoch seconds. */
  public int stagesOpenAt(double timeS) {
    int open = 0;
    while (open < goals.size() && earliestEndS(open) <= timeS) {
      open++;
    }
    return open;
  }

  /** How many stages, from the present one on, a vehicle completes by being somewhere at a time. */
  public int stagesDoneAt(Position place, double timeS) {
    int done = 0;
    while (done < goals.size()
        && earliestEndS(done) <= timeS
        && (isHold(done) || goals.get(done).contains(place))) {
      done++;
    }
    return done;
  }

  public int stagesDoneAt(Waypoint point) {
    return stagesDoneAt(point.position(), Times.seconds(point.time()));
  }

  /** What a pilot calls the end of a stage. The present one is 0. */
  public String nameOfEnd(int stage) {
    if (mission.transect().isPresent()) {
      return "the end of leg " + (mission.legsDone() + stage + 1);
    }
    return isHold(stage) ? "the station" : goals.size() == 1 ? "the goal" : "goal " + (stage + 1);
  }
}
