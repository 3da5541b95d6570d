package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ReadSettings.Axes;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a NetCDF variable is to a flow, told by its standard name, its name and its long name, in
 * that order of trust.
 *
 * @param isFirst true for the eastward or x component or the speed, false for their partners
 * @param rank lower for what a vehicle feels more nearly: the whole flow before any part of it
 */
record VariableRole(
    boolean isFirst, Form form, @Nullable Medium medium, @Nullable Axes axes, int rank) {
  enum Form {
    COMPONENTS,
    SPEED_AND_DIRECTION
  }

  /** The ranks of variables whose names are not in the table, and of flows that are only a part. */
  private static final int UNLISTED = 100;

  static final int PARTIAL = 1000;
  private static final int POLAR = 500;

  /** Pairs of names in order of preference. E marks east and north, and G the grid's axes. */
  private static final String CURRENTS =
      """
      water_u water_v E, uo vo, u_eastward v_northward E, u v, vozocrtx vomecrty, uoce voce,
      u_velocity v_velocity, uvel vvel, utotal vtotal, ewct nsct E, ucur vcur, ucurr vcurr,
      u_current v_current, current_u current_v, u_east v_north E, u_sur_eastward v_sur_northward E,
      u_sur v_sur G, usurf vsurf, surf_u surf_v, ssu ssv, uos vos, sozocrtx somecrty,
      uogrd vogrd, eastward_eulerian_current_velocity northward_eulerian_current_velocity E,
      horizontalvelx horizontalvely G, hvel_x hvel_y G, u-vel3d v-vel3d, ucx ucy,
      uvel_surface vvel_surface, u-vel v-vel, depthaveragevelx depthaveragevely G, dahv_x dahv_y G,
      ucxa ucya, ugos vgos E, ubar_eastward vbar_northward E, ubar vbar G""";

  private static final String WINDS =
      """
      u10 v10, 10u 10v, u10m v10m, x_wind_10m y_wind_10m G, uas vas E, ugrd10m vgrd10m,
      ugrd_10maboveground vgrd_10maboveground, uwind_eastward vwind_northward E, uwind vwind,
      wind_u wind_v, u_wind v_wind, air_u air_v, uwnd vwnd, wndewd wndnwd E,
      u-component_of_wind_height_above_ground v-component_of_wind_height_above_ground, windx windy, windspeedx windspeedy G, wind_speed_x wind_speed_y G, u100 v100""";

  private static final Map<String, VariableRole> BY_NAME = table();

  private static final Pattern MESH_PREFIX = Pattern.compile("^mesh[a-z\\d]*_");
  private static final Pattern FIRST = words("eastward|east|zonal|x|u");
  private static final Pattern SECOND = words("northward|north|meridional|y|v");
  private static final Pattern EARTH = words("eastward|northward|east|north|zonal|meridional");
  private static final Pattern ALONG_GRID =
      words(
          "x|y|momentum|[ij].axis|(along|relative.to).(the.)?grid|grid.relative|grid_(east|north)ward");
  private static final Pattern WATER = words("currents?|water|ocean|momentum");
  private static final Pattern AIR = words("winds?");
  private static final Pattern VELOCITY = words("velocity|currents?|winds?|momentum");
  private static final Pattern SOMETHING_ELSE =
      words(
          "ice|stokes|waves?|stress|err|errors?|uncertainty|std|stdev|deviation|variance|covariance"
              + "|tendency|gusts?|shear|flux|transport|flag|qc|quality|dilution|bias|square|product"
              + "|upward|vertical|amplitude|phase|mask|accuracy|bottom|floor|derivative|divergence");
  private static final Pattern PART =
      words(
          "barotropic|integrated|averaged?_over_depth|geostrophic|ekman|tides?|tidal|anomaly|anomalies|filtered|ubar|vbar|ugos|vgos|bolus|neutral"
              + "|(vertically|depth).averaged|depthaveragevel[xy]|dahv|uc[xy]a");
  private static final Pattern SPEED = Pattern.compile("(surface_)?(sea_water|wind)_speed");
  private static final Pattern DIRECTION =
      Pattern.compile(
          "(surface_)?(direction_of_sea_water_velocity|(sea_water(_velocity)?|wind)_(to|from)_direction)");

  private static Pattern words(String choices) {
    return Pattern.compile("(?<![a-z])(?:" + choices + ")(?![a-z])");
  }

  private static Map<String, VariableRole> table() {
    Map<String, VariableRole> roles = new HashMap<>();
    for (Medium medium : Medium.values()) {
      for (String row : (medium == Medium.WATER ? CURRENTS : WINDS).split(",\\s", -1)) {
        String[] cells = row.split(" ", -1);
        Axes axes = cells.length < 3 ? null : cells[2].equals("E") ? Axes.EARTH : Axes.GRID;
        Medium known = cells[0].equals("u") ? null : medium;
        int rank = roles.size() / 2;
        roles.put(cells[0], new VariableRole(true, Form.COMPONENTS, known, axes, rank));
        roles.put(cells[1], new VariableRole(false, Form.COMPONENTS, known, axes, rank));
      }
    }
    return roles;
  }

  static Optional<VariableRole> of(Variable variable) {
    if (variable.isText() || variable.dimensions().size() < 2) {
      return Optional.empty();
    }
    String name = variable.name().toLowerCase(Locale.ROOT);
    String standard = variable.attributes().word("standard_name");
    String described = variable.attributes().word("long_name");
    if (SPEED.matcher(standard).matches() || DIRECTION.matcher(standard).matches()) {
      return Optional.of(
          new VariableRole(
              standard.endsWith("speed"),
              Form.SPEED_AND_DIRECTION,
              mediumOf(standard),
              Axes.EARTH,
              POLAR));
    }
    VariableRole listed = BY_NAME.get(bareName(variable));
    String units = variable.attributes().text("units");
    boolean notASpeed = !units.isEmpty() && SpeedUnits.toMps(units).isEmpty();
    boolean saysOtherwise =
        has(SOMETHING_ELSE, standard) || (listed == null && has(SOMETHING_ELSE, name));
    boolean vouchedFor = listed != null || isComponent(standard);
    if (saysOtherwise || (!vouchedFor && (notASpeed || has(SOMETHING_ELSE, described)))) {
      return Optional.empty();
    }
    Optional<String> telling =
        Stream.of(standard, listed == null ? name : "", described)
            .filter(VariableRole::isComponent)
            .findFirst();
    if (telling.isEmpty() && listed == null) {
      return Optional.empty();
    }
    boolean trustName = listed != null && !isComponent(standard);
    String words = String.join(" ", name, standard, described);
    int rank = listed == null ? UNLISTED : listed.rank;
    // What the standard name leaves open is settled by the name, and then by the long name.
    VariableRole byName =
        listed == null ? new VariableRole(true, Form.COMPONENTS, null, null, 0) : listed;
    return Optional.of(
        new VariableRole(
            trustName ? byName.isFirst : has(FIRST, telling.orElseThrow()),
            Form.COMPONENTS,
            firstKnown(mediumOf(standard), byName.medium, mediumOf(name), mediumOf(described)),
            firstKnown(
                isComponent(standard) ? axesOf(standard) : null,
                byName.axes,
                axesOf(name),
                axesOf(described)),
            rank + (has(PART, words) && !words.contains("total") ? PARTIAL : 0)));
  }

  /** A variable's name in lower case, less the mesh's own that D-Flow FM puts before it. */
  static String bareName(Variable variable) {
    return MESH_PREFIX.matcher(variable.name().toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  /** The same role in a wind, ranked after all that the table has. */
  VariableRole aloft() {
    return new VariableRole(isFirst, form, Medium.AIR, axes, UNLISTED - 1);
  }

  /** Whether two variables may be the halves of one flow, as far as their names go. */
  boolean complements(VariableRole other) {
    boolean listedTogether = rank % PARTIAL < UNLISTED && rank % PARTIAL == other.rank % PARTIAL;
    return isFirst != other.isFirst && form == other.form && (listedTogether || rank == other.rank);
  }

  private static boolean isComponent(String text) {
    return has(VELOCITY, text) && has(FIRST, text) != has(SECOND, text);
  }

  private static @Nullable Medium mediumOf(String text) {
    if (has(AIR, text) && !text.contains("current")) {
      return Medium.AIR;
    }
    return has(WATER, text) ? Medium.WATER : null;
  }

  private static @Nullable Axes axesOf(String text) {
    // The Met Office's grid_eastward_wind is along x.
    if (has(EARTH, text) && !text.matches("(.*_)?grid_(east|north)ward.*")) {
      return Axes.EARTH;
    }
    return has(ALONG_GRID, text) ? Axes.GRID : null;
  }

  private static <T> @Nullable T firstKnown(
      @Nullable T a, @Nullable T b, @Nullable T c, @Nullable T d) {
    return a != null ? a : b != null ? b : c != null ? c : d;
  }

  private static boolean has(Pattern words, String text) {
    return words.matcher(text).find();
  }
}
