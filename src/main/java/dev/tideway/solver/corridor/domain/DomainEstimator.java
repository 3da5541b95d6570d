package dev.tideway.solver.corridor.domain;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.GoalApproach;
import dev.tideway.solver.corridor.grid.GridGeometry;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleSchedule;
import dev.tideway.solver.corridor.grid.StillWaterDistance;
import java.util.Optional;

/**
 * A first, very coarse solve over a wide area and a long time, which tells the coarse pass where
 * and for how long to look. It sees the flow and the forecast's edge; land is the {@link
 * StillWaterRoute}'s concern.
 */
public final class DomainEstimator {
  /** The longest wait or detour that is looked for, in multiples of the trip in still water. */
  public static final double PATIENCE = 100;

  private static final int SIDE = 30;

  private static final double FIRST_MARGIN_TRIPS = 1.2;
  private static final double FIRST_HORIZON_TRIPS = 2.5;
  private static final double GROWTH = 2.5;
  private static final int MAX_WIDENINGS = 4;
  private static final int MAX_LAYERS = 600;

  /**
   * The coarse pass reaches this share of the trip beyond the estimated route, and beyond its time.
   */
  private static final double MARGIN_TRIPS = 0.35;

  private static final double HORIZON_SLACK = 1.3;

  private DomainEstimator() {}

  /** A domain round a route that arrives, if one is found. */
  public static Optional<Domain> estimate(
      Problem problem, StillWaterRoute stillWaterRoute, ActionSet actionSet, BackwardSweep sweep) {
    double stillS = stillWaterRoute.directM() / problem.mission().vehicle().topSpeedMps();
    Domain domain =
        new Domain(
            stillWaterRoute.box(),
            FIRST_MARGIN_TRIPS * stillWaterRoute.directM(),
            FIRST_HORIZON_TRIPS * stillS);
    int widenings = 0;
    while (true) {
      Occupancy occupancy = look(problem, domain, actionSet, sweep);
      boolean canWiden =
          widenings < MAX_WIDENINGS && !Domain.holdsAll(problem, domain.area(problem));
      if (occupancy.arrived() > 0.8) {
        double tripS =
            (occupancy.arrivalS() - problem.startS())
                * stillWaterRoute.lengthM()
                / stillWaterRoute.directM();
        GeoBox likely = stillWaterRoute.box().union(occupancy.area());
        double marginM = MARGIN_TRIPS * Math.max(stillWaterRoute.lengthM(), Domain.sideM(likely));
        return Optional.of(
            new Domain(likely, marginM, HORIZON_SLACK * Math.max(tripS, 0.2 * stillS)));
      } else if (canWiden && (occupancy.late() < 0.5 || occupancy.nearsEdge(problem))) {
        domain =
            domain.widened(GROWTH).lengthened(domain.horizonS() < PATIENCE * stillS ? GROWTH : 1);
        widenings++;
      } else if (occupancy.late() > 0.1 && domain.horizonS() < PATIENCE * stillS) {
        domain = domain.lengthened(GROWTH);
      } else {
        return Optional.empty();
      }
    }
  }

  /**
   * The domain for a goal that seems out of reach: room to stay afloat, and to find the estimate
   * wrong.
   */
  public static Domain fallback(Problem problem, StillWaterRoute stillWaterRoute) {
    double stillS = stillWaterRoute.lengthM() / problem.mission().vehicle().topSpeedMps();
    return new Domain(
        stillWaterRoute.box(),
        FIRST_MARGIN_TRIPS * stillWaterRoute.lengthM(),
        FIRST_HORIZON_TRIPS * stillS);
  }

  private static Occupancy look(
      Problem problem, Domain domain, ActionSet actionSet, BackwardSweep sweep) {
    ValueLayers layers =
        openSea(problem, domain, Domain.sideM(domain.area(problem)) / SIDE, actionSet, sweep);
    Grid grid = layers.level.lattice.grid;
    Position start = problem.start().position();
    return new Occupancy(
        layers, problem.flow(), grid.x(start.lon()), grid.y(start.lat()), problem.startS());
  }

  /** Backs up a domain as if it had no land and no zones, on cells of about a size. */
  public static ValueLayers openSea(
      Problem problem,
      Domain domain,
      double wantedCellM,
      ActionSet actionSet,
      BackwardSweep sweep) {
    Mission mission = problem.mission();
    TimeStepRule stepRule = new TimeStepRule(problem, domain);
    double cellM = Math.max(wantedCellM, stepRule.cellM(MAX_LAYERS));
    Lattice lattice = Lattice.over(domain.area(problem), cellM, problem.end().position());
    ObstacleSchedule schedule = ObstacleSchedule.ofOpenSea(lattice, problem.flow().bounds());
    GoalApproach approach = new GoalApproach(schedule.lasting, problem.end(), (from, to) -> true);
    GridGeometry geometry =
        new GridGeometry(schedule, approach, new StillWaterDistance(schedule.lasting, approach));
    double stepS = stepRule.stepS(cellM);
    TimeSteps clock = stepRule.clock(stepS, 2 + (int) (domain.horizonS() / stepS));
    return sweep.coarsePass(
        new GridLevel(mission, geometry, clock, actionSet, actionSet.coarseSkip()));
  }
}
