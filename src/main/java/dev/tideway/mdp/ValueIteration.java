package dev.tideway.mdp;

import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/** The spatial channel: Bellman backups with every state held at a given time. */
public final class ValueIteration {
  private static final int MAX_SWEEPS = 10_000;

  private final double tolerance;
  private final Runnable checkpoint;

  /** Backs up until no value moves by more than the tolerance. */
  public ValueIteration(double tolerance) {
    this(tolerance, () -> {});
  }

  /** The same, with a checkpoint that runs between sweeps and may throw to stop the solve. */
  public ValueIteration(double tolerance, Runnable checkpoint) {
    if (!(tolerance > 0)) {
      throw new IllegalArgumentException("the tolerance is " + tolerance + "; it must be above 0");
    }
    this.tolerance = tolerance;
    this.checkpoint = checkpoint;
  }

  /** Values to start from when none are known: that of giving up if there is one, or else zero. */
  public static double[] coldValues(Tvmdp model) {
    double[] values = new double[model.states()];
    Arrays.fill(values, Double.isFinite(model.giveUpValue()) ? model.giveUpValue() : 0);
    return values;
  }

  /**
   * Gauss-Seidel sweeps in the model's orders. A state is passed over until a successor has moved.
   *
   * @param times for each state, the time at which its transitions and rewards are taken
   * @param initial for each state, the value to start from
   */
  public Values sweep(Tvmdp model, double[] times, double[] initial) {
    return sweep(new StationaryMdp(model, times), model.sweepOrders(), initial);
  }

  Values sweep(StationaryMdp stationary, List<int[]> orders, double[] initial) {
    double[] values = startFrom(stationary, initial);
    double[] announced = values.clone();
    boolean[] due = new boolean[values.length];
    for (int state = 0; state < due.length; state++) {
      due[state] = !stationary.isTerminal(state);
    }
    long backups = 0;
    boolean moving = true;
    for (int sweep = 0; moving && sweep < MAX_SWEEPS; sweep++) {
      checkpoint.run();
      moving = false;
      for (int state : orders.get(sweep % orders.size())) {
        if (due[state]) {
          due[state] = false;
          values[state] = stationary.backUp(state, values);
          backups++;
          if (Math.abs(values[state] - announced[state]) > tolerance) {
            announced[state] = values[state];
            moving = true;
            for (int predecessor : stationary.predecessors(state)) {
              due[predecessor] = true;
            }
          }
        }
      }
    }
    return new Values(stationary, values, backups, !moving);
  }

  private record Urgency(int state, double change) {}

  /**
   * Prioritised sweeping (Moore and Atkeson, 1993): the state whose successor moved most is backed
   * up next. It reaches the same values as {@link #sweep}.
   */
  public Values prioritised(Tvmdp model, double[] times, double[] initial) {
    StationaryMdp stationary = new StationaryMdp(model, times);
    double[] values = startFrom(stationary, initial);
    double[] announced = values.clone();
    double[] pending = new double[values.length];
    PriorityQueue<Urgency> queue =
        new PriorityQueue<>((a, b) -> Double.compare(b.change, a.change));
    long backups = 0;
    for (int state = 0; state < values.length; state++) {
      if (!stationary.isTerminal(state)) {
        pending[state] = Math.abs(stationary.backUp(state, values) - values[state]);
        queue.add(new Urgency(state, pending[state]));
        backups++;
      }
    }
    while (!queue.isEmpty() && backups < (long) MAX_SWEEPS * values.length) {
      int state = queue.remove().state();
      if (pending[state] == 0) {
        continue;
      }
      if (++backups % values.length == 0) {
        checkpoint.run();
      }
      pending[state] = 0;
      values[state] = stationary.backUp(state, values);
      double change = Math.abs(values[state] - announced[state]);
      if (change > tolerance) {
        announced[state] = values[state];
        for (int predecessor : stationary.predecessors(state)) {
          // Queueing a state again only once its urgency has doubled keeps the queue short.
          if (change > 2 * pending[predecessor]) {
            pending[predecessor] = change;
            queue.add(new Urgency(predecessor, change));
          }
        }
      }
    }
    return new Values(stationary, values, backups, queue.isEmpty());
  }

  private static double[] startFrom(StationaryMdp stationary, double[] initial) {
    if (initial.length != stationary.states()) {
      throw new IllegalArgumentException(
          initial.length + " values for " + stationary.states() + " states");
    }
    double[] values = initial.clone();
    for (int state = 0; state < values.length; state++) {
      if (stationary.isTerminal(state)) {
        values[state] = 0;
      }
    }
    return values;
  }
}
