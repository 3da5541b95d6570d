package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A variable on a mesh, read at the points of a flow. One that lies on the nodes while the flow is
 * at the faces, or the other way round, gives the mean of those around each point.
 */
final class MeshVariable {
  /** Points are read by pages, so that a few scattered ones do not cost the whole mesh. */
  private static final int PAGE_BITS = 10;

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
    Step stored = steps.get(Math.min(step, steps.size() - 1));
    int[] points = mesh.pointsIn(window);
    float[] values = new float[points.length];
    if (atFaces == mesh.isAtFaces()) {
      float[] all = readPages(stored, level, Arrays.stream(points));
      for (int k = 0; k < points.length; k++) {
        values[k] = points[k] == TriangleMesh.NO_POINT ? Float.NaN : all[points[k]];
      }
      return values;
    }
    int[] starts = atFaces ? mesh.facesOfNodes().starts() : mesh.faces().starts();
    int[] around = atFaces ? mesh.facesOfNodes().faces() : mesh.faces().nodes();
    IntStream wanted =
        Arrays.stream(points)
            .filter(point -> point != TriangleMesh.NO_POINT)
            .flatMap(point -> Arrays.stream(around, starts[point], starts[point + 1]));
    float[] all = readPages(stored, level, wanted);
    for (int k = 0; k < points.length; k++) {
      values[k] =
          points[k] == TriangleMesh.NO_POINT
              ? Float.NaN
              : mean(all, around, starts[points[k]], starts[points[k] + 1]);
    }
    return values;
  }

  private static float mean(float[] all, int[] around, int from, int to) {
    float sum = 0;
    for (int k = from; k < to; k++) {
      sum += all[around[k]];
    }
    return sum / (to - from);
  }

  /** An array over all of the variable's own points, of which at least those wanted are filled. */
  private static float[] readPages(Step step, Map<String, Integer> level, IntStream wanted) {
    BitSet pages = new BitSet();
    wanted
        .filter(point -> point != TriangleMesh.NO_POINT)
        .forEach(point -> pages.set(point >> PAGE_BITS));
    List<String> dimensions = step.variable.dimensions();
    int[] origin =
        dimensions.stream()
            .mapToInt(d -> level.getOrDefault(d, step.indexes.getOrDefault(d, 0)))
            .toArray();
    int[] count = new int[origin.length];
    Arrays.fill(count, 1);
    int along = dimensions.indexOf(step.dimension);
    float[] all = new float[step.variable.length(step.dimension)];
    for (int page = pages.nextSetBit(0);
        page >= 0;
        page = pages.nextSetBit(pages.nextClearBit(page))) {
      origin[along] = page << PAGE_BITS;
      count[along] = Math.min(all.length, pages.nextClearBit(page) << PAGE_BITS) - origin[along];
      double[] run = step.variable.values(origin, count);
      for (int k = 0; k < run.length; k++) {
        all[origin[along] + k] = (float) run[k];
      }
    }
    return all;
  }
}
