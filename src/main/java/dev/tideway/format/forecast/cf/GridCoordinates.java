package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The longitudes and latitudes of a NetCDF grid: one variable along each axis, or two planes. */
record GridCoordinates(Variable lon, Variable lat, String xDimension, String yDimension) {
  static final int MAX_CURVILINEAR_NODES = 16_000_000;

  private static final Pattern LON_UNITS = Pattern.compile("deg(rees?)?[_ ]?(e|east|w|west)");
  private static final Pattern LAT_UNITS = Pattern.compile("deg(rees?)?[_ ]?(n|north)");
  private static final Pattern LON_NAME =
      Pattern.compile("(nav_|geo|[xptuv])?lon(g|s|gitudes?)?(_.*|[uvtc]|\\d)?|glam[tuv]");
  private static final Pattern LAT_NAME =
      Pattern.compile("(nav_|geo|[xptuv])?lat(s|itudes?)?(_.*|[uvtc]|\\d)?|gphi[tuv]");
  private static final Pattern X_NAME =
      Pattern.compile("(?i)n?x(i?|[_\\dchqtu].*|i_.*)|n?i|i_.*|r?lon.*|west_east.*|east.*|col.*");
  private static final Pattern Y_NAME =
      Pattern.compile("(?i)n?y(|[_\\dchqtv].*)|eta.*|n?j|j_.*|r?lat.*|south_north.*|north.*|row.*");

  /** The positions of a variable's nodes, from its own file or else from another. */
  static Optional<GridCoordinates> of(Variable variable, List<NetCdf> files) {
    for (NetCdf file : files) {
      List<Variable> fitting =
          file.variables().stream().filter(other -> fits(other, variable)).toList();
      Optional<GridCoordinates> found = among(fitting, variable, file);
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<GridCoordinates> among(
      List<Variable> fitting, Variable variable, NetCdf file) {
    List<String> named = List.of(variable.attributes().text("coordinates").split("[\\s,]+", -1));
    Comparator<Variable> preferred =
        Comparator.comparing((Variable v) -> axesOf(v).size() < 2)
            .thenComparing(v -> !named.contains(v.name()))
            .thenComparing(v -> !variable.dimensions().contains(v.name()))
            .thenComparing(
                v ->
                    !v.name()
                        .toLowerCase(Locale.ROOT)
                        .endsWith(
                            variable
                                .name()
                                .substring(0, Math.min(1, variable.name().length()))
                                .toLowerCase(Locale.ROOT)));
    Optional<Variable> lon = fitting.stream().filter(GridCoordinates::isLongitude).min(preferred);
    Optional<Variable> lat = fitting.stream().filter(GridCoordinates::isLatitude).min(preferred);
    return lon.isPresent() && lat.isPresent()
        ? Optional.of(of(lon.get(), lat.get(), file))
        : Optional.empty();
  }

  static GridCoordinates of(Variable lon, Variable lat, NetCdf file) {
    List<String> lonAxes = axesOf(lon);
    List<String> latAxes = axesOf(lat);
    if (lonAxes.size() == 1 && latAxes.size() == 1 && !lonAxes.equals(latAxes)) {
      return new GridCoordinates(lon, lat, lonAxes.get(0), latAxes.get(0));
    }
    if (lonAxes.size() == 2
        && Set.copyOf(lonAxes).size() == 2
        && Set.copyOf(lonAxes).equals(Set.copyOf(latAxes))) {
      boolean xFirst = comesXFirst(lonAxes, file);
      GridCoordinates found =
          new GridCoordinates(lon, lat, lonAxes.get(xFirst ? 0 : 1), lonAxes.get(xFirst ? 1 : 0));
      if (lat.length(found.xDimension) == found.nx()
          && lon.length(found.yDimension) == found.ny()) {
        return found;
      }
    }
    throw new BadInputException(
        "its positions, %s and %s, do not form a grid, and no faces join them to a mesh. Stations and single rows are not read; if a file of the mesh has the faces, give that as well"
            .formatted(lon, lat));
  }

  /** CF recommends y before x. The other order is taken only where names or attributes show it. */
  static boolean comesXFirst(List<String> two, NetCdf file) {
    return isAxis(two.get(0), "x", X_NAME, file)
        && isAxis(two.get(1), "y", Y_NAME, file)
        // Index letters name no direction: some models have (i, j) for (y, x).
        && !(two.get(0).matches("n?i") && file.variable(two.get(0)).isEmpty());
  }

  private static boolean isAxis(String dimension, String axis, Pattern name, NetCdf file) {
    Optional<Attributes> described = file.variable(dimension).map(Variable::attributes);
    return name.matcher(dimension).matches()
        || described
            .filter(
                a ->
                    a.word("axis").equals(axis)
                        || a.word("standard_name").startsWith("projection_" + axis))
            .isPresent();
  }

  /** Its dimensions, less any of length one and any of time, along which WRF repeats its grid. */
  private static List<String> axesOf(Variable coordinate) {
    List<String> axes =
        coordinate.dimensions().stream()
            .filter(d -> coordinate.length(d) > 1 && !d.toLowerCase(Locale.ROOT).contains("time"))
            .toList();
    return axes.isEmpty() ? coordinate.dimensions() : axes;
  }

  private static boolean fits(Variable coordinate, Variable variable) {
    return !coordinate.isText()
        && !coordinate.dimensions().isEmpty()
        && axesOf(coordinate).stream()
            .allMatch(
                d ->
                    variable.dimensions().contains(d)
                        && variable.length(d) == coordinate.length(d));
  }

  static boolean isLongitude(Variable variable) {
    return is(variable, "longitude", LON_UNITS, LON_NAME);
  }

  static boolean isLatitude(Variable variable) {
    return is(variable, "latitude", LAT_UNITS, LAT_NAME);
  }

  private static boolean is(Variable variable, String standardName, Pattern units, Pattern name) {
    Attributes attributes = variable.attributes();
    String standard = attributes.word("standard_name");
    String ownName = variable.name().toLowerCase(Locale.ROOT);
    boolean onAnotherPlane =
        standard.equals("grid_" + standardName)
            || standard.startsWith("projection_")
            || ownName.matches("rl(on|at)")
            || attributes.word("long_name").contains("rotated")
            || SpeedUnits.toMetres(attributes.text("units")).isPresent();
    return !onAnotherPlane
        && (standard.equals(standardName)
            || attributes.word("long_name").equals(standardName)
            || units.matcher(attributes.word("units")).matches()
            || name.matcher(ownName).matches());
  }

  /** The dimension of time along which the positions are given anew, as WRF gives them. */
  Optional<String> timeDimension() {
    return lon.dimensions().stream()
        .filter(
            d ->
                arePlanes()
                    && lon.length(d) > 1
                    && !axesOf(lon).contains(d)
                    && lat.dimensions().contains(d))
        .findFirst();
  }

  /** All the values of a longitude or a latitude, in degrees east or north. */
  static double[] degrees(Variable coordinate) {
    double factor = toDegrees(coordinate);
    return Arrays.stream(coordinate.coordinates()).map(value -> value * factor).toArray();
  }

  boolean arePlanes() {
    return lon.dimensions().contains(yDimension);
  }

  int nx() {
    return lon.length(xDimension);
  }

  int ny() {
    return lat.length(yDimension);
  }

  /** The longitudes along x, where they are not a plane. */
  double[] lons() {
    return axis(lon, xDimension);
  }

  double[] lats() {
    return axis(lat, yDimension);
  }

  private static double[] axis(Variable coordinate, String dimension) {
    int[] count =
        coordinate.dimensions().stream()
            .mapToInt(
                d -> d.equals(dimension) ? coordinate.length(d) : Math.min(1, coordinate.length(d)))
            .toArray();
    return Arrays.stream(coordinate.coordinates(new int[count.length], count))
        .map(value -> value * toDegrees(coordinate))
        .toArray();
  }

  /** The longitudes in a window, row by row. */
  float[] lons(Window window) {
    return plane(lon, window, true);
  }

  float[] lats(Window window) {
    return plane(lat, window, false);
  }

  private float[] plane(Variable coordinate, Window window, boolean alongX) {
    float[] values = new float[window.size()];
    if (!arePlanes()) {
      double[] axis = alongX ? lons() : lats();
      for (int k = 0; k < values.length; k++) {
        values[k] =
            (float) axis[alongX ? window.x0() + k % window.nx() : window.y0() + k / window.nx()];
      }
      return values;
    }
    float factor = (float) toDegrees(coordinate);
    // In bands, since a block of doubles takes twice the room of the result.
    int bandRows = Math.max(1, (1 << 20) / window.nx());
    for (int row = 0; row < window.ny(); row += bandRows) {
      Window band =
          new Window(
              window.x0(), window.y0() + row, window.nx(), Math.min(bandRows, window.ny() - row));
      float[] part = new Plane(coordinate, xDimension, yDimension).readCoordinates(band);
      for (int k = 0; k < part.length; k++) {
        values[row * window.nx() + k] = factor * part[k];
      }
    }
    return values;
  }

  private static double toDegrees(Variable coordinate) {
    String units = coordinate.attributes().word("units");
    if (units.startsWith("rad")) {
      return 180 / Math.PI;
    }
    return LON_UNITS.matcher(units).matches() && units.contains("w") ? -1 : 1;
  }

  @Override
  public String toString() {
    return lon.name() + " and " + lat.name();
  }
}
