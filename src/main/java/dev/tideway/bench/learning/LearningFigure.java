package dev.tideway.bench.learning;

import static dev.tideway.bench.learning.PlanningMode.LEARNING;
import static dev.tideway.bench.learning.PlanningMode.PERFECT;
import static dev.tideway.bench.learning.PlanningMode.REPLANNED;

import dev.tideway.format.message.Fields;
import dev.tideway.sim.Score;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/**
 * One measure of what learning is worth.
 *
 * @param low with {@code high}, where the figure lies in 9 of 10 resamplings of the missions
 * @param met whether it lies in the range that a program may check it against
 */
record LearningFigure(String name, double value, double low, double high, boolean met) {
  private static final int RESAMPLINGS = 1000;
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  static List<LearningFigure> of(List<MissionTrips> outcomes) {
    List<LearningFigure> figures = new ArrayList<>();
    figures.add(of("gap closed, biased", 0.5, UNBOUNDED, outcomes, LearningFigure::gapClosed));

    figures.add(of("time added, right", -UNBOUNDED, 0.01, outcomes, LearningFigure::timeAdded));
    for (ForecastFault fault : ForecastFault.values()) {
      String name = "in p10..p90, " + Fields.word(fault);
      figures.add(of(name, 0.7, 0.9, outcomes, some -> coverage(some, fault)));
    }
    return figures;
  }

  private static LearningFigure of(
      String name,
      double least,
      double most,
      List<MissionTrips> outcomes,
      ToDoubleFunction<List<MissionTrips>> figure) {
    SplittableRandom dice = new SplittableRandom(1);
    double[] resampled = new double[RESAMPLINGS];
    Arrays.setAll(
        resampled,
        k ->
            figure.applyAsDouble(
                dice.ints(outcomes.size(), 0, outcomes.size()).mapToObj(outcomes::get).toList()));
    Arrays.sort(resampled);
    double value = figure.applyAsDouble(outcomes);
    return new LearningFigure(
        name,
        value,
        resampled[RESAMPLINGS / 20],
        resampled[RESAMPLINGS - 1 - RESAMPLINGS / 20],
        value >= least && value <= most);
  }

  /** The share of replanning's loss against perfect knowledge that learning wins back. */
  static double gapClosed(List<MissionTrips> outcomes) {
    List<MissionTrips> paired =
        outcomes.stream()
            .filter(one -> one.arrived(ForecastFault.BIASED, REPLANNED, LEARNING, PERFECT))
            .toList();
    double replanned = meanCost(paired, ForecastFault.BIASED, REPLANNED);
    return replanned > 1
        ? (replanned - meanCost(paired, ForecastFault.BIASED, LEARNING)) / (replanned - 1)
        : Double.NaN;
  }

  private static double timeAdded(List<MissionTrips> outcomes) {
    return meanCost(outcomes, ForecastFault.RIGHT, LEARNING) - 1;
  }

  /** Over the missions that arrive both in this way and with perfect knowledge. */
  static double meanCost(List<MissionTrips> outcomes, ForecastFault fault, PlanningMode way) {
    return outcomes.stream()
        .filter(one -> one.arrived(fault, way, PERFECT))
        .mapToDouble(one -> one.cost(fault, way))
        .average()
        .orElse(Double.NaN);
  }

  private static double coverage(List<MissionTrips> outcomes, ForecastFault fault) {
    return new Score(outcomes.stream().map(one -> one.trip(fault, LEARNING)).toList())
        .etaCoverage();
  }
}
