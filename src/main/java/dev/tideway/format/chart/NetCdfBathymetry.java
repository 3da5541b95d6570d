package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Heights or depths on even longitudes and latitudes, as GEBCO, ETOPO, EMODnet and GMT write. */
final class NetCdfBathymetry {
  /** The likeliest first. */
  private static final List<String> NAMES =
      List.of(
          "elevation",
          "z",
          "altitude",
          "topo",
          "topography",
          "rose",
          "height",
          "band1",
          "deptho",
          "depth",
          "bathymetry",
          "bathy",
          "h");

  private static final Pattern STANDARD_NAME =
      Pattern.compile("sea_floor_depth.*|height_above.*|(surface_|bedrock_)?altitude");
  private static final Pattern SOUNDS_LIKE_DEPTH = Pattern.compile("depth.*|bathy.*|h");
  private static final Pattern FLOW = Pattern.compile("(?i)(water_)?[uv](o|10|bar)?");
  private static final Pattern SPEED =
      Pattern.compile("kn(ot)?s?|.*(/ ?s.*|s(econd)?\\W{0,2}-1|per.second)");

  /** How far a coordinate may be from its even place, in cells: floats are coarse. */
  private static final double MAX_JITTER = 0.25;

  /** The cells' centres along one dimension. */
  private record Axis(int dimension, double first, double step, int length) {}

  private NetCdfBathymetry() {}

  /** A forecast may hold the sea floor too, but has a flow. */
  static boolean recognises(NetCdf file) {
    return floor(file).isPresent()
        && file.variables().stream().noneMatch(NetCdfBathymetry::mayBeFlow);
  }

  private static boolean mayBeFlow(Variable variable) {
    return Arrays.stream(variable.shape()).filter(length -> length > 1).count() > 2
        || FLOW.matcher(variable.name()).matches()
        || SPEED.matcher(variable.attributes().word("units")).matches();
  }

  private static Optional<Variable> floor(NetCdf file) {
    return file.variables().stream()
        .filter(variable -> Arrays.stream(variable.shape()).filter(n -> n > 1).count() == 2)
        .filter(
            variable ->
                rank(variable) < NAMES.size()
                    || STANDARD_NAME.matcher(variable.attributes().word("standard_name")).matches())
        .min(Comparator.comparingInt(NetCdfBathymetry::rank));
  }

  private static int rank(Variable variable) {
    int rank = NAMES.indexOf(variable.name().toLowerCase(Locale.ROOT));
    return rank < 0 ? NAMES.size() : rank;
  }

  static ChartFile read(ChartInput input) {
    NetCdf file = NetCdf.open(input.content());
    Variable floor =
        floor(file)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "it has no grid of the sea floor, named " + String.join(", ", NAMES)));
    Axis x = axis(file, floor, "lon(gitude)?|x", "degrees?_?e(ast)?");
    Axis y = axis(file, floor, "lat(itude)?|y", "degrees?_?n(orth)?");
    Raster raster =
        new Raster(
            Crs.DEGREES,
            x.first,
            y.first,
            x.step,
            y.step,
            x.length,
            y.length,
            (column, row, columns, rows) -> read(floor, x, y, column, row, columns, rows));
    return raster.toChart(
        input,
        file.format() + ", variable " + Text.printable(floor.name(), 40),
        depthsPerUnit(floor));
  }

  private static float[] read(
      Variable floor, Axis x, Axis y, int column, int row, int columns, int rows) {
    int[] origin = new int[floor.shape().length];
    int[] count = new int[origin.length];
    Arrays.fill(count, 1);
    origin[x.dimension] = column;
    origin[y.dimension] = row;
    count[x.dimension] = columns;
    count[y.dimension] = rows;
    double[] stored = floor.values(origin, count);
    float[] values = new float[stored.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = (float) stored[x.dimension > y.dimension ? k : k % columns * rows + k / columns];
    }
    return values;
  }

  private static Axis axis(NetCdf file, Variable floor, String names, String units) {
    for (Variable variable : file.variables()) {
      String unit = variable.attributes().word("units");
      int dimension =
          variable.dimensions().size() == 1
              ? floor.dimensions().indexOf(variable.dimensions().get(0))
              : -1;
      if (dimension >= 0
          && variable.size() > 1
          && (unit.matches(units)
              || (variable.name().matches("(?i)" + names) && unit.matches("|deg.*")))) {
        return even(variable, dimension);
      }
    }
    throw Crs.unknown("a grid that has no axes of longitude and latitude");
  }

  private static Axis even(Variable variable, int dimension) {
    double[] values = variable.coordinates();
    for (int k = 1; k < values.length; k++) {
      values[k] -= 360 * Math.rint((values[k] - values[k - 1]) / 360);
    }
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    for (int k = 0; k < values.length; k++) {
      if (!(Math.abs(values[k] - values[0] - k * step) <= MAX_JITTER * Math.abs(step))) {
        throw new BadInputException(
            Text.quote(variable.name())
                + " is not evenly spaced; regrid it, as with gmt grdsample");
      }
    }
    return new Axis(dimension, values[0], step, values.length);
  }

  /** A variable named "depth" is negative under water about as often as positive. */
  private static double[] depthsPerUnit(Variable floor) {
    double metres = metresPerUnit(floor.attributes().word("units"));
    String positive = floor.attributes().word("positive");
    if (positive.equals("up") || positive.equals("down")) {
      return new double[] {positive.equals("up") ? -metres : metres};
    }
    boolean depth =
        floor.attributes().word("standard_name").contains("depth")
            || SOUNDS_LIKE_DEPTH.matcher(floor.name().toLowerCase(Locale.ROOT)).matches();
    return depth ? new double[] {metres, -metres} : new double[] {-metres};
  }

  static double metresPerUnit(String units) {
    return switch (units) {
      case "", "m", "meter", "meters", "metre", "metres" -> 1;
      case "cm" -> 0.01;
      case "km" -> 1000;
      case "ft", "foot", "feet", "us survey foot" -> 0.3048;
      case "fathom", "fathoms" -> 1.8288;
      default -> throw new BadInputException("its unit, " + Text.quote(units) + ", is no length");
    };
  }
}
