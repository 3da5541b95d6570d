package dev.tideway.flow.frames;

import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Mesh;

/** One series at one instant: linear in time between two frames. */
public abstract sealed class SeriesSlice implements FlowSlice permits GridSlice, TriangleSlice {
  final Mesh mesh;
  final Tiling tiling;
  final FrameStore frames;
  final int earlier;
  final int later;

  /** How far the instant is from the earlier frame to the later. */
  final float share;

  SeriesSlice(Mesh mesh, Tiling tiling, Timeline timeline, double timeS) {
    this.mesh = mesh;
    this.tiling = tiling;
    this.frames = timeline.frames();
    double[] knotsS = timeline.knotsS();
    earlier = Timeline.floor(knotsS, timeS);
    boolean between = earlier < knotsS.length - 1 && timeS > knotsS[earlier];
    later = between ? earlier + 1 : earlier;
    share = between ? (float) ((timeS - knotsS[earlier]) / (knotsS[later] - knotsS[earlier])) : 0;
  }

  @Override
  public final void sample(double lat, double lon, float[] flow) {
    sample(mesh.locate(lat, lon), flow, 0, flow, 1);
  }

  /** Writes the flow at a place that the mesh has located into one place of each of two arrays. */
  public abstract void sample(long spot, float[] east, int eastAt, float[] north, int northAt);

  static float lerp(float from, float to, float share) {
    return from + share * (to - from);
  }
}
