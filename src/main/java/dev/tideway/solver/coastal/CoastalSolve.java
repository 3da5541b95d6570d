package dev.tideway.solver.coastal;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Goal;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.corridor.CorridorSolver;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One call of a {@link CoastalSolver}: its candidates, and the choice among them. */
final class CoastalSolve {
  /** In a flow above this share of the vehicle's speed, one time for each square is too few. */
  private static final double STRONG_FLOW = 0.6;

  /** A candidate with this chance of arriving needs no rival for safety's sake. */
  private static final double SURE = 0.99;

  /** Below this chance, it is worth the time for the corridor solver to refine its own grid. */
  private static final double POOR = 0.98;

  private static final int FEW_FLIGHTS = 16;

  /** The standing policy may lose this much of its chance, or cost this much more, and stay. */
  private static final double CHANCE_SLACK = 0.01;

  private static final double WORTH_ISSUING = 0.005;

  /** A second try keeps this many times the margin, on squares this many times smaller. */
  private static final double MORE_CAUTION = 1.5;

  private static final double FINER = 2;

  /**
   * Flights are given up after this many times the expected trip, and a failure costs as many more.
   */
  private static final double PATIENCE = 4;

  private static final double FAILURE_LIMITS = 3;

  /** A policy, how it flies, and whether it is the corridor solver's own. */
  private record Candidate(Policy policy, Flights flights, double limitS, boolean isCorridors) {}

  private final Problem problem;
  private final Resolution resolution;
  private final int threads;
  private final @Nullable StandingPolicy standing;

  private CoastalState state;
  private @Nullable Flights standingFlights;

  /** The corridor solver's own try at the whole trip, once it has made one. */
  private @Nullable Candidate whole;

  private boolean warm;
  private boolean cutOff;
  private boolean converged = true;
  private long backups;
  private int rounds;

  CoastalSolve(Problem problem, Resolution resolution, int threads, CoastalState state) {
    this.problem = problem;
    this.resolution = resolution;
    this.threads = threads;
    this.state = state;
    this.standing = state.standing();
  }

  /** What the next solve starts from. */
  CoastalState state() {
    return state;
  }

  /** The policy in force, if it still serves. */
  Optional<Solution> standing() {
    if (standing != null && standing.isStillCutOff(problem)) {
      return Optional.of(new Solution(standing.policy(), fly(standing), true, 0, 0, true));
    }
    if (standing == null || !standing.suits(problem)) {
      return Optional.empty();
    }
    Flights flights = fly(standing);
    return flights.routeArrives()
            && flights.arrivalProbability() >= standing.chance() - CHANCE_SLACK
        ? Optional.of(new Solution(standing.policy(), flights, true, 0, 0, true))
        : Optional.empty();
  }

  private Flights fly(StandingPolicy policy) {
    if (standingFlights == null) {
      standingFlights = fly(policy.policy(), policy.limitS()).flights();
    }
    return standingFlights;
  }

  /** The corridor solver's answer. */
  Solution offshore() {
    Solution solution = solveCorridor(problem, () -> StillWaterRoute.find(problem), false);
    state = new CoastalState(state.corridor(), state.corridorEnd(), null);
    return solution;
  }

  /**
   * For a forecast that draws the coast at both ends. The corridor solver knows such a coast well,
   * so its answer stands unless it is poor.
   */
  Solution offshoreFirst(ChartedTerrain terrain) {
    Solution solution = offshore();
    if (!isPoor(solution.flights())) {
      return solution;
    }
    whole = new Candidate(solution.policy(), solution.flights(), PATIENCE * directS(), true);
    return inshore(terrain);
  }

  private double directS() {
    return problem.start().position().distanceM(problem.end().position())
        / problem.mission().vehicle().topSpeedMps();
  }

  /** The corridor solver's answer, if its policy is the one in force and a warm solve is sure. */
  Optional<Solution> stillOffshore() {
    if (standing != null || !problem.end().equals(state.corridorEnd())) {
      return Optional.empty();
    }
    CorridorSolver solver = state.corridor().copy(threads);
    Optional<Solution> solution =
        solver.solveWarm(problem).filter(found -> isSure(found.flights()));
    if (solution.isPresent()) {
      state = new CoastalState(solver, problem.end(), null);
    }
    return solution;
  }

  /** The best of the candidates for a trip among shores. */
  Solution inshore(ChartedTerrain terrain) {
    TripArea trip = new TripArea(problem, terrain, true, 1);
    Optional<Passage> passage = PassageSearch.find(trip);
    boolean waits = passage.isEmpty() && trip.room.metPassingObstacle();
    if (waits) {
      trip = new TripArea(problem, terrain, false, 1);
      passage = PassageSearch.find(trip);
    }
    if (passage.isEmpty()) {
      return cutOff(trip);
    }
    InshorePolicy inshore = march(trip, passage.get(), 1);
    boolean timeMatters = inshore.flowShare > STRONG_FLOW || trip.room.metPassingObstacle();
    Candidate best = timeMatters ? withQuickCrossing(inshore) : fly(inshore);
    if (!isSure(best.flights) && !waits) {
      TripArea wary = new TripArea(problem, terrain, true, MORE_CAUTION);
      Optional<Passage> wider = PassageSearch.find(wary);
      if (wider.isPresent()) {
        inshore = march(wary, wider.get(), FINER);
        best = cheaper(best, fly(inshore));
      }
    }
    return conclude(isPoor(best.flights) ? withThoroughCrossing(best, inshore, timeMatters) : best);
  }

  /**
   * With no way to the goal, the policy keeps the vehicle off the shore. But a fine forecast may
   * have a channel too thin for the search's probes, which the corridor solver's closer ones find.
   */
  private Solution cutOff(TripArea trip) {
    Position start = problem.start().position();
    Position goal = problem.end().position();
    if (!trip.holdsEnds()) {
      return offshore();
    }
    double directM = start.distanceM(goal);
    Square here =
        new Partition(trip.root, cell -> cell.square.sizeM() > trip.finestM)
            .at(trip.startX, trip.startY)
            .square;
    Resolution around =
        new Resolution(
            Math.max(1, Math.min(1e6, directM / 64)),
            Math.max(1, directM / 2),
            0,
            resolution.headings(),
            0);
    InshorePolicy afloat =
        new InshorePolicy(trip, new Passage(List.of(trip.room.measure(here)), 0), around, 1);
    Candidate best = fly(afloat.policy(), directS());
    if (!trip.terrain.chartBinds(start.lat(), start.lon())
        || !trip.terrain.chartBinds(goal.lat(), goal.lon())) {
      best = orWholeTrip(best);
    }
    cutOff = !best.flights.routeArrives();
    return conclude(best);
  }

  private Candidate orWholeTrip(Candidate best) {
    if (whole == null) {
      Solution solution = solveCorridor(problem, () -> StillWaterRoute.find(problem), false);
      whole = new Candidate(solution.policy(), solution.flights(), best.limitS, true);
    }
    return cheaper(best, whole);
  }

  /** A few flights are enough to show that the marched policy is the slower one. */
  private Candidate withQuickCrossing(InshorePolicy inshore) {
    Candidate crossed =
        Crossing.of(inshore).flatMap(crossing -> cross(crossing, true)).orElse(null);
    if (crossed == null) {
      return fly(inshore);
    }
    double limitS = PATIENCE * inshore.tripS();
    return isSure(crossed.flights)
            && cost(crossed.flights, limitS)
                <= (1 + WORTH_ISSUING)
                    * cost(new Rollouts(problem, inshore.policy(), limitS).fly(FEW_FLIGHTS), limitS)
        ? crossed
        : cheaper(crossed, fly(inshore));
  }

  /** The corridor solver may now take its time, on the crossing and at need on the whole trip. */
  private Candidate withThoroughCrossing(
      Candidate sofar, InshorePolicy inshore, boolean timeMatters) {

    if (whole != null) {
      return orWholeTrip(sofar);
    }
    Optional<Crossing> crossing = Crossing.of(inshore);
    state = new CoastalState(state.corridor(), null, standing);
    Candidate best =
        crossing
            .flatMap(found -> cross(found, false))
            .map(crossed -> cheaper(sofar, crossed))
            .orElse(sofar);
    boolean triedWhole = crossing.filter(Crossing::isWhole).isPresent();
    return timeMatters && isPoor(best.flights) && !triedWhole ? orWholeTrip(best) : best;
  }

  private InshorePolicy march(TripArea trip, Passage passage, double fineness) {
    InshorePolicy inshore = new InshorePolicy(trip, passage, resolution, fineness);
    backups += passage.expanded() + inshore.costs.connected();
    rounds++;
    return inshore;
  }

  private Optional<Candidate> cross(Crossing crossing, boolean quick) {
    double limitS = PATIENCE * crossing.tripS();
    Goal end = crossing.end(state.corridorEnd());
    Problem part = crossing.problem(end);
    Solution solution = solveCorridor(part, () -> crossing.stillWaterRoute(part), quick);
    if (crossing.isWhole()) {
      return Optional.of(new Candidate(solution.policy(), solution.flights(), limitS, true));
    }
    if (!solution.flights().routeArrives()) {
      return Optional.empty();
    }
    List<Waypoint> route = solution.flights().route();
    double endS = Times.seconds(route.get(route.size() - 1).time());
    return Optional.of(
        fly(
            crossing.joined(solution.policy(), end, endS),
            Math.max(limitS, PATIENCE * (endS - problem.startS()))));
  }

  private Solution solveCorridor(Problem part, Supplier<StillWaterRoute> way, boolean quick) {
    CorridorSolver solver =
        part.end().equals(state.corridorEnd())
            ? state.corridor().copy(threads)
            : new CorridorSolver(resolution, threads);
    Solution solution = solver.solve(part, way, quick);
    state = new CoastalState(solver, part.end(), standing);
    warm |= solution.warm();
    converged &= solution.converged();
    backups += solution.backups();
    rounds += solution.rounds();
    return solution;
  }

  private Candidate fly(InshorePolicy inshore) {
    return fly(inshore.policy(), PATIENCE * inshore.tripS());
  }

  private Candidate fly(Policy policy, double limitS) {
    problem.checkCancelled();
    Flights flights = new Rollouts(problem, policy, limitS).fly(Rollouts.FLIGHTS, threads > 1);
    return new Candidate(policy, flights, limitS, false);
  }

  private static boolean isSure(Flights flights) {
    return flights.routeArrives() && flights.arrivalProbability() >= SURE;
  }

  private static boolean isPoor(Flights flights) {
    return !flights.routeArrives() || flights.arrivalProbability() < POOR;
  }

  /**
   * The first, unless the second is cheaper or alone has a route. Where neither arrives, the safer.
   */
  private Candidate cheaper(Candidate first, Candidate second) {
    if (first.flights.routeArrives() != second.flights.routeArrives()) {
      return first.flights.routeArrives() ? first : second;
    }
    if (first.flights.arrivalProbability() + second.flights.arrivalProbability() == 0) {
      return second.flights.groundedShare() < first.flights.groundedShare() ? second : first;
    }
    double limitS = Math.max(first.limitS, second.limitS);
    return cost(second.flights, limitS) < cost(first.flights, limitS) ? second : first;
  }

  private double cost(Flights flights, double limitS) {
    double slowS = flights.eta().map(Eta::p90S).orElse(0.0);
    return flights.cost(problem.mission(), FAILURE_LIMITS * Math.max(limitS, slowS))
        + ClearanceCost.driftCostS(problem, flights.route());
  }

  /** Sending a policy costs a vehicle air time, so the one in force stays if it does as well. */
  private Solution conclude(Candidate best) {
    Candidate issued = best;
    if (standing != null
        && standing.policy().grid().bounds().contains(problem.start().position())) {
      Flights flights = fly(standing);
      if (flights.routeArrives()
          && cost(flights, best.limitS) <= (1 + WORTH_ISSUING) * cost(best.flights, best.limitS)) {
        issued = new Candidate(standing.policy(), flights, best.limitS, false);
      }
    }
    Flights flights = issued.flights;
    StandingPolicy next =
        issued.isCorridors
            ? null
            : new StandingPolicy(
                issued.policy,
                problem.flow(),
                flights.route(),
                flights.arrivalProbability(),
                issued.limitS,
                cutOff);
    state = new CoastalState(state.corridor(), state.corridorEnd(), next);
    return new Solution(issued.policy, flights, warm, backups, rounds, converged);
  }
}
