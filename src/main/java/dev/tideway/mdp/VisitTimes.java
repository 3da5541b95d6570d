package dev.tideway.mdp;

import dev.tideway.mdp.Chain.Hop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The mean and variance of the time of a visit to every state, from one factorisation.
 *
 * <p>With P the chain, T its hop times, ∘ the entrywise product and e the start, the forward
 * Kolmogorov equations give the sums over all visits of 1, of the time and of its square:
 *
 * <pre>
 * (I - P') n = e
 * (I - P') m = (P∘T)' n
 * (I - P') q = (P∘T∘T)' n + 2 (P∘T)' m
 * </pre>
 *
 * The mean m / n counts return visits too. Where no state can be met twice, it equals {@link
 * FirstPassageTimes}. Only the states that the start can lead to enter the system.
 */
public final class VisitTimes implements TransitionTimes {
  private static final int UNREACHED = -1;
  private static final double LEAST_INFLOW = 1e-8;
  private static final double MOST_LOST = 1e-5;

  private final int[] index;
  private final double[] visits;
  private final double[] timeSums;
  private final double[] squareSums;

  /** The exact times of every state that the start can lead to. */
  public VisitTimes(Chain chain, int start) {
    this(chain, start, new ReachableChain(chain, start, 0));
  }

  /**
   * The times of the states that are at all likely, which make a much smaller system. The paths
   * that it leaves out have a probability of under 1e-5 together; should they have more, it falls
   * back on the exact times.
   */
  public static VisitTimes ofLikelyStates(Chain chain, int start) {
    ReachableChain reach = new ReachableChain(chain, start, LEAST_INFLOW);
    VisitTimes times = new VisitTimes(chain, start, reach);
    double lost = 0;
    for (int state = 0; state < chain.states(); state++) {
      lost += reach.isFringe(state) ? times.weight(state) : 0;
    }
    return lost < MOST_LOST ? times : new VisitTimes(chain, start);
  }

  private VisitTimes(Chain chain, int start, ReachableChain reach) {
    List<List<Hop>> rows = new ArrayList<>();
    index = new int[chain.states()];
    Arrays.fill(index, UNREACHED);
    for (int state : chain.eliminationOrder()) {
      if (reach.isEntered(state)) {
        index[state] = rows.size();
        rows.add(reach.hops(state));
      }
    }
    Chain.Factors factors = new Chain.Factors();
    factors.factorise(Chain.transposedSystem(rows, index));

    double[] right = new double[rows.size()];
    right[index[start]] = 1;
    visits = factors.solve(right);

    right = new double[rows.size()];
    for (int from = 0; from < rows.size(); from++) {
      for (Hop hop : rows.get(from)) {
        right[index[hop.next()]] += hop.probability() * hop.time() * visits[from];
      }
    }
    timeSums = factors.solve(right);

    right = new double[rows.size()];
    for (int from = 0; from < rows.size(); from++) {
      for (Hop hop : rows.get(from)) {
        right[index[hop.next()]] +=
            hop.probability() * hop.time() * (hop.time() * visits[from] + 2 * timeSums[from]);
      }
    }
    squareSums = factors.solve(right);
  }

  /** The expected number of visits. */
  @Override
  public double weight(int state) {
    return index[state] == UNREACHED ? 0 : Math.max(0, visits[index[state]]);
  }

  @Override
  public double mean(int state) {
    return weight(state) > 0 ? timeSums[index[state]] / weight(state) : Double.NaN;
  }

  /** The variance of the time of a visit; NaN if there is none. */
  public double variance(int state) {
    double mean = mean(state);
    return weight(state) > 0
        ? Math.max(0, squareSums[index[state]] / weight(state) - mean * mean)
        : Double.NaN;
  }
}
