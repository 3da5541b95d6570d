package dev.tideway.format.forecast.s111;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.forecast.gridded.MapProjection;
import dev.tideway.format.forecast.gridded.ScatteredPoints;
import dev.tideway.format.forecast.gridded.SpeedAndDirection;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.Hdf5Group;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Timestamps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * An S-111 file, of edition 1 or 2: speeds and directions on a regular grid or at listed points.
 */
public final class S111Document implements Document {
  private static final Pattern PRODUCT = Pattern.compile("S-?111");
  private static final Pattern NO_FIELD =
      Pattern.compile("[148]|.*(station|moving|time.?series).*");
  private static final double KNOT_MPS = 1852 / 3600.0;
  private static final int WGS84 = 4326;

  /** The two variables of one time. */
  private record Step(Variable speed, Variable direction) {}

  private final Bytes bytes;
  private final ReadSettings settings;

  public S111Document(Bytes bytes, ReadSettings settings) {
    this.bytes = bytes;
    this.settings = settings;
  }

  /** Whether a file says that it is S-111. */
  public static boolean recognises(Attributes root) {

    return PRODUCT.matcher(root.text("productSpecification")).find();
  }

  @Override
  public long heapBytes() {
    return bytes.heapBytes();
  }

  @Override
  public List<GriddedFlow> flows(List<Document> others) {
    Hdf5Group root = Hdf5Group.root(bytes);
    List<GriddedFlow> flows = new ArrayList<>();
    for (Hdf5Group feature : root.groups("SurfaceCurrent")) {
      OptionalDouble code = feature.attributes().number("dataCodingFormat");
      String coding =
          code.isPresent()
              ? Numbers.plain(code.getAsDouble())
              : feature.attributes().word("dataCodingFormat");
      if (NO_FIELD.matcher(coding).matches()) {
        throw new BadInputException(
            "it is S-111 at stations or along a track, which gives no field; grids and lists of points are read");
      }
      feature.groups("SurfaceCurrent\\.\\d+").forEach(instance -> flows.add(flow(root, instance)));
    }
    if (flows.isEmpty()) {
      throw new BadInputException("it says that it is S-111, but has no group SurfaceCurrent.01");
    }
    return flows;
  }

  private GriddedFlow flow(Hdf5Group root, Hdf5Group instance) {
    FlowBuilder builder = new FlowBuilder(Medium.WATER, bytes.heapBytes() > 0, settings.missing());
    builder.missingMeans(ReadSettings.Missing.LAND);
    builder.fact("Format", "IHO S-111");
    builder.fact("Variables", "speed and direction, in knots and degrees");
    root.attributes()
        .number("surfaceCurrentDepth")
        .ifPresent(
            depth ->
                builder.fact(
                    "Levels",
                    "one, at or down to " + Numbers.plain(Math.abs((float) depth)) + " m"));
    NavigableMap<Instant, Step> byTime = steps(instance, builder);
    List<Step> steps = List.copyOf(byTime.values());
    double system =
        root.attributes()
            .number("horizontalCRS")
            .orElse(root.attributes().number("horizontalDatumValue").orElse(WGS84));
    Optional<MapProjection> projection =
        system == WGS84 ? Optional.empty() : MapProjection.of("EPSG:" + (int) system);
    List<Instant> times = List.copyOf(byTime.keySet());
    if (instance.groups("Positioning").isEmpty()) {
      GridLayout grid = grid(instance.attributes(), steps, projection);
      return builder.finish(
          grid.mesh(), times, grid.arranged(source(steps, S111Document::readWindow)));
    }
    ScatteredPoints points =
        points(instance.groups("Positioning").get(0), steps, projection, builder);
    return builder.finish(
        points.mesh(),
        times,
        source(
            steps,
            (variable, window, into) -> {
              double[] values = variable.values();
              points.gather(window, point -> values[point], into);
            }));
  }

  /**
   * By each group's own time: the first time and the interval that the instance gives can be off.
   */
  private static NavigableMap<Instant, Step> steps(Hdf5Group instance, FlowBuilder builder) {
    NavigableMap<Instant, Step> steps = new TreeMap<>();
    for (Hdf5Group group : instance.groups("Group_\\d+")) {
      String time = group.attributes().text("timePoint");
      if (time.isEmpty()) {
        throw new BadInputException("its S-111 group " + group.name() + " has no timePoint");
      }
      if (steps.put(
              Timestamps.parse(time), new Step(member(group, "speed"), member(group, "direction")))
          != null) {
        builder.assume(group.name() + " repeats the time of an earlier group, and replaces it");
      }
    }
    if (steps.isEmpty()) {
      throw new BadInputException("it holds no steps: " + instance.name() + " has no Group_001");
    }
    return steps;
  }

  private static Variable member(Hdf5Group group, String ending) {
    return group.variables().stream()
        .filter(variable -> variable.name().toLowerCase(Locale.ROOT).endsWith(ending))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "its S-111 group %s has no %s".formatted(group.name(), ending)));
  }

  /** By its origin and spacing: the bounds that a file gives can be swapped. */
  private static GridLayout grid(
      Attributes about, List<Step> steps, Optional<MapProjection> projection) {
    int nx = (int) required(about, "numPointsLongitudinal");
    int ny = (int) required(about, "numPointsLatitudinal");
    GridLayout.requireSize(nx, ny, Variable.MAX_VALUES);
    requireShape(steps, ny, nx);
    double[] xs =
        axis(
            nx, required(about, "gridOriginLongitude"), required(about, "gridSpacingLongitudinal"));
    double[] ys =
        axis(ny, required(about, "gridOriginLatitude"), required(about, "gridSpacingLatitudinal"));
    return projection.isEmpty()
        ? GridLayout.rectilinear(xs, ys)
        : GridLayout.curvilinear(nx, ny, (i, j) -> projection.get().toDegrees(xs[i], ys[j]));
  }

  private static double[] axis(int count, double first, double step) {
    return IntStream.range(0, count).mapToDouble(k -> first + k * step).toArray();
  }

  private static double required(Attributes about, String name) {
    return about
        .number(name)
        .orElseThrow(() -> new BadInputException("its S-111 grid has no " + name));
  }

  private static ScatteredPoints points(
      Hdf5Group positioning,
      List<Step> steps,
      Optional<MapProjection> projection,
      FlowBuilder builder) {
    Variable longitude = member(positioning, "longitude");
    ScatteredPoints.requireCount(longitude.size());
    double[] lons = longitude.coordinates();
    double[] lats = member(positioning, "latitude").coordinates();
    requireShape(steps, lons.length);
    requireShape(steps, lats.length);
    for (int k = 0; projection.isPresent() && k < lons.length; k++) {
      double[] place = projection.get().toDegrees(lons[k], lats[k]);
      lons[k] = place[0];
      lats[k] = place[1];
    }
    return new ScatteredPoints(lons, lats, builder);
  }

  private static void requireShape(List<Step> steps, int... shape) {
    for (Step step : steps) {
      if (!Arrays.equals(step.speed.shape(), shape)
          || !Arrays.equals(step.direction.shape(), shape)) {
        throw new BadInputException(
            "its S-111 values have the shape %s, but its positions %s"
                .formatted(Arrays.toString(step.speed.shape()), Arrays.toString(shape)));
      }
    }
  }

  @FunctionalInterface
  private interface WindowReader {
    void read(Variable variable, Window window, float[] into);
  }

  private static void readWindow(Variable variable, Window window, float[] into) {
    double[] values =
        variable.values(new int[] {window.y0(), window.x0()}, new int[] {window.ny(), window.nx()});
    for (int k = 0; k < values.length; k++) {
      into[k] = (float) values[k];
    }
  }

  private static FlowSource source(List<Step> steps, WindowReader reader) {
    return (step, query, window, east, north) -> {
      reader.read(steps.get(step).speed, window, east);
      reader.read(steps.get(step).direction, window, north);
      for (int k = 0; k < window.size(); k++) {
        // Land is -9999, or -1 in early files. Slack water may have no direction.
        east[k] =
            east[k] == 0 || (east[k] > 0 && north[k] >= 0)
                ? (float) (east[k] * KNOT_MPS)
                : Float.NaN;
      }
      SpeedAndDirection.toComponents(east, north, false);
    };
  }
}
