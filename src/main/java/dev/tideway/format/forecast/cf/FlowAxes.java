package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Medium;
import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.ReadSettings.Axes;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Which two variables of a dataset are its flow, and along which dimensions they run, as reading it
 * would find. Only coordinates are read, so the dataset may be far away and of any size.
 */
public final class FlowAxes {
  /**
   * The horizontal grid.
   *
   * @param columns the length of each dimension along x: that of the cells' centres, and then any
   *     of their faces; {@code rows} likewise
   * @param coordinates the variables that give the positions
   */
  public record Horizontal(
      Map<String, Integer> columns,
      Map<String, Integer> rows,
      boolean isRectilinear,
      List<Variable> coordinates,
      Function<Window, float[]> lons,
      Function<Window, float[]> lats) {
    public int nx() {
      return columns.values().iterator().next();
    }

    public int ny() {
      return rows.values().iterator().next();
    }
  }

  /** A server may join decades of hourly steps, which is more than a forecast may have. */
  private static final int MAX_STEPS = 2_000_000;

  private final List<Component> pair;
  private final ReadSettings settings;
  private final TimeAxis times;

  /**
   * Finds the current or, if there is none or the settings ask for it, the wind.
   *
   * @throws BadInputException if the dataset has neither, or no times
   */
  public FlowAxes(NetCdf dataset, ReadSettings settings) {
    this.settings = settings;
    pair = new CfDocument(dataset, 0, settings).preferredPair();
    String named = settings.variables();
    String first = pair.get(0).name();
    if (named != null && !named.split(",", -1)[0].strip().equalsIgnoreCase(first)) {
      throw new BadInputException(
          "it has no variables %s, but it has %s and %s"
              .formatted(named, first, pair.get(1).name()));
    }
    times = TimeAxis.of(pair.get(0), Set.of(), note -> {}, FlowAxes::requireSteps);
  }

  private static void requireSteps(long steps) {
    if (steps > MAX_STEPS) {
      throw new BadInputException("it has %,d steps; the limit is %,d".formatted(steps, MAX_STEPS));
    }
  }

  public NetCdf dataset() {
    return pair.get(0).file();
  }

  public List<Variable> components() {
    return pair.stream().map(Component::variable).toList();
  }

  public Medium medium() {
    return pair.get(0).medium(settings);
  }

  /** For each time, its index along each dimension that time runs along. */
  public NavigableMap<Instant, Map<String, Integer>> steps() {
    return times.steps();
  }

  /**
   * Its grid; empty if there are no rows and columns to choose from, as on a mesh or a moving nest.
   *
   * @throws BadInputException if it has no positions
   */
  public Optional<Horizontal> horizontal() {
    List<NetCdf> files = List.of(dataset());
    if (MeshTopology.of(pair.get(0).variable(), files).isPresent()
        || MovingGrid.places(pair.get(0)).size() > 1) {
      return Optional.empty();
    }
    CfGrid grid = CfGrid.of(pair.get(0), pair.get(1), files);
    GridCoordinates centres = grid.centres();
    Map<String, Integer> columns = new LinkedHashMap<>(Map.of(centres.xDimension(), centres.nx()));
    Map<String, Integer> rows = new LinkedHashMap<>(Map.of(centres.yDimension(), centres.ny()));
    for (Plane plane : List.of(grid.first(), grid.second())) {
      columns.putIfAbsent(plane.xDimension(), plane.nx());
      rows.putIfAbsent(plane.yDimension(), plane.ny());
    }
    return Optional.of(
        new Horizontal(
            columns,
            rows,
            !centres.arePlanes(),
            List.of(centres.lon(), centres.lat()),
            centres::lons,
            centres::lats));
  }

  /**
   * The levels that give the flow from the surface down to a depth, each as its index along the
   * vertical dimension. Where levels follow the sea floor, any depth but zero needs them all.
   *
   * @param horizontal the dimensions of the grid
   */
  public List<Map<String, Integer>> levelsDownTo(double depthM, Set<String> horizontal) {
    Set<String> known = new HashSet<>(horizontal);
    known.addAll(times.dimensions());
    List<Map<String, Integer>> wanted = new ArrayList<>();
    for (Component component : pair) {
      VerticalAxis axis =
          VerticalAxis.of(component, known, true, new FlowBuilder(medium(), false, null));
      for (int level = 0; level < axis.indexes().size(); level++) {
        wanted.add(axis.indexes().get(level));
        if (depthM == 0 || axis.levels().depthM(level, Double.NaN) >= depthM) {
          break;
        }
      }
    }
    return wanted;
  }

  /** Whether the settings, and not the dataset, say which variables to read or what they are. */
  public boolean isChosenBySettings() {
    return pair.get(0).role().form() == VariableRole.Form.COMPONENTS
        && (settings.variables() != null
            || settings.axes() != null
            || (settings.medium() != null && pair.get(0).statedMedium().isEmpty()));
  }

  /** The attributes by which a copy of one component would say what the settings say of it. */
  public Map<String, String> attributesFromSettings(int component) {
    Map<String, String> attributes = new HashMap<>();
    VariableRole role = pair.get(component).role();
    String units = settings.units();
    if (units != null && (role.isFirst() || role.form() == VariableRole.Form.COMPONENTS)) {
      attributes.put("units", units);
    }
    if (isChosenBySettings()) {
      Axes axes = settings.axes() != null ? settings.axes() : role.axes();
      String earth = role.isFirst() ? "eastward" : "northward";
      String direction = axes == Axes.GRID ? (role.isFirst() ? "x" : "y") : earth;
      String quantity = medium() == Medium.AIR ? "wind" : "sea_water_velocity";
      attributes.put("standard_name", axes == null ? "" : direction + "_" + quantity);
      attributes.put("long_name", (role.isFirst() ? "u " : "v ") + quantity.replace('_', ' '));
    }
    return attributes;
  }
}
