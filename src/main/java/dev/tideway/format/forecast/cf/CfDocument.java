package dev.tideway.format.forecast.cf;

import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The flows of a NetCDF file: chooses, for each medium, the pair of variables to read. */
public final class CfDocument implements Document {
  private static final int MAX_LISTED = 30;
  private static final int MAX_CANDIDATES = 200;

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
    holding = Holding.of(mediaWith(true), mediaWith(false));
  }

  /** A speed without a direction, as among a model's scalars, is no half of a flow. */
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
        best.medium(settings), best.role().rank(), TimeAxis.of(best, Set.of(), note -> {}).times());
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
        all.addAll(cf.components);
      }
    }
    List<Component> water = all.stream().filter(c -> c.medium(settings) == Medium.WATER).toList();
    List<Component> air = all.stream().filter(c -> c.medium(settings) == Medium.AIR).toList();
    if (!hasFlow(water)) {
      return List.of(flow(Medium.AIR, air, files, List.of()));
    }
    List<GriddedFlow> flows = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    try {
      if (hasFlow(air)) {
        flows.add(flow(Medium.AIR, air, files, List.of()));
      }
    } catch (BadInputException e) {
      // An ocean model's copy of its wind forcing must not keep its currents from being read.
      notes.add("its wind is left out: " + e.getMessage());
    }
    flows.add(0, flow(Medium.WATER, water, files, notes));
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

  private GriddedFlow flow(
      Medium medium, List<Component> candidates, List<NetCdf> files, List<String> notes) {
    List<Pair> pairs = pairs(candidates);
    requireOneBest(pairs, candidates);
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
    return new CfFlow(best.first, best.second, files, settings, builder)
        .read(pairs.stream().skip(1).limit(MAX_LISTED).map(Pair::toString).toList());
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
    if (pairs.isEmpty()) {
      throw new BadInputException(
          "no current or wind was found among its variables (%s); name the two components with --forecast-variables EAST,NORTH"
              .formatted(seen));
    }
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
