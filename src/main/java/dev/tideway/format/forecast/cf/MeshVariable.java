package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.Faces;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.forecast.gridded.ScatteredPoints;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * A variable on a mesh, read at the points of a flow. One that lies on the nodes while the flow is
 * at the faces, or the other way round, gives the mean of those around each point.
 */
final class MeshVariable {

  /** Where the values of one step are: steps may lie in many files. */
  record Step(Variable variable, String dimension, Map<String, Integer> indexes) {}

  private final List<Step> steps;
  private final TriangleMesh mesh;
  private final boolean atFaces;

  /** Takes a step for each of the flow's, or one for them all. */
  MeshVariable(List<Step> steps, TriangleMesh mesh, boolean atFaces) {
    this.steps = steps;
    this.mesh = mesh;
    this.atFaces = atFaces;
  }

  Variable variable() {
    return steps.get(0).variable;
  }

  boolean isAtFaces() {
    return atFaces;
  }

  float[] read(int step, Window window) {
    return read(step, Map.of(), window);
  }

  /** The values in a window of the mesh, at given indexes of any further dimensions. */
  float[] read(int step, Map<String, Integer> level, Window window) {
    double[] all = readAll(steps.get(Math.min(step, steps.size() - 1)), level);
    IntToDoubleFunction ofPoint = point -> all[point];
    if (atFaces && !mesh.isAtFaces()) {
      Faces.OfNodes around = mesh.facesOfNodes();
      ofPoint = node -> mean(all, around.faces(), around.starts(), node);
    } else if (!atFaces && mesh.isAtFaces()) {
      ofPoint = face -> mean(all, mesh.faces().nodes(), mesh.faces().starts(), face);
    }
    float[] values = new float[window.size()];
    ScatteredPoints.gather(mesh.pointsIn(window), ofPoint, values);
    return values;
  }

  private static double mean(double[] all, int[] around, int[] starts, int point) {
    double sum = 0;
    for (int k = starts[point]; k < starts[point + 1]; k++) {
      sum += all[around[k]];
    }
    return sum / (starts[point + 1] - starts[point]);
  }

  private static double[] readAll(Step step, Map<String, Integer> level) {
    List<String> dimensions = step.variable.dimensions();
    return step.variable.values(
        dimensions.stream()
            .mapToInt(d -> level.getOrDefault(d, step.indexes.getOrDefault(d, 0)))
            .toArray(),
        dimensions.stream()
            .mapToInt(d -> d.equals(step.dimension) ? step.variable.length(d) : 1)
            .toArray());
  }
}
