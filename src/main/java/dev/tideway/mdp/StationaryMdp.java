package dev.tideway.mdp;

import java.util.Arrays;

/**
 * An ordinary MDP: a model with each state held at its own time. A state keeps its successors once,
 * and a dense table of weights over them, so that a backup is a few short dot products.
 *
 * <p>Self-loops are solved in closed form. An action that stays with probability p is repeated
 * until it leaves, which divides its reward and its other weights by 1 - discount * p.
 */
final class StationaryMdp {
  private static final int[] NONE = {};
  private static final double PROBABILITY_SLACK = 1e-6;
  private static final double TIE = 1e-9;

  /** A backup holds this many successors' values at a time; tables are padded to suit. */
  private static final int BLOCK = 8;

  private final int actions;
  private final double giveUpValue;
  private final boolean[] terminal;
  private final int[][] successors;
  private final int[][] predecessors;

  /** By state: every action's reward, then every action's weight for each successor in turn. */
  private final double[][] tables;

  private final double[] worth;

  StationaryMdp(Tvmdp model, double[] times) {
    int states = model.states();
    if (times.length != states) {
      throw new IllegalArgumentException(times.length + " times for " + states + " states");
    }
    if (!(model.discount() > 0 && model.discount() <= 1)) {
      throw new IllegalArgumentException(
          "the discount is " + model.discount() + "; it must be above 0 and at most 1");
    }
    actions = model.actions();
    giveUpValue = model.giveUpValue();
    worth = new double[actions];
    terminal = new boolean[states];
    successors = new int[states][];
    tables = new double[states][];
    Row row = new Row(model);
    for (int state = 0; state < states; state++) {
      terminal[state] = model.isTerminal(state);
      if (terminal[state]) {
        successors[state] = NONE;
      } else {
        row.read(state, times[state]);
        successors[state] = Arrays.copyOf(row.next, row.count);
        int blocks = (row.count + BLOCK - 1) / BLOCK;
        tables[state] = Arrays.copyOf(row.table, (blocks * BLOCK + 1) * actions);
      }
    }
    predecessors = reversed(successors);
  }

  private static int[][] reversed(int[][] edges) {
    int[] counts = new int[edges.length];
    for (int[] targets : edges) {
      for (int target : targets) {
        counts[target]++;
      }
    }
    int[][] reversed = new int[edges.length][];
    Arrays.setAll(reversed, state -> new int[counts[state]]);
    for (int source = 0; source < edges.length; source++) {
      for (int target : edges[source]) {
        reversed[target][--counts[target]] = source;
      }
    }
    return reversed;
  }

  int states() {
    return terminal.length;
  }

  boolean isTerminal(int state) {
    return terminal[state];
  }

  /** The other states that some action may lead to. */
  int[] successors(int state) {
    return successors[state];
  }

  int[] predecessors(int state) {
    return predecessors[state];
  }

  /** One Bellman backup of a state that is not terminal. */
  double backUp(int state, double[] values) {
    double[] table = tables[state];
    int[] next = successors[state];
    int last = next.length - 1;
    double[] sofar = table;
    for (int k = 0; k <= last; k += BLOCK) {
      double a = values[next[k]];
      double b = values[next[Math.min(k + 1, last)]];
      double c = values[next[Math.min(k + 2, last)]];
      double d = values[next[Math.min(k + 3, last)]];
      double e = values[next[Math.min(k + 4, last)]];
      double f = values[next[Math.min(k + 5, last)]];
      double g = values[next[Math.min(k + 6, last)]];
      double h = values[next[Math.min(k + 7, last)]];
      for (int action = 0, at = (k + 1) * actions; action < actions; action++, at++) {
        worth[action] =
            sofar[action]
                + (table[at] * a + table[at + actions] * b)
                + (table[at + 2 * actions] * c + table[at + 3 * actions] * d)
                + (table[at + 4 * actions] * e + table[at + 5 * actions] * f)
                + (table[at + 6 * actions] * g + table[at + 7 * actions] * h);
      }
      sofar = worth;
    }
    if (last < 0) {
      System.arraycopy(table, 0, worth, 0, actions);
    }
    double best = giveUpValue;
    for (double value : worth) {
      best = Math.max(best, value);
    }
    return best;
  }

  /** The actions that tie for best; none where the process ends or the agent gives up. */
  int[] bestActions(int state, double[] values) {
    double best = terminal[state] ? giveUpValue : backUp(state, values);
    if (best <= giveUpValue) {
      return NONE;
    }
    double least = best - TIE * Math.abs(best);
    int count = 0;
    for (double value : worth) {
      count += value >= least ? 1 : 0;
    }
    int[] tied = new int[count];
    for (int action = actions - 1; action >= 0; action--) {
      if (worth[action] >= least) {
        tied[--count] = action;
      }
    }
    return tied;
  }

  /** Gathers one state's table. */
  private static final class Row implements Tvmdp.Outcomes {
    private final Tvmdp model;
    private final int actions;

    /** For each state, its column in the table; zero while it is not a successor. */
    private final int[] column;

    private int[] next = new int[16];
    private double[] table;
    private int count;
    private int state;
    private int action;
    private double staying;
    private double total;

    Row(Tvmdp model) {
      this.model = model;
      actions = model.actions();
      column = new int[model.states()];
      table = new double[(next.length + 1) * actions];
    }

    void read(int state, double time) {
      for (int k = 0; k < count; k++) {
        column[next[k]] = 0;
      }
      Arrays.fill(table, 0, (count + 1) * actions, 0);
      count = 0;
      this.state = state;
      boolean canAct = model.giveUpValue() > Double.NEGATIVE_INFINITY;
      for (action = 0; action < actions; action++) {
        staying = 0;
        total = 0;
        model.outcomes(state, action, time, this);
        solveSelfLoop();
        canAct |= table[action] > Double.NEGATIVE_INFINITY;
      }
      if (!canAct) {
        throw new IllegalArgumentException(
            "state " + state + " has no way on; make it terminal, or set a value for giving up");
      }
    }

    @Override
    public void add(int target, double probability, double reward) {
      if (target < 0 || target >= column.length || !(probability >= 0) || Double.isNaN(reward)) {
        throw new IllegalArgumentException(
            "action %d in state %d leads to state %d with probability %s and reward %s"
                .formatted(action, state, target, probability, reward));
      }
      if (probability == 0) {
        return;
      }
      total += probability;
      table[action] += probability * reward;
      if (target == state) {
        staying += probability;
        return;
      }
      if (column[target] == 0) {
        if (count == next.length) {
          next = Arrays.copyOf(next, 2 * count);
          table = Arrays.copyOf(table, (next.length + 1) * actions);
        }
        next[count++] = target;
        column[target] = count;
      }
      table[column[target] * actions + action] += probability;
    }

    private void solveSelfLoop() {
      if (total == 0) {
        table[action] = Double.NEGATIVE_INFINITY;
        return;
      }
      if (Math.abs(total - 1) > PROBABILITY_SLACK) {
        throw new IllegalArgumentException(
            "the probabilities of action %d in state %d sum to %s".formatted(action, state, total));
      }
      double discount = model.discount();
      double leaving = total - discount * staying;
      if (leaving > 0) {
        table[action] /= leaving;
        double scale = discount / leaving;
        for (int k = 1; k <= count; k++) {
          table[k * actions + action] *= scale;
        }
      } else if (table[action] < 0) {
        table[action] = Double.NEGATIVE_INFINITY;
      } else if (table[action] > 0) {
        throw new IllegalArgumentException(
            "action %d in state %d earns for ever, so it needs a discount"
                .formatted(action, state));
      }
    }
  }
}
