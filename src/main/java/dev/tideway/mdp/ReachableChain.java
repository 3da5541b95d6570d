package dev.tideway.mdp;

import dev.tideway.mdp.Chain.Hop;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;

/**
 * The part of a chain that matters from one start. A state is opened, and its hops are worked out,
 * once enough probability has flowed into it. The lowest value goes first: where every hop costs,
 * that is nearly the order of travel, so most of a state's inflow has come by its turn.
 */
final class ReachableChain {
  /** Inflow that comes after a state's turn is passed on once it is this share of the rest. */
  private static final double LATE_SHARE = 0.2;

  private final List<List<Hop>> hops;
  private final boolean[] entered;
  private final boolean[] opened;

  /** With a least inflow of zero, it opens every state that the start can lead to. */
  ReachableChain(Chain chain, int start, double leastInflow) {
    int states = chain.states();
    hops = new ArrayList<>(Collections.nCopies(states, List.of()));
    entered = new boolean[states];
    opened = new boolean[states];
    double[] held = new double[states];
    double[] passed = new double[states];
    boolean[] queued = new boolean[states];
    PriorityQueue<Integer> queue =
        new PriorityQueue<>((a, b) -> Double.compare(chain.value(a), chain.value(b)));
    held[start] = 1;
    entered[start] = true;
    queue.add(start);
    while (!queue.isEmpty()) {
      int state = queue.remove();
      if (!opened[state]) {
        opened[state] = true;
        hops.set(state, chain.hops(state));
      }
      double outflow = held[state];
      passed[state] += outflow;
      held[state] = 0;
      queued[state] = false;
      for (Hop hop : hops.get(state)) {
        int next = hop.next();
        entered[next] = true;
        held[next] += outflow * hop.probability();
        boolean due =
            opened[next]
                ? leastInflow > 0 && held[next] > LATE_SHARE * passed[next]
                : held[next] >= leastInflow;
        if (due && !queued[next]) {
          queued[next] = true;
          queue.add(next);
        }
      }
    }
  }

  /** Whether an opened state has a hop to it. */
  boolean isEntered(int state) {
    return entered[state];
  }

  /** Whether it is entered but not opened, so that what flows into it is lost. */
  boolean isFringe(int state) {
    return entered[state] && !opened[state];
  }

  /** None for a state that is not opened. */
  List<Hop> hops(int state) {
    return hops.get(state);
  }
}
