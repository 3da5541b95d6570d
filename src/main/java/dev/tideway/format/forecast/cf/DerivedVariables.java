package dev.tideway.format.forecast.cf;

import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Variables that a file implies but does not store. Their values are worked out when read. */
final class DerivedVariables {
  /** SCHISM's vectors, whose last dimension counts the two components. */
  private static final Pattern VECTOR = Pattern.compile("(?i)hvel|dahv|wind_speed");

  private static final List<String> KEPT_ATTRIBUTES =
      List.of("units", "standard_name", "long_name", "grid_mapping");

  private DerivedVariables() {}

  /** The two components of a vector, named by {@code _x} and {@code _y}; any other as it is. */
  static List<Variable> components(Variable variable) {
    int rank = variable.dimensions().size();
    if (!VECTOR.matcher(variable.name()).matches()
        || rank < 3
        || variable.shape()[rank - 1] != 2
        || !variable.dimensions().get(rank - 1).equals("two")) {
      return List.of(variable);
    }
    return List.of(
        slice(variable, "two", 0, variable.name() + "_x"),
        slice(variable, "two", 1, variable.name() + "_y"));
  }

  /** A variable at one index of a dimension, which the result does not have. */
  static Variable slice(Variable variable, String dimension, int index, String name) {
    int gone = variable.dimensions().indexOf(dimension);
    List<String> dimensions = new ArrayList<>(variable.dimensions());
    dimensions.remove(gone);
    int[] shape = variable.shape();
    Attributes attributes = new Attributes();
    KEPT_ATTRIBUTES.forEach(kept -> attributes.put(kept, variable.attributes().text(kept)));
    return new Variable(
        name,
        dimensions,
        IntStream.range(0, shape.length).filter(d -> d != gone).map(d -> shape[d]).toArray(),
        attributes,
        ValueType.DOUBLE,
        (origin, count, into) ->
            System.arraycopy(
                variable.values(inserted(origin, gone, index), inserted(count, gone, 1)),
                0,
                into,
                0,
                into.length),
        null);
  }

  /** A variable with only one index of a dimension left, and all else as it was. */
  static Variable narrowed(Variable variable, String dimension, int index) {
    int at = variable.dimensions().indexOf(dimension);
    int[] shape = variable.shape();
    shape[at] = 1;
    return new Variable(
        variable.name(),
        variable.dimensions(),
        shape,
        variable.attributes(),
        variable.type(),
        (origin, count, into) -> {
          int[] moved = origin.clone();
          moved[at] = index;
          System.arraycopy(variable.stored(moved, count), 0, into, 0, into.length);
        },
        null);
  }

  private static int[] inserted(int[] values, int at, int value) {
    return IntStream.rangeClosed(0, values.length)
        .map(d -> d == at ? value : values[d < at ? d : d - 1])
        .toArray();
  }

  /** The positions of a variable's nodes from its grid mapping; empty if it has none. */
  static Optional<GridCoordinates> positions(Variable variable, List<NetCdf> files) {
    Optional<Variable> described = GridMapping.describing(variable, files);
    Optional<Variable> x = axis(variable, "x", "longitude", files);
    Optional<Variable> y = axis(variable, "y", "latitude", files);
    if (described.isEmpty() || x.isEmpty() || y.isEmpty() || x.equals(y)) {
      return Optional.empty();
    }
    GridLayout.requireSize(x.get().size(), y.get().size(), GridCoordinates.MAX_CURVILINEAR_NODES);
    return GridMapping.of(described.get().attributes(), x.get())
        .map(
            mapping ->
                new GridCoordinates(
                    position(mapping, x.get(), y.get(), 0),
                    position(mapping, x.get(), y.get(), 1),
                    x.get().name(),
                    y.get().name()));
  }

  private static Optional<Variable> axis(
      Variable variable, String letter, String degrees, List<NetCdf> files) {
    return files.stream()
        .flatMap(
            file -> variable.dimensions().stream().flatMap(name -> file.variable(name).stream()))
        .filter(axis -> !axis.isText() && axis.dimensions().equals(List.of(axis.name())))
        .filter(
            axis ->
                variable.dimensions().contains(axis.name())
                    && axis.size() == variable.length(axis.name()))
        .filter(
            axis ->
                axis.attributes().word("axis").equals(letter)
                    || axis.attributes()
                        .word("standard_name")
                        .matches("projection_" + letter + "_coordinate|grid_" + degrees)
                    || axis.name()
                        .matches("(?i)" + letter + "[c\\d]?|s?r" + degrees.substring(0, 3)))
        .findFirst();
  }

  /** The longitudes for {@code which} 0, and the latitudes for 1. */
  private static Variable position(GridMapping mapping, Variable x, Variable y, int which) {
    double[] xs = mapping.read(x);
    double[] ys = mapping.read(y);
    return new Variable(
        which == 0 ? x.name() : y.name() + ", by the grid mapping",
        List.of(y.name(), x.name()),
        new int[] {ys.length, xs.length},
        new Attributes(),
        ValueType.DOUBLE,
        (origin, count, into) ->
            Arrays.setAll(
                into,
                k ->
                    mapping
                        .toDegrees(xs[origin[1] + k % count[1]], ys[origin[0] + k / count[1]])[
                        which]),
        null);
  }
}
