package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges a policy by flying it in continuous space, with seeded noise. A grid's own spread is
 * inflated by numerical diffusion, so every ETA and arrival probability comes from here.
 */
public final class Rollouts {
  /** Enough to place p10 and p90 within about two percentiles. */
  public static final int FLIGHTS = 256;

  /** Enough to show that a way through open water has no rare failures worth finding. */
  private static final int SCOUTING_FLIGHTS = 48;

  private static final int STEP_CELLS = 2;

  /** Beside the error of a sea of its own, that of a flight's longer step does not show. */
  private static final int SEA_STEP_CELLS = 4;

  /** But what a vehicle does between two contacts has to. */
  private static final int STEPS_PER_CONTACT = 3;

  private static final int MAX_STEPS = 20_000;

  private static final int MAX_DRAWS_PER_STEP = 4;

  /** A vehicle that waits turns about at every step, so a long step would count as an offset. */
  private static final double WAITING_STEP_CELLS = 1;

  private static final int ROUTE_CANDIDATES = 8;
  private static final double ROUTE_TOLERANCE_CELLS = 0.25;

  private final Problem problem;
  private final Policy policy;
  private final double limitS;
  private final double cellM;
  private final RolloutBatch.Setting setting;
  private final PatchIndex patches;

  // Threads may race to choose it, but they choose the same.
  private RolloutBatch.@Nullable Setting inSeas;

  /** Flights from the problem's start, given up as late after {@code limitS} seconds. */
  public Rollouts(Problem problem, Policy policy, double limitS) {
    this.problem = problem;
    this.policy = policy;
    this.limitS = limitS;
    Grid grid = policy.grid();
    Position start = problem.start().position();
    cellM = Math.min(grid.cellHeightM(), grid.cellWidthM(grid.y(start.lat())));
    setting = chooseSetting();
    patches = new PatchIndex(policy);
  }

  private Rollouts(Rollouts like, Policy policy) {
    this.problem = like.problem;
    this.policy = policy;
    this.limitS = like.limitS;
    this.cellM = like.cellM;
    this.setting = like.setting;
    this.patches = new PatchIndex(policy);
  }

  /** The same flights under another policy. On the same grid, the flow is not probed again. */
  public Rollouts of(Policy other) {
    return other.grid().equals(policy.grid())
        ? new Rollouts(this, other)
        : new Rollouts(problem, other, limitS);
  }

  private RolloutBatch.Setting chooseSetting() {
    FlowProbe probe = probe();
    double groundMps = Math.hypot(problem.mission().vehicle().topSpeedMps(), probe.speedMps(0.6));
    boolean waits = problem.mission().objective().earliestEndS() > problem.startS();
    double longestS = (waits ? WAITING_STEP_CELLS : STEP_CELLS) * cellM / groundMps;
    double stepS = longestS / probe.samplesIn(longestS);
    if (!policy.patches().isEmpty()) {
      // In a narrow place it matters how far one draw of the noise sets a vehicle.
      double drawS = problem.mission().uncertainty().correlationS();
      stepS = Math.min(stepS, Math.max(drawS, longestS / MAX_DRAWS_PER_STEP));
    }
    return new RolloutBatch.Setting(
        problem,
        new OpenWaterMask(policy.grid(), problem.flow(), problem.mission().avoid()),
        Math.max(stepS, limitS / MAX_STEPS),
        STEP_CELLS,
        groundMps,
        UnforecastWater.of(problem));
  }

  /** Longer steps, for a plain trip in a flow that changes slowly enough. */
  private RolloutBatch.Setting settingInSeas() {
    Mission mission = problem.mission();
    double stepS = SEA_STEP_CELLS * cellM / setting.groundMps();
    boolean plain =
        policy.patches().isEmpty()
            && !mission.objective().isKeeping()
            && mission.objective().earliestEndS() <= problem.startS()
            && mission.orders().stream().allMatch(o -> o.refreshS() >= STEPS_PER_CONTACT * stepS);
    return plain && stepS > setting.stepS() && probe().samplesIn(stepS) == 1
        ? new RolloutBatch.Setting(
            problem,
            setting.openWater(),
            stepS,
            SEA_STEP_CELLS,
            setting.groundMps(),
            setting.unforecast())
        : setting;
  }

  private FlowProbe probe() {
    GeoBox trip = GeoBox.spanning(problem.start().position(), problem.end().position());
    return new FlowProbe(problem, trip, limitS / 3);
  }

  /** Flies {@link #FLIGHTS} flights. */
  public Flights fly() {
    return fly(FLIGHTS);
  }

  public Flights fly(int count) {
    return fly(count, false);
  }

  /**
   * As many flights as a solver's answer needs. A mission that expects forecast error gets its ETA
   * from other flights, so a few will do if they all keep to open water and arrive.
   */
  @Internal
  public Flights flyEnough(boolean parallel) {
    Mission mission = problem.mission();
    if (mission.forecastError().isPresent() && !mission.objective().isKeeping()) {
      Flights scouts = fly(SCOUTING_FLIGHTS);
      if (scouts.isUneventful()) {
        return scouts;
      }
    }
    return fly(FLIGHTS, parallel);
  }

  /** With {@code parallel}, a second thread flies half of them, to the same result. */
  public Flights fly(int count, boolean parallel) {
    int half = parallel ? count / 2 : count;
    ForkJoinTask<RolloutBatch> rest = ForkJoinTask.adapt(() -> flown(numbers(half + 1, count), 0));
    if (half < count) {
      rest.fork();
    }
    RolloutBatch batch = flown(numbers(1, half), 1);
    List<FlightOutcome> outcomes = new ArrayList<>(batch.outcomes());
    List<Waypoint> route = thinned(batch.track(0));
    boolean routeArrives = batch.nominalArrived() && isWhole(route, batch.track(0));
    if (half < count) {
      outcomes.addAll(rest.join().outcomes());
    }
    for (FlightOutcome typical : routeArrives ? List.<FlightOutcome>of() : mostTypical(outcomes)) {
      List<Waypoint> track = flown(numbers(typical.flight(), typical.flight()), 2).track(1);
      List<Waypoint> candidate = thinned(track);
      if (isWhole(candidate, track)) {
        return new Flights(outcomes, candidate, true);
      }
    }
    boolean uneventful = batch.wasUneventful() && (half == count || rest.join().wasUneventful());
    return new Flights(outcomes, route, routeArrives, routeArrives && uneventful);
  }

  /** Some flights, each in a sea of its own. They have no route. */
  @Internal
  public Flights fly(int count, Disturbance seas) {
    return new Flights(outcomes(1, count, seas), List.of(problem.start()), false);
  }

  private List<FlightOutcome> outcomes(int first, int last, Disturbance seas) {
    RolloutBatch.Setting chosen = inSeas == null ? settingInSeas() : inSeas;
    inSeas = chosen;
    return new RolloutBatch(chosen, policy, patches, numbers(first, last), 0)
        .in(seas)
        .fly(limitS)
        .outcomes();
  }

  /** The travel time of each of some flights in a sea of its own; NaN for one that fails. */
  @Internal
  public double[] arrivalsS(int count, Disturbance seas) {
    return arrivalsS(1, count, seas);
  }

  /** The same of the flights from one number to another. */
  @Internal
  public double[] arrivalsS(int first, int last, Disturbance seas) {
    return outcomes(first, last, seas).stream().mapToDouble(FlightOutcome::arrivalS).toArray();
  }

  /** The nominal flight, then those from one number to another. */
  private static int[] numbers(int first, int last) {
    return IntStream.concat(IntStream.of(RolloutBatch.NOMINAL), IntStream.rangeClosed(first, last))
        .toArray();
  }

  /** Every step of the first {@code count} noisy flights, each up to its arrival or failure. */
  public List<List<Waypoint>> tracks(int count) {
    RolloutBatch batch = flown(numbers(1, count), count + 1);
    return IntStream.rangeClosed(1, count).mapToObj(batch::track).toList();
  }

  /** The same, each in a sea of its own. */
  @Internal
  public List<List<Waypoint>> tracks(int count, Disturbance seas) {
    RolloutBatch batch =
        new RolloutBatch(settingInSeas(), policy, patches, numbers(1, count), count + 1)
            .in(seas)
            .fly(limitS);
    return IntStream.rangeClosed(1, count).mapToObj(batch::track).toList();
  }

  private RolloutBatch flown(int[] flights, int tracked) {
    return new RolloutBatch(setting, policy, patches, flights, tracked).fly(limitS);
  }

  private List<Waypoint> thinned(List<Waypoint> track) {
    Obstacles obstacles = new Obstacles(problem.flow(), problem.mission().avoid());
    // A route through patches must not give away the sea room that its flight kept.
    ChartedTerrain charted = problem.terrain().charted();
    Position start = problem.start().position();
    double detailM =
        charted == null || policy.patches().isEmpty()
            ? cellM
            : Math.min(cellM, Math.max(cellM / 16, charted.errorM(start.lat(), start.lon())));
    double toleranceM = ROUTE_TOLERANCE_CELLS * detailM;
    if (problem.mission().objective().earliestEndS() > problem.startS()) {
      // Turning about on the spot is no part of a route.
      toleranceM = Math.max(toleranceM, Math.min(1.5 * cellM, problem.end().radiusM() / 4));
    }
    return Routes.thin(track, toleranceM, obstacles);
  }

  private static boolean isWhole(List<Waypoint> route, List<Waypoint> track) {
    return route.get(route.size() - 1).equals(track.get(track.size() - 1));
  }

  /** The few flights that arrive nearest to the mean time. */
  private static List<FlightOutcome> mostTypical(List<FlightOutcome> outcomes) {
    List<FlightOutcome> arrived = outcomes.stream().filter(FlightOutcome::arrived).toList();
    double meanS = arrived.stream().mapToDouble(FlightOutcome::arrivalS).average().orElse(0);
    return arrived.stream()
        .sorted(Comparator.comparingDouble(outcome -> Math.abs(outcome.arrivalS() - meanS)))
        .limit(ROUTE_CANDIDATES)
        .toList();
  }
}
