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
   * @param member reads the one with an index, from 1 on
   */
  public static GriddedFlow read(
      GriddedFlow control, int count, IntFunction<List<GriddedFlow>> member) {
    List<GriddedFlow> others = new ArrayList<>();
    List<String> assumptions = new ArrayList<>(control.assumptions());
    for (int k = 1; k < Math.min(count, Ensemble.MAX_MEMBERS); k++) {
      try {
        others.addAll(member.apply(k));
      } catch (BadInputException e) {
        assumptions.add("member %d of %d is left out: %s".formatted(k + 1, count, e.getMessage()));
      }
    }
    return Ensemble.of(
        new GriddedFlow(
            control.medium(),
            control.mesh(),
            control.times(),
            control.source(),
            control.hasGaps(),
            control.facts(),
            assumptions),
        others);
  }
}
