package dev.tideway.solver.corridor;

import dev.tideway.geo.GeoBox;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.GridLevel;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.CellSizeRule;
import dev.tideway.solver.corridor.domain.Domain;
import dev.tideway.solver.corridor.domain.DomainEstimator;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.GridGeometry;
import dev.tideway.solver.corridor.refine.CoarsePass;
import dev.tideway.solver.corridor.refine.CorridorRefinement;
import dev.tideway.solver.corridor.refine.GridLevels;
import dev.tideway.solver.corridor.refine.PolicyComparison;
import dev.tideway.solver.corridor.refine.SolverState;
import dev.tideway.solver.corridor.refine.SolverState.Flown;
import dev.tideway.solver.corridor.refine.Staleness;
import java.util.Optional;

/** A solve from nothing: it finds the domain, the horizon and the cell that the trip needs. */
final class ColdStart {
  private static final int MAX_GROWTHS = 7;
  private static final double GROWTH = 1.7;
  private static final int MAX_REFINEMENT = 8;

  /** A grid that makes the way round land longer by this share has closed a passage. */
  private static final double CLOSED_DETOUR = 0.12;

  /** A plan that works is made finer only while its coarse pass stays this small. */
  private static final double POLISH_STATES = 1.5e6;

  /** If more flights than this hit land or a zone, finer cells are tried. */
  private static final double MAX_GROUNDED = 0.004;

  private final Problem problem;
  private final Resolution asked;
  private final BackwardSweep sweep;
  private final ActionSet actionSet;
  private final StillWaterRoute stillWaterRoute;

  /** Whether to make do with the first cell that suits, where another plan is already to hand. */
  private final boolean quick;

  private Domain domain;
  private boolean promising;
  private double refinement = 1;

  ColdStart(
      Problem problem,
      Resolution asked,
      BackwardSweep sweep,
      StillWaterRoute stillWaterRoute,
      boolean quick) {
    this.quick = quick;
    this.problem = problem;
    this.asked = asked;
    this.sweep = sweep;
    actionSet = new ActionSet(problem.mission(), asked.headings());
    this.stillWaterRoute = stillWaterRoute;
    Optional<Domain> estimated =
        stillWaterRoute.exists()
            ? DomainEstimator.estimate(problem, stillWaterRoute, actionSet, sweep)
            : Optional.empty();
    promising = estimated.isPresent();
    domain = estimated.orElseGet(() -> DomainEstimator.fallback(problem, stillWaterRoute));
    if (asked.marginM() > 0) {
      GeoBox ends = GeoBox.spanning(problem.start().position(), problem.end().position());
      domain = new Domain(ends, asked.marginM(), domain.horizonS());
    }
    if (asked.horizonS() > 0) {
      domain = new Domain(domain.likely(), domain.marginM(), asked.horizonS());
    }
  }

  Flown solve() {
    Flown best = attempt();
    double affordable = Math.cbrt(POLISH_STATES / best.state().levels().coarse().states());
    if (best.flights().routeArrives()
        && refine(Math.min(affordable, best.cellRule(problem).refinement() / refinement))) {
      best = cheaper(best, attempt());
    }
    while (promising && blamesGrid(best) && refine(2)) {
      Flown finer = attempt();
      boolean helps = finer.flights().groundedShare() < 0.7 * best.flights().groundedShare();
      boolean hopeless = !finer.flights().routeArrives();
      best = cheaper(best, finer);
      if (!helps && !hopeless) {
        break;
      }
    }
    return best;
  }

  /** Flights that run aground far from an offshore route were driven there: no grid would help. */
  private boolean blamesGrid(Flown flown) {
    Flights flights = flown.flights();
    return flights.groundedShare() > MAX_GROUNDED
        && (!flights.routeArrives() || flown.cellRule(problem).inshore() > 0);
  }

  private Flown cheaper(Flown a, Flown b) {
    double failureS = GridLevel.FAILURE_HORIZONS * domain.horizonS();
    return b.flights().cost(problem.mission(), failureS)
            < a.flights().cost(problem.mission(), failureS)
        ? b
        : a;
  }

  private double cellM(double refinedBy) {
    return GridLevels.cellM(problem, stillWaterRoute, domain, asked, refinedBy);
  }

  /** Divides the cell, if it was not fixed and the limits allow. */
  private boolean refine(double factor) {
    boolean possible =
        !quick
            && factor * refinement <= MAX_REFINEMENT
            && cellM(factor * refinement) < 0.9 * cellM(refinement);
    refinement *= possible ? factor : 1;
    return possible;
  }

  private Flown attempt() {
    for (int growths = 0; ; growths++) {
      GridLevels levels = GridLevels.of(problem, domain, geometry(), actionSet, quick);
      CoarsePass coarsePass = CoarsePass.from(problem, sweep.coarsePass(levels.coarse()));
      promising |= coarsePass.occupancy().arrived() > 0.1;
      if (growths == (promising && !quick ? MAX_GROWTHS : 1) || !grow(coarsePass)) {
        GridLevel fine = levels.fine();
        CorridorRefinement result =
            CorridorRefinement.run(
                problem,
                levels,
                coarsePass,
                new ValueLayers(fine),
                0,
                sweep,
                new PolicyComparison(problem, levels, null, sweep.isParallel()));
        return SolverState.of(
            problem,
            Math.min(
                fine.lattice.cellM(),
                CellSizeRule.of(problem, fine, result.flights().route()).cellM()),
            levels,
            coarsePass.layers(),
            Staleness.none(levels.coarse()),
            Staleness.none(fine),
            result);
      }
    }
  }

  /** The fine grid, at a cell small enough to keep the still-water route open. */
  private GridGeometry geometry() {
    while (true) {
      GridGeometry geometry = GridLevels.geometry(problem, domain.area(problem), cellM(refinement));
      double allowedM =
          (1 + CLOSED_DETOUR) * stillWaterRoute.lengthM() + 4 * geometry.lattice().cellM();
      if (!stillWaterRoute.exists()
          || geometry.stillWater().lengthM(geometry.entry(problem)) <= allowedM
          || !refine(2)) {
        return geometry;
      }
    }
  }

  /** Gives the coarse pass more time or more room, if it ran short and that was not fixed. */
  private boolean grow(CoarsePass coarsePass) {
    double stillS = stillWaterRoute.lengthM() / problem.mission().vehicle().topSpeedMps();
    boolean longer =
        asked.horizonS() == 0
            && coarsePass.needsTime()
            && domain.horizonS() < DomainEstimator.PATIENCE * stillS;
    boolean wider = asked.marginM() == 0 && coarsePass.needsRoom(problem);
    double stretch =
        coarsePass.occupancy().arrived() > 0.5
            ? Math.sqrt(GROWTH)
            : coarsePass.occupancy().arrived() > 0 ? GROWTH : 2;
    domain = domain.lengthened(longer ? stretch : 1).widened(wider ? GROWTH : 1);
    return longer || wider;
  }
}
