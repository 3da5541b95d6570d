package dev.tideway.format.forecast.cf;

import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.regex.Pattern;

/** How a file names and measures its bathymetry. */
final class SeaFloor {
  private static final Pattern NAME =
      Pattern.compile("(?i)h|ht|depth|deptho|bathy.*|bottom_depth|water_depth");

  private SeaFloor() {}

  static boolean isNamed(Variable variable) {
    String units = variable.attributes().text("units");
    return (variable.attributes().word("standard_name").startsWith("sea_floor_depth")
            || NAME.matcher(variable.name()).matches())
        && (units.isEmpty() || SpeedUnits.toMetres(units).isPresent());
  }

  /**
   * What to multiply its values by to get depths. Some files give the height of the floor.
   *
   * @param seemsHeight decides where the variable does not say which way is positive
   */
  static double toDepthM(Variable variable, boolean seemsHeight) {
    String positive = variable.attributes().word("positive");
    boolean isHeight = positive.equals("up") || (seemsHeight && !positive.equals("down"));
    return SpeedUnits.toMetres(variable.attributes().text("units")).orElse(1) * (isHeight ? -1 : 1);
  }
}
