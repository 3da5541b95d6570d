package dev.tideway.solver.paper;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Vehicle;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import java.util.ArrayList;
import java.util.List;

/** Chooses the states and the actions. An override that would not fit is met as nearly as does. */
final class Discretisation {
  private static final int HEADINGS = 8;

  /** The margins to try, in trips, and the cells along the side of each if it were square. */
  private static final double[] MARGINS = {0.7, 2, 6};

  private static final int[] SIDES = {96, 144, 192};

  /** A pair of cell and action takes up to 140 bytes; these many leave room in a 512 MB heap. */
  private static final int MAX_PAIRS = 1_000_000;

  /** A cell in a time layer takes 6 bytes. */
  private static final int MAX_LAYERED_CELLS = 20_000_000;

  private Discretisation() {}

  /** Every heading at every speed that is worth having, then idle. */
  static List<Action> actions(Mission mission, Resolution resolution) {
    int wanted = resolution.headings() > 0 ? resolution.headings() : HEADINGS;
    List<Vehicle.Gear> gears = mission.objective().usefulGears();
    int headings = Math.min(wanted, (Policy.NO_ADVICE - 1) / gears.size());
    List<Action> actions = new ArrayList<>();
    for (Vehicle.Gear gear : gears) {
      for (int k = 0; k < headings; k++) {
        actions.add(new Action(360.0 * k / headings, gear.speedMps()));
      }
    }
    actions.add(Action.IDLE);
    return List.copyOf(actions);
  }

  /** The grid to try first, then wider ones for a goal that it leaves out of reach. */
  static List<Grid> grids(Problem problem, Resolution resolution, int actions, int layers) {
    Position start = problem.start().position();
    Position goal = problem.end().position();
    int most = Math.min(MAX_PAIRS / actions, MAX_LAYERED_CELLS / layers);
    List<Grid> grids = new ArrayList<>();
    for (int k = 0; k < (resolution.marginM() > 0 ? 1 : MARGINS.length); k++) {
      double marginM =
          resolution.marginM() > 0 ? resolution.marginM() : MARGINS[k] * start.distanceM(goal);
      GeoBox box = GeoBox.spanning(start, goal).widened(marginM).clippedTo(problem.flow().bounds());
      double cells =
          resolution.cellM() > 0
              ? areaM2(box) / (resolution.cellM() * resolution.cellM())
              : SIDES[k] * SIDES[k];
      Grid grid = Grid.covering(box, (int) Math.max(9, Math.min(most, Math.round(cells))));
      if (!grids.contains(grid)) {
        grids.add(grid);
      }
    }
    return grids;
  }

  private static double areaM2(GeoBox box) {
    Grid whole = Grid.covering(box, 1);
    return whole.cellWidthM(0) * whole.cellHeightM();
  }
}
