package dev.tideway.bench.speed;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Routes;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Times one mission's plans and replans, each with its ETA and its encoding, against {@link
 * ExhaustiveDp}.
 */
public final class SpeedBench {
  /** What is timed. */
  public enum Work {
    COLD,
    /** A fix on the route, a fifth of the way along. */
    FIX,
    /** A forecast that differs everywhere and at all times. */
    NEW_FORECAST,
    /** One that differs only in the first quarter of the trip. */
    EARLY_CHANGE,
    /** A cold plan on the forecast that those two replace, which is the original resampled. */
    COLD_RESAMPLED,
    /** And on the same with ten times the cells. */
    COLD_DENSE
  }

  /**
   * One mission's figures.
   *
   * @param medianMs the median time of each kind of work
   * @param cost the mean time of the plan's flights over that of the exhaustive policy's
   */
  public record Result(
      double exhaustiveMs,
      Map<Work, Double> medianMs,
      double cost,
      long keptBytes,
      int policyBytes) {
    public double ms(Work work) {
      return Objects.requireNonNull(medianMs.get(work));
    }
  }

  private static final int EXHAUSTIVE_RUNS = 3;
  private static final int VEHICLES_WEIGHED = 40;
  private static final int JUDGING_FLIGHTS = 1000;

  /** The newer forecast is the same sea, late by this share of the trip. */
  private static final double LAG = 0.05;

  private final Mission mission;
  private final FlowField flow;
  private final Waypoint start;
  private final PlannerSettings settings;
  private final double tripS;
  private final Map<Work, Runnable> jobs = new EnumMap<>(Work.class);

  public SpeedBench(
      Mission mission,
      FlowField flow,
      Waypoint start,
      PlannerSettings settings,
      Interpolation interpolation) {
    this.mission = mission;
    this.flow = flow;
    this.start = start;
    this.settings = settings;
    Planner planner = newPlanner();
    Plan plan = planner.plan(flow, start);
    Eta eta = plan.eta();
    if (eta == null || plan.policy() == null) {
      throw new BadInputException("the mission cannot be timed: " + plan.reason());
    }
    tripS = eta.meanS();
    double startS = Times.seconds(start.time());
    double fixS = startS + Math.rint(tripS / 5);
    Waypoint fix = new Waypoint(Routes.positionAt(plan.route(), fixS), Times.instant(fixS));
    ForecastVariants variations =
        new ForecastVariants(flow, start.position(), startS, 3 * tripS, interpolation);
    FlowField resampled = variations.of(1, timeS -> 0);
    FlowField dense = variations.of(10, timeS -> 0);
    FlowField newer = variations.of(1, timeS -> LAG * tripS);
    FlowField earlyChange = variations.of(1, timeS -> timeS < startS + tripS / 4 ? LAG * tripS : 0);
    Planner before = newPlanner();
    Policy issued = before.plan(resampled, start).policy();

    jobs.put(Work.COLD, () -> answer(newPlanner(), flow, start, null));
    jobs.put(Work.FIX, () -> answer(planner.copy(), flow, fix, plan.policy()));
    jobs.put(Work.NEW_FORECAST, () -> answer(before.copy(), newer, start, issued));
    jobs.put(Work.EARLY_CHANGE, () -> answer(before.copy(), earlyChange, start, issued));
    jobs.put(Work.COLD_RESAMPLED, () -> answer(newPlanner(), resampled, start, null));
    jobs.put(Work.COLD_DENSE, () -> answer(newPlanner(), dense, start, null));
  }

  private Planner newPlanner() {
    return new Planner(mission, settings);
  }

  /** What the service does: plan, encode the policy if it is new, and encode the guidance. */
  private static void answer(
      Planner planner, FlowField flow, Waypoint from, @Nullable Policy issued) {
    Plan plan = planner.plan(flow, from);
    if (!Objects.equals(plan.policy(), issued)) {
      encode(plan, flow);
    }
    GuidanceJson.write(
        new GuidanceMessage(
            "bench",
            plan.status(),
            plan.reason(),
            from.time(),
            1,
            null,
            plan.action().orElse(null),
            plan.route(),
            plan.eta(),
            plan.arrivalProbability(),
            plan.energyJ(),
            plan.beyondForecast(),
            0,
            null,
            List.of()));
  }

  private static byte[] encode(Plan plan, FlowField flow) {
    return PolicyJson.write(PolicyMessage.of("bench", 1, null, plan, flow));
  }

  /** Does each kind of work once, for the JIT compiler and the forecast's cache. */
  public void warmUp() {
    jobs.values().forEach(Runnable::run);
  }

  public Result measure(int runs) {
    Map<Work, Double> medianMs = new EnumMap<>(Work.class);
    double[] medians = mediansMs(List.copyOf(jobs.values()), runs);
    int next = 0;
    for (Work work : jobs.keySet()) {
      medianMs.put(work, medians[next++]);
    }
    double exhaustiveMs = mediansMs(List.of(this::exhaustive), EXHAUSTIVE_RUNS)[0];
    Plan plan = newPlanner().plan(flow, start);
    double cost = costS(Objects.requireNonNull(plan.policy())) / costS(exhaustive());
    return new Result(exhaustiveMs, medianMs, cost, keptBytes(), encode(plan, flow).length);
  }

  private Policy exhaustive() {
    return ExhaustiveDp.solve(mission, flow, start, tripS, ExhaustiveDp.SIDE);
  }

  /** A flight that fails counts as three trips. */
  private double costS(Policy policy) {
    return new Rollouts(new Problem(mission, flow, start), policy, 3 * tripS)
        .fly(JUDGING_FLIGHTS)
        .costS(3 * tripS);
  }

  /** The jobs take turns, so that a slow spell of the machine falls on all alike. */
  private static double[] mediansMs(List<Runnable> jobs, int runs) {
    double[][] ms = new double[jobs.size()][runs];
    for (int run = 0; run < runs; run++) {
      for (int job = 0; job < jobs.size(); job++) {
        long began = System.nanoTime();
        jobs.get(job).run();
        ms[job][run] = (System.nanoTime() - began) / 1e6;
      }
    }
    return Arrays.stream(ms)
        .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[runs / 2])
        .toArray();
  }

  /** Weighed on the heap, not taken from the planner's own estimate. */
  private long keptBytes() {
    long before = liveBytes();
    List<Planner> fleet = new ArrayList<>();
    for (int vehicle = 0; vehicle < VEHICLES_WEIGHED; vehicle++) {
      fleet.add(newPlanner());
      fleet.get(vehicle).plan(flow, start);
    }
    try {
      return (liveBytes() - before) / VEHICLES_WEIGHED;
    } finally {
      Reference.reachabilityFence(fleet);
    }
  }

  private static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
