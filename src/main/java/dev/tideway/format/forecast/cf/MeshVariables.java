package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.forecast.bytes.Decoded;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what goes with a flow on a mesh, such as its depths, in its own file or in others. */
record MeshVariables(
    Component flow,
    MeshTopology topology,
    TriangleMesh mesh,
    List<NetCdf> files,
    List<Instant> times,
    FlowBuilder builder) {

  /** A component, whose times are known to include the flow's. */
  MeshVariable of(Component component, TimeAxis axis) {
    return assembled(axis.at(times).stream().map(at -> step(component.variable(), at)).toList());
  }

  /** A variable that does not change, with a level dimension if one is given. */
  Optional<MeshVariable> fixed(Predicate<Variable> isWanted, Set<String> levels) {
    return files.stream()
        .flatMap(file -> onMesh(file, isWanted, levels))
        .filter(variable -> variable.dimensions().size() == 1 + levels.size())
        .min(Comparator.comparing(variable -> !isAtPoints(variable)))
        .map(variable -> assembled(List.of(step(variable, Map.of()))));
  }

  /** A variable at each of the flow's times, with a level dimension if one is given. */
  Optional<MeshVariable> changing(Predicate<Variable> isWanted, Set<String> levels) {
    Optional<Variable> best =
        files.stream()
            .flatMap(file -> onMesh(file, isWanted, levels))
            .filter(variable -> variable.dimensions().size() == 2 + levels.size())
            .min(Comparator.comparing(variable -> !isAtPoints(variable)));
    if (best.isEmpty()) {
      return Optional.empty();
    }
    Map<Instant, MeshVariable.Step> steps = new HashMap<>();
    for (NetCdf file : files) {
      if (steps.keySet().containsAll(times)) {
        break;
      }
      onMesh(
              file,
              v ->
                  v.name().equals(best.get().name())
                      && v.dimensions().equals(best.get().dimensions()),
              levels)
          .forEach(variable -> addSteps(file, variable, levels, steps));
    }
    if (!steps.keySet().containsAll(times)) {
      builder.assume(best.get().name() + " lacks some of the flow's times, and is not used");
      return Optional.empty();
    }
    return Optional.of(
        assembled(times.stream().map(time -> Objects.requireNonNull(steps.get(time))).toList()));
  }

  private void addSteps(
      NetCdf file, Variable variable, Set<String> levels, Map<Instant, MeshVariable.Step> steps) {
    Set<String> notTime = new HashSet<>(levels);
    notTime.add(topology.dimensionOf(variable).orElseThrow());
    TimeAxis.of(new Component(file, variable, flow.role()), notTime, note -> {})
        .steps()
        .forEach((time, at) -> steps.putIfAbsent(time, step(variable, at)));
  }

  private Stream<Variable> onMesh(NetCdf file, Predicate<Variable> isWanted, Set<String> levels) {
    return file.variables().stream()
        .filter(
            v ->
                !v.isText()
                    && v.size() > 0
                    && isWanted.test(v)
                    && topology.dimensionOf(v).isPresent())
        .filter(
            v ->
                levels.stream()
                    .allMatch(
                        d ->
                            v.dimensions().contains(d)
                                && v.length(d) == flow.variable().length(d)));
  }

  private boolean isAtPoints(Variable variable) {
    return topology.isOfFaces(topology.dimensionOf(variable).orElseThrow()) == mesh.isAtFaces();
  }

  private MeshVariable.Step step(Variable variable, Map<String, Integer> at) {
    return new MeshVariable.Step(variable, topology.dimensionOf(variable).orElseThrow(), at);
  }

  private MeshVariable assembled(List<MeshVariable.Step> steps) {
    return new MeshVariable(steps, mesh, topology.isOfFaces(steps.get(0).dimension()));
  }

  /** Tests a name in any case, and without the mesh's own that D-Flow FM puts before it. */
  static Predicate<Variable> named(String names) {
    Pattern pattern = Pattern.compile(names);
    return variable -> pattern.matcher(VariableRole.bareName(variable)).matches();
  }

  /** The height of the water's surface. */
  Optional<MeshVariable> elevation() {
    return changing(
        named("zeta|elev|elevation|ssh|s1|waterlevel")
            .or(
                v ->
                    v.attributes()
                        .word("standard_name")
                        .matches("sea_surface_height(_above_\\w+)?")),
        Set.of());
  }

  /** The depth of the sea floor in metres; null if no file has it. */
  @Nullable Function<Window, float[]> seaFloorM() {
    Predicate<Variable> isHeight = named("flowelem_bl|node_z|netnode_z|bed_?level");
    MeshVariable floor =
        fixed(isHeight.or(named("h_center")).or(SeaFloor::isNamed), Set.of()).orElse(null);
    if (floor == null) {
      return null;
    }
    builder.fact("Sea floor", floor.variable().name());
    // A mesh may be mostly flood plain, so only the deepest point shows which way is down.
    float[] sample = floor.read(0, new Window(0, 0, mesh.nx(), mesh.ny()));
    boolean noneIsPositive = IntStream.range(0, sample.length).noneMatch(k -> sample[k] > 0);
    float factor =
        (float)
            SeaFloor.toDepthM(floor.variable(), noneIsPositive || isHeight.test(floor.variable()));
    Decoded decoded = new Decoded();
    return window ->
        decoded
            .floats(
                window,
                () -> {
                  float[] depthsM = floor.read(0, window);
                  for (int k = 0; k < depthsM.length; k++) {
                    depthsM[k] *= factor;
                  }
                  return depthsM;
                })
            .clone();
  }
}
