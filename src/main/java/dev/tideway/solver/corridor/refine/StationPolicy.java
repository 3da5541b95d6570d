package dev.tideway.solver.corridor.refine;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Routes;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.Domain;
import dev.tideway.solver.corridor.domain.StationDomain;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.grid.GridGeometry;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The policy that keeps a station up to a horizon, and what a later solve can reuse of it.
 * Immutable. As for a trip, a coarse pass covers everything and fine backups cover a corridor. No
 * flight ends at a station, so the corridor is laid round flights under the coarse pass.
 *
 * @param flow the flow that it was last checked against
 */
public record StationPolicy(
    ValueLayers fine, Staleness staleness, FlowField flow, Policy policy, double endS) {
  private static final int SCOUTS = 8;

  /** How far the corridor reaches beyond those flights, and how near its edge a start may be. */
  private static final int MARGIN_CELLS = 9;

  private static final int EDGE_CELLS = 4;

  /** A policy is renewed once this share of its horizon has passed. */
  private static final double RENEWAL = 0.25;

  public static StationPolicy solve(
      Problem problem, StationDomain station, Resolution asked, BackwardSweep sweep) {
    Domain domain = station.domain();
    double cellM =
        Math.max(
            GridLevels.smallestCellM(problem, domain),
            asked.cellM() > 0 ? asked.cellM() : station.cellM());
    GridGeometry geometry = GridLevels.geometry(problem, domain.area(problem), cellM);
    ActionSet actionSet = new ActionSet(problem.mission(), asked.headings());
    GridLevels levels = GridLevels.of(problem, domain, geometry, actionSet, false);
    ValueLayers coarsePass = sweep.coarsePass(levels.coarse());
    Policy coarse = SolverState.policy(coarsePass, new BaseAdvice(levels.coarse()).homingCells());
    Rollouts scouts = new Rollouts(problem, coarse, domain.horizonS());
    GridLevel level = levels.fine();
    ValueLayers fine =
        sweep.refine(
            new ValueLayers(level),
            level.clock.layers(),
            corridor(level, scouts.tracks(SCOUTS)),
            coarsePass);
    Policy policy = SolverState.policy(fine, levels.base().homingCells());
    double endS = problem.startS() + domain.horizonS();
    return new StationPolicy(fine, Staleness.none(level), problem.flow(), policy, endS);
  }

  /** After a flight has ended, the corridor stays where it did. */
  private static CellBox[] corridor(GridLevel level, List<List<Waypoint>> tracks) {
    Grid grid = level.lattice.grid;
    CellBox[] boxes = new CellBox[level.clock.layers() + 1];
    Arrays.fill(boxes, CellBox.EMPTY);
    for (int layer = 0; layer < level.clock.layers(); layer++) {
      for (List<Waypoint> track : tracks) {
        Position place = Routes.positionAt(track, level.clock.timeS(layer));
        boxes[layer] = boxes[layer].union(CellBox.around(grid.x(place.lon()), grid.y(place.lat())));
      }
      boxes[layer] = boxes[layer].widened(MARGIN_CELLS).clippedTo(level.lattice.all);
    }
    return boxes;
  }

  /**
   * This policy for a later problem; empty if that starts outside its corridor, too much of its
   * horizon has passed, or the flow or the coast has changed.
   */
  @SuppressWarnings("ReferenceEquality") // The same instance is the same flow.
  public Optional<StationPolicy> reusedFor(Problem problem) {
    GridLevel level = fine.level;
    TimeSteps clock = level.clock;
    Grid grid = level.lattice.grid;
    Position start = problem.start().position();
    int layer = clock.layerBefore(problem.startS());
    CellBox near = CellBox.around(grid.x(start.lon()), grid.y(start.lat())).widened(EDGE_CELLS);
    boolean seesEnd = endS >= problem.mission().objective().earliestEndS();
    if (problem.startS() < clock.startS()
        || !fine.boxes[layer].contains(near)
        || (!seesEnd && layer > RENEWAL * clock.layers())) {
      return Optional.empty();
    }
    if (problem.flow() == flow) {
      return Optional.of(this);
    }
    Staleness now = staleness.plus(fine, flow, problem.flow(), layer, 3);
    return now.freshFrom(level) <= layer && level.schedule.isOf(problem)
        ? Optional.of(new StationPolicy(fine, now, problem.flow(), policy, endS))
        : Optional.empty();
  }

  /** Whether its grid has a way from a problem's start to the station. */
  public boolean connects(Problem problem) {
    return fine.level.stillWater.connects(fine.level.geometry.entry(problem));
  }

  public long bytes() {
    return fine.bytes()
        + fine.level.geometry.bytes()
        + 4L * fine.level.lattice.size
        + policy.cellBytes();
  }
}
