package dev.tideway.plan;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.DiveDrift;
import dev.tideway.plan.outlook.FlownOutlook;
import dev.tideway.plan.outlook.Outlook;
import dev.tideway.plan.outlook.SampledSeas;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.coastal.CoastalSolver;
import dev.tideway.solver.corridor.CorridorSolver;
import dev.tideway.solver.corridor.LegSolver;
import dev.tideway.solver.corridor.StationSolver;
import dev.tideway.solver.paper.PaperSolvers;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans one mission, again and again: each plan starts warm from the one before. The same calls
 * give the same plans, on any number of threads. One thread at a time may use a planner.
 *
 * <pre>{@code
 * Planner planner = new Planner(mission, PlannerSettings.DEFAULT);
 * Plan first = planner.plan(flow, start);
 * Plan later = planner.plan(newerFlow, fix.waypoint());
 * }</pre>
 */
public final class Planner {
  /** A start more than a day before the forecast is outside it. */
  public static final double MAX_LEAD_S = 86_400;

  /** So is one more than 30 days after its end. */
  public static final double MAX_OVERRUN_S = 30 * 86_400;

  /** A goal that fewer flights than this reach is unreachable. */
  static final double LEAST_CHANCE = 0.1;

  /** An interim answer has to be quick, and a rougher ETA will do. */
  private static final int FOLLOWING_FLIGHTS = 48;

  /** A transect is solved this many legs ahead. Its ETA takes the rest at their pace. */
  private static final int PLANNED_LEGS = 3;

  private static final double DRIFT_MEMORY_S = 10 * 86_400;

  private final Mission asked;
  private final PlannerSettings settings;
  private final Map<Integer, Solver> solverOfGoal = new HashMap<>();
  private @Nullable FlownOutlook flownOutlook;
  private boolean hurried;

  /** The drift that the last plan kept room for, and that plan's time in epoch seconds. */
  private double keptDriftM;

  private double driftS;

  public Planner(Mission mission, PlannerSettings settings) {
    this.asked = mission;
    this.settings = settings;
  }

  public Plan plan(FlowField flow, Waypoint start) {
    return plan(flow, start, () -> false);
  }

  /**
   * Plans from a start through every goal, less any first ones that the start is already within.
   * The planner does not remember which goals were visited: see {@link Mission#after}.
   *
   * @param cancelled asked between sweeps
   * @throws java.util.concurrent.CancellationException once it answers true; the planner can be
   *     used again
   */
  public Plan plan(FlowField flow, Waypoint start, BooleanSupplier cancelled) {
    return planAfloat(flow, start, false, cancelled);
  }

  /**
   * As {@link #plan}, for a vehicle that has reported from the start, and so may well be afloat.
   */
  @Internal
  public Plan planFromFix(FlowField flow, Waypoint fix, BooleanSupplier cancelled) {
    return planAfloat(flow, fix, true, cancelled);
  }

  /** Plans with a start or goals that are on a quay moved to the water. */
  private Plan planAfloat(
      FlowField flow, Waypoint start, boolean reported, BooleanSupplier cancelled) {
    TerrainMap terrain = flow.terrainMap();
    Position from = Quays.waterFor(start.position(), terrain).orElse(start.position());
    Plan plan =
        plan(
            Quays.afloat(asked, terrain),
            flow,
            new Waypoint(from, start.time()),
            // A vehicle that reports has its progress kept for it, and may only be crossing a later
            // leg.
            reported ? 0 : asked.objective().stagesSkippedFrom(from),
            reported,
            cancelled);
    return ChartCaveats.addedTo(plan, asked, start.position(), flow);
  }

  private Plan plan(
      Mission mission,
      FlowField flow,
      Waypoint start,
      int visited,
      boolean afloat,
      BooleanSupplier cancelled) {
    int goals = mission.objective().stages();
    int reached = visited + mission.after(visited).objective().stagesDoneAt(start);
    if (reached == goals) {
      String reason =
          mission.hold().isPresent()
              ? "the hold has ended"
              : "the vehicle is within the goal's radius";
      return Plan.unsolved(mission.after(goals - 1), start, Status.ARRIVED, reason);
    }
    Mission left = mission.after(reached);
    Plan refusal = Preflight.refusal(left, flow, start).orElse(null);
    if (refusal == null) {
      return solve(mission, reached, flow, start, cancelled);
    }
    Position here = start.position();
    boolean mayLeave =
        refusal.status() == Status.START_BLOCKED
            && (afloat
                || !new Obstacles(flow, List.of())
                    .blocks(here.lat(), here.lon(), Times.seconds(start.time())));
    WayOut way = mayLeave ? WayOut.from(left, flow, start).orElse(null) : null;
    if (way == null) {
      return refusal;
    }
    Plan onward = plan(mission, flow, way.end(), reached, false, cancelled);
    return way.before(
        onward.status() == Status.ARRIVED ? onward.withStatus(Status.OK, null) : onward);
  }

  private Plan solve(
      Mission mission, int reached, FlowField flow, Waypoint start, BooleanSupplier cancelled) {
    long began = System.nanoTime();
    Mission left = mission.after(reached);
    Itinerary itinerary = new Itinerary(left, flow, start, flownOutlook);
    int stages = mission.objective().stages();
    int last = mission.transect().isPresent() ? Math.min(stages, reached + PLANNED_LEGS) : stages;
    double driftM = driftM(left, flow, start);
    for (int goal = reached; goal < last && itinerary.isOpenEnded(); goal++) {
      Optional<String> fault =
          goal == reached
              ? Optional.empty()
              : Preflight.goalFault(left, flow, start, goal - reached);
      if (fault.isPresent()) {
        itinerary.stop(fault.get());
        break;
      }
      Mission stage = mission.after(goal);
      Solver solver = solverOfGoal.computeIfAbsent(goal, unused -> newSolver(stage.objective()));
      itinerary.add(
          solver.solve(new Problem(stage, flow, itinerary.end(), cancelled, hurried, driftM)));
    }
    Plan plan = itinerary.toPlan(Duration.ofNanos(System.nanoTime() - began), care());
    flownOutlook = itinerary.flownOutlook();
    return plan;
  }

  /**
   * The drift to keep sea room for. Its estimate changes from fix to fix, so a greater one fades
   * only slowly: a strait that opened and closed with it would have a glider go to and fro.
   */
  private double driftM(Mission left, FlowField flow, Waypoint start) {
    double nowM =
        left.orders().map(orders -> DiveDrift.of(left, orders, flow, start).sigmaM()).orElse(0.0);
    double timeS = Times.seconds(start.time());
    keptDriftM = Math.max(nowM, keptDriftM * Math.exp(-Math.abs(timeS - driftS) / DRIFT_MEMORY_S));
    driftS = timeS;
    return keptDriftM;
  }

  private Outlook.Care care() {
    if (hurried && isProvisional()) {
      return Outlook.Care.ROUGH;
    }
    return settings.threads() > 1 ? Outlook.Care.PARALLEL : Outlook.Care.FULL;
  }

  /** Lets its plans be provisional, where that is much quicker. A copy is not hurried. */
  @Internal
  public void hurry() {
    hurried = true;
  }

  /** Whether its last plan may have missed a better way, which its next will look for. */
  @Internal
  public boolean isProvisional() {
    return solverOfGoal.values().stream().anyMatch(Solver::isProvisional);
  }

  /** A planner in the same state that goes its own way from here. It shares most of its memory. */
  public Planner copy() {
    return copy(settings.threads());
  }

  /** As {@link #copy()}, for solving on so many threads. */
  @Internal
  public Planner copy(int threads) {
    Planner copy = new Planner(asked, settings.withThreads(threads));
    solverOfGoal.forEach((goal, solver) -> copy.solverOfGoal.put(goal, solver.copy(threads)));
    copy.flownOutlook = flownOutlook;
    copy.keptDriftM = keptDriftM;
    copy.driftS = driftS;
    return copy;
  }

  /**
   * An answer without solving: an earlier plan's policy, flown from a new start or in a new flow.
   * Any thread may ask. It is empty, and a real plan is needed, if that policy no longer gets the
   * vehicle to its goal, if more goals follow that one, or if it has to wait or hold there.
   */
  public static Optional<Plan> follow(Plan earlier, FlowField flow, Waypoint start) {
    return follow(earlier, flow, start, null);
  }

  /** The same, and quicker if the planner that made that plan is still to hand. */
  @Internal
  public static Optional<Plan> follow(
      Plan earlier, FlowField flow, Waypoint start, @Nullable Planner maker) {
    Mission mission = earlier.mission();
    Policy policy = earlier.policy();
    if (policy == null
        || mission.objective().stages() > 1
        || mission.objective().stagesDoneAt(start) > 0
        || mission.objective().earliestEndS() > Times.seconds(start.time())
        || Preflight.refusal(mission, flow, start).isPresent()) {
      return Optional.empty();
    }
    Flights flights =
        new Rollouts(new Problem(mission, flow, start), policy, patienceS(earlier))
            .fly(FOLLOWING_FLIGHTS);
    Itinerary itinerary =
        new Itinerary(mission, flow, start, maker == null ? null : maker.flownOutlook);
    itinerary.add(new Solution(policy, flights, false, 0, 0, true));
    return itinerary.arrives()
        ? Optional.of(
            ChartCaveats.addedTo(
                itinerary.toPlan(Duration.ZERO, Outlook.Care.ROUGH),
                mission,
                start.position(),
                flow))
        : Optional.empty();
  }

  /** How long to follow a plan's flights before giving them up. */
  private static double patienceS(Plan plan) {
    Waypoint end = plan.route().get(plan.route().size() - 1);
    int times = plan.mission().objective().isHold() ? 1 : 3;
    return times * Math.max(1, Times.seconds(end.time()) - Times.seconds(plan.start().time()));
  }

  private Solver newSolver(Objective stage) {
    if (stage.earliestEndS() > Double.NEGATIVE_INFINITY) {
      return new StationSolver(newSolver(), settings.resolution(), settings.threads());
    }
    return stage.isKeeping()
        ? new LegSolver(new CorridorSolver(settings.resolution(), settings.threads()), newSolver())
        : newSolver();
  }

  private Solver newSolver() {
    return switch (settings.solver()) {
      case CORRIDOR -> new CoastalSolver(settings.resolution(), settings.threads());
      case TVMDP -> PaperSolvers.tvmdp(settings.resolution());
      case DTMDP -> PaperSolvers.dtmdp(settings.resolution());
      case ATMDP -> PaperSolvers.atmdp(settings.resolution());
      case MDP -> PaperSolvers.mdp(settings.resolution());
    };
  }

  /** Why nothing can be planned from a start, if that is plain without solving. */
  @Internal
  public static Optional<String> startFault(Mission mission, FlowField flow, Waypoint start) {
    return Preflight.startFault(mission, flow, start);
  }

  /** About how much memory is kept for warm starts. To free it, drop the planner. */
  public long retainedBytes() {
    return solverOfGoal.values().stream().mapToLong(Solver::retainedBytes).sum();
  }

  /**
   * The tracks of noisy flights under a plan's policy, up to its next goal: the spread of where the
   * vehicle may go. With a {@link Mission#forecastError} they are the flights behind the ETA, of
   * which there are 192. Any thread may ask. A plan without a policy has none.
   */
  public static List<List<Waypoint>> sampleFlights(Plan plan, FlowField flow, int count) {
    Policy policy = plan.policy();
    if (policy == null) {
      return List.of();
    }
    // A flight would end at once inside a zone, so all take the route's way out.
    List<Waypoint> wayOut = wayOut(plan, flow);
    Waypoint from = wayOut.isEmpty() ? plan.start() : plan.route().get(wayOut.size());
    Rollouts flights =
        new Rollouts(new Problem(plan.mission(), flow, from), policy, patienceS(plan));
    List<List<Waypoint>> tracks =
        Outlook.seasAlong(plan.mission(), flow, plan.route())
            .map(seas -> flights.tracks(Math.min(count, SampledSeas.COUNT), seas))
            .orElseGet(() -> flights.tracks(count));
    return tracks.stream()
        .map(track -> Stream.concat(wayOut.stream(), track.stream()).toList())
        .toList();
  }

  private static List<Waypoint> wayOut(Plan plan, FlowField flow) {
    Obstacles obstacles = new Obstacles(flow, plan.mission().avoid());
    return plan.route().subList(0, plan.route().size() - 1).stream()
        .takeWhile(
            at ->
                obstacles.blocks(
                    at.position().lat(), at.position().lon(), Times.seconds(at.time())))
        .toList();
  }
}
