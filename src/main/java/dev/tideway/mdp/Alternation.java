package dev.tideway.mdp;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1. Each round backs up values with every state held at its expected time of
 * arrival, then estimates those times again under the new policy.
 *
 * <p>Nothing makes this converge: a policy can lead to times under which another is better, and
 * back. So the times are damped, the rounds are bounded, and a judge may pick the round to keep.
 *
 * <pre>{@code
 * Alternation.Result result = new Alternation(model, new ValueIteration(1e-6)).solve(start);
 * int first = result.values().action(start);
 * }</pre>
 */
public final class Alternation {
  /** The time of a state with less weight than this rests on freak paths, and is not used. */
  private static final double LEAST_WEIGHT = 1e-6;

  /**
   * What the rounds came to.
   *
   * @param values of the round that was kept
   * @param times under that round's policy
   * @param backups of all rounds together
   * @param converged whether the times stopped moving before the rounds ran out
   */
  public record Result(
      Values values, TransitionTimes times, int rounds, long backups, boolean converged) {}

  private final Tvmdp model;
  private final ValueIteration iteration;
  private TransitionTimes.Estimator estimator = VisitTimes::ofLikelyStates;
  private int maxRounds = 20;
  private double damping = 0.5;
  private double timeTolerance = 0.005;
  private double horizon = Double.POSITIVE_INFINITY;
  private double[] firstTimes;
  private double[] firstValues;
  private @Nullable ToDoubleFunction<Values> judge;

  public Alternation(Tvmdp model, ValueIteration iteration) {
    this.model = model;
    this.iteration = iteration;
    firstTimes = new double[model.states()];
    firstValues = ValueIteration.coldValues(model);
  }

  /** How times are worked out; {@link VisitTimes#ofLikelyStates} by default. */
  public Alternation estimator(TransitionTimes.Estimator estimator) {
    this.estimator = estimator;
    return this;
  }

  /** The most rounds to run; 20 by default. */
  public Alternation maxRounds(int maxRounds) {
    require(maxRounds >= 1, "maxRounds", maxRounds, "at least 1");
    this.maxRounds = maxRounds;
    return this;
  }

  /** The share of its old time that a state keeps in a round: 0.5 by default, 0 in the paper. */
  public Alternation damping(double damping) {
    require(damping >= 0 && damping < 1, "damping", damping, "at least 0 and below 1");
    this.damping = damping;
    return this;
  }

  /** Converged means that the times, by weight, are off by at most this share; 0.005 by default. */
  public Alternation timeTolerance(double timeTolerance) {
    require(timeTolerance >= 0, "timeTolerance", timeTolerance, "at least 0");
    this.timeTolerance = timeTolerance;
    return this;
  }

  /** The latest time at which a state is held; none by default. */
  public Alternation horizon(double horizon) {
    require(horizon >= 0, "horizon", horizon, "at least 0");
    this.horizon = horizon;
    return this;
  }

  /** The times of the first round: all zero by default. The earliest arrivals serve better. */
  public Alternation firstTimes(double[] times) {
    firstTimes = times.clone();
    return this;
  }

  /** The values to start from, for a warm start. */
  public Alternation firstValues(double[] values) {
    firstValues = values.clone();
    return this;
  }

  /** Keeps the round to which the judge gives the least cost. Without one, the last is kept. */
  public Alternation judge(ToDoubleFunction<Values> judge) {
    this.judge = judge;
    return this;
  }

  private static void require(boolean holds, String name, Number value, String bounds) {
    if (!holds) {
      throw new IllegalArgumentException(name + " is " + value + "; it must be " + bounds);
    }
  }

  private record Round(Values values, TransitionTimes times, double cost) {}

  /** Solves for an agent that is in a state at time zero. */
  public Result solve(int start) {
    require(start >= 0 && start < model.states(), "start", start, "one of the model's states");
    List<int[]> orders = model.sweepOrders();
    double[] times = firstTimes.clone();
    double[] initial = firstValues;
    Round kept = null;
    long backups = 0;
    for (int rounds = 1; ; rounds++) {
      StationaryMdp stationary = new StationaryMdp(model, times);
      Values values = iteration.sweep(stationary, orders, initial);
      backups += values.backups();
      TransitionTimes estimate = estimator.estimate(new Chain(model, times, values), start);
      double cost = judge == null ? -rounds : judge.applyAsDouble(values);
      if (kept == null || cost < kept.cost()) {
        kept = new Round(values, estimate, cost);
      }
      boolean converged = values.settled() && agree(times, estimate);

      if (converged || rounds == maxRounds) {
        return new Result(kept.values(), kept.times(), rounds, backups, converged);
      }
      moveTimes(times, estimate, stationary);
      initial = values.toArray();
    }
  }

  private boolean agree(double[] times, TransitionTimes estimate) {
    double error = 0;
    double total = 0;
    for (int state = 0; state < times.length; state++) {
      if (estimate.weight(state) >= LEAST_WEIGHT && !model.isTerminal(state)) {
        double time = Math.min(horizon, estimate.mean(state));
        error += estimate.weight(state) * Math.abs(time - times[state]);
        total += estimate.weight(state) * time;
      }
    }
    return error <= timeTolerance * total;
  }

  /**
   * Moves the times towards an estimate. A state that the policy does not reach has none, so it
   * takes its first time plus the delay of the nearest state that has. Otherwise a late route would
   * always see the states beside it in an earlier world.
   */
  private void moveTimes(double[] times, TransitionTimes estimate, StationaryMdp stationary) {
    double[] delays = new double[times.length];
    boolean[] known = new boolean[times.length];
    int[] queue = new int[times.length];
    int queued = 0;
    for (int state = 0; state < times.length; state++) {
      if (estimate.weight(state) >= LEAST_WEIGHT) {
        delays[state] = Math.min(horizon, estimate.mean(state)) - firstTimes[state];
        known[state] = true;
        queue[queued++] = state;
      }
    }
    for (int k = 0; k < queued; k++) {
      int state = queue[k];
      double target = Math.max(0, Math.min(horizon, firstTimes[state] + delays[state]));
      times[state] = damping * times[state] + (1 - damping) * target;
      for (int next : stationary.successors(state)) {
        if (!known[next]) {
          known[next] = true;
          delays[next] = delays[state];
          queue[queued++] = next;
        }
      }
    }
  }
}
