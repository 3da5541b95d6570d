package dev.tideway.bench.learning;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.model.Mission;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;

/**
 * A true flow, and the forecasts of it that a trip is given.
 *
 * @param forecasts for a mission and its luck, in order of issue
 */
@Internal
public record TrialSea(
    String name,
    FlowField truth,
    Instant start,
    Instant end,
    BiFunction<Mission, SplittableRandom, List<Forecast>> forecasts) {

  /** The file is the truth, and is forecast with its features out of place and time. */
  public static TrialSea misplaced(Forecast file) {
    FlowField truth = fieldOf(List.of(file), Interpolation.GP);
    return new TrialSea(
        "misplaced",
        truth,
        file.start(),
        file.end(),
        (mission, dice) -> List.of(Misplacement.draw(truth, mission, dice).applyTo(file, truth)));
  }

  /** The file is both the truth and the forecast. */
  public static TrialSea right(Forecast file) {
    FlowField truth = fieldOf(List.of(file), Interpolation.GP);
    return new TrialSea("right", truth, file.start(), file.end(), (mission, dice) -> List.of(file));
  }

  /** Successive runs come as they were issued, and each is the truth until the next. */
  public static TrialSea ofRuns(List<Forecast> files) {
    List<Forecast> runs = files.stream().sorted(Comparator.comparing(Forecast::start)).toList();
    return new TrialSea(
        "runs",
        fieldOf(runs, Interpolation.LINEAR),
        runs.get(0).start(),
        runs.get(runs.size() - 1).start(),
        (mission, dice) -> runs);
  }

  static FlowField fieldOf(List<Forecast> forecasts, Interpolation interpolation) {
    ForecastSet set = ForecastSet.unbounded(interpolation);
    for (Forecast forecast : forecasts) {
      set = set.with("model", forecast);
    }
    return set.field(FlowQuery.SURFACE).orElseThrow();
  }
}
