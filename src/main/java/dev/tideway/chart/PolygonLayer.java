package dev.tideway.chart;

import dev.tideway.geo.GeoBox;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Polygon;

/** A chart of land or of water, drawn as polygons. Where both are drawn, land wins. */
public final class PolygonLayer extends ChartLayer {
  /** What a polygon stands for. */
  public enum Kind {
    LAND,
    WATER,
    /** Where the chart is complete: there it is water but for its land, or the other way round. */
    COVERAGE
  }

  /**
   * A polygon with longitude as x, which may run on past 180.
   *
   * @param depthM the least depth of water in it; NaN if that is not known
   */
  public record Area(Kind kind, Polygon polygon, double depthM) {}

  /** Where the polygons are kept: a large file stays on disk. Any thread may ask. */
  public interface Source {
    /** At least the areas that reach into a rectangle. */
    List<Area> within(Envelope box);
  }

  private final Source source;
  private final Envelope envelope;
  private final Set<Kind> kinds;
  private final boolean hasDepths;
  private final Accuracy accuracy;

  /**
   * Makes a layer. With no {@link Kind#COVERAGE} it speaks only for the inside of its polygons.
   *
   * @param envelope the bounds of all areas, in the source's longitudes
   * @param kinds the kinds of area that the source holds
   */
  public PolygonLayer(
      Source source, Envelope envelope, Set<Kind> kinds, boolean hasDepths, Accuracy accuracy) {
    this.source = source;
    this.envelope = envelope.copy();
    this.kinds = Set.copyOf(kinds);
    this.hasDepths = hasDepths;
    this.accuracy = accuracy;
  }

  /** A layer of at least one area, all held in memory. */
  public static PolygonLayer of(List<Area> areas, Accuracy accuracy) {
    List<Area> held = List.copyOf(areas);
    Envelope envelope = new Envelope();
    held.forEach(area -> envelope.expandToInclude(area.polygon.getEnvelopeInternal()));
    return new PolygonLayer(
        box -> held.stream().filter(a -> box.intersects(a.polygon.getEnvelopeInternal())).toList(),
        envelope,
        held.stream().map(Area::kind).collect(Collectors.toSet()),
        held.stream().anyMatch(area -> !Double.isNaN(area.depthM)),
        accuracy);
  }

  @Override
  public GeoBox bounds() {
    return new GeoBox(
        envelope.getMinY(), envelope.getMinX(), envelope.getMaxY(), envelope.getMaxX());
  }

  @Override
  public Accuracy accuracy() {
    return accuracy;
  }

  @Override
  public boolean hasDepths() {
    return hasDepths;
  }

  @Override
  Verdict dryLand(Tile tile) {
    Geometry land = union(tile, area -> area.kind == Kind.LAND || area.depthM < 0, Area::polygon);
    Geometry water = union(tile, area -> area.kind == Kind.WATER, Area::polygon);
    Geometry coverage = union(tile, area -> area.kind == Kind.COVERAGE, Area::polygon);
    if (!kinds.contains(Kind.LAND) && kinds.contains(Kind.WATER)) {
      // A hole in the water is an island, whether or not the chart is complete round it.
      Geometry withIslands = union(tile, PolygonLayer::hasIslands, PolygonLayer::withoutHoles);
      coverage = TileGeometry.union(coverage, withIslands);
      land = TileGeometry.union(land, TileGeometry.difference(coverage, water));
    }
    return new Verdict(TileGeometry.union(coverage, TileGeometry.union(water, land)), land);
  }

  private static boolean hasIslands(Area area) {
    return area.kind == Kind.WATER && area.polygon.getNumInteriorRing() > 0;
  }

  private static Polygon withoutHoles(Area area) {
    return TileGeometry.FACTORY.createPolygon(area.polygon.getExteriorRing());
  }

  @Override
  Verdict shoals(Tile tile, double minWaterDepthM) {
    return new Verdict(
        union(tile, area -> !Double.isNaN(area.depthM), Area::polygon),
        union(tile, area -> area.depthM < minWaterDepthM, Area::polygon));
  }

  private Geometry union(Tile tile, Predicate<Area> wanted, Function<Area, Polygon> shape) {
    List<Geometry> parts = new ArrayList<>();
    for (int west = tile.west() - 360; west <= tile.west() + 360; west += 360) {
      Envelope box = new Envelope(west, west + 1, tile.south(), tile.south() + 1);
      if (envelope.intersects(box)) {
        for (Area area : source.within(box)) {
          if (wanted.test(area)) {
            parts.add(TileGeometry.clip(shape.apply(area), west, tile.south()));
          }
        }
      }
    }
    return TileGeometry.union(parts);
  }
}
