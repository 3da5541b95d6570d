package dev.tideway.fetch.subset;

import dev.tideway.format.forecast.cf.FlowAxes;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.ClassicWriter;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some steps, levels, rows and columns of a dataset, as a dataset. It has the flow and what reading
 * that may need: coordinates, masks, the sea floor. Values keep their packing, so the model's own
 * grid and levels come through as they are.
 */
public final class Subset {
  /**
   * Of what changes with time, these say where the water or the grid is, or that a radar saw it.
   */
  private static final Pattern BESIDE_THE_FLOW =
      Pattern.compile(
          "(?i).*(mask|wet|dry).*|lsm|xl(at|ong).*|(sin|cos)alpha|dop[xy]|[gh]dop|.*radials"
              + "|number_of_sites");

  /** On a mesh, these say how high the water stands, and so where its layers are. */
  private static final Pattern WATER_LEVEL =
      Pattern.compile(
          "(?i)(.*_)?(zeta|elev(ation)?|ssh|s1|water_?(level|depth)|z(cor|coordinates|val|cc)?)");

  /** Attributes that would be wrong of a part. */
  private static final Pattern OF_THE_WHOLE =
      Pattern.compile(
          "(?i)actual_range|_Chunk.*|_NCProperties|geospatial_.*_(min|max)|.*most_(nor|eas).*ing"
              + "|time_coverage_(end|duration)");

  /** Well within what a file may have. */
  private static final int MAX_STEPS = 5000;

  private final NetCdf whole;
  private final FlowAxes axes;
  private final @Nullable GridWindow window;
  private final double depthM;
  private final NavigableMap<Instant, Map<String, Integer>> steps;
  private final Map<String, int[]> indexes = new HashMap<>();
  private final Set<String> timeDimensions;
  private final int levels;

  /** The window is null where all nodes are taken, as of a mesh. */
  public Subset(
      FlowAxes axes,
      @Nullable GridWindow window,
      double depthM,
      NavigableMap<Instant, Map<String, Integer>> steps) {
    this.whole = axes.dataset();
    this.axes = axes;
    this.window = window;
    this.depthM = depthM;
    this.steps = steps;
    timeDimensions = choose(steps.values());
    Set<String> vertical = Set.of();
    if (window != null) {
      indexes.putAll(window.indexes());
      vertical = choose(axes.levelsDownTo(depthM, window.indexes().keySet()));
    }
    levels = vertical.stream().mapToInt(name -> along(name, 0).length).max().orElse(1);
    // What is left of the flow's dimensions, such as an ensemble's members, is taken whole.
    for (Variable component : axes.components()) {
      component
          .dimensions()
          .forEach(name -> indexes.put(name, along(name, component.length(name))));
    }
  }

  /** Takes the indexes that some places have, and gives the dimensions that they name. */
  private Set<String> choose(Collection<Map<String, Integer>> places) {
    Map<String, NavigableSet<Integer>> chosen = new HashMap<>();
    for (Map<String, Integer> place : places) {
      place.forEach((name, k) -> chosen.computeIfAbsent(name, unseen -> new TreeSet<>()).add(k));
    }
    chosen.forEach((name, all) -> indexes.put(name, all.stream().mapToInt(k -> k).toArray()));
    return chosen.keySet();
  }

  private int[] along(String dimension, int length) {
    int[] chosen = indexes.get(dimension);
    return chosen != null ? chosen : IntStream.range(0, length).toArray();
  }

  public Instant start() {
    return steps.firstKey();
  }

  /** What it holds, for a person. */
  public String describe() {
    List<Variable> pair = axes.components();
    return "%s and %s, %s%s, %s"
        .formatted(
            Text.printable(pair.get(0).name(), 64),
            Text.printable(pair.get(1).name(), 64),
            window == null ? "all its nodes" : window.nx() + " x " + window.ny() + " nodes",
            levels > 1 ? ", " + levels + " levels" : "",
            steps.size() == 1 ? "one step" : steps.size() + " steps");
  }

  /** What it costs to take this from a server. */
  public double transferBytes(RemoteDataset remote) {
    return kept()
        .mapToDouble(variable -> remote.transferBytes(variable, indexesOf(variable)))
        .sum();
  }

  /** The flow's variables whose first dimension is that of time. */
  public List<Variable> timeSeries() {
    return axes.components().stream()
        .filter(component -> timeDimensions.contains(component.dimensions().get(0)))
        .toList();
  }

  /** This subset as runs of steps whose files are within a size, if a single step's is. */
  public List<Subset> split(long maxFileBytes) {
    long size = ClassicWriter.size(dataset());
    if ((size <= maxFileBytes && steps.size() <= MAX_STEPS) || steps.size() == 1) {
      return List.of(this);
    }
    Instant middle = List.copyOf(steps.keySet()).get(steps.size() / 2);
    return Stream.of(steps.headMap(middle, false), steps.tailMap(middle, true))
        .flatMap(half -> new Subset(axes, window, depthM, half).split(maxFileBytes).stream())
        .toList();
  }

  public NetCdf dataset() {
    return new NetCdf(
        whole.format(), trimmed(whole.attributes()), kept().map(this::partOf).toList());
  }

  /** The flow comes last, so that a fault in anything else is found before much is taken. */
  private Stream<Variable> kept() {
    return Stream.concat(
        whole.variables().stream()
            .filter(variable -> !axes.components().contains(variable) && isNeeded(variable)),
        axes.components().stream());
  }

  private boolean isNeeded(Variable variable) {
    List<String> dimensions = variable.dimensions();
    if (variable.isCharacters() && !dimensions.isEmpty()) {
      dimensions = dimensions.subList(0, dimensions.size() - 1);
    }
    if (variable.size() == 0
        || (variable.isText() && dimensions.size() > 1)
        || (axes.isChosenBySettings() && variable.name().matches("[uv]"))
        || !dimensions.stream().allMatch(name -> fits(variable, name))) {
      return false;
    }
    if (timeDimensions.containsAll(dimensions) || isNamedByTheFlow(variable)) {
      return true;
    }
    if (Collections.disjoint(timeDimensions, dimensions)) {
      // In a file of one step, temperature looks as fixed as the sea floor, but has levels.
      return window == null
          || dimensions.size() <= 2
          || BESIDE_THE_FLOW.matcher(variable.name()).matches();
    }
    return BESIDE_THE_FLOW.matcher(variable.name()).matches()
        || (window == null
            && (WATER_LEVEL.matcher(variable.name()).matches()
                || variable.attributes().word("standard_name").startsWith("sea_surface_height")));
  }

  private boolean isNamedByTheFlow(Variable variable) {
    String named = axes.components().get(0).attributes().text("coordinates");
    return List.of(named.split("[\\s,]+", -1)).contains(variable.name())
        || (window != null && window.coordinates().contains(variable.name()));
  }

  /** On a grid, a dimension that the flow lacks marks a variable of no use to it. */
  private boolean fits(Variable variable, String dimension) {
    int[] chosen = indexes.get(dimension);
    int length = variable.length(dimension);
    return chosen == null
        ? window == null || length == 1
        : Arrays.stream(chosen).allMatch(k -> k < length);
  }

  private List<int[]> indexesOf(Variable variable) {
    return variable.dimensions().stream().map(name -> along(name, variable.length(name))).toList();
  }

  private Variable partOf(Variable variable) {
    Attributes attributes = trimmed(variable.attributes());
    String name = variable.name();
    int component = axes.components().indexOf(variable);
    if (component >= 0) {
      // The copy must be read rightly without the settings, whatever its variables were called.
      attributes = attributes.with(axes.attributesFromSettings(component));
      name = axes.isChosenBySettings() ? List.of("u", "v").get(component) : name;
    }
    return variable.isText() && !variable.isCharacters()
        ? Selections.ofStrings(variable, indexesOf(variable), attributes)
        : Selections.of(variable, indexesOf(variable), name, attributes);
  }

  private static Attributes trimmed(Attributes attributes) {
    return attributes.with(
        attributes.names().stream()
            .filter(OF_THE_WHOLE.asMatchPredicate())
            .collect(Collectors.toMap(name -> name, name -> "")));
  }
}
