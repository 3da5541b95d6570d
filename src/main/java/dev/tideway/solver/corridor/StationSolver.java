package dev.tideway.solver.corridor;

import dev.tideway.Internal;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Routes;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.corridor.backup.BackwardSweep;
import dev.tideway.solver.corridor.domain.StationDomain;
import dev.tideway.solver.corridor.refine.StationPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a stage that cannot end before some time: a hold, or a goal whose window has yet to open.
 * Near the place, a {@link StationPolicy} keeps the vehicle there. From afar, a solver of trips
 * brings it, and the station's policy is a patch on that one.
 */
@Internal
public final class StationSolver implements Solver {
  /** Within so many radii, and so many times the flow's excursion, a vehicle is near. */
  private static final double NEAR_RADII = 12;

  private static final double NEAR_EXCURSIONS = 2;

  /** A flight lasts the whole horizon, so fewer of them say as much as those of a trip. */
  private static final int HOLD_FLIGHTS = 48;

  private static final int WAITING_FLIGHTS = 128;

  /** The last policies that were joined, so that the same two give the same instance. */
  private record Joined(Policy trip, Policy station, Policy both) {}

  private final Solver trips;
  private final Resolution resolution;
  private final boolean parallel;
  private @Nullable StationPolicy station;
  private @Nullable Joined joined;

  public StationSolver(Solver trips, Resolution resolution, int threads) {
    this.trips = trips;
    this.resolution = resolution;
    this.parallel = threads > 1;
  }

  @Override
  public Solution solve(Problem problem) {
    Objective objective = problem.mission().objective();
    if (!objective.isHold() && objective.earliestEndS() <= problem.startS()) {
      return trip(problem);
    }
    Optional<StationPolicy> kept = reusedFor(problem);
    if (kept.isPresent()) {
      return flown(problem, kept.get(), null, 0);
    }
    StationDomain domain = StationDomain.of(problem, resolution);
    double nearM = NEAR_RADII * problem.end().radiusM() + NEAR_EXCURSIONS * domain.excursionM();
    BackwardSweep sweep = new BackwardSweep(problem, parallel);
    StationPolicy direct = null;
    if (awayM(problem, problem.start()) <= nearM) {
      direct = StationPolicy.solve(problem, domain, resolution, sweep);
      if (direct.connects(problem)) {
        return flown(problem, direct, null, sweep.backups());
      }
    }
    Solution trip = trip(problem);
    List<Waypoint> route = trip.flights().route();
    if (!trip.flights().routeArrives()) {
      // The flow may keep it off the station for days. It still keeps as near as it can.
      direct = direct == null ? StationPolicy.solve(problem, domain, resolution, sweep) : direct;
      return direct.connects(problem) ? flown(problem, direct, null, sweep.backups()) : trip;
    }
    Waypoint handover = handover(problem, route, nearM / 2);
    boolean isEarly = trip.flights().quantile(0) < objective.earliestEndS() - problem.startS();
    if (!objective.isHold() && !isEarly) {
      return trip;
    }
    Problem there = problem.part(problem.mission(), handover);
    BackwardSweep later = new BackwardSweep(there, parallel);
    StationPolicy found =
        reusedFor(there)
            .orElseGet(
                () ->
                    StationPolicy.solve(
                        there, StationDomain.of(there, resolution), resolution, later));
    return flown(problem, found, trip, sweep.backups() + later.backups());
  }

  private Optional<StationPolicy> reusedFor(Problem problem) {
    return station == null ? Optional.empty() : station.reusedFor(problem);
  }

  private Solution trip(Problem problem) {
    Mission plain = problem.mission().toNextPlace();
    return trips.solve(problem.part(plain, problem.start()));
  }

  private static double awayM(Problem problem, Waypoint point) {
    return point.position().distanceM(problem.end().position());
  }

  /** Where a route comes within a distance of the station for good, and in sight of it. */
  private static Waypoint handover(Problem problem, List<Waypoint> route, double withinM) {
    Obstacles obstacles = new Obstacles(problem.flow(), problem.mission().avoid());
    Waypoint end = route.get(route.size() - 1);
    Waypoint found = end;
    double stepS = problem.end().radiusM() / problem.mission().vehicle().topSpeedMps();
    for (double timeS = Times.seconds(end.time()); timeS > problem.startS(); timeS -= stepS) {
      Waypoint point = new Waypoint(Routes.positionAt(route, timeS), Times.instant(timeS));
      if (awayM(problem, point) > withinM || !obstacles.isClear(point, end)) {
        break;
      }
      found = point;
    }
    return found;
  }

  private Solution flown(
      Problem problem, StationPolicy found, @Nullable Solution trip, long backups) {
    Objective objective = problem.mission().objective();
    Policy policy = trip == null ? found.policy() : join(trip.policy(), found.policy());
    double horizonS = found.endS() - problem.startS();
    double waitS = objective.earliestEndS() - problem.startS();
    Flights flights =
        objective.isHold()
            ? new Rollouts(problem, policy, Math.min(horizonS, waitS)).fly(HOLD_FLIGHTS, parallel)
            : new Rollouts(problem, policy, waitS + 2 * horizonS).fly(WAITING_FLIGHTS, parallel);
    station = found;
    return trip == null
        ? new Solution(policy, flights, backups == 0, backups, backups == 0 ? 0 : 1, true)
        : new Solution(
            policy,
            flights,
            trip.warm(),
            trip.backups() + backups,
            trip.rounds(),
            trip.converged());
  }

  /** The patch has only the station's layers: at other times the trip's advice leads there too. */
  private Policy join(Policy trip, Policy atStation) {
    if (joined == null || !joined.trip().equals(trip) || !joined.station().equals(atStation)) {
      byte[] none = new byte[atStation.grid().cells()];
      Arrays.fill(none, (byte) Policy.NO_ADVICE);
      Policy patch = new Policy(atStation.grid(), atStation.actions(), none, atStation.layers());
      List<Policy> patches = Stream.concat(Stream.of(patch), trip.patches().stream()).toList();
      joined = new Joined(trip, atStation, trip.withPatches(patches));
    }
    return joined.both();
  }

  @Override
  public Solver copy() {
    return copy(parallel ? 2 : 1);
  }

  @Override
  public Solver copy(int threads) {
    StationSolver copy = new StationSolver(trips.copy(threads), resolution, threads);
    copy.station = station;
    copy.joined = joined;
    return copy;
  }

  @Override
  public long retainedBytes() {
    return trips.retainedBytes() + (station == null ? 0 : station.bytes());
  }
}
