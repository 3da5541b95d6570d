package dev.tideway.format.forecast.cf;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.ReadSettings.Axes;
import dev.tideway.format.forecast.cf.CfLevelReader.Half;
import dev.tideway.format.forecast.gridded.DepthSource;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.forecast.gridded.RotatedSource;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a NetCDF flow together from its two variables: grid, times, levels, land and rotation. */
final class CfFlow {
  private static final Pattern RADAR = Pattern.compile("radar|codar|seasonde|\\bwera\\b|\\bhfr\\b");
  private static final Pattern RADAR_VARIABLE =
      Pattern.compile("(?i)dop[xy]|[gh]dop|.*radials|number_of_sites");

  /** A turn of less than this changes a flow by less than 2%. */
  private static final double SLIGHT_TURN = Math.toRadians(1);

  private static final double DISAGREEMENT = Math.toRadians(5);

  private final FlowVariables pair;
  private final Component u;
  private final Component v;
  private final List<NetCdf> files;
  private final ReadSettings settings;
  private final FlowBuilder builder;
  private final CfGrid grid;
  private final GridLayout layout;
  private final List<Plane> onCentres;

  CfFlow(FlowVariables pair, List<NetCdf> files) {
    this.pair = pair;
    this.u = pair.u();
    this.v = pair.v();
    this.files = files;
    this.settings = pair.settings();
    this.builder = pair.builder();
    grid = CfGrid.of(u, v, files);
    layout = grid.layout();
    onCentres = grid.planes(files).toList();
  }

  /** Reads the steps whose indexes a test accepts. */
  GriddedFlow read(Predicate<Map<String, Integer>> steps) {
    builder.fact(
        "Positions",
        grid.centres() + (grid.isStaggered() ? "; staggered, averaged to the cells' centres" : ""));
    if (GridCoordinates.of(u.variable(), files).isEmpty()
        && GridMapping.describing(u.variable(), files)
            .map(Variable::attributes)
            .filter(GridMapping::lacksFigure)
            .isPresent()) {
      builder.assume(
          "its grid mapping gives no size of the earth, so WGS 84 is assumed; a model's sphere would move the nodes by up to 0.5% of their distance from the origin");
    }
    TimeAxis uTimes = TimeAxis.of(u, horizontal(grid.first()), builder::assume).only(steps);
    TimeAxis vTimes = TimeAxis.of(v, horizontal(grid.second()), builder::assume).only(steps);
    List<Instant> times = pair.commonTimes(uTimes, vTimes);
    Function<Window, float[]> seaFloorM = builder.medium() == Medium.WATER ? seaFloorM() : null;
    VerticalAxis uLevels = levels(u, grid.first(), uTimes, seaFloorM != null);
    VerticalAxis vLevels = levels(v, grid.second(), vTimes, seaFloorM != null);
    if (uLevels.levels().count() != vLevels.levels().count()) {
      throw new BadInputException(
          "%s and %s have different levels".formatted(u.variable(), v.variable()));
    }
    CfLevelReader reader =
        new CfLevelReader(
            new Half(
                grid.first(),
                grid.firstOffset(),
                pair.firstFactor(),
                uTimes.at(times),
                uLevels.indexes(),
                faceMasks(grid.first(), "u")),
            new Half(
                grid.second(),
                grid.secondOffset(),
                pair.secondFactor(),
                vTimes.at(times),
                vLevels.indexes(),
                faceMasks(grid.second(), "v")),
            centreMasks());
    FlowSource source = new DepthSource(uLevels.levels(), pair.asComponents(reader), seaFloorM);
    return builder.finish(layout.mesh(), times, eastAndNorth(source));
  }

  private static Set<String> horizontal(Plane plane) {
    return Set.of(plane.xDimension(), plane.yDimension());
  }

  private VerticalAxis levels(
      Component component, Plane plane, TimeAxis times, boolean hasSeaFloor) {
    Set<String> known = new HashSet<>(horizontal(plane));
    known.addAll(times.dimensions());
    return VerticalAxis.of(component, known, hasSeaFloor, builder);
  }

  private List<LandMask> faceMasks(Plane plane, String letter) {
    return grid.isStaggered() && builder.medium() == Medium.WATER
        ? LandMask.ofFaces(plane.alike(files), letter)
        : List.of();
  }

  /** Wind blows over land too, so it takes no mask. */
  private List<LandMask> centreMasks() {
    if (builder.medium() == Medium.AIR) {
      return List.of();
    }
    Optional<Plane> flow = Optional.of(grid.first()).filter(plane -> !grid.isStaggered());
    List<LandMask> masks = LandMask.ofCentres(onCentres, flow, builder);
    if (isRadar()) {
      builder.missingMeans(ReadSettings.Missing.GAP);
    } else if (!masks.isEmpty()) {
      builder.missingMeans(ReadSettings.Missing.LAND);
    }
    if (!masks.isEmpty()) {
      builder.fact(
          "Mask",
          "land where "
              + masks.stream().map(LandMask::toString).collect(Collectors.joining(" or ")));
    } else if (grid.isStaggered()) {
      builder.assume("it has no land mask, so a cell whose faces are all missing or zero is land");
    }
    return masks;
  }

  private boolean isRadar() {
    Attributes about = u.file().attributes();
    String words =
        Stream.of("title", "source", "instrument", "sensor", "data_type")
            .map(about::word)
            .collect(Collectors.joining(" "));
    return (RADAR.matcher(words.replace('_', ' ')).find() && !words.contains("assimilat"))
        || onCentres.stream().anyMatch(plane -> RADAR_VARIABLE.matcher(plane.name()).matches());
  }

  private @Nullable Function<Window, float[]> seaFloorM() {
    for (Plane plane : onCentres) {
      if (plane.variable().size() == (long) plane.nx() * plane.ny()
          && SeaFloor.isNamed(plane.variable())) {
        float[] sample = plane.read(plane.middle());
        double sum =
            IntStream.range(0, sample.length)
                .mapToDouble(k -> sample[k])
                .filter(Double::isFinite)
                .sum();
        builder.fact("Sea floor", plane.name());
        return scaled(plane, SeaFloor.toDepthM(plane.variable(), sum < 0));
      }
    }
    return null;
  }

  private static Function<Window, float[]> scaled(Plane plane, double factor) {
    return window -> {
      float[] values = plane.read(window);
      for (int k = 0; k < values.length; k++) {
        values[k] *= (float) factor;
      }
      return values;
    };
  }

  private FlowSource eastAndNorth(FlowSource source) {
    Mesh mesh = layout.mesh();
    Optional<Plane> angle =
        onCentres.stream().filter(plane -> plane.name().equals("angle")).findFirst();
    if (axes(angle.isPresent()) == Axes.EARTH || (mesh.isRectilinear() && angle.isEmpty())) {
      return layout.arranged(source);
    }
    if (angle.isEmpty()) {
      Optional<GridMapping> pole =
          GridMapping.describing(u.variable(), files)
              .flatMap(mapping -> GridMapping.rotatedPole(mapping.attributes()));
      return pole.isPresent()
          ? RotatedSource.byPlane(layout.arranged(source), mesh, pole.get().plane(), builder)
          : RotatedSource.byPositions(layout.arranged(source), mesh, xFalls(), builder);
    }
    boolean inDegrees = angle.get().variable().attributes().word("units").startsWith("deg");
    Function<Window, float[]> radians = scaled(angle.get(), inDegrees ? Math.PI / 180 : 1);
    builder.fact(
        "Rotation", "by " + RotatedSource.range(grid.nx(), grid.ny(), radians) + ", from angle");
    double stated = radians.apply(new Window(grid.nx() / 2, grid.ny() / 2, 1, 1))[0];
    double shown =
        RotatedSource.rowAngle(mesh, Math.min(grid.nx() / 2, mesh.nx() - 1), grid.ny() / 2);
    if (Math.abs(Math.IEEEremainder(stated - shown, 2 * Math.PI)) > DISAGREEMENT) {
      builder.assume(
          String.format(
              Locale.ROOT,
              "angle says %.0f° where the positions show %.0f°; angle is used",
              Math.toDegrees(stated),
              Math.toDegrees(shown)));
    }
    return layout.arranged(new RotatedSource(source, radians));
  }

  /** Components on the faces of cells are normal to them, whatever they are called. */
  private Axes axes(boolean hasAngle) {
    boolean wasGribAlongGrid =
        u.variable().attributes().number("GRIB_uvRelativeToGrid").orElse(0) == 1;
    Axes inFile =
        grid.isStaggered() || wasGribAlongGrid || (u.isOfWrf() && u.role().axes() == null)
            ? Axes.GRID
            : u.role().axes();
    Axes stated = settings.axes() != null ? settings.axes() : inFile;
    if (stated != null) {
      return stated;
    }
    if (layout.mesh().isRectilinear() || isNearlyUnturned()) {
      return Axes.EARTH;
    }
    String doubt =
        "nothing says whether %s and %s point east and north or along its turned grid"
            .formatted(u.name(), v.name());
    if (hasAngle
        || !u.variable().attributes().text("grid_mapping").isEmpty()
        || u.file().attributes().number("MAP_PROJ").isPresent()) {
      builder.assume(doubt + "; the grid is assumed, and --forecast-axes earth says otherwise");
      return Axes.GRID;
    }
    throw new BadInputException(doubt + "; say so with --forecast-axes earth or grid");
  }

  private boolean isNearlyUnturned() {
    Mesh mesh = layout.mesh();
    return IntStream.range(0, 9)
        .mapToDouble(
            k ->
                RotatedSource.rowAngle(
                    mesh, k % 3 * (mesh.nx() - 1) / 2, k / 3 * (mesh.ny() - 1) / 2))
        .noneMatch(angle -> Math.abs(angle) > SLIGHT_TURN);
  }

  /** Whether the projection's own x coordinate runs against the columns. */
  private boolean xFalls() {
    return u.file()
        .variable(grid.xDimension())
        .filter(x -> !x.isText() && x.dimensions().size() == 1 && x.size() == grid.nx())
        .map(Variable::coordinates)
        .filter(x -> x[1] < x[0])
        .isPresent();
  }
}
