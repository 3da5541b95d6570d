package dev.tideway.solver;

import dev.tideway.Internal;

/**
 * Finds policies for one mission. A solver keeps what it learned, so that its next solve starts
 * warm; it is used by one thread at a time. The same calls always give the same answers.
 */
public interface Solver {
  /**
   * Solves from a new start, in a new flow, or both. The mission is the same on every call.
   *
   * <p>There is always a policy: where the goal is out of reach, it keeps the vehicle afloat. When
   * the previous policy still serves, the same instance is returned.
   *
   * @throws java.util.concurrent.CancellationException if the problem is cancelled; the solver is
   *     then as it was before the call
   */
  Solution solve(Problem problem);

  /**
   * A solver in the same state that goes its own way from here. Cheap: what never changes is
   * shared.
   */
  Solver copy();

  /** The same, for so many threads from now on. Its answers do not depend on that. */
  @Internal
  default Solver copy(int threads) {
    return copy();
  }

  /**
   * Whether its last answer, to a hurried problem, may have missed a better way. Its next solve
   * then looks for one.
   */
  @Internal
  default boolean isProvisional() {
    return false;
  }

  /** About how much memory is kept between solves. */
  long retainedBytes();
}
