package dev.tideway.chart;

import dev.tideway.geo.GeoBox;
import org.locationtech.jts.geom.Geometry;

/** One chart of some part of the world, which is laid over the shoreline and coarser charts. */
public abstract sealed class ChartLayer permits PolygonLayer, DepthLayer {
  /**
   * What a layer says of a tile, in the tile's coordinates.
   *
   * @param covered where it overrules what lies below it
   * @param aground where a vehicle cannot be, inside that or beyond it
   */
  record Verdict(Geometry covered, Geometry aground) {
    Geometry over(Geometry below) {
      return TileGeometry.union(TileGeometry.difference(below, covered), aground);
    }
  }

  ChartLayer() {}

  public abstract GeoBox bounds();

  public abstract Accuracy accuracy();

  /** Whether it knows how deep the water is. */
  public abstract boolean hasDepths();

  abstract Verdict dryLand(Tile tile);

  abstract Verdict shoals(Tile tile, double minWaterDepthM);
}
