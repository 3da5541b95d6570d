package dev.tideway.solver;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import java.util.List;
import java.util.stream.IntStream;

/** The baseline: steer at the goal at top speed, whatever the flow and whatever is in the way. */
public final class StraightSolver implements Solver {
  private static final int HEADINGS = 180;
  private static final int CELLS = 300 * 300;

  /** Flights are given up after this many times the trip in still water. */
  private static final double PATIENCE = 6;

  @Override
  public Solution solve(Problem problem) {
    Position goal = problem.end().position();
    double tripM = problem.start().position().distanceM(goal);
    double speedMps = problem.mission().vehicle().topSpeedMps();
    Grid grid =
        Grid.covering(GeoBox.spanning(problem.start().position(), goal).widened(tripM), CELLS);
    byte[] base = new byte[grid.cells()];
    for (int cell = 0; cell < base.length; cell++) {
      base[cell] =
          (byte) (Math.round(grid.centre(cell).bearingDeg(goal) * HEADINGS / 360) % HEADINGS);
    }
    List<Action> actions =
        IntStream.range(0, HEADINGS)
            .mapToObj(k -> new Action(360.0 * k / HEADINGS, speedMps))
            .toList();
    Policy policy = new Policy(grid, actions, base, List.of());
    Flights flights = new Rollouts(problem, policy, PATIENCE * tripM / speedMps).fly();
    return new Solution(policy, flights, false, 0, 0, true);
  }

  @Override
  public Solver copy() {
    return this;
  }

  @Override
  public long retainedBytes() {
    return 0;
  }
}
