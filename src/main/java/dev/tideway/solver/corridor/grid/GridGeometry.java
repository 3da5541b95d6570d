package dev.tideway.solver.corridor.grid;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.solver.Problem;

/** All that does not depend on the flow, at one resolution: grids, and the way to the goal. */
public record GridGeometry(
    ObstacleSchedule schedule, GoalApproach approach, StillWaterDistance stillWater) {
  /** How far from a vehicle in a blocked cell open water is looked for. */
  private static final int ENTRY_CELLS = 3;

  /** A coarser grid may make the way this much longer and still count as showing the same. */
  private static final double DETOUR_SHARE = 0.04;

  private static final double DETOUR_CELLS = 2;

  /** A passage matters if a way through it is no longer than this many times the shortest. */
  private static final double PLAUSIBLE = 1.5;

  public static GridGeometry draw(
      Problem problem, GeoBox area, double cellM, ClearanceCost clearance) {
    Lattice lattice = Lattice.over(area, cellM, problem.end().position());
    return of(problem, ObstacleSchedule.of(lattice, problem, clearance));
  }

  private static GridGeometry of(Problem problem, ObstacleSchedule schedule) {
    GoalApproach approach =
        new GoalApproach(schedule.lasting, problem.end(), new LineOfSight(problem));
    return new GridGeometry(schedule, approach, new StillWaterDistance(schedule.lasting, approach));
  }

  public GridGeometry coarsened(Problem problem, int ratio) {
    return of(problem, schedule.coarsened(ratio, ClearanceCost.of(problem, 0)));
  }

  public Lattice lattice() {
    return schedule.lattice;
  }

  /**
   * The node where the vehicle joins the grid: its own, or else the nearest open one that it can
   * head straight for. If there is none, its own blocked node.
   */
  public int entry(Problem problem) {
    Lattice lattice = lattice();
    Position start = problem.start().position();
    int own = lattice.nodeAt(start);
    if (schedule.lasting.isOpen(own)) {
      return own;
    }
    LineOfSight lineOfSight = new LineOfSight(problem);
    CellBox near =
        CellBox.around(lattice.column(own), lattice.row(own))
            .widened(ENTRY_CELLS)
            .clippedTo(lattice.all);
    int entry = own;
    double leastM = Double.POSITIVE_INFINITY;
    for (int j = near.y0(); j < near.y1(); j++) {
      for (int i = near.x0(); i < near.x1(); i++) {
        int node = lattice.node(i, j);
        double awayM = start.distanceM(lattice.position(node));
        if (schedule.lasting.isOpen(node)
            && awayM < leastM
            && lineOfSight.test(start, lattice.position(node))) {
          entry = node;
          leastM = awayM;
        }
      }
    }
    return entry;
  }

  /** Whether a coarser grid has every passage of this one that a route could plausibly take. */
  public boolean isShownBy(GridGeometry coarse, Problem problem) {
    int entry = entry(problem);
    double shortestM = stillWater.costM(entry);
    if (Double.isInfinite(shortestM)) {
      return true;
    }
    Lattice lattice = coarse.lattice();
    int coarseEntry = coarse.entry(problem);
    if (isDetour(coarse.stillWater.costM(coarseEntry), shortestM, lattice)) {
      return false;
    }
    int ratio = lattice().grid.nx() / lattice.grid.nx();
    for (int j = 0; j < lattice.grid.ny(); j++) {
      for (int i = 0; i < lattice.grid.nx(); i++) {
        int node = lattice.node(i, j);
        double fineM =
            stillWater.costM(lattice().node(ratio * i + ratio / 2, ratio * j + ratio / 2));
        if (coarse.stillWater.connects(node)
            && isDetour(coarse.stillWater.costM(node), fineM, lattice)
            && fineM + problem.start().position().distanceM(lattice.position(node))
                < PLAUSIBLE * shortestM) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isDetour(double coarseM, double fineM, Lattice coarse) {
    return coarseM > fineM * (1 + DETOUR_SHARE) + DETOUR_CELLS * coarse.cellM();
  }

  public long bytes() {
    return schedule.bytes() + 4L * lattice().size + 12L * approach.nodes.length;
  }
}
