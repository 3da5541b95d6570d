package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.Attributes;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A variable that says which nodes are land. Models differ on whether 1 or 0 means that. */
record LandMask(Plane plane, boolean oneIsLand) {
  private static final Pattern CENTRE = Pattern.compile("(?i)(wetdry_)?mask_rho|tmask");
  private static final Pattern ANY = Pattern.compile("(?i)(land|sea|land_?sea|ocean)?_?mask|lsm");
  private static final Pattern ONE_IS_LAND =
      Pattern.compile(
          "\\b1\\s*[=:]\\s*land|\\bland\\s*[=:]\\s*1|\\b0\\s*[=:]\\s*(sea|water|ocean)");
  private static final Pattern ZERO_IS_LAND =
      Pattern.compile(
          "\\b0\\s*[=:]\\s*land|\\bland\\s*[=:]\\s*0|\\b1\\s*[=:]\\s*(sea|water|ocean)");

  /**
   * The masks among the variables on a grid's centres.
   *
   * @param flow a component on the same nodes, if there is one: it shows what a bare mask means
   */
  static List<LandMask> ofCentres(List<Plane> planes, Optional<Plane> flow, FlowBuilder builder) {
    Map<String, LandMask> masks = new LinkedHashMap<>();
    for (Plane plane : planes) {
      String standard = plane.variable().attributes().word("standard_name");
      if (CENTRE.matcher(plane.name()).matches()) {
        masks.putIfAbsent(plane.name(), new LandMask(plane, false));
      } else if (ANY.matcher(plane.name()).matches()
          || standard.matches("(land|sea)_binary_mask")) {
        stated(plane)
            .or(() -> flow.flatMap(values -> inferred(plane, values, builder)))
            .ifPresent(mask -> masks.putIfAbsent(plane.name(), mask));
      }
    }
    return List.copyOf(masks.values());
  }

  /** The masks of one component's faces, whose letter is u or v. */
  static List<LandMask> ofFaces(Stream<Plane> planes, String letter) {
    Map<String, LandMask> masks = new LinkedHashMap<>();
    planes
        .filter(
            plane -> plane.name().matches("(?i)(wetdry_)?mask_" + letter + "|" + letter + "mask"))
        .forEach(plane -> masks.putIfAbsent(plane.name(), new LandMask(plane, false)));
    return List.copyOf(masks.values());
  }

  private static Optional<LandMask> stated(Plane plane) {
    Attributes attributes = plane.variable().attributes();
    String standard = attributes.word("standard_name");
    String meanings = attributes.word("flag_meanings").replace(',', ' ');
    boolean zeroThenOne = Arrays.equals(attributes.numbers("flag_values"), new double[] {0, 1});
    String words =
        String.join(
            " ",
            attributes.word("long_name"),
            attributes.word("comment"),
            attributes.word("description"));
    boolean one =
        standard.equals("land_binary_mask")
            || attributes.word("option_1").equals("land")
            || (zeroThenOne && meanings.endsWith(" land"))
            || ONE_IS_LAND.matcher(words).find();
    boolean zero =
        standard.equals("sea_binary_mask")
            || attributes.word("option_0").equals("land")
            || (zeroThenOne && meanings.startsWith("land "))
            || ZERO_IS_LAND.matcher(words).find();
    return one == zero ? Optional.empty() : Optional.of(new LandMask(plane, one));
  }

  /**
   * Land is the side of the mask on which the flow is nothing, or at least nothing but one number.
   */
  private static Optional<LandMask> inferred(Plane plane, Plane flow, FlowBuilder builder) {
    float[] mask = plane.read(plane.middle());
    float[] values = flow.read(plane.middle());
    int[] life = new int[2];
    for (int side = 0; side < 2; side++) {
      boolean one = side == 1;
      DoubleSummaryStatistics there =
          IntStream.range(0, mask.length)
              .filter(k -> Math.abs(mask[k] - (one ? 1 : 0)) < 0.5)
              .mapToDouble(k -> Float.isNaN(values[k]) ? 0 : values[k])
              .summaryStatistics();
      if (there.getCount() == 0) {
        return Optional.empty();
      }
      life[side] = there.getMin() < there.getMax() ? 2 : there.getMax() != 0 ? 1 : 0;
    }
    if (life[0] == life[1]) {
      builder.assume(plane.name() + " does not say which of its values is land, and is not used");
      return Optional.empty();
    }
    return Optional.of(new LandMask(plane, life[1] < life[0]));
  }

  /** Sets the values on land to NaN. */
  void blank(Map<String, Integer> at, Window window, float[] values) {
    float[] mask = plane.read(at, window);
    for (int k = 0; k < values.length; k++) {
      // A mask's own fill value is often its zero.
      if ((mask[k] > 0.5f) == oneIsLand) {
        values[k] = Float.NaN;
      }
    }
  }

  @Override
  public String toString() {
    return plane.name() + " is " + (oneIsLand ? 1 : 0);
  }
}
