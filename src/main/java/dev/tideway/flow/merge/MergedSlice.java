package dev.tideway.flow.merge;

import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.frames.Series;
import dev.tideway.flow.frames.SeriesField;
import dev.tideway.flow.frames.SeriesSlice;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.geo.GeoBox;
import java.util.Arrays;

/**
 * Layers at one instant. At each place the flow is that of the highest layer that has data there
 * and then. Where a higher layer has just ended or is about to begin, the flow passes linearly from
 * one to the other within a step. Where no layer has data for the time, it is interpolated between
 * those before and after, or extrapolated from the one that ends last.
 */
final class MergedSlice implements FlowSlice {
  private static final int NONE = -1;

  private final SeriesField[] layers;
  private final SeriesSlice[] slices;
  private final double timeS;

  MergedSlice(SeriesField[] layers, double timeS) {
    this.layers = layers;
    this.timeS = timeS;
    slices = new SeriesSlice[layers.length];
    Arrays.setAll(slices, k -> layers[k].at(timeS));
  }

  @Override
  public void sample(double lat, double lon, float[] flow) {
    int before = NONE;
    int after = NONE;
    int unobserved = NONE;
    for (int k = 0; k < layers.length; k++) {
      Series series = series(k);
      long spot = MergedField.locate(layers, k, lat, lon);
      if (spot == MeshPoint.NOWHERE) {
        continue;
      }
      if (series.hasGaps() && !layers[k].hasValue(spot, timeS)) {
        unobserved = unobserved == NONE && layers[k].isOpen(spot) ? k : unobserved;
        continue;
      }
      if ((before != NONE || after != NONE) && !layers[k].isOpen(spot)) {
        // Land in a lower layer says nothing about water that a higher one resolves.
        continue;
      }
      if (series.endS() < timeS) {
        before = before == NONE || series.endS() > series(before).endS() ? k : before;
      } else if (series.startS() > timeS) {
        after = after == NONE || series.startS() < series(after).startS() ? k : after;
      } else if (before == NONE && after == NONE) {
        sample(k, slices[k], spot, flow);
        return;
      } else {
        handOver(before, k, after, lat, lon, flow);
        return;
      }
    }
    if (before != NONE && after != NONE) {
      blend(before, series(before).endS(), after, series(after).startS(), lat, lon, flow);
    } else {
      int only = before != NONE ? before : after != NONE ? after : Math.max(0, unobserved);
      sample(only, slices[only], series(only).mesh().locate(lat, lon), flow);
    }
  }

  /** The flow of a layer that has data now, under higher ones that end before or start after. */
  private void handOver(int before, int current, int after, double lat, double lon, float[] flow) {
    Series now = series(current);
    double endedS = before == NONE ? timeS : series(before).endS();
    double startsS = after == NONE ? timeS : series(after).startS();
    double resumesS =
        before == NONE ? timeS : Math.min(now.stepAfterS(endedS), endedS + series(before).stepS());
    double yieldsS =
        after == NONE ? timeS : Math.max(now.stepBeforeS(startsS), startsS - series(after).stepS());
    boolean leaving = timeS < resumesS;
    boolean entering = timeS > yieldsS;
    if (leaving || entering) {
      double fromS = leaving ? endedS : yieldsS;
      double toS = entering ? startsS : resumesS;
      blend(leaving ? before : current, fromS, entering ? after : current, toS, lat, lon, flow);
    } else {
      sample(current, slices[current], now.mesh().locate(lat, lon), flow);
    }
  }

  private void blend(
      int from, double fromS, int to, double toS, double lat, double lon, float[] flow) {
    sample(from, layers[from].at(fromS), series(from).mesh().locate(lat, lon), flow);
    float east = flow[0];
    float north = flow[1];
    sample(to, layers[to].at(toS), series(to).mesh().locate(lat, lon), flow);
    float share = (float) ((timeS - fromS) / (toS - fromS));
    flow[0] = east + share * (flow[0] - east);
    flow[1] = north + share * (flow[1] - north);
  }

  private void sample(int layer, SeriesSlice slice, long spot, float[] flow) {
    slice.sample(spot, flow, 0, flow, 1);
    if (spot != MeshPoint.NOWHERE && series(layer).hasGaps()) {
      // The edge of a radar's view is no coast, so the flow must not fade to zero there.
      float observed = Math.max(0.25f, layers[layer].openShare(spot));
      flow[0] /= observed;
      flow[1] /= observed;
    }
  }

  @Override
  public void sampleRow(
      double lat, double lon0, double dLon, int count, float[] east, float[] north, int offset) {
    int only = soleLayer(new GeoBox(lat, lon0, lat, lon0 + Math.max(0, count - 1) * dLon));
    if (only == NONE) {
      FlowSlice.super.sampleRow(lat, lon0, dLon, count, east, north, offset);
    } else {
      slices[only].sampleRow(lat, lon0, dLon, count, east, north, offset);
    }
  }

  /** The layer that decides all of a row by itself, if it is plain that there is one. */
  private int soleLayer(GeoBox row) {
    for (int k = 0; k < layers.length; k++) {
      Series series = series(k);
      if (series.mesh().bounds().intersects(row)) {
        boolean hidesTheRest = series.overlapsInTime(timeS, timeS) && series.mesh().holds(row);
        return !series.hasGaps() && (hidesTheRest || isLowestIn(row, k)) ? k : NONE;
      }
    }
    return NONE;
  }

  private boolean isLowestIn(GeoBox row, int layer) {
    for (int k = layer + 1; k < layers.length; k++) {
      if (layers[k].bounds().intersects(row)) {
        return false;
      }
    }
    return true;
  }

  private Series series(int layer) {
    return layers[layer].series();
  }
}
