package dev.tideway.mdp;

/** What each state is worth and what is best to do there: the outcome of value iteration. */
public final class Values {
  /** The action of a state where the process ends, or where the agent gives up. */
  public static final int NO_ACTION = -1;

  private final double[] values;
  private final int[][] best;
  private final long backups;
  private final boolean settled;

  Values(StationaryMdp stationary, double[] values, long backups, boolean settled) {
    this.values = values;
    this.backups = backups;
    this.settled = settled;
    best = new int[values.length][];
    for (int state = 0; state < values.length; state++) {
      best[state] = stationary.bestActions(state, values);
    }
  }

  public double value(int state) {
    return values[state];
  }

  /** A copy of all values, from which a later solve can start. */
  public double[] toArray() {
    return values.clone();
  }

  /** The first of the best actions, or {@link #NO_ACTION}. */
  public int action(int state) {
    return best[state].length == 0 ? NO_ACTION : best[state][0];
  }

  int[] tiedActions(int state) {
    return best[state];
  }

  /** The Bellman backups that it took. */
  public long backups() {
    return backups;
  }

  /** False if the backups ran out while values were still moving. */
  public boolean settled() {
    return settled;
  }
}
