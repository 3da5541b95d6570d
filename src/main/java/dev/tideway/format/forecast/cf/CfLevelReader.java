package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.forecast.gridded.DepthSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads one level of a NetCDF flow in m/s at the grid's centres, with NaN on land. */
final class CfLevelReader implements DepthSource.LevelReader {
  /**
   * One of the two variables.
   *
   * @param steps for each step, the indexes of its time; {@code levels} likewise
   * @param masks those on its own nodes, if they are not the centres
   */
  record Half(
      Plane plane,
      StaggerOffset offset,
      float factor,
      List<Map<String, Integer>> steps,
      List<Map<String, Integer>> levels,
      List<LandMask> masks) {
    Map<String, Integer> indexes(int step, int level) {
      Map<String, Integer> at = new HashMap<>(steps.get(step));
      at.putAll(levels.get(level));
      return at;
    }
  }

  private final Half first;
  private final Half second;
  private final List<LandMask> centreMasks;

  CfLevelReader(Half first, Half second, List<LandMask> centreMasks) {
    this.first = first;
    this.second = second;
    this.centreMasks = centreMasks;
  }

  @Override
  public void read(int step, int level, Window window, float[] east, float[] north) {
    Map<String, Integer> at = first.indexes(step, level);
    if (first.offset.isNone()) {
      System.arraycopy(values(first, at, window), 0, east, 0, window.size());
      System.arraycopy(
          values(second, second.indexes(step, level), window), 0, north, 0, window.size());
    } else {
      boolean[] wet = new boolean[window.size()];
      centre(first, at, window, east, wet);
      centre(second, second.indexes(step, level), window, north, wet);
      for (int k = 0; k < wet.length; k++) {
        east[k] = wet[k] ? east[k] : Float.NaN;
      }
    }
    centreMasks.forEach(mask -> mask.blank(at, window, east));
  }

  /**
   * The mean of the two faces of each cell, of which a closed one carries no flow. A cell is wet if
   * any face has a value; without a mask, not if that is zero, which is how NEMO writes land.
   */
  private void centre(
      Half half, Map<String, Integer> at, Window window, float[] into, boolean[] wet) {
    Window faces = half.offset.around(window, half.plane.nx(), half.plane.ny());
    float[] values = values(half, at, faces);
    half.masks.forEach(mask -> mask.blank(at, faces, values));
    if (half.masks.isEmpty()) {
      centreMasks.forEach(
          mask -> closeFacesOfLand(mask, half.offset.reversed(), at, faces, values));
    }
    boolean zeroIsLand = centreMasks.isEmpty() && half.masks.isEmpty();
    int[] pairs = half.offset.neighbours(window, faces);
    for (int k = 0; k < window.size(); k++) {
      float sum = 0;
      for (int side = 2 * k; side < 2 * k + 2; side++) {
        float value = values[pairs[side]];
        if (!Float.isNaN(value) && !(zeroIsLand && value == 0)) {
          sum += value;
          wet[k] = true;
        }
      }
      into[k] = sum / 2;
    }
  }

  private static void closeFacesOfLand(
      LandMask mask,
      StaggerOffset toCentres,
      Map<String, Integer> at,
      Window faces,
      float[] values) {
    Window centres = toCentres.around(faces, mask.plane().nx(), mask.plane().ny());
    float[] nanOnLand = new float[centres.size()];
    mask.blank(at, centres, nanOnLand);
    int[] pairs = toCentres.neighbours(faces, centres);
    for (int k = 0; k < values.length; k++) {
      values[k] += nanOnLand[pairs[2 * k]] + nanOnLand[pairs[2 * k + 1]];
    }
  }

  private static float[] values(Half half, Map<String, Integer> at, Window window) {
    return FlowVariables.scaled(half.plane.read(at, window), half.factor);
  }
}
