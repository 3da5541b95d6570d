package dev.tideway.solver.corridor.backup;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.model.Objective;
import dev.tideway.model.Polyline;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import org.jspecify.annotations.Nullable;

/** What a step costs at each node for lying off a station or a line, in steps. */
final class OffsetCosts {
  final float[] ofNode;
  final float greatest;

  private OffsetCosts(Objective objective, Polyline line, Lattice lattice, ActionSet actionSet) {
    double stepsPerCost = actionSet.rate(actionSet.idle()) / objective.costRate(0);
    Grid grid = lattice.grid;
    ofNode = new float[lattice.size];
    float most = 0;
    for (int j = 0; j < grid.ny(); j++) {
      double metresPerLon = Earth.metresPerLonDegree(grid.lat(j));
      for (int i = 0; i < grid.nx(); i++) {
        double offsetM = line.offsetM(grid.lat(j), grid.lon(i), metresPerLon);
        ofNode[lattice.node(i, j)] = (float) (stepsPerCost * objective.offsetCost(offsetM));
        most = Math.max(most, ofNode[lattice.node(i, j)]);
      }
    }
    greatest = most;
  }

  /** Null if the objective has nothing to keep near. */
  static @Nullable OffsetCosts of(Objective objective, Lattice lattice, ActionSet actionSet) {
    Polyline line = objective.keptLine();
    return line == null ? null : new OffsetCosts(objective, line, lattice, actionSet);
  }

  /** Charges a run of nodes. Caution grows in step, or a far station would outweigh every coast. */
  void charge(float[] value, ObstacleGrid obstacles, int first, int count, float failure) {
    for (int node = first; node < first + count; node++) {
      float charged = value[node] + ofNode[node] * (1 + obstacles.caution(node));
      value[node] = charged < failure ? charged : failure;
    }
  }
}
