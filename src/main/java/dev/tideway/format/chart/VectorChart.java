package dev.tideway.format.chart;

import dev.tideway.chart.Accuracy;
import dev.tideway.chart.Chart;
import dev.tideway.chart.ChartLayer;
import dev.tideway.chart.Land;
import dev.tideway.chart.PolygonLayer;
import dev.tideway.chart.PolygonLayer.Area;
import dev.tideway.chart.PolygonLayer.Kind;
import dev.tideway.chart.Shoreline;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Zone;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/** Gathers what the features of a GeoJSON file or a shapefile say, and finds what they cover. */
final class VectorChart {
  static final GeometryFactory GEOMETRY = new GeometryFactory();

  // Half of what a mission may have, for they are added to its own.
  private static final int MAX_ZONES = 500;
  private static final int MAX_ZONE_POINTS = 25_000;

  /** That of a shore traced from aerial pictures, for a file that does not state its own. */
  private static final double USUAL_ERROR_M = 20;

  private static final int SAMPLES_A_SIDE = 40;

  /** The share of the shoreline's land, or water, that a complete chart of its bounds has too. */
  private static final double COMPLETE_SHARE = 0.8;

  /** No chart puts water this far inside the shoreline's land without meaning to. */
  private static final double FAR_INLAND_M = 2000;

  private final ChartInput input;
  private final Optional<FeatureClass> named;
  private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
  private final Envelope envelope = new Envelope();
  private final List<Zone> zones = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int zonePoints;
  private boolean hasDepths;
  private boolean assumedLand;
  private double errorM = Double.NaN;

  VectorChart(ChartInput input) {
    this.input = input;
    this.named = FeatureClass.named(input.fileName());
  }

  FeatureClass classOf(Map<String, String> properties) {
    double statedErrorM = FeatureClass.number(properties, "errorm");
    if (statedErrorM <= 0) {
      throw new BadInputException("errorM is " + statedErrorM + "; it must be above zero");
    }
    errorM = Double.isNaN(errorM) || statedErrorM > errorM ? statedErrorM : errorM;
    Optional<FeatureClass> known = FeatureClass.stated(properties).or(() -> named);
    assumedLand |= known.isEmpty();
    return known.orElse(FeatureClass.LAND);
  }

  void count(Kind kind, Envelope bounds, double depthM) {
    counts.merge(kind, 1, Integer::sum);
    envelope.expandToInclude(bounds);
    hasDepths |= !Double.isNaN(depthM);
  }

  void addZone(Polygon area, Map<String, String> properties) {
    zonePoints += area.getNumPoints();
    if (zones.size() == MAX_ZONES || zonePoints > MAX_ZONE_POINTS) {
      throw new BadInputException(
          "its zones pass the limit of %d, with %,d points in all"
              .formatted(MAX_ZONES, MAX_ZONE_POINTS));
    }
    try {
      zones.add(new Zone(area, time(properties.get("from")), time(properties.get("to"))));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static @Nullable Instant time(@Nullable String text) {
    return text == null ? null : Timestamps.parseTyped(text);
  }

  /**
   * The chart.
   *
   * @param statedBounds the box that the file gives for itself, if any
   */
  ChartFile finish(String format, PolygonLayer.Source source, @Nullable Envelope statedBounds) {
    if (counts.isEmpty() && zones.isEmpty()) {
      throw new BadInputException("it holds no polygon of land or water, and no zone");
    }
    if (assumedLand) {
      warnings.add(
          "its polygons are taken for land; if they are not, give them a \"kind\" of water or zone,"
              + " or put that word in the file's name");
    }
    List<ChartLayer> layers = counts.isEmpty() ? List.of() : List.of(layer(source, statedBounds));
    return new ChartFile(input.identity(), format, layers, zones, notes, warnings);
  }

  private PolygonLayer layer(PolygonLayer.Source source, @Nullable Envelope statedBounds) {
    notes.add(
        counts.entrySet().stream()
            .map(
                e ->
                    "%,d of %s".formatted(e.getValue(), e.getKey().name().toLowerCase(Locale.ROOT)))
            .collect(Collectors.joining(", ", "polygons: ", hasDepths ? ", with depths" : "")));
    Optional<Envelope> covered = coverage(source, statedBounds);
    PolygonLayer.Source all = source;
    if (covered.isPresent()) {
      Area area = new Area(Kind.COVERAGE, (Polygon) GEOMETRY.toGeometry(covered.get()), Double.NaN);
      count(Kind.COVERAGE, covered.get(), Double.NaN);
      all = box -> Stream.concat(Stream.of(area), source.within(box).stream()).toList();
    }
    double error = Double.isNaN(errorM) ? USUAL_ERROR_M : errorM;
    return new PolygonLayer(all, envelope, counts.keySet(), hasDepths, new Accuracy(error, error));
  }

  /**
   * The box in which the file is complete, unless it draws that itself. A file of two breakwaters
   * must not wipe out the coast between them, so its bounds count only if it has what the built-in
   * shoreline has there.
   */
  private Optional<Envelope> coverage(PolygonLayer.Source source, @Nullable Envelope stated) {
    if (counts.containsKey(Kind.COVERAGE)) {
      notes.add("it replaces coarser charts within its coverage");
      return Optional.empty();
    }
    // Many programs write a bbox that only repeats the polygons' bounds, and so says nothing.
    if (stated != null && stated.getArea() > 1.01 * envelope.getArea()) {
      notes.add("it replaces coarser charts within its bbox");
      return Optional.of(stated);
    }
    if (counts.size() == 1 && isComplete(source, counts.containsKey(Kind.LAND))) {
      notes.add("it agrees with the built-in shoreline, and replaces it within its bounds");
      return Optional.of(envelope.copy());
    }
    notes.add(
        "it changes only what is inside its polygons; to replace more, add one whose \"kind\" is"
            + " coverage");
    return Optional.empty();
  }

  private boolean isComplete(PolygonLayer.Source source, boolean ofLand) {
    Land shoreline = Chart.builtIn().land(0);
    int expected = 0;
    int found = 0;
    for (int k = 0; k < SAMPLES_A_SIDE * SAMPLES_A_SIDE; k++) {
      int row = k / SAMPLES_A_SIDE;
      Coordinate at =
          new Coordinate(
              envelope.getMinX()
                  + envelope.getWidth() * (k % SAMPLES_A_SIDE + 0.5) / SAMPLES_A_SIDE,
              envelope.getMinY() + envelope.getHeight() * (row + 0.5) / SAMPLES_A_SIDE);
      // Antarctica's ice shelves are land on some charts and sea on others.
      if (at.y < -60 || shoreline.contains(at.y, at.x) != ofLand) {
        continue;
      }
      boolean has =
          source.within(new Envelope(at)).stream()
              .anyMatch(area -> SimplePointInAreaLocator.isContained(at, area.polygon()));
      double inM = has ? 0 : shoreline.shoreDistanceM(at.y, at.x, FAR_INLAND_M);
      if (ofLand && inM >= FAR_INLAND_M) {
        return false;
      }
      found += has ? 1 : 0;
      expected += has || inM > Shoreline.ACCURACY.errorM() ? 1 : 0;
    }
    return found > 0 && found >= COMPLETE_SHARE * expected;
  }
}
