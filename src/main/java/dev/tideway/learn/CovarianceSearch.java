package dev.tideway.learn;

import dev.tideway.learn.ErrorRegression.Solved;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the kernels that a region's pools make probable.
 *
 * <p>Nobody knows beforehand how wrong a forecast is, or in what way. So each term has a ladder of
 * sizes, "absent" among them. The search tries each term alone, and then goes on from the best by
 * changing one term at a time: about 50 of the 400 combinations.
 */
final class CovarianceSearch {
  /** The variances tried, as shares of the errors' own mean square. */
  private static final double[] SHARES = {1 / 25.0, 1 / 5.0, 1};

  /** From a squall at the wrong hour to an eddy in the wrong place. */
  private static final double[] MEMORIES_S = {3 * 3600, 12 * 3600, 48 * 3600};

  /** The prior probability that the bias, the local term or the swing is absent. */
  private static final double ABSENT = 0.5;

  /** Errors come together, so that all three are absent is this much likelier than by chance. */
  private static final double RIGHT_ODDS = 5;

  /** An error that lasts grows improbable beyond this many times the usual error. */
  private static final double LASTING_USUALS = 1.5;

  private static final int AXES = 3;
  private static final List<Integer> NO_ERROR = List.of(0, 0, 0);

  /** A kernel and its probability, given the pools. */
  record Candidate(Solved solved, double probability) {}

  private record Tried(List<Integer> rungs, Solved solved, double logWeight) {}

  private final ErrorRegression regression;
  private final double meanSquare;
  private final double usualErrorMps;
  private final List<ErrorPeriod> rhythms;
  private final int[] rungCounts;
  private final Map<List<Integer>, Tried> tried = new LinkedHashMap<>();

  private CovarianceSearch(ErrorRegression regression, double usualErrorMps) {
    this.regression = regression;
    this.usualErrorMps = usualErrorMps;
    meanSquare = meanSquare(regression.pools());
    rhythms = ErrorPeriod.allAt(regression.frame().centreLat());
    rungCounts =
        new int[] {
          SHARES.length, SHARES.length * MEMORIES_S.length, SHARES.length * rhythms.size()
        };
  }

  static List<Candidate> candidates(ErrorRegression regression, double usualErrorMps) {
    return new CovarianceSearch(regression, usualErrorMps).search();
  }

  private static double meanSquare(List<PooledMeasurement> pools) {
    double squares = 0;
    double weight = 0;
    for (PooledMeasurement pool : pools) {
      double speedMps = pool.error().speedMps();
      // Between counting every pool alike and letting the heaviest decide alone.
      double say = Math.sqrt(pool.weight());
      squares += say * speedMps * speedMps / 2;
      weight += say;
    }
    return squares / weight;
  }

  private List<Candidate> search() {
    for (int axis = 0; axis < AXES; axis++) {
      climb(NO_ERROR, axis);
    }
    for (int axis : new int[] {0, 2, 1, 0, 2}) {
      climb(best().rungs(), axis);
    }
    double most = best().logWeight();
    double total =
        tried.values().stream().mapToDouble(one -> Math.exp(one.logWeight() - most)).sum();
    return tried.values().stream()
        .map(one -> new Candidate(one.solved(), Math.exp(one.logWeight() - most) / total))
        .filter(candidate -> candidate.probability() > 1e-6)
        .toList();
  }

  private Tried best() {
    return tried.values().stream()
        .reduce((a, b) -> b.logWeight() > a.logWeight() ? b : a)
        .orElseThrow();
  }

  /** Tries every rung of one term's ladder; rung 0 is its absence. */
  private void climb(List<Integer> from, int axis) {
    for (int rung = 0; rung <= rungCounts[axis]; rung++) {
      List<Integer> rungs = new ArrayList<>(from);
      rungs.set(axis, rung);
      tried.computeIfAbsent(rungs, this::weigh);
    }
  }

  private Tried weigh(List<Integer> rungs) {
    Solved solved =
        regression.solve(
            new ErrorCovariance(
                variance(rungs.get(0)),
                variance(rungs.get(1)),
                MEMORIES_S[shape(rungs.get(1))],
                variance(rungs.get(2)),
                rhythms.get(shape(rungs.get(2)))));
    double prior = rungs.equals(NO_ERROR) ? RIGHT_ODDS : 1;
    for (int axis = 0; axis < AXES; axis++) {
      prior *= rungs.get(axis) == 0 ? ABSENT : (1 - ABSENT) / rungCounts[axis];
    }
    ErrorCovariance kernel = solved.kernel();
    double lastingShare = kernel.localMemoryS() / MEMORIES_S[MEMORIES_S.length - 1];
    prior *=
        plausibility(kernel.biasVariance()) * plausibility(lastingShare * kernel.localVariance());
    return new Tried(rungs, solved, solved.logEvidence() + Math.log(prior));
  }

  /**
   * A tide out of phase is often wrong by far more than a mean flow ever is. So a large error is
   * taken to be passing until it has been seen to last.
   */
  private double plausibility(double lastingVariance) {
    double scale = LASTING_USUALS * usualErrorMps;
    return Math.pow(1 + lastingVariance / (scale * scale), -2);
  }

  private double variance(int rung) {
    return rung == 0 ? 0 : meanSquare * SHARES[(rung - 1) % SHARES.length];
  }

  private static int shape(int rung) {
    return Math.max(0, rung - 1) / SHARES.length;
  }
}
