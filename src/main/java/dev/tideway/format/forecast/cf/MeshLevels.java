package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Medium;
import dev.tideway.flow.Window;
import dev.tideway.format.forecast.gridded.Levels;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The layers of a flow on a mesh, from the surface down. Unlike a grid's, their depths often differ
 * from point to point and from step to step.
 *
 * @param tidal how many of the first layers may lie above the water, and hold no values then
 */
record MeshLevels(VerticalAxis axis, int tidal) {
  private static final Pattern LAYERS =
      Pattern.compile("(?i).*(lay|lev|sig|depth).*|nv|nvrt|n?z|num_v_nodes");

  /** The dimensions of SCHISM, SELFE, ADCIRC and D-Flow FM, which count from the floor up. */
  private static final Pattern FROM_THE_FLOOR =
      Pattern.compile("(?i).*vgrid_layers|nv|nvrt|num_v_nodes|laydim|n?mesh.*layers?");

  /** No tide falls this far below its datum. */
  private static final double LOWEST_TIDE_M = -10;

  /** Finds the layers, given the dimensions of space and time. */
  static MeshLevels of(MeshVariables variables, Set<String> known, boolean hasSeaFloor) {
    Variable flow = variables.flow().variable();
    List<String> further =
        flow.dimensions().stream().filter(d -> !known.contains(d) && flow.length(d) != 1).toList();
    Optional<MeshLevels> found = Optional.empty();
    if (further.size() == 1
        && variables.builder().medium() == Medium.WATER
        && LAYERS.matcher(further.get(0)).matches()) {
      String layers = further.get(0);
      VerticalAxis.requireCount(flow.length(layers));
      found =
          byHeights(variables, layers)
              .or(() -> hasSeaFloor ? bySigma(variables, layers) : Optional.empty())
              .or(() -> byFixedHeights(variables, layers))
              .or(() -> onlyTheLast(variables, layers));
    }
    return found.orElseGet(
        () ->
            new MeshLevels(
                VerticalAxis.of(variables.flow(), known, hasSeaFloor, variables.builder()), 0));
  }

  /** The height of every point of every layer at every step, as SCHISM's zcor. */
  private static Optional<MeshLevels> byHeights(MeshVariables variables, String layers) {
    MeshVariable heights =
        variables
            .changing(MeshVariables.named("zcor|zcoordinates|zval|z|flowelem_zcc"), Set.of(layers))
            .orElse(null);
    if (heights == null) {
      return Optional.empty();
    }
    List<Map<String, Integer>> indexes =
        indexes(variables, layers, FROM_THE_FLOOR.matcher(layers).matches(), heights);
    MeshVariable elevation = variables.elevation().orElse(null);
    Levels levels =
        new Levels.Varying(
            indexes.size(),
            (step, level, window, floorM) -> {
              float[] surfaceM =
                  elevation == null
                      ? heights.read(step, indexes.get(0), window)
                      : elevation.read(step, window);
              float[] heightsM = heights.read(step, indexes.get(level), window);
              // A layer without a height is above the water, or below the floor and without a flow.
              return IntStream.range(0, heightsM.length)
                  .mapToDouble(
                      k ->
                          Float.isNaN(heightsM[k])
                              ? 0
                              : (Float.isNaN(surfaceM[k]) ? 0 : surfaceM[k]) - heightsM[k])
                  .toArray();
            });
    variables
        .builder()
        .fact("Levels", indexes.size() + ", at the heights in " + heights.variable().name());
    int tidal = byFixedHeights(variables, layers).map(MeshLevels::tidal).orElse(0);
    return Optional.of(new MeshLevels(new VerticalAxis(levels, indexes), tidal));
  }

  /** The layers from the top down: as the two last of them show it, or else by custom. */
  private static List<Map<String, Integer>> indexes(
      MeshVariables variables, String layers, boolean customIsUpwards, MeshVariable heights) {
    int count = variables.flow().variable().length(layers);
    Window some =
        new Window(0, 0, Math.min(64, variables.mesh().nx()), Math.min(64, variables.mesh().ny()));
    float[] last = heights.read(0, Map.of(layers, count - 1), some);
    float[] before = heights.read(0, Map.of(layers, count - 2), some);
    double rise =
        IntStream.range(0, last.length)
            .mapToDouble(k -> last[k] - before[k])
            .filter(Double::isFinite)
            .sum();
    boolean upwards = rise == 0 ? customIsUpwards : rise > 0;
    return IntStream.range(0, count)
        .mapToObj(k -> Map.of(layers, upwards ? count - 1 - k : k))
        .toList();
  }

  private static Optional<MeshLevels> bySigma(MeshVariables variables, String layers) {
    Optional<MeshVariable> byPoint =
        variables.fixed(MeshVariables.named("siglay(_center)?"), Set.of(layers));
    if (byPoint.isPresent()) {
      List<Map<String, Integer>> indexes = indexes(variables, layers, false, byPoint.get());
      Levels levels =
          new Levels.Varying(
              indexes.size(),
              (step, level, window, floorM) -> {
                float[] sigma = byPoint.get().read(0, indexes.get(level), window);
                return IntStream.range(0, sigma.length)
                    .mapToDouble(k -> -sigma[k] * floorM[k])
                    .toArray();
              });
      variables
          .builder()
          .fact(
              "Levels",
              indexes.size() + " that follow the sea floor, by " + byPoint.get().variable().name());
      return Optional.of(new MeshLevels(new VerticalAxis(levels, indexes), 0));
    }
    return coordinate(variables, layers, "sigma|siglay|layer_sigma")
        .map(sigma -> evenSigma(variables, layers, sigma));
  }

  /** Sigma runs from -1 at the floor to 0, but to 1 in ADCIRC, and in some files from 0 to 1. */
  private static MeshLevels evenSigma(MeshVariables variables, String layers, Variable sigma) {
    double[] stored = sigma.coordinates();
    DoubleSummaryStatistics range = Arrays.stream(stored).summaryStatistics();
    boolean risesFromZero = sigma.attributes().word("positive").equals("up");
    double[] heights =
        Arrays.stream(stored)
            .map(
                s ->
                    range.getMax() < 0.01
                        ? s
                        : range.getMin() < 0 ? (s - 1) / 2 : risesFromZero ? s - 1 : -s)
            .toArray();
    List<Integer> order = VerticalAxis.order(heights.length, k -> -heights[k]);
    List<Double> s = order.stream().map(k -> heights[k]).toList();
    Levels levels = new Levels.TerrainFollowing(s, s, 0, false);
    variables.builder().fact("Levels", levels + ", by " + sigma.name());
    return new MeshLevels(
        new VerticalAxis(levels, order.stream().map(k -> Map.of(layers, k)).toList()), 0);
  }

  /** D-Flow FM's z-layers, which reach above the highest tide. */
  private static Optional<MeshLevels> byFixedHeights(MeshVariables variables, String layers) {
    return coordinate(variables, layers, "layer_z|laycoord_cc")
        .filter(z -> !z.attributes().word("standard_name").contains("sigma"))
        .map(
            z -> {
              double[] heightsM = z.coordinates();
              List<Integer> order = VerticalAxis.order(heightsM.length, k -> -heightsM[k]);
              Levels levels =
                  new Levels.Fixed(order.stream().map(k -> Math.max(0, -heightsM[k])).toList());
              variables.builder().fact("Levels", levels.toString());
              return new MeshLevels(
                  new VerticalAxis(levels, order.stream().map(k -> Map.of(layers, k)).toList()),
                  (int) Arrays.stream(heightsM).filter(height -> height > LOWEST_TIDE_M).count());
            });
  }

  private static Optional<MeshLevels> onlyTheLast(MeshVariables variables, String layers) {
    if (!FROM_THE_FLOOR.matcher(layers).matches()) {
      return Optional.empty();
    }
    variables
        .builder()
        .assume(
            "its layers along %s have no depths; the last is taken as the surface, and used at every depth"
                .formatted(layers));
    return Optional.of(
        new MeshLevels(
            VerticalAxis.only(layers, variables.flow().variable().length(layers) - 1), 0));
  }

  private static Optional<Variable> coordinate(
      MeshVariables variables, String layers, String names) {
    return variables.files().stream()
        .flatMap(file -> file.variables().stream())
        .filter(
            v ->
                !v.isText()
                    && v.dimensions().equals(List.of(layers))
                    && v.size() == variables.flow().variable().length(layers))
        .filter(MeshVariables.named(names))
        .filter(v -> Arrays.stream(v.coordinates()).allMatch(Double::isFinite))
        .findFirst();
  }
}
