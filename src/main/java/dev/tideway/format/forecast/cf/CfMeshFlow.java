package dev.tideway.format.forecast.cf;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Window;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.gridded.DepthSource;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.RotatedSource;
import dev.tideway.format.forecast.gridded.SharedMeshes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Puts a flow on an unstructured mesh together: points, times, layers, drying and rotation. */
final class CfMeshFlow {
  /** One of the two variables, and what brings it to m/s or degrees. */
  private record Half(MeshVariable variable, float factor) {
    void read(int step, Map<String, Integer> level, Window window, float[] into) {
      System.arraycopy(
          FlowVariables.scaled(variable.read(step, level, window), factor),
          0,
          into,
          0,
          window.size());
    }
  }

  private CfMeshFlow() {}

  static GriddedFlow read(FlowVariables pair, MeshTopology topology, List<NetCdf> files) {
    Variable u = pair.u().variable();
    Variable v = pair.v().variable();
    FlowBuilder builder = pair.builder();
    String points = topology.dimensionOf(u).orElseThrow();
    Optional<GridMapping> mapping = topology.mapping(u, builder);
    TimeAxis uTimes = TimeAxis.of(pair.u(), Set.of(points), builder::assume);
    TimeAxis vTimes = TimeAxis.of(pair.v(), Set.of(points), builder::assume);
    Set<String> known = new HashSet<>(uTimes.dimensions());
    if (!u.dimensions().equals(v.dimensions())
        || u.dimensions().stream()
            .anyMatch(d -> !known.contains(d) && u.length(d) != v.length(d))) {
      throw new BadInputException(
          "%s and %s are not at the same points of the mesh".formatted(u, v));
    }
    known.add(points);
    List<Instant> times = pair.commonTimes(uTimes, vTimes);
    TriangleMesh mesh = SharedMeshes.of(topology.faces(mapping), topology.isOfFaces(points));
    builder.fact(
        "Positions",
        "%s and %s%s, joined by %s"
            .formatted(
                topology.x().name(),
                topology.y().name(),
                mapping.isPresent() ? " on a projection" : "",
                topology.connectivity().name()));
    boolean isWater = builder.medium() == Medium.WATER;
    // Wind blows over land too, so another forecast may give it where the mesh does not.
    builder.missingMeans(isWater ? ReadSettings.Missing.LAND : ReadSettings.Missing.GAP);

    MeshVariables variables = new MeshVariables(pair.u(), topology, mesh, files, times, builder);
    Function<Window, float[]> seaFloorM = isWater ? variables.seaFloorM() : null;
    MeshLevels levels = MeshLevels.of(variables, known, seaFloorM != null);
    DepthSource.LevelReader reader =
        reader(
            new Half(variables.of(pair.u(), uTimes), pair.firstFactor()),
            new Half(variables.of(pair.v(), vTimes), pair.secondFactor()),
            levels,
            isWater ? Drying.of(variables, seaFloorM) : Drying.NEVER);
    FlowSource source =
        new DepthSource(levels.axis().levels(), pair.asComponents(reader), seaFloorM);
    if (mapping.isPresent() && liesAlongPlane(pair)) {
      source = RotatedSource.byPlane(source, mesh, mapping.get().plane(), builder);
    }
    return builder.finish(mesh, times, source);
  }

  private static DepthSource.LevelReader reader(
      Half first, Half second, MeshLevels levels, Drying drying) {
    List<Map<String, Integer>> indexes = levels.axis().indexes();
    return (step, level, window, east, north) -> {
      first.read(step, indexes.get(level), window, east);
      second.read(step, indexes.get(level), window, north);
      // A layer that the tide has left takes the flow of the highest that has water.
      for (int below = level + 1; below <= levels.tidal() && below < indexes.size(); below++) {
        float[] lowerEast = new float[window.size()];
        float[] lowerNorth = new float[window.size()];
        first.read(step, indexes.get(below), window, lowerEast);
        second.read(step, indexes.get(below), window, lowerNorth);
        for (int k = 0; k < window.size(); k++) {
          if (Float.isNaN(east[k])) {
            east[k] = lowerEast[k];
            north[k] = lowerNorth[k];
          }
        }
      }
      drying.blank(step, window, east, north);
    };
  }

  /** A model that computes on a plane gives x and y, unless it says east and north. */
  private static boolean liesAlongPlane(FlowVariables pair) {
    ReadSettings.Axes stated =
        pair.settings().axes() != null ? pair.settings().axes() : pair.u().role().axes();
    return !pair.isPolar() && stated != ReadSettings.Axes.EARTH;
  }
}
