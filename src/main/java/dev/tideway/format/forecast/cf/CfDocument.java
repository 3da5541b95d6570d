package dev.tideway.format.forecast.cf;

import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.Members;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The flows of a NetCDF file: chooses, for each medium, the pair of variables to read. */
public final class CfDocument implements Document {
  private static final int MAX_LISTED = 30;
  private static final int MAX_CANDIDATES = 200;

  private static final Pattern MEMBER =
      Pattern.compile("(?i)number|realization|(ensemble_)?member|ens");

  private static final Pattern EDGES = Pattern.compile("(?i).*(edges?|flowlink)");

  private static final Pattern TIDAL =
      Pattern.compile("(?i)u_?(re|im|g|amp(litude)?|pha(se)?)|constituents?");

  private record Pair(Component first, Component second) {
    int rank() {
      return Math.min(first.role().rank(), second.role().rank());
    }

    @Override
    public String toString() {
      return first.name() + " and " + second.name();
    }
  }

  private final long heapBytes;
  private final ReadSettings settings;
  private final NetCdf file;
  private final List<Component> components;
  private final Holding holding;
  private final List<MeshTopology> meshes;

  public CfDocument(NetCdf file, long heapBytes, ReadSettings settings) {
    this.heapBytes = heapBytes;
    this.settings = settings;
    this.file = file;
    components = Component.in(file, settings);
    if (components.size() > MAX_CANDIDATES) {
      throw new BadInputException(
          "it has %d variables of velocity; name two with --forecast-variables"
              .formatted(components.size()));
    }
    holding = whatIsHeld();
    meshes = MeshTopology.in(file).toList();
  }

  private Holding whatIsHeld() {
    Holding found = Holding.of(mediaWith(true), mediaWith(false));
    if (found != Holding.NEITHER || components.isEmpty()) {
      return found;
    }
    return components.get(0).role().isFirst() ? Holding.SPEED : Holding.DIRECTION;
  }

  /** A speed without a direction, as among a model's scalars, is left out. */
  private Set<Medium> mediaWith(boolean first) {
    return components.stream()
        .filter(component -> component.role().isFirst() == first)
        .filter(
            component ->
                component.role().form() == VariableRole.Form.COMPONENTS
                    || components.stream().anyMatch(other -> fit(component, other)))
        .map(component -> component.medium(settings))
        .collect(Collectors.toSet());
  }

  @Override
  public Holding holding() {
    return holding;
  }

  @Override
  public Object pairingKey() {
    Component best = Collections.min(components, Comparator.comparingInt(c -> c.role().rank()));
    return List.of(
        best.medium(settings),
        best.role().rank(),
        member(),
        TimeAxis.of(best, Set.of(), note -> {}).times());
  }

  @Override
  public boolean lendsMeshTo(Document other) {
    return !meshes.isEmpty()
        && other instanceof CfDocument cf
        && cf.meshes.isEmpty()
        && cf.components.stream()
            .anyMatch(
                c -> meshes.stream().anyMatch(mesh -> mesh.dimensionOf(c.variable()).isPresent()));
  }

  @Override
  public OptionalInt member() {
    return file.variables().stream()
        .filter(v -> !v.isText() && v.size() == 1)
        .filter(
            v ->
                MEMBER.matcher(v.name()).matches()
                    || v.attributes().word("standard_name").equals("realization"))
        .mapToInt(v -> (int) v.coordinates()[0])
        .findFirst();
  }

  @Override
  public long heapBytes() {
    return heapBytes;
  }

  @Override
  public List<GriddedFlow> flows(List<Document> others) {
    List<NetCdf> files = new ArrayList<>(List.of(file));
    List<Component> all = new ArrayList<>(components);
    for (Document other : others) {
      if (other instanceof CfDocument cf) {
        files.add(cf.file);
        all.addAll(cf.holding == Holding.BOTH ? List.of() : cf.components);
      }
    }
    List<Component> water = all.stream().filter(c -> c.medium(settings) == Medium.WATER).toList();
    List<Component> air = all.stream().filter(c -> c.medium(settings) == Medium.AIR).toList();
    if (!hasFlow(water)) {
      return flows(Medium.AIR, air, files, List.of());
    }
    List<GriddedFlow> flows = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    try {
      if (hasFlow(air)) {
        flows.addAll(flows(Medium.AIR, air, files, List.of()));
      }
    } catch (BadInputException e) {
      // An ocean model's copy of its wind forcing must not keep its currents from being read.
      notes.add("its wind is left out: " + e.getMessage());
    }
    flows.addAll(0, flows(Medium.WATER, water, files, notes));
    return flows;
  }

  /** The halves of its current or, if it has none or the settings prefer air, of its wind. */
  List<Component> preferredPair() {
    List<Component> candidates =
        Stream.of(settings.medium(), Medium.WATER, Medium.AIR)
            .map(medium -> components.stream().filter(c -> c.medium(settings) == medium).toList())
            .filter(this::hasFlow)
            .findFirst()
            .orElse(List.of());
    List<Pair> pairs = pairs(candidates);
    requireOneBest(pairs, candidates);
    return List.of(pairs.get(0).first, pairs.get(0).second);
  }

  private boolean hasFlow(List<Component> candidates) {
    return candidates.stream().anyMatch(c -> c.role().form() == VariableRole.Form.COMPONENTS)
        || !pairs(candidates).isEmpty();
  }

  private List<GriddedFlow> flows(
      Medium medium, List<Component> candidates, List<NetCdf> files, List<String> notes) {
    List<Pair> pairs = pairs(candidates);
    requireOneBest(pairs, candidates);
    Component u = pairs.get(0).first;
    Component v = pairs.get(0).second;
    List<GriddedFlow> flows = flows(u, v, files, () -> builder(medium, pairs, notes));
    String along = u.ensembleDimension().orElse(null);
    if (along == null || !u.ensembleDimension().equals(v.ensembleDimension()) || flows.size() > 1) {
      return flows;
    }
    return List.of(
        Members.read(
            flows.get(0),
            memberNumbers(along, Math.min(u.variable().length(along), v.variable().length(along))),
            k ->
                flows(
                    u.member(along, k),
                    v.member(along, k),
                    files,
                    () -> builder(medium, pairs, notes))));
  }

  /** The dimension's own coordinate, or else a count from 0. */
  private int[] memberNumbers(String dimension, int count) {
    return file.variable(dimension)
        .filter(axis -> !axis.isText() && axis.size() == count)
        .map(axis -> Arrays.stream(axis.coordinates()).mapToInt(number -> (int) number))
        .orElseGet(() -> IntStream.range(0, count))
        .toArray();
  }

  private List<GriddedFlow> flows(
      Component u, Component v, List<NetCdf> files, Supplier<FlowBuilder> builder) {
    Optional<MeshTopology> mesh = MeshTopology.of(u.variable(), files);
    if (mesh.isPresent()) {
      return List.of(
          CfMeshFlow.read(new FlowVariables(u, v, settings, builder.get()), mesh.get(), files));
    }
    if (u.variable().dimensions().stream().anyMatch(EDGES.asMatchPredicate())) {
      throw new BadInputException(
          "%s lies on the edges of a mesh; only flow at nodes or faces is read"
              .formatted(u.variable()));
    }
    List<GriddedFlow> flows = new ArrayList<>();
    for (MovingGrid place : MovingGrid.places(u)) {
      FlowVariables pair =
          new FlowVariables(place.of(u, u.file()), place.of(v, u.file()), settings, builder.get());
      List<NetCdf> there = files.stream().map(f -> f.equals(u.file()) ? place.file() : f).toList();
      flows.add(new CfFlow(pair, there).read(place.steps()));
    }
    return flows;
  }

  /** Starts a flow of the first of some pairs, with what is known of it already. */
  private FlowBuilder builder(Medium medium, List<Pair> pairs, List<String> notes) {
    Pair best = pairs.get(0);
    FlowBuilder builder = new FlowBuilder(medium, heapBytes > 0, settings.missing());
    builder.fact("Format", file.format());
    notes.forEach(builder::assume);
    if (settings.variables() != null && best.rank() > 0) {
      builder.assume("it has no variables " + settings.variables() + ", so " + best + " are used");
    }
    if (best.first.statedMedium().isEmpty() && settings.medium() == null) {
      builder.assumeScale(
          "nothing says whether " + best + " are a current or a wind, so a current is assumed");
    }
    if (best.rank() >= VariableRole.PARTIAL) {
      builder.assume(best + " hold only a part or a mean of the flow, and are used for all of it");
    }
    String units = best.first.units(settings);
    builder.fact("Variables", best + (units.isEmpty() ? "" : ", in " + units));
    if (pairs.size() > 1) {
      builder.fact(
          "Not used",
          pairs.stream()
              .skip(1)
              .limit(MAX_LISTED)
              .map(Pair::toString)
              .collect(Collectors.joining("; ")));
    }
    return builder;
  }

  /** Each first component with the partner whose name is most like its own, the best pair first. */
  private List<Pair> pairs(List<Component> candidates) {
    List<Pair> pairs = new ArrayList<>();
    for (Component first : candidates) {
      if (first.role().isFirst()) {
        candidates.stream()
            .filter(second -> fit(first, second))
            .min(
                Comparator.comparingInt(
                    second ->
                        LevenshteinDistance.getDefaultInstance()
                            .apply(
                                Text.printable(first.name(), 64),
                                Text.printable(second.name(), 64))))
            .ifPresent(second -> pairs.add(new Pair(first, second)));
      }
    }
    pairs.sort(Comparator.comparingInt(Pair::rank));
    return pairs;
  }

  private boolean fit(Component one, Component other) {
    return one.role().complements(other.role()) && one.medium(settings) == other.medium(settings);
  }

  private void requireOneBest(List<Pair> pairs, List<Component> candidates) {
    if (pairs.size() > 1 && pairs.get(0).rank() == pairs.get(1).rank()) {
      throw new BadInputException(
          "it holds several flows (%s); choose one with --forecast-variables"
              .formatted(listed(pairs.stream().map(Pair::toString), "; ")));
    }
    Optional<Component> best =
        candidates.stream()
            .filter(c -> c.role().form() == VariableRole.Form.COMPONENTS)
            .min(Comparator.comparingInt(c -> c.role().rank()));
    // A lesser pair, such as the depth's mean, must not quietly stand in for a broken better one.
    boolean lacksPartner =
        best.isPresent()
            && (pairs.isEmpty()
                || (best.get().role().rank() < VariableRole.PARTIAL
                    && pairs.get(0).rank() >= VariableRole.PARTIAL));
    String seen =
        listed(
            file.variables().stream()
                .sorted(Comparator.comparing(v -> v.dimensions().size() < 2))
                .map(Variable::name),
            ", ");
    if (lacksPartner) {
      throw new BadInputException(
          ("a component is missing: %s has no %s partner among %s. Give the file that holds it as"
                  + " well, or name both with --forecast-variables EAST,NORTH")
              .formatted(
                  Text.printable(best.orElseThrow().name(), 64),
                  best.get().role().isFirst() ? "northward" : "eastward",
                  seen));
    }
    if (pairs.isEmpty() && !file.attributes().text("productSpecification").isEmpty()) {
      throw new BadInputException(
          "it is the IHO product %s; currents are in S-111"
              .formatted(Text.quote(file.attributes().text("productSpecification"))));
    }
    if (pairs.isEmpty() && holding.isHalf()) {
      throw new BadInputException(
          "it has a %s but no %s among %s; give the file that holds that as well"
              .formatted(
                  holding == Holding.SPEED ? "speed" : "direction",
                  holding == Holding.SPEED ? "direction" : "speed",
                  seen));
    }
    if (pairs.isEmpty()) {
      throw new BadInputException(
          "no current or wind was found among its variables (%s)%s".formatted(seen, whatMayHelp()));
    }
  }

  /** Naming the components can help only if two variables could be them. */
  private String whatMayHelp() {
    if (file.variables().stream().anyMatch(v -> TIDAL.matcher(v.name()).matches())) {
      return "; it seems to hold tidal constituents, from which no flow is predicted here";
    }
    long possible =
        file.variables().stream()
            .filter(v -> !v.isText() && v.dimensions().size() >= 2)
            .filter(v -> !GridCoordinates.isLongitude(v) && !GridCoordinates.isLatitude(v))
            .map(v -> v.attributes().text("units"))
            .filter(units -> units.isEmpty() || SpeedUnits.toMps(units).isPresent())
            .count();
    return possible < 2
        ? ", and no two of them are in units of speed"
        : "; if two of them are its components, name them with --forecast-variables EAST,NORTH";
  }

  private static String listed(Stream<String> names, String separator) {
    List<String> all = names.map(name -> Text.printable(name, 64)).toList();
    return all.size() <= MAX_LISTED
        ? String.join(separator, all)
        : String.join(separator, all.subList(0, MAX_LISTED))
            + " and "
            + (all.size() - MAX_LISTED)
            + " more";
  }
}
