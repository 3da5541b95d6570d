package dev.tideway.solver.corridor.warm;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.Domain;
import dev.tideway.solver.corridor.domain.DomainEstimator;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.refine.ShiftedRoutes;
import dev.tideway.solver.corridor.refine.SolverState;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A second opinion on a corridor after the flow has changed, for a fraction of a coarse pass's
 * work. It solves a wide area at half the coarse pass's resolution, and flies the result. It sees
 * no land and no zones: a way that is best without them is best with them too. What is too narrow
 * for it is left to {@link ShiftedRoutes}.
 */
final class CoarseRouteCheck {
  private static final double CELLS_PER_TRIP = 16;
  private static final double MARGIN_TRIPS = 0.7;

  /** Only a way that is about as quick as the corridor's is of interest. */
  private static final double HORIZON_SLACK = 1.25;

  /** Its cells can be too large to hit the goal, so a flight that lasts this share will do. */
  private static final double MOST_OF_THE_TRIP = 0.9;

  /** One that beats a plan by this share has found something that the plan has not. */
  private static final double BEATEN = 0.003;

  private final Flights flown;

  private CoarseRouteCheck(Flights flown) {
    this.flown = flown;
  }

  /** Looks round the track that the vehicle is on; empty if it could not see enough. */
  static Optional<CoarseRouteCheck> over(
      Problem problem, List<Waypoint> track, ActionSet actionSet, BackwardSweep sweep) {
    GeoBox passed = GeoBox.spanning(problem.start().position(), problem.end().position());
    for (Waypoint point : track) {
      passed = passed.union(GeoBox.spanning(point.position(), point.position()));
    }
    double tripM = Math.max(StillWaterRoute.direct(problem).directM(), Domain.sideM(passed));
    double tripS = secondsOf(track);
    if (tripS <= 0) {
      return Optional.empty();
    }
    Domain domain = new Domain(passed, MARGIN_TRIPS * tripM, HORIZON_SLACK * tripS);
    ValueLayers layers =
        DomainEstimator.openSea(problem, domain, tripM / CELLS_PER_TRIP, actionSet, sweep);
    byte[] noBase = new byte[layers.level.lattice.grid.cells()];
    Arrays.fill(noBase, ValueLayers.NO_ADVICE);
    Flights flown =
        new Rollouts(problem, SolverState.policy(layers, noBase), domain.horizonS()).fly(0);
    return flown.routeArrives() || secondsOf(flown.route()) > MOST_OF_THE_TRIP * tripS
        ? Optional.of(new CoarseRouteCheck(flown))
        : Optional.empty();
  }

  /** The best way that it sees. */
  List<Waypoint> route() {
    return flown.route();
  }

  /** Whether that way, flown in the true flow, is quicker than the route of some flights. */
  boolean beats(Flights other) {
    return beats(other, BEATEN);
  }

  /** The same, by more than a share of its time. */
  boolean beats(Flights other, double share) {
    return flown.routeArrives()
        && (!other.routeArrives() || secondsOf(route()) < (1 - share) * secondsOf(other.route()));
  }

  private static double secondsOf(List<Waypoint> route) {
    return Times.seconds(route.get(route.size() - 1).time()) - Times.seconds(route.get(0).time());
  }
}
