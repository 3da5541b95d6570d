package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Position;
import java.util.List;

/**
 * What a mission is for: what each second costs, where it ends, and how far along a vehicle is.
 * Solvers and flights ask this, and not the mission's parts. Costs are in seconds of travel.
 *
 * <p>An objective has stages, which are solved one at a time. Each goal of a list is one.
 */
@Internal
public final class Objective {
  private final List<Goal> goals;
  private final Vehicle vehicle;
  private final double secondsPerJoule;

  Objective(List<Goal> goals, Vehicle vehicle, double secondsPerJoule) {
    this.goals = goals;
    this.vehicle = vehicle;
    this.secondsPerJoule = secondsPerJoule;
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

  /** How many stages, from the present one on, a vehicle completes by being at a place. */
  public int stagesDoneAt(Position place) {
    int done = 0;
    while (done < goals.size() && goals.get(done).contains(place)) {
      done++;
    }
    return done;
  }
}
