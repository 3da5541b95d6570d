package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.format.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Reads the members that one file holds of an ensemble. */
public final class Members {
  private Members() {}

  /**
   * A run is often published with a member that failed, so one that cannot be read is left out. The
   * flow's facts say how many are in use.
   *
   * @param numbers those that the file gives its members, in its order
   * @param member reads the one with an index, from 1 on
   */
  public static GriddedFlow read(
      GriddedFlow control, int[] numbers, IntFunction<List<GriddedFlow>> member) {
    int count = numbers.length;
    List<GriddedFlow> others = new ArrayList<>();
    List<String> assumptions = new ArrayList<>(control.assumptions());
    for (int k = 1; k < Math.min(count, Ensemble.MAX_MEMBERS); k++) {
      try {
        for (GriddedFlow flow : member.apply(k)) {
          others.add(Ensemble.numbered(flow, numbers[k]));
        }
      } catch (BadInputException e) {
        assumptions.add("member %d of %d is left out: %s".formatted(k + 1, count, e.getMessage()));
      }
    }
    GriddedFlow noted =
        new GriddedFlow(
            control.medium(),
            control.mesh(),
            control.times(),
            control.source(),
            control.hasGaps(),
            control.facts(),
            assumptions);
    return Ensemble.of(Ensemble.numbered(noted, numbers[0]), others);
  }
}
