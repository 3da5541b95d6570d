package dev.tideway.format.chart;

import dev.tideway.chart.PolygonLayer.Kind;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a feature of a vector chart stands for, told by its properties or its file's name. */
enum FeatureClass {
  LAND,
  WATER,
  COVERAGE,
  ZONE,
  /** A buoy, a light, a contour: anything on an ENC that does not ground a vehicle. */
  OTHER;

  /** The properties that are looked at, as {@link #key} spells them. */
  static final Set<String> KEYS =
      Set.of(
          "kind",
          "objl",
          "catcov",
          "drval1",
          "valsou",
          "watlev",
          "natural",
          "featurecla",
          "depthm",
          "errorm",
          "radiusm",
          "from",
          "to");

  private static final Map<String, FeatureClass> KINDS =
      Map.of(
          "land",
          LAND,
          "water",
          WATER,
          "coverage",
          COVERAGE,
          "zone",
          ZONE,
          "avoid",
          ZONE,
          "nogo",
          ZONE);

  /** The values of OpenStreetMap's {@code natural} and Natural Earth's {@code featurecla}. */
  private static final Map<String, FeatureClass> TAGS =
      Map.of("land", LAND, "coastline", LAND, "water", WATER, "ocean", WATER, "lake", WATER);

  // Object classes of S-57.
  private static final Set<Integer> SOLID = Set.of(57, 65, 71, 84, 87, 95, 98, 122);
  private static final Set<Integer> DEPTH_AREAS = Set.of(42, 46, 154);
  private static final Set<Integer> HAZARDS = Set.of(86, 153, 159);
  private static final int COVERAGE_CLASS = 302;
  private static final int ALWAYS_SUBMERGED = 3;

  static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[ _-]", "");
  }

  /** What a feature's own properties say. */
  static Optional<FeatureClass> stated(Map<String, String> properties) {
    String kind = properties.get("kind");
    if (kind != null) {
      FeatureClass known = KINDS.get(key(kind));
      if (known == null) {
        throw new BadInputException(
            "a feature's kind is %s; it must be land, water, coverage or zone"
                .formatted(Text.quote(kind)));
      }
      return Optional.of(known);
    }
    if (isFromEnc(properties)) {
      return Optional.of(ofEnc(properties));
    }
    if (properties.containsKey("depthm")) {
      return Optional.of(WATER);
    }
    return Optional.ofNullable(
        TAGS.get(
            key(properties.getOrDefault("natural", properties.getOrDefault("featurecla", "")))));
  }

  static boolean isFromEnc(Map<String, String> properties) {
    return properties.containsKey("objl");
  }

  private static FeatureClass ofEnc(Map<String, String> properties) {
    int objectClass = (int) number(properties, "objl");
    if (objectClass == COVERAGE_CLASS) {
      return number(properties, "catcov") == 1 ? COVERAGE : OTHER;
    }
    if (DEPTH_AREAS.contains(objectClass) || HAZARDS.contains(objectClass)) {
      return WATER;
    }
    return SOLID.contains(objectClass) ? LAND : OTHER;
  }

  /** What the words of a file's name say, as in {@code water_polygons.shp}. */
  static Optional<FeatureClass> named(String fileName) {
    List<String> words = List.of(fileName.toLowerCase(Locale.ROOT).split("[^a-z]+", -1));
    if (fileName.matches("(?i)(.*[^a-z])?(zones?|avoid|no.?go|lanes?)([^a-z].*)?")) {
      return Optional.of(ZONE);
    }
    if (words.contains("land")) {
      return Optional.of(LAND);
    }
    return words.contains("water") ? Optional.of(WATER) : Optional.empty();
  }

  /** The least depth in a feature of water: negative where it dries, NaN if it is not known. */
  static double depthM(Map<String, String> properties) {
    for (String name : List.of("depthm", "drval1", "valsou")) {
      if (properties.containsKey(name)) {
        return number(properties, name);
      }
    }
    if (isEncHazard(properties)) {
      return number(properties, "watlev") == ALWAYS_SUBMERGED ? 0 : -1;
    }
    return Double.NaN;
  }

  /** A rock, a wreck or an obstruction, which may be drawn as a point or a line. */
  static boolean isEncHazard(Map<String, String> properties) {
    return isFromEnc(properties) && HAZARDS.contains((int) number(properties, "objl"));
  }

  /** NaN if the property is absent. */
  static double number(Map<String, String> properties, String name) {
    String text = properties.get(name);
    if (text == null) {
      return Double.NaN;
    }
    return Numbers.tryParse(text)
        .orElseThrow(
            () ->
                new BadInputException("%s is %s, not a number".formatted(name, Text.quote(text))));
  }

  Kind kind() {
    return Kind.valueOf(name());
  }
}
