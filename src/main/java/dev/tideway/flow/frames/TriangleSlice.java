package dev.tideway.flow.frames;

import dev.tideway.flow.Mesh;
import dev.tideway.flow.mesh.MeshPoint;

/** A series on an unstructured mesh at one instant. A triangle's corners may be in any tiles. */
final class TriangleSlice extends SeriesSlice {
  TriangleSlice(Mesh mesh, Tiling tiling, Timeline timeline, double timeS) {
    super(mesh, tiling, timeline, timeS);
  }

  @Override
  public void sample(long spot, float[] east, int eastAt, float[] north, int northAt) {
    float sumEast = 0;
    float sumNorth = 0;
    for (int corner = 0; corner < mesh.corners(spot); corner++) {
      long node = mesh.corner(spot, corner);
      int tile = tiling.tile(MeshPoint.column(node), MeshPoint.row(node));
      int at = Tiling.offset(MeshPoint.column(node), MeshPoint.row(node));
      float[] a = frames.get(tile, earlier);
      float[] b = frames.get(tile, later);
      float weight = mesh.weight(spot, corner);
      sumEast += weight * lerp(a[at], b[at], share);
      sumNorth += weight * lerp(a[at + 1], b[at + 1], share);
    }
    east[eastAt] = sumEast;
    north[northAt] = sumNorth;
  }
}
