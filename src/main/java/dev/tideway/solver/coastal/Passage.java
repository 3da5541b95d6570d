package dev.tideway.solver.coastal;

import dev.tideway.geo.GeoBox;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * A way from the start to the goal, as squares that touch one another.
 *
 * @param expanded how many squares it took to find
 */
record Passage(List<Square> squares, int expanded) {

  double lengthM() {
    double lengthM = 0;
    for (int k = 1; k < squares.size(); k++) {
      lengthM += squares.get(k - 1).distanceM(squares.get(k));
    }
    return lengthM;
  }

  /** The box that holds its centres. */
  GeoBox box() {
    DoubleSummaryStatistics lats =
        squares.stream().mapToDouble(square -> square.lat).summaryStatistics();
    DoubleSummaryStatistics lons =
        squares.stream().mapToDouble(square -> square.lon).summaryStatistics();
    return new GeoBox(lats.getMin(), lons.getMin(), lats.getMax(), lons.getMax());
  }
}
