package dev.tideway.flow.mesh;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The convex polygons of an unstructured mesh. The arrays are not copied, and must not change.
 *
 * @param lons the nodes' longitudes, in any range
 * @param starts where each face's corners begin in {@code nodes}, and lastly where they end
 * @param nodes the corners of all faces, each face's in order around it
 */
@SuppressWarnings("ArrayRecordComponent") // Compared by content below.
public record Faces(double[] lons, double[] lats, int[] starts, int[] nodes) {
  /** Triangles, by three nodes each. */
  public static Faces triangles(double[] lons, double[] lats, int[] nodes) {
    return new Faces(
        lons, lats, IntStream.rangeClosed(0, nodes.length / 3).map(k -> 3 * k).toArray(), nodes);
  }

  public int count() {
    return starts.length - 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Faces faces
        && Arrays.equals(lons, faces.lons)
        && Arrays.equals(lats, faces.lats)
        && Arrays.equals(starts, faces.starts)
        && Arrays.equals(nodes, faces.nodes);
  }

  @Override
  public int hashCode() {
    return Objects.hash(lons.length, nodes.length, Arrays.hashCode(Arrays.copyOf(lats, 64)));
  }

  @Override
  public String toString() {
    return count() + " faces on " + lons.length + " nodes";
  }

  /** The faces around each node, listed as {@link #nodes} lists the nodes around each face. */
  public record OfNodes(int[] starts, int[] faces) {}

  OfNodes ofNodes() {
    int[] firsts = new int[lons.length + 1];
    Arrays.stream(nodes).forEach(node -> firsts[node + 1]++);
    for (int node = 0; node < lons.length; node++) {
      firsts[node + 1] += firsts[node];
    }
    int[] next = firsts.clone();
    int[] faces = new int[nodes.length];
    for (int face = 0; face < count(); face++) {
      for (int k = starts[face]; k < starts[face + 1]; k++) {
        faces[next[nodes[k]]++] = face;
      }
    }
    return new OfNodes(firsts, faces);
  }
}
