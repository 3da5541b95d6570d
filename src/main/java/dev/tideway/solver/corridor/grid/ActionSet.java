package dev.tideway.solver.corridor.grid;

import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Vehicle.Gear;
import java.util.ArrayList;
import java.util.List;

/**
 * A vehicle's actions, every heading in every gear and then idle, and what a step of each costs.
 */
public final class ActionSet {
  /** The nearest of 32 can be 0.5% slow, and a foul current multiplies that; of 48, 0.2%. */
  private static final int DEFAULT_HEADINGS = 48;

  private static final int COARSE_HEADINGS = 16;
  private static final int MAX_ACTIONS = 254;

  public final int headings;
  public final List<Action> actions;

  private final List<Gear> gears;
  private final float[] rateOfGear;

  /** An action set with so many headings, or with the default number for zero. */
  public ActionSet(Mission mission, int wantedHeadings) {
    Vehicle vehicle = mission.vehicle();
    Objective objective = mission.objective();
    gears = objective.usefulGears();
    headings =
        Math.min(
            wantedHeadings > 0 ? wantedHeadings : DEFAULT_HEADINGS, MAX_ACTIONS / gears.size());

    // Scaled so that still water costs what it would at top speed if only time counted.
    double perMetre =
        gears.stream()
            .mapToDouble(g -> objective.costRate(g.speedMps()) / g.speedMps())
            .min()
            .orElseThrow();
    double unit = perMetre * vehicle.topSpeedMps();
    rateOfGear = new float[gears.size() + 1];
    List<Action> all = new ArrayList<>();
    for (int gear = 0; gear < gears.size(); gear++) {
      rateOfGear[gear] = (float) (objective.costRate(gears.get(gear).speedMps()) / unit);
      for (int heading = 0; heading < headings; heading++) {
        all.add(new Action(360.0 * heading / headings, gears.get(gear).speedMps()));
      }
    }
    rateOfGear[gears.size()] = (float) (objective.costRate(0) / unit);
    all.add(Action.IDLE);
    actions = List.copyOf(all);
  }

  /** Coarse levels use only one heading in this many. */
  public int coarseSkip() {
    return Math.max(1, headings / COARSE_HEADINGS);
  }

  public int topGear() {
    return gears.size() - 1;
  }

  public double speedMps(int gear) {
    return gears.get(gear).speedMps();
  }

  public int idle() {
    return actions.size() - 1;
  }

  /** The cost of one step of an action. */
  public float rate(int action) {
    return rateOfGear[action / headings];
  }

  public float gearRate(int gear) {
    return rateOfGear[gear];
  }

  /** The action in a gear whose heading is nearest to a direction. */
  public int towards(double east, double north, int gear) {
    long heading = Math.round(Math.atan2(east, north) / (2 * Math.PI) * headings);
    return gear * headings + Math.floorMod(heading, headings);
  }
}
