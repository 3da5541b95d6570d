package dev.tideway.sim;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Makes up later runs of a forecast, as JSON tiles around a mission. Like a model that has taken in
 * the latest observations, each is right when it is issued and less so with every hour after.
 */
public final class Reruns {
  private static final int MAX_SIDE = 160;
  private static final int STEPS = 72;

  /** The tile reaches beyond the mission by its length if it can, and by this share if not. */
  private static final double LEAST_MARGIN = 0.1;

  /** A node that is this share of a step from its place makes a mesh uneven. */
  private static final double UNEVEN = 0.1;

  /** After this many times its skill a run is as good as the old forecast, which takes over. */
  private static final int SKILLS_AHEAD = 3;

  private final FlowField forecast;
  private final FlowField truth;
  private final Duration skill;
  private final Medium medium;
  private final Forecast original;
  private final Grid grid;

  /**
   * Prepares the runs for a mission that sets out from {@code start}.
   *
   * @param files what {@code forecast} was made of
   * @param skill the time in which a run loses all but 1/e of its advantage
   */
  public Reruns(
      List<Forecast> files,
      FlowField forecast,
      FlowField truth,
      Mission mission,
      Position start,
      Duration skill) {
    this.forecast = forecast;
    this.truth = truth;
    this.skill = skill;
    boolean currents = files.stream().anyMatch(file -> file.medium() == Medium.WATER);
    Medium asked = mission.flow().medium();
    medium = asked != null ? asked : currents ? Medium.WATER : Medium.AIR;
    Comparator<Mesh> finestAtStart =
        Comparator.comparing((Mesh mesh) -> !mesh.bounds().contains(start))
            .thenComparingDouble(Mesh::spacingM);
    Function<Forecast, Optional<Mesh>> meshOf =
        file ->
            file.flows().stream()
                .filter(flow -> flow.medium() == medium)
                .map(GriddedFlow::mesh)
                .min(finestAtStart);
    original =
        files.stream()
            .filter(file -> meshOf.apply(file).isPresent())
            .min(Comparator.comparing(file -> meshOf.apply(file).orElseThrow(), finestAtStart))
            .orElseThrow();
    grid = tile(nodesOf(meshOf.apply(original).orElseThrow(), start), mission, start);
  }

  /**
   * The file that is run again. A run must be delivered from its source, or one that had to be made
   * coarser would stay hidden beneath it.
   */
  public Forecast original() {
    return original;
  }

  /**
   * The mesh's own nodes where they are evenly spaced, so that the coast stays; else finer ones.
   */
  private static Grid nodesOf(Mesh mesh, Position start) {
    if (mesh.isRectilinear()
        && isEven(mesh.nx(), i -> mesh.lon(i, 0))
        && isEven(mesh.ny(), j -> mesh.lat(0, j))) {
      double dLon = (mesh.lon(mesh.nx() - 1, 0) - mesh.lon(0, 0)) / (mesh.nx() - 1);
      double dLat = (mesh.lat(0, mesh.ny() - 1) - mesh.lat(0, 0)) / (mesh.ny() - 1);
      return new Grid(mesh.lon(0, 0), mesh.lat(0, 0), dLon, dLat, 1, 1);
    }
    double dLon = mesh.spacingM() / 2 / Earth.metresPerLonDegree(start.lat());
    double dLat = mesh.spacingM() / 2 / Earth.METRES_PER_DEGREE;
    return new Grid(start.lon(), start.lat(), dLon, dLat, 1, 1);
  }

  private static boolean isEven(int count, IntToDoubleFunction node) {
    double first = node.applyAsDouble(0);
    double step = (node.applyAsDouble(count - 1) - first) / (count - 1);
    return IntStream.range(0, count)
        .allMatch(k -> Math.abs(node.applyAsDouble(k) - first - k * step) < UNEVEN * step);
  }

  /** The nodes around a mission. The margin gives way before the nodes are thinned. */
  private Grid tile(Grid nodes, Mission mission, Position start) {
    GeoBox trip = GeoBox.spanning(start, start);
    double furthestM = 0;
    for (Goal goal : mission.goals()) {
      trip = trip.union(GeoBox.spanning(start, goal.position()));
      furthestM = Math.max(furthestM, start.distanceM(goal.position()));
    }
    double spareM =
        Math.min(
            ((MAX_SIDE - 2) * nodes.dLon() - trip.widthDeg())
                * Earth.metresPerLonDegree(trip.centre().lat()),
            ((MAX_SIDE - 2) * nodes.dLat() - trip.heightDeg()) * Earth.METRES_PER_DEGREE);
    double marginM = Math.max(LEAST_MARGIN * furthestM, Math.min(furthestM, spareM / 2));
    GeoBox box = trip.widened(marginM).clippedTo(forecast.bounds());
    // Measured through the start, as a mesh may be over 180 degrees wide or begin inside the box.
    double startDeg = Earth.wrapTurn(start.lon() - nodes.lon0() + nodes.dLon()) - nodes.dLon();
    double westDeg = startDeg + Earth.wrapLon(box.west() - start.lon());
    Axis x = Axis.over(westDeg, box.widthDeg(), nodes.dLon());
    Axis y = Axis.over(box.south() - nodes.lat0(), box.heightDeg(), nodes.dLat());
    return new Grid(
        nodes.lon0() + x.first(),
        nodes.lat0() + y.first(),
        x.step(),
        y.step(),
        x.count(),
        y.count());
  }

  private record Axis(double first, double step, int count) {
    private static final double SLACK = 0.01;

    /** The multiples of a step that cover a range, thinned if they are too many. */
    static Axis over(double from, double length, double step) {
      double first = Math.floor(from / step + SLACK);
      int steps = (int) Math.max(1, Math.ceil((from + length) / step - SLACK) - first);
      int stride = 1 + (steps - 1) / MAX_SIDE;
      return new Axis(first * step, stride * step, 1 + steps / stride);
    }
  }

  /** The payload of the run that is issued at a time. */
  public byte[] issuedAt(Instant time) {
    Duration step = skill.multipliedBy(SKILLS_AHEAD).dividedBy(STEPS);
    List<Instant> times =
        IntStream.rangeClosed(0, STEPS).mapToObj(k -> time.plus(step.multipliedBy(k))).toList();
    FlowField run =
        AlteredField.rerun(forecast, truth, Times.seconds(time), (double) skill.toSeconds());
    return ForecastJson.write(run, grid, times, medium);
  }
}
