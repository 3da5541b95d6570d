package dev.tideway.format.forecast.cf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.MapPlane;
import dev.tideway.format.forecast.gridded.MapProjection;
import dev.tideway.format.forecast.gridded.RotatedPole;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a file says of the plane that its x and y lie on: a grid mapping by appendix F of the CF
 * conventions, PROJ's parameters, or an EPSG code.
 *
 * @param lonShift the degrees by which a rotated grid's longitudes are counted from elsewhere
 */
record GridMapping(MapPlane plane, double lonShift) {
  private static final Map<String, String> PROJECTIONS =
      Map.of(
          "albers_conical_equal_area", "aea",
          "azimuthal_equidistant", "aeqd",
          "lambert_azimuthal_equal_area", "laea",
          "lambert_conformal_conic", "lcc",
          "mercator", "merc",
          "polar_stereographic", "stere",
          "stereographic", "stere",
          "transverse_mercator", "tmerc");

  private static final Pattern NAME =
      Pattern.compile("(?i)crs|projected_coordinate_system|spatial_ref");

  /** The last identifier of a well-known text is that of the whole. */
  private static final Pattern WKT_CODE =
      Pattern.compile("(?:ID|AUTHORITY)\\[\"EPSG\",\\s*\"?(\\d+)\"?]\\s*]\\s*$");

  /** The variable that describes another's plane, by its {@code grid_mapping} or by custom. */
  static Optional<Variable> describing(Variable variable, List<NetCdf> files) {
    String named = variable.attributes().text("grid_mapping").split("[:\\s]", -1)[0];
    return files.stream()
        .flatMap(file -> file.variables().stream())
        .filter(other -> other.name().equals(named) || NAME.matcher(other.name()).matches())
        .min(Comparator.comparing(other -> !other.name().equals(named)));
  }

  static Optional<GridMapping> rotatedPole(Attributes mapping) {
    OptionalDouble lat = mapping.number("grid_north_pole_latitude");
    OptionalDouble lon = mapping.number("grid_north_pole_longitude");
    return lat.isEmpty() || lon.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new GridMapping(
                new RotatedPole(-lat.getAsDouble(), lon.getAsDouble() - 180),
                mapping.number("north_pole_grid_longitude").orElse(0)));
  }

  /**
   * The mapping that some attributes give; empty if they give none, or plain degrees.
   *
   * @param x the coordinate along x, in whose units the false easting and northing are
   * @throws BadInputException if they give one that is not known
   */
  static Optional<GridMapping> of(Attributes mapping, Variable x) {
    return rotatedPole(mapping)
        .or(
            () ->
                projection(mapping, SpeedUnits.toMetres(x.attributes().text("units")).orElse(1))
                    .map(plane -> new GridMapping(plane, 0)));
  }

  /** Only a code or PROJ's parameters can name a datum, so they come first. */
  private static Optional<MapProjection> projection(Attributes mapping, double unitM) {
    List<Supplier<String>> definitions = new ArrayList<>(List.of(() -> code(mapping)));
    for (String name :
        List.of("proj4", "proj4_string", "proj4_params", "proj4text", "CoordinateProjection")) {
      definitions.add(() -> mapping.text(name).contains("=") ? mapping.text(name) : "");
    }
    definitions.add(() -> parameters(mapping, unitM));
    BadInputException firstRefusal = null;
    for (Supplier<String> definition : definitions) {
      try {
        if (!definition.get().isEmpty()) {
          return MapProjection.of(definition.get());
        }
      } catch (BadInputException e) {
        firstRefusal = firstRefusal == null ? e : firstRefusal;
      }
    }
    if (firstRefusal != null) {
      throw firstRefusal;
    }
    return Optional.empty();
  }

  private static String code(Attributes mapping) {
    Matcher inText = WKT_CODE.matcher(mapping.text("crs_wkt") + mapping.text("spatial_ref"));
    String stated = mapping.word("epsg_code").replace("epsg:", "");
    double code =
        mapping
            .number("epsg")
            .orElse(Numbers.tryParse(inText.find() ? inText.group(1) : stated).orElse(0));
    return code > 0 ? "EPSG:" + (int) code : "";
  }

  private static String parameters(Attributes mapping, double unitM) {
    String name = mapping.word("grid_mapping_name");
    if (name.isEmpty() || name.equals("latitude_longitude") || name.startsWith("unknown")) {
      return "";
    }
    if (!PROJECTIONS.containsKey(name)) {
      throw new BadInputException("its grid mapping " + Text.quote(name) + " is not read");
    }
    Map<String, Double> numbers = new LinkedHashMap<>();
    copy(mapping, numbers, "lat_0", "latitude_of_projection_origin");
    copy(
        mapping,
        numbers,
        "lon_0",
        "straight_vertical_longitude_from_pole",
        "longitude_of_central_meridian",
        "longitude_of_projection_origin");
    copy(
        mapping,
        numbers,
        "k_0",
        "scale_factor_at_projection_origin",
        "scale_factor_at_central_meridian");
    if (!numbers.containsKey("lon_0")) {
      throw new BadInputException("its grid mapping " + name + " gives no central longitude");
    }
    double[] parallels = mapping.numbers("standard_parallel");
    if (parallels.length > 0 && name.contains("conic")) {
      numbers.put("lat_1", parallels[0]);
      numbers.put("lat_2", parallels[parallels.length - 1]);
      numbers.putIfAbsent("lat_0", parallels[0]);
    } else if (parallels.length > 0) {
      numbers.put("lat_ts", parallels[0]);
      if (name.startsWith("polar")) {
        numbers.putIfAbsent("lat_0", Math.copySign(90, parallels[0]));
      }
    }
    numbers.put("x_0", unitM * mapping.number("false_easting").orElse(0));
    numbers.put("y_0", unitM * mapping.number("false_northing").orElse(0));
    double majorM =
        mapping.number("semi_major_axis").orElse(mapping.number("earth_radius").orElse(0));
    double inverseFlattening = mapping.number("inverse_flattening").orElse(0);
    if (majorM > 0) {
      numbers.put("a", majorM);
      numbers.put(
          "b",
          mapping
              .number("semi_minor_axis")
              .orElse(inverseFlattening > 0 ? majorM * (1 - 1 / inverseFlattening) : majorM));
    }
    StringBuilder definition = new StringBuilder("+proj=" + PROJECTIONS.get(name));
    numbers.forEach((key, value) -> definition.append(" +" + key + "=" + value));
    return definition + (majorM > 0 ? "" : " +ellps=WGS84");
  }

  private static void copy(
      Attributes mapping, Map<String, Double> numbers, String key, String... names) {
    Stream.of(names)
        .flatMapToDouble(name -> mapping.number(name).stream())
        .findFirst()
        .ifPresent(value -> numbers.put(key, value));
  }

  /** Whether the attributes leave the earth's size and shape to be guessed. */
  static boolean lacksFigure(Attributes mapping) {
    return rotatedPole(mapping).isEmpty()
        && code(mapping).isEmpty()
        && Stream.of("semi_major_axis", "earth_radius")
            .allMatch(name -> mapping.number(name).isEmpty())
        && Stream.of("proj4", "proj4_string", "proj4_params", "proj4text")
            .allMatch(name -> mapping.text(name).isEmpty());
  }

  /** The values of a coordinate of the plane, in the units that {@link #toDegrees} takes. */
  double[] read(Variable coordinate) {
    String units = coordinate.attributes().word("units");
    double factor = 1;
    if (plane instanceof MapProjection projection) {
      Matcher scaled = Pattern.compile("(\\d+)\\s*(\\w+)").matcher(units);
      factor =
          units.isEmpty()
              ? projection.unitM()
              : (scaled.matches() ? Double.parseDouble(scaled.group(1)) : 1)
                  * SpeedUnits.toMetres(scaled.matches() ? scaled.group(2) : units)
                      .orElseThrow(
                          () ->
                              new BadInputException(
                                  "%s has the units %s, which are not those of a length"
                                      .formatted(coordinate.name(), Text.quote(units))));
    }
    double[] values = coordinate.coordinates();
    for (int k = 0; k < values.length; k++) {
      values[k] *= factor;
    }
    return values;
  }

  double[] toDegrees(double x, double y) {
    return plane.toDegrees(x - lonShift, y);
  }
}
