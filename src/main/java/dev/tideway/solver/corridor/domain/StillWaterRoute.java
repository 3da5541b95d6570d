package dev.tideway.solver.corridor.domain;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import dev.tideway.solver.corridor.grid.GridGeometry;
import dev.tideway.solver.corridor.grid.LineOfSight;
import dev.tideway.solver.corridor.grid.ObstacleRaster;
import java.util.List;
import java.util.Optional;

/**
 * The shortest way to the goal through still water. It sets the scale of everything else, and makes
 * sure that the domain holds the way round a peninsula and the grid resolves the strait.
 *
 * @param box the box that holds the way
 * @param directM the distance to the goal's circle, whatever is in between
 * @param exists false if land or zones cut the goal off; the way is then the direct one
 */
public record StillWaterRoute(GeoBox box, double lengthM, double directM, boolean exists) {
  private static final int QUICK_SIDE = 160;
  private static final int FINEST_SIDE = 800;
  private static final int MAX_WIDENINGS = 6;

  public static StillWaterRoute find(Problem problem) {
    StillWaterRoute direct = direct(problem);
    if (new LineOfSight(problem).test(problem.start().position(), rim(problem))) {
      return direct;
    }
    StillWaterRoute best = new StillWaterRoute(direct.box, direct.directM, direct.directM, false);
    double marginM = 0.6 * direct.directM;
    for (int round = 0; round < MAX_WIDENINGS; round++) {
      GeoBox area = Domain.within(problem, direct.box, marginM);
      boolean mayLieBeyond = false;
      for (double cellM : cellSizesM(problem, area)) {
        problem.checkCancelled();
        GridGeometry geometry = GridGeometry.draw(problem, area, cellM, ClearanceCost.NONE);
        best = direct.by(geometry, problem).filter(best::isLongerThan).orElse(best);
        mayLieBeyond |= geometry.stillWater().reachesEdge();
      }
      // Any shorter way lies within an ellipse round the start and the goal.
      double neededM =
          Math.sqrt(Math.max(0, best.lengthM * best.lengthM - direct.directM * direct.directM)) / 2;
      if ((best.exists ? marginM >= neededM : !mayLieBeyond) || Domain.holdsAll(problem, area)) {
        break;
      }
      marginM = best.exists ? neededM : 2.5 * marginM;
    }
    return best;
  }

  /** The direct way, whatever is in it. */
  public static StillWaterRoute direct(Problem problem) {
    Position start = problem.start().position();
    Position rim = rim(problem);
    double directM = Math.max(start.distanceM(rim), Domain.shortestTripM(problem));
    return new StillWaterRoute(GeoBox.spanning(start, rim), directM, directM, true);
  }

  /** Where the direct line meets the goal's circle. */
  private static Position rim(Problem problem) {
    Position start = problem.start().position();
    Goal goal = problem.end();
    double share = goal.radiusM() / Math.max(goal.radiusM(), start.distanceM(goal.position()));
    return goal.position().towards(start, share);
  }

  /** A quick look, and a close one as well if that could show a passage that the first does not. */
  private static List<Double> cellSizesM(Problem problem, GeoBox area) {
    double sideM = Domain.sideM(area);
    double quickM = sideM / QUICK_SIDE;
    double closeM =
        Math.max(
            sideM / FINEST_SIDE,
            problem.mission().avoid().isEmpty() ? ObstacleRaster.resolutionM(problem) / 3 : 0);
    return closeM < 0.8 * quickM ? List.of(quickM, closeM) : List.of(quickM);
  }

  private Optional<StillWaterRoute> by(GridGeometry geometry, Problem problem) {
    int entry = geometry.entry(problem);
    if (!geometry.stillWater().connects(entry)) {
      return Optional.empty();
    }
    GeoBox passed = box;
    for (int node : geometry.stillWater().path(entry)) {
      Position place = geometry.lattice().position(node);
      passed = passed.union(GeoBox.spanning(place, place));
    }
    return Optional.of(
        new StillWaterRoute(
            passed, Math.max(directM, geometry.stillWater().lengthM(entry)), directM, true));
  }

  private boolean isLongerThan(StillWaterRoute other) {
    return !exists || lengthM > other.lengthM;
  }
}
