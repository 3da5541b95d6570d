package dev.tideway.chart;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Zone;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/**
 * What is known of land, depths and standing no-go zones, apart from any forecast: a shoreline, and
 * the layers that are laid over it. The finest layer that covers a place decides whether it is dry,
 * and the finest that has a depth there decides whether it is deep enough. Immutable.
 */
public final class Chart {
  /** No land and no zones: the forecast's own coast is all there is. */
  public static final Chart NONE = new Chart(nowhere(), List.of(), List.of(), List.of());

  private static final Chart BUILT_IN =
      new Chart(Shoreline.LAND, List.of(), List.of(), List.of(Shoreline.NAME));

  private static final int MAX_DEPTHS_KEPT = 8;

  /** A map of whole seas leaves out a layer of more square degrees, which is slow to compose. */
  private static final double MAX_OVERVIEW_LAYER = 50;

  private final Land shoreline;
  private final List<ChartLayer> coarsestFirst;
  private final List<Zone> zones;
  private final List<String> names;
  private final Land dryLand;
  private final Cache<Double, Land> byDepth =
      Caffeine.newBuilder().maximumSize(MAX_DEPTHS_KEPT).executor(Runnable::run).build();

  private Chart(Land shoreline, List<ChartLayer> layers, List<Zone> zones, List<String> names) {
    this.shoreline = shoreline;
    this.coarsestFirst =
        layers.stream()
            .sorted(Comparator.comparingDouble(layer -> -layer.accuracy().resolutionM()))
            .toList();
    this.zones = zones;
    this.names = names;
    this.dryLand =
        layers.isEmpty()
            ? shoreline
            : new Land(new TileCache(this::withDryLand, true), shoreline.accuracy(0, 0));
  }

  /** The world shoreline that is built in. It is no navigational chart. */
  public static Chart builtIn() {
    return BUILT_IN;
  }

  private static Land nowhere() {
    return new Land(new TileCache(tile -> ChartedTile.WATER, false), Accuracy.UNCHARTED);
  }

  /**
   * This chart with more layers and zones. Of two layers that are equally fine, the later decides.
   *
   * @param name says what they were read from
   */
  public Chart with(String name, List<? extends ChartLayer> layers, List<Zone> standingZones) {
    return new Chart(
        shoreline,
        Stream.<ChartLayer>concat(coarsestFirst.stream(), layers.stream()).toList(),
        Stream.concat(zones.stream(), standingZones.stream()).toList(),
        Stream.concat(names.stream(), Stream.of(name)).toList());
  }

  /** Whether it says nothing at all, as {@link #NONE}. */
  public boolean isEmpty() {
    return names.isEmpty();
  }

  /** What it was made from, in order. */
  public List<String> names() {
    return names;
  }

  /** The zones that every vehicle keeps out of, in water or in the air. */
  public List<Zone> zones() {
    return zones;
  }

  public boolean hasDepths() {
    return coarsestFirst.stream().anyMatch(ChartLayer::hasDepths);
  }

  /** Where a vehicle that needs some depth of water would be aground. Cheap to call again. */
  public Land land(double minWaterDepthM) {
    if (!(minWaterDepthM > 0) || !hasDepths()) {
      return dryLand;
    }
    return byDepth.get(
        minWaterDepthM,
        depthM ->
            new Land(
                new TileCache(tile -> withShoals(tile, depthM), true), shoreline.accuracy(0, 0)));
  }

  /** The outlines of {@link #land} in a box, no more detailed than a tolerance needs. */
  public Outlines outlines(GeoBox box, double toleranceM, double minWaterDepthM) {
    Land land = land(minWaterDepthM);
    boolean overview = toleranceM >= Shoreline.Level.OVERVIEW.toleranceM;
    return new Outlines(
        box,
        toleranceM,
        tile -> {
          if (!overview || layersAt(tile).stream().anyMatch(Chart::isSmall)) {
            return land.tile(tile).land().rings();
          }
          return hasShoreline() ? Shoreline.rings(Shoreline.Level.OVERVIEW, tile) : List.of();
        });
  }

  private static boolean isSmall(ChartLayer layer) {
    return layer.bounds().widthDeg() * layer.bounds().heightDeg() <= MAX_OVERVIEW_LAYER;
  }

  /** Whether the built-in shoreline lies beneath its layers. */
  public boolean hasShoreline() {
    return names.contains(Shoreline.NAME);
  }

  private List<ChartLayer> layersAt(Tile tile) {
    return coarsestFirst.stream()
        .filter(layer -> layer.bounds().intersects(tile.bounds()))
        .toList();
  }

  private ChartedTile withDryLand(Tile tile) {
    List<ChartLayer> layers = layersAt(tile);
    if (layers.isEmpty()) {
      return shoreline.tile(tile);
    }
    Geometry land = TileGeometry.of(shoreline.tile(tile).land());
    List<ChartedTile.Coverage> coverages = new ArrayList<>();
    for (ChartLayer layer : layers) {
      ChartLayer.Verdict verdict = layer.dryLand(tile);
      land = verdict.over(land);
      coverages.add(
          0, new ChartedTile.Coverage(TileGeometry.toArea(verdict.covered()), layer.accuracy()));
    }
    return new ChartedTile(TileGeometry.toArea(land), TileArea.NOTHING, List.copyOf(coverages));
  }

  private ChartedTile withShoals(Tile tile, double minWaterDepthM) {
    Geometry shoals = TileGeometry.NOTHING;
    Geometry sounded = TileGeometry.NOTHING;
    for (ChartLayer layer : layersAt(tile)) {
      if (layer.hasDepths()) {
        ChartLayer.Verdict verdict = layer.shoals(tile, minWaterDepthM);
        shoals = verdict.over(shoals);
        sounded = TileGeometry.union(sounded, verdict.covered());
      }
    }
    ChartedTile dry = dryLand.tile(tile);
    TileArea aground =
        shoals.isEmpty()
            ? dry.land()
            : TileGeometry.toArea(TileGeometry.union(TileGeometry.of(dry.land()), shoals));
    return new ChartedTile(aground, TileGeometry.toArea(sounded), dry.coverages());
  }

  @Override
  public String toString() {
    return "Chart" + names;
  }
}
