package dev.tideway.format.forecast.grib;

import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.grib.GribField.Header;
import dev.tideway.format.forecast.grib.GribField.Level;
import dev.tideway.format.forecast.grib.GribField.Quantity;
import dev.tideway.format.forecast.grib.GribField.Surface;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.Levels;
import dev.tideway.format.text.Numbers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The fields of one medium and grid that make a flow, chosen among members, runs and levels.
 *
 * @param levels from the surface down
 * @param pairs by time, and then by level
 */
record GribSteps(List<Instant> times, List<Level> levels, List<List<GribSteps.Pair>> pairs) {
  private static final double WIND_HEIGHT_M = 10;

  private static final Comparator<Level> SURFACE_FIRST =
      Comparator.comparing(Level::surface)
          .thenComparingInt(Level::code)
          .thenComparingDouble(
              level ->
                  switch (level.surface()) {
                    case HEIGHT_M -> Math.abs(level.value() - WIND_HEIGHT_M);
                    case PRESSURE_HPA -> -level.value();
                    default -> level.value();
                  })
          .thenComparingDouble(Level::value);

  /** U and v, or a speed and a direction. */
  record Pair(GribField first, GribField second) {
    boolean isPolar() {
      return first.header().parameter().quantity() == Quantity.SPEED;
    }
  }

  static GribSteps of(List<GribField> fields, FlowBuilder builder) {
    NavigableMap<Level, NavigableMap<Instant, Pair>> byLevel =
        paired(oneMember(fields, builder), builder);
    List<Level> levels = levelsToUse(byLevel, builder);
    List<List<Pair>> steps = new ArrayList<>();
    List<Instant> times = List.copyOf(byLevel.firstEntry().getValue().keySet());
    for (Instant time : times) {
      steps.add(levels.stream().map(level -> timesAt(byLevel, level).get(time)).toList());
    }
    return new GribSteps(times, levels, steps);
  }

  boolean isPolar() {
    return pairs.get(0).get(0).isPolar();
  }

  static Set<Quantity> quantities(List<GribField> fields) {
    return fields.stream()
        .map(field -> field.header().parameter().quantity())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Map<Instant, Pair> timesAt(
      Map<Level, NavigableMap<Instant, Pair>> byLevel, Level level) {
    return Objects.requireNonNull(byLevel.get(level));
  }

  private static List<GribField> oneMember(List<GribField> fields, FlowBuilder builder) {
    int[] members =
        fields.stream().mapToInt(f -> f.header().member()).distinct().sorted().toArray();
    if (members.length > 1) {
      builder.assume(
          "it holds %d members of an ensemble; routes follow number %d"
              .formatted(members.length, members[0]));
    }
    return fields.stream().filter(field -> field.header().member() == members[0]).toList();
  }

  /** Pairs fields by level and time. Of two runs that reach the same time, the later is used. */
  private static NavigableMap<Level, NavigableMap<Instant, Pair>> paired(
      List<GribField> fields, FlowBuilder builder) {
    Set<Quantity> held = quantities(fields);
    boolean polar = !held.contains(Quantity.U) && !held.contains(Quantity.V);
    Quantity first = polar ? Quantity.SPEED : Quantity.U;
    Quantity second = polar ? Quantity.DIRECTION : Quantity.V;
    Map<List<Object>, Map<Quantity, GribField>> together = new LinkedHashMap<>();
    fields.stream()
        .sorted(Comparator.comparing(field -> field.header().issued()))
        .forEach(
            field -> {
              Header h = field.header();
              together
                  .computeIfAbsent(
                      List.of(h.level(), h.valid(), h.issued()),
                      key -> new EnumMap<>(Quantity.class))
                  .put(h.parameter().quantity(), field);
            });
    NavigableMap<Level, NavigableMap<Instant, Pair>> byLevel = new TreeMap<>(SURFACE_FIRST);
    List<Header> alone = new ArrayList<>();
    for (Map<Quantity, GribField> group : together.values()) {
      GribField a = group.get(first);
      GribField b = group.get(second);
      if (a != null && b != null) {
        byLevel
            .computeIfAbsent(a.header().level(), level -> new TreeMap<>())
            .put(a.header().valid(), new Pair(a, b));
      } else {
        Stream.of(a, b).filter(Objects::nonNull).forEach(field -> alone.add(field.header()));
      }
    }
    // A step that lacks a component is how a file looks when it is cut between two messages.
    for (Header header : alone) {
      if (byLevel.isEmpty() || SURFACE_FIRST.compare(header.level(), byLevel.firstKey()) <= 0) {
        Quantity has = header.parameter().quantity();
        throw new BadInputException(
            "a component is missing: its %s has %s but no %s at %s"
                .formatted(
                    builder.medium() == Medium.WATER ? "current" : "wind",
                    has.name().toLowerCase(Locale.ROOT),
                    (has == first ? second : first).name().toLowerCase(Locale.ROOT),
                    header.valid()));
      }
    }
    return byLevel;
  }

  /** The level nearest the surface and, for a current, those below it that have all its times. */
  private static List<Level> levelsToUse(
      NavigableMap<Level, NavigableMap<Instant, Pair>> byLevel, FlowBuilder builder) {
    if (builder.medium() == Medium.WATER) {
      // A field for the surface itself goes above those at depths.
      byLevel.keySet().stream()
          .filter(level -> level.surface() == Surface.SEA_OR_GROUND)
          .findFirst()
          .ifPresent(
              top ->
                  byLevel.putIfAbsent(
                      new Level(Surface.DEPTH_M, byLevel.firstKey().code(), 0), byLevel.get(top)));
    }
    Level top = byLevel.firstKey();
    if (builder.medium() == Medium.WATER && top.surface() == Surface.DEPTH_M) {
      Set<Instant> times = timesAt(byLevel, top).keySet();
      List<Level> levels =
          byLevel.keySet().stream()
              .filter(level -> level.surface() == Surface.DEPTH_M && level.code() == top.code())
              .filter(level -> timesAt(byLevel, level).keySet().containsAll(times))
              .toList();
      builder.fact(
          "Levels", new Levels.Fixed(levels.stream().map(Level::value).toList()).toString());
      return levels;
    }
    String value = Numbers.plain(top.value());
    String level =
        switch (top.surface()) {
          case HEIGHT_M -> value + " m above the surface";
          case PRESSURE_HPA -> value + " hPa";
          case SEA_OR_GROUND -> "the surface";
          default -> "level " + value + " of type " + top.code();
        };
    builder.fact(
        "Levels", level + (byLevel.size() > 1 ? ", of " + byLevel.size() + " levels" : ""));
    if (top.surface().compareTo(Surface.PRESSURE_HPA) >= 0) {
      builder.assume("it has no flow at the surface, so that at " + level + " is used");
    }
    return List.of(top);
  }
}
