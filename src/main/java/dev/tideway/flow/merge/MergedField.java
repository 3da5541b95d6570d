package dev.tideway.flow.merge;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Provenance;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.frames.Series;
import dev.tideway.flow.frames.SeriesField;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.geo.GeoBox;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Several layers as one field, the first on top. {@link MergedSlice} says how they join. */
final class MergedField implements FlowField {
  private final SeriesField[] layers;
  private final GeoBox bounds;

  /** For each layer, the series above it that have values or land all over its area. */
  private final List<List<Series>> covering = new ArrayList<>();

  MergedField(List<SeriesField> layers) {
    this.layers = layers.toArray(SeriesField[]::new);
    this.bounds = layers.stream().map(SeriesField::bounds).reduce(GeoBox::union).orElseThrow();
    for (int k = 0; k < layers.size(); k++) {
      Series lower = layers.get(k).series();
      covering.add(
          layers.stream()
              .limit(k)
              .map(SeriesField::series)
              .filter(upper -> !upper.hasGaps() && upper.spansAreaOf(lower))
              .toList());
    }
  }

  /** Leaves out the layers that are hidden at that time, which most often leaves one. */
  @Override
  public FlowSlice at(double timeS) {
    SeriesField[] showing =
        IntStream.range(0, layers.length)
            .filter(
                k ->
                    covering.get(k).stream()
                        .noneMatch(upper -> hides(upper, layers[k].series(), timeS)))
            .mapToObj(k -> layers[k])
            .toArray(SeriesField[]::new);
    return showing.length == 1 && !showing[0].series().hasGaps()
        ? showing[0].at(timeS)
        : new MergedSlice(showing, timeS);
  }

  private static boolean hides(Series upper, Series lower, double timeS) {
    return (upper.endS() >= timeS || upper.endS() >= lower.endS())
        && (upper.startS() <= timeS || upper.startS() <= lower.startS());
  }

  /** The highest layer that reaches a place draws its coast, unless it merely has a gap there. */
  @Override
  public Terrain terrain(double lat, double lon) {
    Terrain found = Terrain.OUTSIDE;
    for (int k = 0; k < layers.length; k++) {
      Terrain here = layers[k].terrain(lat, lon);
      if (drawsCoast(k, here, lat, lon)) {
        return here;
      }
      found = here == Terrain.LAND ? here : found;
    }
    return found;
  }

  @Override
  public boolean dries(double lat, double lon) {
    return drawingCoast(lat, lon).dries(lat, lon);
  }

  @Override
  public boolean isWet(double lat, double lon, double timeS) {
    return drawingCoast(lat, lon).isWet(lat, lon, timeS);
  }

  /** The layer whose terrain counts at a place; any, if none has more than a gap there. */
  private SeriesField drawingCoast(double lat, double lon) {
    for (int k = 0; k < layers.length; k++) {
      if (drawsCoast(k, layers[k].terrain(lat, lon), lat, lon)) {
        return layers[k];
      }
    }
    return layers[0];
  }

  private boolean drawsCoast(int layer, Terrain here, double lat, double lon) {
    return here == Terrain.OPEN
        || (here == Terrain.LAND
            && !layers[layer].series().hasGaps()
            && locate(layers, layer, lat, lon) != MeshPoint.NOWHERE);
  }

  /**
   * Where a place is on one of some layers. What an unstructured mesh leaves out is no land where
   * another beneath it has faces, as the partitions of one model do.
   */
  static long locate(SeriesField[] layers, int layer, double lat, double lon) {
    long spot = layers[layer].series().mesh().locate(lat, lon);
    for (int k = layer + 1; spot == TriangleMesh.ASHORE && k < layers.length; k++) {
      if (layers[k].series().mesh() instanceof TriangleMesh other && other.locate(lat, lon) >= 0) {
        return MeshPoint.NOWHERE;
      }
    }
    return spot;
  }

  @Override
  public GeoBox bounds() {
    return bounds;
  }

  @Override
  public double startS(double lat, double lon) {
    return best(lat, lon, layer -> -layer.series().startS()).series().startS();
  }

  @Override
  public double endS(double lat, double lon) {
    return lastToEnd(lat, lon).series().endS();
  }

  @Override
  public double resolutionM(double lat, double lon) {
    return best(lat, lon, layer -> -layer.resolutionM(lat, lon)).resolutionM(lat, lon);
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    return lastToEnd(lat, lon).errorSigmaMps(lat, lon, timeS);
  }

  @Override
  public double errorCorrelationS() {
    return Collections.max(
            Arrays.asList(layers), Comparator.comparingDouble(layer -> layer.series().endS()))
        .errorCorrelationS();
  }

  private SeriesField lastToEnd(double lat, double lon) {
    return best(lat, lon, layer -> layer.series().endS());
  }

  /** The highest-scoring layer with water at a place; failing that with land, failing that any. */
  private SeriesField best(double lat, double lon, ToDoubleFunction<SeriesField> score) {
    SeriesField best = layers[0];
    Terrain bestTerrain = best.terrain(lat, lon);
    for (int k = 1; k < layers.length; k++) {
      Terrain terrain = layers[k].terrain(lat, lon);
      int order = terrain.compareTo(bestTerrain);
      if (order < 0 || (order == 0 && score.applyAsDouble(layers[k]) > score.applyAsDouble(best))) {
        best = layers[k];
        bestTerrain = terrain;
      }
    }
    return best;
  }

  @Override
  public Provenance provenance(double lat, double lon) {
    return drawingCoast(lat, lon).provenance(lat, lon);
  }
}
