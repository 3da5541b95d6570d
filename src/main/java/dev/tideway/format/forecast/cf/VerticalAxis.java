package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.Levels;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The levels of a NetCDF variable that a vehicle may feel, from the surface down.
 *
 * @param indexes for each level, its index along the vertical dimension; none if there is none
 */
record VerticalAxis(Levels levels, List<Map<String, Integer>> indexes) {
  private static final int MAX_LEVELS = 1000;
  private static final double WIND_HEIGHT_M = 10;
  static final Pattern ENSEMBLE =
      Pattern.compile("(?i).*(ensemble|member|realization).*|number|ens");
  private static final Pattern VERTICAL =
      Pattern.compile(
          "(?i).*(depth|lev|lay|sig|height|alt|pres|isobaric|hybrid|bottom_top).*|n?[zk]|z[_ltw].*|s_?(rho|w)|st_ocean");
  private static final VerticalAxis NONE =
      new VerticalAxis(Levels.Fixed.SURFACE_ONLY, List.of(Map.of()));

  /**
   * Finds a component's levels.
   *
   * @param known the dimensions of space and time
   */
  static VerticalAxis of(
      Component component, Set<String> known, boolean hasSeaFloor, FlowBuilder builder) {
    Variable variable = component.variable();
    VerticalAxis found = NONE;
    for (String dimension : variable.dimensions()) {
      int length = variable.length(dimension);
      Optional<Variable> coordinate = coordinate(component.file(), dimension, length);
      boolean isVertical =
          VERTICAL.matcher(dimension).matches()
              || coordinate.filter(VerticalAxis::saysVertical).isPresent();
      if (known.contains(dimension)
          || (length == 1 && (!isVertical || coordinate.isEmpty() || found.levels.count() > 1))) {
        continue;
      }
      if (ENSEMBLE.matcher(dimension).matches()) {
        builder.assume(
            "it holds %d members of an ensemble; routes follow the first".formatted(length));
      } else if (!isVertical || found.levels.count() > 1 || length == 0) {
        throw new BadInputException(
            "%s has the dimension %s, of length %d, which is not known as space, time or depth"
                .formatted(variable, dimension, length));
      } else if (builder.medium() == Medium.AIR) {
        requireCount(length);
        found = ofAir(dimension, coordinate, builder);
      } else {
        requireCount(length);
        found = ofWater(component.file(), dimension, length, coordinate, hasSeaFloor, builder);
      }
    }
    return found;
  }

  static void requireCount(int levels) {
    if (levels < 1 || levels > MAX_LEVELS) {
      throw new BadInputException(
          "it has %,d levels; the limit is %,d".formatted(levels, MAX_LEVELS));
    }
  }

  private static Optional<Variable> coordinate(NetCdf file, String dimension, int length) {
    return file.variables().stream()
        .filter(v -> !v.isText() && v.dimensions().equals(List.of(dimension)) && v.size() == length)
        .filter(
            v ->
                v.name().equalsIgnoreCase(dimension)
                    || saysVertical(v)
                    || v.name().matches("(?i)depths?|nav_lev|sc_r"))
        .min(Comparator.comparing(v -> !v.name().equalsIgnoreCase(dimension)));
  }

  private static boolean saysVertical(Variable coordinate) {
    Attributes attributes = coordinate.attributes();
    return attributes.word("axis").equals("z")
        || !attributes.text("positive").isEmpty()
        || attributes.word("standard_name").matches("depth|height|altitude|air_pressure|ocean_s.*");
  }

  /** The one level nearest to 10 m above the ground. */
  private static VerticalAxis ofAir(
      String dimension, Optional<Variable> coordinate, FlowBuilder builder) {
    if (coordinate.isEmpty()) {
      builder.assume(
          "its levels along " + dimension + " have no heights; the first is taken as the lowest");
      return only(dimension, 0);
    }
    double[] values = coordinate.get().coordinates();
    Attributes attributes = coordinate.get().attributes();
    OptionalDouble toMetres = SpeedUnits.toMetres(attributes.text("units"));
    boolean risesDownwards =
        attributes.word("positive").equals("down")
            || attributes.word("units").matches("h?pa|mb|m(illi)?bars?");
    ToDoubleFunction<Integer> remoteness =
        k ->
            toMetres.isPresent()
                ? Math.abs(values[k] * toMetres.getAsDouble() - WIND_HEIGHT_M)
                : risesDownwards ? -values[k] : values[k];
    int index = order(values.length, remoteness).get(0);
    String level =
        "%s = %s %s"
            .formatted(
                dimension,
                Numbers.plain(Double.isFinite(values[index]) ? values[index] : 0),
                attributes.text("units"))
            .strip();
    builder.fact("Levels", level + (values.length > 1 ? ", of " + values.length + " levels" : ""));
    if (toMetres.isEmpty()) {
      builder.assume("it has no wind at a height, so that at " + level + " is used");
    }
    return only(dimension, index);
  }

  private static VerticalAxis ofWater(
      NetCdf file,
      String dimension,
      int length,
      Optional<Variable> coordinate,
      boolean hasSeaFloor,
      FlowBuilder builder) {
    boolean isRoms = dimension.matches("s_?(rho|w)");
    double[] values = coordinate.map(Variable::coordinates).orElse(new double[0]);
    String standard = coordinate.map(v -> v.attributes().word("standard_name")).orElse("");
    String units = coordinate.map(v -> v.attributes().text("units")).orElse("");
    boolean usable = values.length > 0 && Arrays.stream(values).allMatch(Double::isFinite);
    boolean areShares = usable && Arrays.stream(values).allMatch(value -> Math.abs(value) <= 1.001);
    if (isRoms && !areShares) {
      double[] even = IntStream.range(0, length).mapToDouble(k -> (k + 0.5) / length - 1).toArray();
      return terrainFollowing(file, dimension, even, standard, hasSeaFloor, builder);
    }
    if (areShares
        && (isRoms
            || standard.startsWith("ocean_s")
            || dimension.toLowerCase(Locale.ROOT).contains("sig"))) {
      return terrainFollowing(file, dimension, values, standard, hasSeaFloor, builder);
    }
    OptionalDouble toMetres =
        units.matches("(?i)d(eci)?bars?") ? OptionalDouble.of(1) : SpeedUnits.toMetres(units);
    boolean namedDepth =
        coordinate
            .filter(v -> v.name().matches("(?i).*depth.*|z|nav_lev") || standard.equals("depth"))
            .isPresent();
    if (!usable || (toMetres.isEmpty() && !(namedDepth && units.isEmpty()))) {
      // Numbered layers start at the surface unless they say that they count upwards.
      boolean upwards =
          usable && coordinate.orElseThrow().attributes().word("positive").equals("up");
      int top = usable ? order(length, k -> upwards ? -values[k] : values[k]).get(0) : 0;
      if (length > 1) {
        builder.assume(
            "its levels along %s have no depths; number %d of %d is taken as the surface, and used at every depth"
                .formatted(dimension, top + 1, length));
      }
      return only(dimension, top);
    }
    List<Integer> order = order(length, k -> Math.abs(values[k]));
    Levels levels =
        new Levels.Fixed(
            order.stream().map(k -> Math.abs(values[k]) * toMetres.orElse(1)).toList());
    builder.fact("Levels", levels.toString());
    return new VerticalAxis(levels, order.stream().map(k -> Map.of(dimension, k)).toList());
  }

  private static VerticalAxis terrainFollowing(
      NetCdf file,
      String dimension,
      double[] s,
      String standard,
      boolean hasSeaFloor,
      FlowBuilder builder) {
    List<Integer> order = order(s.length, k -> Math.abs(s[k]));
    String surface = order.get(0) == 0 ? "the surface first" : "the surface last";
    if (!hasSeaFloor) {
      builder.fact("Levels", s.length + " that follow the sea floor, " + surface);
      if (s.length > 1) {
        builder.assume(
            "it does not give the depth of the sea floor, so the top level is used at every depth");
      }
      return only(dimension, order.get(0));
    }
    Optional<double[]> stretching =
        Stream.of(term(file, dimension, "C"), dimension.endsWith("w") ? "Cs_w" : "Cs_r", "Cs_rho")
            .flatMap(name -> file.variable(name).stream())
            .filter(v -> !v.isText() && v.size() == s.length)
            .map(Variable::coordinates)
            .findFirst()
            .or(
                () ->
                    Optional.of(file.attributes().numbers("Cs_r"))
                        .filter(c -> c.length == s.length));
    OptionalDouble criticalM = scalar(file, term(file, dimension, "depth_c"), "hc");
    if (s.length > 1
        && !standard.contains("sigma")
        && !dimension.contains("sig")
        && (stretching.isEmpty() || criticalM.isEmpty())) {
      builder.assume(
          "it lacks Cs_r or hc, so the depths of its levels below the surface are approximate");
    }
    double[] c = stretching.orElse(s);
    Levels levels =
        new Levels.TerrainFollowing(
            order.stream().map(k -> -Math.abs(s[k])).toList(),
            order.stream().map(k -> -Math.abs(c[k])).toList(),
            criticalM.orElse(0),
            isSecondForm(file, standard));
    builder.fact("Levels", levels + ", " + surface);
    return new VerticalAxis(levels, order.stream().map(k -> Map.of(dimension, k)).toList());
  }

  /** CROCO calls the second form NEW. */
  private static boolean isSecondForm(NetCdf file, String standard) {
    return standard.endsWith("g2")
        || scalar(file, "Vtransform").orElse(1) == 2
        || file.attributes().word("VertCoordType").equals("new");
  }

  /** The variable that a coordinate's formula names for a term; empty if it names none. */
  private static String term(NetCdf file, String dimension, String term) {
    String formula =
        file.variable(dimension).map(v -> v.attributes().text("formula_terms")).orElse("");
    Matcher found = Pattern.compile("\\b" + term + ":\\s*(\\S+)").matcher(formula);
    return found.find() ? found.group(1) : "";
  }

  private static OptionalDouble scalar(NetCdf file, String... names) {
    return Stream.of(names)
        .flatMapToDouble(
            name ->
                DoubleStream.concat(
                    file.variable(name).filter(v -> !v.isText() && v.size() == 1).stream()
                        .mapToDouble(v -> v.coordinates()[0]),
                    file.attributes().number(name).stream()))
        .filter(value -> value >= 0)
        .findFirst();
  }

  static List<Integer> order(int length, ToDoubleFunction<Integer> key) {
    return IntStream.range(0, length).boxed().sorted(Comparator.comparingDouble(key)).toList();
  }

  static VerticalAxis only(String dimension, int index) {
    return new VerticalAxis(Levels.Fixed.SURFACE_ONLY, List.of(Map.of(dimension, index)));
  }
}
