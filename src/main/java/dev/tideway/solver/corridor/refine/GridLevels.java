package dev.tideway.solver.corridor.refine;

import dev.tideway.geo.GeoBox;
import dev.tideway.model.Mission;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.domain.CellSizeRule;
import dev.tideway.solver.corridor.domain.Domain;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import dev.tideway.solver.corridor.domain.TimeStepRule;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import dev.tideway.solver.corridor.grid.GridGeometry;

/**
 * The two levels of a solve: the coarse pass, which covers everything, and the fine level that the
 * corridor is cut from. The coarse pass is as coarse as it can be without losing a passage.
 */
public record GridLevels(GridLevel coarse, GridLevel fine, BaseAdvice base) {

  private static final int COARSEST_RATIO = 3;

  private static final int USUAL_SIDE = 220;
  private static final int USUAL_LAYERS = 900;

  /** Limits on any solve, whatever was asked for: they keep it under about 150 MB. */
  private static final double MAX_FINE_CELLS = 1.5e6;

  private static final double MAX_COARSE_STATES = 20e6;
  private static final int MAX_LAYERS = 4000;

  /** A quick solve would rather lose a passage than have a coarse pass larger than this. */
  private static final double QUICK_COARSE_STATES = 1e6;

  /**
   * The cell for a domain, as chosen or as asked for, divided by {@code refinement} if that fits.
   */
  public static double cellM(
      Problem problem,
      StillWaterRoute stillWaterRoute,
      Domain domain,
      Resolution asked,
      double refinement) {
    double sideM = Domain.sideM(domain.area(problem));
    TimeStepRule stepRule = new TimeStepRule(problem, domain);
    double usualM =
        Math.max(
            CellSizeRule.openWaterCellM(problem, stillWaterRoute.lengthM()),
            Math.max(sideM / USUAL_SIDE, stepRule.cellM(USUAL_LAYERS)));
    return Math.max(
        smallestCellM(sideM, stepRule), asked.cellM() > 0 ? asked.cellM() : usualM / refinement);
  }

  /** The smallest cell that the limits allow. */
  static double smallestCellM(Problem problem, Domain domain) {
    return smallestCellM(Domain.sideM(domain.area(problem)), new TimeStepRule(problem, domain));
  }

  private static double smallestCellM(double sideM, TimeStepRule stepRule) {
    double byStates =
        Math.cbrt(sideM * sideM * stepRule.cellM(1) / MAX_COARSE_STATES) / COARSEST_RATIO;
    return Math.max(
        Math.max(sideM / Math.sqrt(MAX_FINE_CELLS), byStates), stepRule.cellM(MAX_LAYERS));
  }

  public static GridGeometry geometry(Problem problem, GeoBox area, double cellM) {
    return GridGeometry.draw(problem, area, cellM, ClearanceCost.of(problem, 1));
  }

  public static GridLevels of(
      Problem problem, Domain domain, GridGeometry geometry, ActionSet actionSet, boolean quick) {
    TimeStepRule stepRule = new TimeStepRule(problem, domain);
    double stepS = stepRule.stepS(geometry.lattice().cellM());
    double fineStates = geometry.lattice().grid.cells() * domain.horizonS() / stepS;
    int ratio = COARSEST_RATIO;
    GridGeometry coarse = geometry.coarsened(problem, ratio);
    while (ratio > 1
        && fineStates / Math.pow(ratio - 1, 3) < (quick ? QUICK_COARSE_STATES : MAX_COARSE_STATES)
        && !geometry.isShownBy(coarse, problem)) {
      ratio--;
      coarse = geometry.coarsened(problem, ratio);
    }
    int layers = 2 + (int) Math.ceil(domain.horizonS() / (ratio * stepS));
    Mission mission = problem.mission();

    GridLevel coarseLevel =
        new GridLevel(
            mission,
            coarse,
            stepRule.clock(ratio * stepS, layers),
            actionSet,
            actionSet.coarseSkip());
    GridLevel fine =
        new GridLevel(mission, geometry, stepRule.clock(stepS, ratio * layers), actionSet, 1);
    return new GridLevels(coarseLevel, fine, new BaseAdvice(fine, problem.terrain().charted()));
  }

  public int ratio() {
    return fine.clock.layers() / coarse.clock.layers();
  }

  public long bytes() {
    return coarse.geometry.bytes() + fine.geometry.bytes() + fine.lattice.size;
  }
}
