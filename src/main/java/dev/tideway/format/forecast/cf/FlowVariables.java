package dev.tideway.format.forecast.cf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.gridded.DepthSource;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.SpeedAndDirection;
import java.time.Instant;
import java.util.List;

/** What grids and meshes have in common in reading the two variables of a flow. */
record FlowVariables(Component u, Component v, ReadSettings settings, FlowBuilder builder) {
  /** Numbers that mark a missing value so often that some files do not declare them. */
  private static final float[] CUSTOMARY_FILLS = {-999, -999.9f, -9999, 9999, -32767, -32768};

  private static final float NOT_A_SPEED_MPS = 900;

  List<Instant> commonTimes(TimeAxis uTimes, TimeAxis vTimes) {
    List<Instant> times = uTimes.times().stream().filter(vTimes.steps()::containsKey).toList();
    if (times.isEmpty()) {
      throw new BadInputException(
          "a component is missing: %s starts at %s and %s at %s, and they have no time in common"
              .formatted(u.name(), uTimes.steps().firstKey(), v.name(), vTimes.steps().firstKey()));
    }
    if (times.size() < Math.max(uTimes.steps().size(), vTimes.steps().size())) {
      builder.assume("steps that have only one of the components are left out");
    }
    return times;
  }

  boolean isPolar() {
    return u.role().form() == VariableRole.Form.SPEED_AND_DIRECTION;
  }

  float firstFactor() {
    return (float) u.toMps(settings, builder);
  }

  /** To m/s, or to degrees for a direction. */
  float secondFactor() {
    if (!isPolar()) {
      return (float) v.toMps(settings, builder);
    }
    return (float) (v.variable().attributes().word("units").startsWith("rad") ? 180 / Math.PI : 1);
  }

  /** A reader of the variables, as one of components. */
  DepthSource.LevelReader asComponents(DepthSource.LevelReader reader) {
    if (!isPolar()) {
      return reader;
    }
    boolean comesFrom = v.variable().attributes().word("standard_name").contains("from");
    return (step, level, window, east, north) -> {
      reader.read(step, level, window, east, north);
      SpeedAndDirection.toComponents(east, north, comesFrom);
    };
  }

  /** Scales values in place, and blanks those that can only be fills. */
  static float[] scaled(float[] values, float factor) {
    for (int k = 0; k < values.length; k++) {
      float value = values[k];
      values[k] = Math.abs(value) >= 999 && isFill(value, factor) ? Float.NaN : value * factor;
    }
    return values;
  }

  private static boolean isFill(float value, float factor) {
    for (float fill : CUSTOMARY_FILLS) {
      if (value == fill) {
        return true;
      }
    }
    return Math.abs(value * factor) > NOT_A_SPEED_MPS;
  }
}
